"""The commands that change a timetable by hand, or ask what could be changed."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict

from xl_timetable import api
from xl_timetable.cli.terminal import say, say_json, show
from xl_timetable.model.phrases import rooms_phrase


def _options(given: Namespace) -> int:
    lecture, options = api.options(given.file, given.row, rooms=given.rooms)
    if given.json:
        say_json({"options": [asdict(one) for one in options]})
        return 0
    labels = [one.room if given.rooms else _when(one.day, one.period) for one in options]
    width = max((len(label or "") for label in labels), default=0)
    say([lecture])
    for label, one in zip(labels, options, strict=True):
        cost = "" if one.kind == "blocked" else f"{one.cost:+}" if one.cost else "0"
        say([f"{label:{width}}  {one.kind:7} {cost:>5}  {one.reason}"])
    return 0


def _move(given: Namespace) -> int:
    """It is done even if Schedule has other things to mend."""
    report = api.move(given.file, given.row, given.to, given.output, room=given.room)
    show(report, given.json)
    return 0 if report.output else 1


def _lock(given: Namespace) -> int:
    show(api.lock(given.file, given.row, given.output, unlock=given.command == "unlock"), given.json)
    return 0


def _find(given: Namespace) -> int:
    times = api.find_time(given.file, given.who, seats=given.seats, length=given.length, when=given.when)
    if given.json:
        say_json({"times": [asdict(one) for one in times]})
    elif not times:
        say(["No start is free."], sys.stderr)
    for one in () if given.json else times:
        when = " ".join([_when(one.day, one.period), *(f"({day})" for day in one.dates)])
        say(["  ".join(filter(None, (when, rooms_phrase(one.rooms), one.note)))])
    return 0 if times else 1


def _when(day: str, period: str) -> str:
    return f"{day} {period}" if day else f"Period {period}"


CHANGING_COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "options": _options,
    "move": _move,
    "lock": _lock,
    "unlock": _lock,
    "find": _find,
}
