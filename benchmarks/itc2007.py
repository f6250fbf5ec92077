"""Build the curriculum instances of the International Timetabling Competition 2007, and score each Schedule.

    python -m benchmarks.itc2007 FOLDER [--time-limit 60] [--seed 0] [--only comp01]

The scorer reads the .ctt file by itself and shares no code with the product.
"""

from __future__ import annotations

import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.fet_command import build, is_valid, read_schedule
from benchmarks.instances import chosen_instances

# The lowest published costs of comp01 to comp21, as reported second-hand.
_BEST_COSTS = (5, 24, 64, 35, 283, 27, 6, 37, 96, 4, 0, 289, 59, 51, 62, 18, 56, 61, 57, 4, 74)
BEST_KNOWN = {f"comp{number:02}": cost for number, cost in enumerate(_BEST_COSTS, 1)}


class Meeting(NamedTuple):
    """Days and periods count from 0, as in the file."""

    course: str
    room: str
    day: int
    period: int


class Score(NamedTuple):
    faults: list[str]
    seats: int
    days: int
    lone: int
    rooms: int

    @property
    def cost(self) -> int:
        return self.seats + self.days + self.lone + self.rooms


def score(text: str, meetings: Sequence[Meeting]) -> Score:
    """The broken hard constraints, and the four costs with their weights applied."""
    parts: dict[str, list[list[str]]] = defaultdict(list)
    part = "header"
    for words in filter(None, map(str.split, text.splitlines())):
        if len(words) == 1:
            part = words[0]
        else:
            parts[part].append(words)
    header = {words[0]: words[1] for words in parts["header"]}
    seats_in = {room: int(seats) for room, seats in parts["ROOMS:"]}
    barred = {(course, int(day), int(period)) for course, day, period in parts["UNAVAILABILITY_CONSTRAINTS:"]}
    held: dict[str, list[Meeting]] = {words[0]: [] for words in parts["COURSES:"]}
    faults = []
    for one in meetings:
        in_week = 0 <= one.day < int(header["Days:"]) and 0 <= one.period < int(header["Periods_per_day:"])
        if in_week and one.course in held and one.room in seats_in and (one.course, one.day, one.period) not in barred:
            held[one.course].append(one)
        else:
            faults.append(f"{one} is not allowed")

    busy: Counter[tuple[str, int, int]] = Counter()
    seats = days = lone = rooms = 0
    for course, teacher, lectures, least_days, students in parts["COURSES:"]:
        if len(held[course]) != int(lectures):
            faults.append(f"{course} has {len(held[course])} of {lectures} lectures")
        busy.update(
            (who, one.day, one.period) for one in held[course] for who in (f"teacher {teacher}", f"room {one.room}")
        )
        seats += sum(max(0, int(students) - seats_in[one.room]) for one in held[course])
        days += 5 * max(0, int(least_days) - len({one.day for one in held[course]}))
        rooms += max(0, len({one.room for one in held[course]}) - 1)
    for curriculum, _, *courses in parts["CURRICULA:"]:
        times = [(one.day, one.period) for course in courses for one in held[course]]
        busy.update((f"curriculum {curriculum}", *time) for time in times)
        lone += 2 * sum((day, period - 1) not in times and (day, period + 1) not in times for day, period in times)
    faults += [
        f"{who} clashes on day {day}, period {period}" for (who, day, period), count in busy.items() if count > 1
    ]
    return Score(faults, seats, days, lone, rooms)


def meetings_in(workbook: Path) -> list[Meeting]:
    rows = (row for row in read_schedule(workbook) if row["Day"])
    return [Meeting(row["Course"], row["Room"], int(row["Day"]) - 1, int(row["Period"]) - 1) for row in rows]


def main() -> int:
    paths, arguments = chosen_instances(__doc__, ".ctt", 60)
    print("| Instance | Cost | Best known | Seats | Days | Lone | Rooms | Seconds |", "|---" * 8 + "|", sep="\n")
    costs: dict[str, int] = {}
    for path in paths:
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "built.xlsx")
            answer = build(path, output, arguments.time_limit, "--seed", str(arguments.seed))
            found = score(path.read_text(encoding="utf-8"), meetings_in(output)) if is_valid(answer) else None
        if found is None or found.faults:
            print(f"| {path.stem} | not valid: {found.faults[0] if found else answer['status']} |", flush=True)
            continue
        costs[path.stem] = found.cost
        cells = (path.stem, found.cost, BEST_KNOWN.get(path.stem, ""), *found[1:], answer["seconds"])
        print("|", " | ".join(map(str, cells)), "|", flush=True)

    print(f"\n{len(costs)} of {len(paths)} are valid.")
    if best := sum(BEST_KNOWN.get(name, 0) for name in costs):
        ours = sum(cost for name, cost in costs.items() if name in BEST_KNOWN)
        print(f"They cost {ours:,} against the best known {best:,}: {ours / best:.2f} times as much.")
    return int(len(costs) < len(paths))


if __name__ == "__main__":
    sys.exit(main())
