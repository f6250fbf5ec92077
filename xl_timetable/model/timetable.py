"""When and where each lecture takes place."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from xl_timetable.model.findings import Cell, Finding
from xl_timetable.model.problem import Lecture, Problem
from xl_timetable.model.rules import Held, Resource, Role
from xl_timetable.model.time import Time, first_of, members
from xl_timetable.model.week import Slot


class Placement(NamedTuple):
    """Where a lecture starts. Days and periods count from 0; without a week the day is 0.

    A lecture that has its own times has `time`, and its first day and period here. One with teams has `lecturers`.
    """

    day: int
    period: int
    room: str | None = None
    time: Time | None = None
    lecturers: tuple[str, ...] | None = None

    @classmethod
    def of(cls, problem: Problem, lecture: Lecture, time: Time, room: str | None = None, team: int = 0) -> Placement:
        period = problem.ground.week.periods_of(time)[0]
        lecturers = lecture.teams[team] if lecture.teams else None
        return cls(first_of(time.days), period, room, time if lecture.has_own_times else None, lecturers)

    @property
    def start(self) -> Slot:
        return Slot(self.day, self.period)


def when_of(problem: Problem, at: Placement) -> str:
    return problem.ground.week.describe(at.time) if at.time else problem.when(at.start)


def held_at(problem: Problem, lecture: Lecture, at: Placement) -> Held:
    week = problem.ground.week
    room = problem.room_named.get(at.room) if at.room is not None else None
    housed = (at.room, room.seats_short(lecture.students), room.building) if room else (at.room, 0, "")
    if at.time is None:
        return Held(at.period, at.period + lecture.length, week.time_of(at.start, lecture.length), *housed)
    periods = week.periods_of(at.time)
    return Held(periods.start, periods.stop, at.time, *housed)


@dataclass(frozen=True)
class Timetable:
    """One placement for each of the problem's lectures, or None for a lecture that is left out.

    `sections` gives each enrolled student's.
    """

    problem: Problem
    placements: tuple[Placement | None, ...]
    sections: Mapping[str, tuple[int, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if len(self.placements) != len(self.problem.lectures):
            raise ValueError("A timetable has one placement for each lecture.")

    def held(self, index: int) -> Held | None:
        at = self.placements[index]
        return at and held_at(self.problem, self.problem.lectures[index], at)

    def slots(self, index: int) -> list[Slot]:
        """The periods that one lecture touches."""
        at = self.placements[index]
        if at is None:
            return []
        if at.time is None:
            return [Slot(at.day, at.period + step) for step in range(self.problem.lectures[index].length)]
        periods = self.problem.ground.week.periods_of(at.time)
        return [Slot(day, period) for day in members(at.time.days) for period in periods]

    def lecturers(self, index: int) -> tuple[str, ...]:
        at = self.placements[index]
        return self.problem.lectures[index].lecturers if at is None or at.lecturers is None else at.lecturers

    def as_taught(self, index: int) -> Lecture:
        """The lecture, with the lecturers who were chosen for it."""
        lecture, at = self.problem.lectures[index], self.placements[index]
        return lecture if at is None or at.lecturers is None else replace(lecture, lecturers=at.lecturers, teams=())

    @cached_property
    def users(self) -> dict[Resource, list[int]]:
        """The lectures of every lecturer and class, chosen ones included, and of every room that is in use."""
        problem = self.problem
        found = {person: list(indices) for person, indices in problem.lectures_of.items()}
        for index, (lecture, at) in enumerate(zip(problem.lectures, self.placements, strict=True)):
            if at and at.room is not None:
                room = problem.room_named.get(at.room)
                for name in room.spaces if room else (at.room,):
                    found.setdefault(Resource(Role.ROOM, name), []).append(index)
            for name in at.lecturers if at and at.lecturers else ():
                if name not in lecture.lecturers:
                    found.setdefault(Resource(Role.LECTURER, name), []).append(index)
        return found

    def where(self, index: int) -> str:
        """Say "Mon 9:00, Hall A", or nothing for a lecture that is left out."""
        at, week = self.placements[index], self.problem.week
        if at is None:
            return ""
        inside = week is None or (0 <= at.day < len(week.days) and 0 <= at.period < len(week.periods))
        when = when_of(self.problem, at) if inside else "outside the week"
        return f"{when}, {at.room}" if at.room else when

    @property
    def left_out(self) -> list[int]:
        return [index for index, at in enumerate(self.placements) if at is None]

    @cached_property
    def periods(self) -> int:
        """The timetable's length. With a week, the number of its periods that hold a lecture."""
        used = {slot for index in range(len(self.placements)) for slot in self.slots(index)}
        return len(used) if self.problem.week else max((period + 1 for _, period in used), default=0)


@dataclass(frozen=True)
class Dropped:
    """A row of Schedule whose lecture is not in the input, as its cells read."""

    title: str
    lecturers: tuple[str, ...]
    when: str
    room: str
    source: Cell
    locked: bool = False


@dataclass(frozen=True)
class Earlier:
    """The Schedule sheet as it stands, matched to today's lectures.

    `rows` gives the first cell of each lecture's row, or None for a lecture with no row. `unreadable` names the
    rows whose day, period or room is unknown; their lectures have a row but no placement, unless it is only that
    their room has closed. `outdated` names the rows that still go by earlier names or details, and `renamed` says who
    or what is now called otherwise.
    """

    timetable: Timetable
    rows: tuple[Cell | None, ...]
    locked: frozenset[int] = frozenset()
    dropped: tuple[Dropped, ...] = ()
    unreadable: tuple[Finding, ...] = ()
    outdated: tuple[Finding, ...] = ()
    renamed: Mapping[Resource, Resource] = field(default_factory=dict)
    more_rows: Mapping[int, tuple[Cell, ...]] = field(default_factory=dict)

    def rows_of(self, index: int) -> list[int]:
        """A lecture on several days has a row for each, and all but the first are in `more_rows`."""
        return [cell.row for cell in (self.rows[index], *self.more_rows.get(index, ())) if cell]
