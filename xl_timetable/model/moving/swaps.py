"""A short search for other lectures to move, so that one can have the place that it wants."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from xl_timetable.model.moving.choices import Choices
from xl_timetable.model.moving.judge import Broken, Changes, Judge
from xl_timetable.model.rules import Rule
from xl_timetable.model.timetable import Placement

MOST_SWAPPED = 3
_MOST_COMPARED = 3
_ROOMS_TRIED = 2


class Swaps:
    """It moves as few as it can, and takes the cheapest of the first few ways. It is bounded by `effort`, which is
    work and not time, so the same question always gets the same swap.
    """

    def __init__(self, judge: Judge, choices: Choices, fixed: Collection[int], effort: int) -> None:
        self._judge, self._choices, self._fixed = judge, choices, fixed
        self._placements = judge.timetable.placements
        self._stop_at = judge.work + effort
        self._suspect: Rule | None = None
        self._most = 0
        self._verdicts: dict[object, Broken | None] = {}

    def making_room(self, index: int, places: Sequence[Placement]) -> Changes | None:
        """With the lecture in one of the places."""
        for self._most in range(1, MOST_SWAPPED + 1):
            ways = (way for at in places for way in self._with(index, at, {index: None}))
            if found := list(islice(ways, _MOST_COMPARED)):
                return min(found, key=self._judge.cost)
        return None

    def _with(self, index: int, at: Placement, changes: Changes) -> Iterator[Changes]:
        """Put it there, lift out those in its way, and go on."""
        judge = self._judge
        in_the_way = judge.clashes(index, at, changes) | judge.clashes(index, at, changes, of_room=True)
        if self._may_lift(in_the_way, changes):
            yield from self._completed({**changes, index: at, **dict.fromkeys(in_the_way)}, index)

    def _may_lift(self, lectures: Collection[int], changes: Changes) -> bool:
        has_room = len(changes) + len(lectures) <= self._most + 1
        return has_room and not any(one in changes or one in self._fixed for one in lectures)

    def _completed(self, changes: Changes, latest: int | None = None) -> Iterator[Changes]:
        """A must that is broken while some still wait cannot be mended by placing them, so another gives way."""
        judge = self._judge
        if judge.work > self._stop_at:
            return
        if (key := frozenset(changes.items())) not in self._verdicts:
            self._verdicts[key] = judge.broken(changes, self._suspect, latest)
        if broken := self._verdicts[key]:
            self._suspect = broken.rule
            for other in broken.breach.lectures:
                if self._placements[other] and self._may_lift([other], changes):
                    yield from self._completed({**changes, other: None})
        elif (waiting := next((index for index, at in changes.items() if at is None), None)) is None:
            yield changes
        else:
            for start in self._starts(waiting, changes):
                if judge.work > self._stop_at:
                    return
                if self._may_lift(judge.clashes(waiting, start, changes), changes):
                    for at in self._in_rooms(waiting, start, changes):
                        yield from self._with(waiting, at, changes)

    def _starts(self, index: int, changes: Changes) -> list[Placement]:
        """First its own time, in another room; then the times that the others have left; then the nearest."""
        now = self._placements[index]
        assert now
        left = {was.start for one in changes if (was := self._placements[one])}

        def distance(at: Placement) -> tuple[bool, bool, int, int]:
            return at != now, at.start not in left, abs(at.day - now.day), abs(at.period - now.period)

        return sorted(self._choices.open_starts(index), key=distance)

    def _in_rooms(self, index: int, start: Placement, changes: Changes) -> list[Placement]:
        """In free rooms, or failing that in its own."""
        places = (start._replace(room=room) for room in self._choices.rooms(index))
        free = (
            at
            for at in places
            if at != self._placements[index]
            and self._choices.room_is_open(index, at)
            and not self._judge.clashes(index, at, changes, of_room=True)
        )
        is_usable = start.room in self._choices.rooms(index) and start != self._placements[index]
        return list(islice(free, _ROOMS_TRIED if self._judge.problem.is_term else 1)) or [start] * is_usable
