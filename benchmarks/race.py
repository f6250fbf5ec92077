"""xl-timetable, FET and CP-SAT side by side: whole processes, one at a time, on the same instances and seeds.

python -m benchmarks.race [FILE ...] [--example TEXT ...] [--packed GROUPS[:REACH] ...] [--seeds 0 1 2]

A workbook or a packed instance races to its shortest timetable; the rivals are told that length. A FET file races to a
first valid timetable, with all its hard rules on every side. We write the whole workbook, FET only its list
of activities, and CP-SAT nothing.
"""

from __future__ import annotations

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

from benchmarks import fet_referee, rivals
from benchmarks.fet_alone import results_in
from benchmarks.fet_editing import strip
from benchmarks.packed import packed
from benchmarks.process import Measured, measured
from xl_timetable.files.xlsx.inputs.workbook import write_inputs
from xl_timetable.solver import warm_up


class Run(NamedTuple):
    solved: bool
    process: Measured


def ours(source: Path, limit: int, seed: int) -> tuple[Run, int]:
    """Our run, and the length to give the rivals."""
    first = source.suffix == ".fet"
    command = [sys.executable, "-m", "xl_timetable", "build", source, "-o", source.with_name("built.xlsx"), "--json"]
    done = measured([*command, "--time-limit", limit, "--seed", seed, *["--first"] * first], 3 * limit)
    answer = json.loads(done.said)
    return Run(done.status == 0 and (first or answer["status"] == "optimal"), done), answer["lower_bound"]


def fet(source: Path, periods: int, limit: int, seed: int) -> Run:
    if source.suffix != ".fet":
        data, source = rivals.as_fet(rivals.problem_in(source), periods), source.with_suffix(".fet")
        source.write_bytes(data)
    done = measured(fet_referee.fet_cl(source, limit, seed), limit + 10)
    return Run(fet_referee.SUCCESS in done.said, done)


def cp_sat(source: Path, periods: int, limit: int, seed: int) -> Run:
    done = measured([sys.executable, "-m", "benchmarks.rivals", source, periods, limit, seed], limit + 20)
    return Run(done.status == 0, done)


def seconds(runs: list[Run], limit: int) -> float:
    """The median, with a run that found nothing counted at the limit."""
    return median(run.process.seconds if run.solved else limit for run in runs)


def cell(runs: list[Run], limit: int) -> str:
    solved, memory = sum(run.solved for run in runs), max((run.process.megabytes for run in runs), default=0)
    if not runs:
        return "not run"
    said = f"{seconds(runs, limit):.2f} s" if solved else "none"
    return said + f" ({solved} of {len(runs)})" * (0 < solved < len(runs)) + f", {memory:.0f} MB" * bool(memory)


def instances(given: argparse.Namespace) -> Iterator[tuple[Path, list[bytes]]]:
    """Each one's path, and its contents for each seed."""
    for path in [*given.files, *fet_referee.named(fet_referee.examples(), given.example)]:
        data = strip(path.read_bytes()) if path.suffix == ".fet" else path.read_bytes()
        yield path, [data] * len(given.seeds)
    for shape in given.packed:
        groups, _, reach = shape.partition(":")
        loads = [packed(int(groups), 4, 40, reach=float(reach or 0), seed=seed) for seed in given.seeds]
        yield Path(f"packed {shape}.xlsx"), [write_inputs(load) for load in loads]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="*", help=".xlsx files without a Week, and .fet files")
    parser.add_argument("--example", nargs="+", default=[], help="the end of the path of one of FET's examples")
    parser.add_argument(
        "--packed", nargs="+", default=[], help="groups of 4 classes over 40 periods; new for each seed"
    )
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--time-limit", type=int, default=60)
    parser.add_argument("--fet-seeds", type=int, default=99, help="run FET on only this many of the seeds")
    parser.add_argument("--cp-sat-seeds", type=int, default=1, help="run CP-SAT on only this many of the seeds")
    parser.add_argument("--against", type=Path, help="take FET's times from this run of benchmarks.fet_alone")
    given = parser.parse_args()
    known = results_in(given.against) if given.against else None
    limit, ratios = given.time_limit, []
    warm_up()
    print("| Instance | xl-timetable | FET | CP-SAT | Our time over FET's |", "|---" * 5 + "|", sep="\n")
    for path, contents in instances(given):
        us, by_fet, by_cp_sat = [], [], []
        for number, (seed, data) in enumerate(zip(given.seeds, contents, strict=True)):
            with tempfile.TemporaryDirectory() as folder:
                source = Path(folder, f"input{path.suffix}")
                source.write_bytes(data)
                run, periods = ours(source, limit, seed)
                us.append(run)
                if known is not None:
                    if line := known.get((str(path), seed)):
                        by_fet.append(Run(line["fet_solved"], Measured(0, line["fet_seconds"], 0, "")))
                elif number < given.fet_seeds:
                    by_fet.append(fet(source, periods, limit, seed))
                if number < given.cp_sat_seeds:
                    by_cp_sat.append(cp_sat(source, periods, limit, seed))
        ratio = ""
        if by_fet:
            ratios.append(seconds(us, limit) / seconds(by_fet, limit))
            ratio = "under " * (not any(run.solved for run in by_fet)) + f"{ratios[-1]:.2f}"
        print(
            f"| {path.stem} | {cell(us, limit)} | {cell(by_fet, limit)} | {cell(by_cp_sat, limit)} | {ratio} |",
            flush=True,
        )
    if ratios:
        print(f"\nGeometric mean of our time over FET's: {geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
