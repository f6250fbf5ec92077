"""Build FET's examples from the command line. FET judges each timetable of ours, and our checker each of FET's.

python -m benchmarks.fet_examples [--against fet.jsonl] [--every-mode] [--time-limit 60] [--jobs 1]
    [--only TEXT] [--out results.jsonl]
"""

from __future__ import annotations

import argparse
import json
import sys
import tempfile
from collections import Counter
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks import fet_referee
from benchmarks.fet_alone import results_in
from benchmarks.fet_command import build, is_valid
from xl_timetable.importers.fet import import_fet
from xl_timetable.model.checker import check
from xl_timetable.model.errors import InputError


def measure(
    path: Path,
    time_limit: float,
    seed: int = 0,
    *,
    known: Mapping[tuple[str, int], dict[str, Any]] | None = None,
) -> dict[str, Any]:
    """One file's line of results. `known` holds FET's own results, by file and seed, where it has been run before."""
    data = path.read_bytes()
    try:
        (not_carried,) = (table.rows[1:] for table in import_fet(data, path.name) if table.name == "NotCarried")
    except InputError as error:
        return {"file": str(path), "status": "bad-input", "problems": [str(error)]}
    line: dict[str, Any] = {"file": str(path), "musts_left_out": sum(row[1] == "Yes" for row in not_carried)}
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, path.name), Path(folder, "built.xlsx")
        source.write_bytes(data)
        answer = build(source, output, time_limit, "--first", "--seed", str(seed))
        line |= {"status": answer["status"], "seconds": answer["seconds"], "problems": answer["problems"][:3]}
        if is_valid(answer):
            line["rejected"] = fet_referee.objection(data, fet_referee.places_in(data, output))
    if theirs := (known or {}).get((str(path), seed)):
        line |= {name: theirs[name] for name in ("fet_solved", "fet_seconds")}
        if theirs["fet_solved"]:
            places = {int(number): fet_referee.Place(*place) for number, place in theirs["places"].items()}
            line["we_reject"] = [str(one) for one in check(fet_referee.timetable_of(data, places)).broken[:3]]
    return line


def totals(lines: list[dict[str, Any]]) -> dict[str, int]:
    statuses = Counter(line["status"] for line in lines)
    whole = [line for line in lines if line.get("musts_left_out") == 0]
    by_fet = [line for line in lines if line.get("fet_solved")]
    return {
        "files": len(lines),
        "carried whole": len(whole),
        "solved": sum(map(is_valid, lines)),
        "solved, of those carried whole": sum(map(is_valid, whole)),
        "solved by FET, where it ran": len(by_fet),
        "of those, solved by us": sum(map(is_valid, by_fet)),
        "timed out": statuses["timeout"],
        "impossible": statuses["impossible"],
        "refused as bad input": statuses["bad-input"],
        "crashes": statuses["crash"],
        "rejected by FET": sum(bool(line.get("rejected")) for line in lines),
        "FET's timetables given to our checker": sum("we_reject" in line for line in lines),
        "of those, rejected": sum(bool(line.get("we_reject")) for line in lines),
        "impossible or refused, yet solved by FET": sum(
            line["status"] in ("impossible", "bad-input") and line.get("fet_solved", False) for line in lines
        ),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?", help="where the .fet files are (default: package fet-data)")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="files built at once; more than 1 distorts the times")
    parser.add_argument("--only", action="append", metavar="TEXT", help="only paths that contain this; may be repeated")
    parser.add_argument("--every-mode", action="store_true", help="also those for half days, block planning and terms")
    parser.add_argument("--against", type=Path, help="FET's results, from benchmarks.fet_alone")
    parser.add_argument("--out", type=Path, help="also write the JSON lines to this file")
    arguments = parser.parse_args()
    paths = fet_referee.examples(arguments.folder)
    paths = [path for path in paths if any(text in str(path) for text in arguments.only or [""])]
    if not paths:
        parser.error("No example files were found. Install fet-data, or name a folder.")

    paths = [path for path in paths if arguments.every_mode or fet_referee.is_official(path)]
    known = results_in(arguments.against) if arguments.against else None
    options = {"time_limit": arguments.time_limit, "seed": arguments.seed, "known": known}
    lines = []
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for line in pool.map(partial(measure, **options), paths):
            lines.append(line)
            print(json.dumps(line), flush=True)
            if arguments.out:
                arguments.out.write_text("".join(f"{json.dumps(one)}\n" for one in lines), encoding="utf-8")
    found = totals(lines)
    for label, count in found.items():
        print(f"{count:5}  {label}", file=sys.stderr)
    faults = ("crashes", "rejected by FET", "of those, rejected", "impossible or refused, yet solved by FET")
    return int(any(found[fault] for fault in faults))


if __name__ == "__main__":
    sys.exit(main())
