"""How long `options` takes beside `check`, and `move` beside `build --first`.

python -m benchmarks.moving FILE.fet
"""

from __future__ import annotations

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from benchmarks.fet_command import read_schedule


def _timed(runs: int, *arguments: object) -> tuple[float, str]:
    """The least time of several runs, and what was printed."""
    command, seconds = [sys.executable, "-m", "xl_timetable", *map(str, arguments)], []
    for _ in range(runs):
        started = time.perf_counter()
        printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        seconds.append(time.perf_counter() - started)
    return min(seconds), printed


def _compare(name: str, seconds: list[float], other: str, theirs: float) -> None:
    median, worst = statistics.median(seconds), max(seconds)
    ratios = f"{median / theirs:.2f} of {other} ({theirs:.2f} s), and at worst {worst / theirs:.2f}"
    print(f"{name}: {median:.2f} s, {ratios}")


def main() -> None:
    grammar = argparse.ArgumentParser(description=__doc__)
    grammar.add_argument("file", type=Path, help="a file that can be built, such as FET's Econ-v0.8.fet")
    grammar.add_argument("--rows", type=int, default=12, help="how many lectures to try, at random (12)")
    grammar.add_argument("--runs", type=int, default=3, help="of each command; the quickest counts (3)")
    given = grammar.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        built, other = Path(folder, "built.xlsx"), Path(folder, "other.xlsx")
        _timed(1, "build", given.file, "--first", "-o", built)
        first, _ = _timed(given.runs, "build", given.file, "--first", "-o", other)
        again, _ = _timed(given.runs, "build", built, "--first", "-o", other)
        check, _ = _timed(given.runs, "check", built)
        asking, moving = [], []
        kinds: Counter[str] = Counter()
        for row in random.Random(0).sample(range(2, len(read_schedule(built)) + 2), given.rows):
            seconds, printed = _timed(given.runs, "options", built, "--row", row, "--json")
            asking.append(seconds)
            options = json.loads(printed)["options"]
            kinds.update(option["kind"] for option in options)
            if possible := [option for option in options if option["kind"] != "blocked"]:
                to = "{day} {period}".format(**max(possible, key=lambda option: option["kind"] == "swap"))
                moving.append(_timed(given.runs, "move", built, "--row", row, "--to", to, "-o", other)[0])
    print(f"starts: {dict(kinds)}")
    _compare("options", asking, "check", check)
    if moving:
        _compare("move", moving, "build --first of the file", first)
        _compare("move", moving, "build --first of its workbook", again)


if __name__ == "__main__":
    main()
