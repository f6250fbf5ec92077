"""Run FET alone on its examples, with their hard rules, for the `--against` of `fet_examples` and of `race`.

python -m benchmarks.fet_alone fet.jsonl [--time-limit 60] [--seeds 0] [--example TEXT ...]

FET's results do not change with our code, and take an hour to get, so they are kept in a file. Once most of a file's
seeds have run out of time, the rest cannot change the median, and are not run.
"""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import Any

from benchmarks import fet_referee


def results_in(path: Path) -> dict[tuple[str, int], dict[str, Any]]:
    """By file and seed."""
    lines = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return {(line["file"], line["seed"]): line for line in lines}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", type=Path)
    parser.add_argument("folder", type=Path, nargs="?", help="where the .fet files are (default: package fet-data)")
    parser.add_argument("--time-limit", type=int, default=60)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    parser.add_argument("--example", nargs="+", help="the end of a path (default: all in the official mode)")
    given = parser.parse_args()
    paths = fet_referee.examples(given.folder)
    with given.out.open("w", encoding="utf-8") as out:
        for path in (
            fet_referee.named(paths, given.example) if given.example else filter(fet_referee.is_official, paths)
        ):
            failures = 0
            for seed in given.seeds:
                if 2 * failures > len(given.seeds):
                    break
                run = fet_referee.run_fet(fet_referee.strip(path.read_bytes()), given.time_limit, seed)
                failures += not run.solved
                line = {"file": str(path), "seed": seed, "fet_solved": run.solved, "fet_seconds": round(run.seconds, 2)}
                print(json.dumps(line | {"places": run.places, "said": run.said[-200:]}), file=out, flush=True)


if __name__ == "__main__":
    main()
