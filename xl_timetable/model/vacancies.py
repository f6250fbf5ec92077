"""When some people are all free, and in which rooms, for a meeting that is not in the timetable."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import NamedTuple

from xl_timetable.model.phrases import counted, listed
from xl_timetable.model.problem import Room
from xl_timetable.model.rules import Held, Resource, Role, Rule
from xl_timetable.model.rules.people import Unavailable
from xl_timetable.model.rules.placement import Away
from xl_timetable.model.time import EVERY_WEEK, Time
from xl_timetable.model.timetable import Timetable
from xl_timetable.model.week import Slot

_MOST_NAMED = 4


@dataclass(frozen=True)
class Wanted:
    """A meeting of `length` periods, or of `minutes`. It needs a room only if it has `seats`.

    `week` counts from 0; with none it must be free in every week. `day` is a date of the term, in that week.
    """

    people: tuple[Resource, ...] = ()
    students: tuple[str, ...] = ()
    seats: int | None = None
    length: int = 1
    minutes: int = 0
    week: int | None = None
    day: date | None = None


class Vacancy(NamedTuple):
    """`note` says what is in the way or, where it is `free`, what is worth knowing. The smallest room is first."""

    slot: Slot
    free: bool
    note: str = ""
    rooms: tuple[str, ...] = ()
    dates: tuple[date, ...] = ()


def vacancies(timetable: Timetable, wanted: Wanted) -> list[Vacancy]:
    """One for each start. Lectures, absences and travel count; limits on a person's day or week do not."""
    problem, search = timetable.problem, _Search(timetable, wanted)
    slots = problem.week.slots if problem.week else [Slot(0, period) for period in range(timetable.periods)]
    found = (search.at(slot) for slot in slots if wanted.day is None or wanted.day in search.dates(slot.day))
    return [one._replace(dates=(wanted.day,) if wanted.day else search.dates(one.slot.day)) for one in found]


class _Search:
    def __init__(self, timetable: Timetable, wanted: Wanted) -> None:
        self._timetable, self._problem, self._wanted = timetable, timetable.problem, wanted
        self._weeks = EVERY_WEEK if wanted.week is None else 1 << wanted.week
        self._held = cache(timetable.held)
        self._absences: dict[Resource, list[Rule]] = defaultdict(list)
        for rule in self._problem.rules:
            for who in rule.resources if isinstance(rule, Unavailable | Away) else ():
                self._absences[who].append(rule)
        large_enough = (room for room in self._problem.rooms if not room.seats_short(wanted.seats or 0))
        self._rooms = sorted(large_enough, key=lambda room: (bool(room.parts), room.seats or float("inf")))

    def dates(self, day: int) -> tuple[date, ...]:
        """Those with that day's timetable, in the week that is wanted."""
        term = self._problem.term
        return tuple(term.dates(term.weekdays[day], weeks=self._weeks)) if term and self._weeks != EVERY_WEEK else ()

    def at(self, slot: Slot) -> Vacancy:
        wanted, week = self._wanted, self._problem.ground.week
        time = week.time_of(slot, wanted.length, self._weeks)
        time = time._replace(end=time.start + wanted.minutes) if wanted.minutes else time
        periods = week.periods_of(time) if wanted.minutes else range(slot.period, slot.period + wanted.length)
        meeting = Held(periods.start, periods.stop, time)
        if self._problem.term and wanted.week is not None and not self.dates(slot.day):
            return Vacancy(slot, False, "No teaching on that day.")
        if self._problem.week and not week.holds(time):
            closed = next((week.closed[Slot(*one)] for one in sorted(meeting.slots) if one in week.closed), "")
            return Vacancy(slot, False, f"Closed ({closed})." if closed else "It would run past the end of the day.")
        if busy := [why for who in wanted.people for why in [self._why_not(who, meeting)] if why]:
            more = f" And {len(busy) - _MOST_NAMED} more." * (len(busy) > _MOST_NAMED)
            return Vacancy(slot, False, " ".join(busy[:_MOST_NAMED]) + more)
        rooms = tuple(room.name for room in self._rooms if self._serves(room, meeting))
        if wanted.seats is not None and not rooms:
            return Vacancy(slot, False, f"No room with {counted(wanted.seats, 'seat')} is free and within reach.")
        return Vacancy(slot, True, " ".join(self._drawbacks(meeting)), rooms)

    def _why_not(self, who: Resource, meeting: Held) -> str:
        for index, held in self._lectures(self._timetable.users.get(who, ())):
            if held.time.overlaps(meeting.time):
                return f"{who.name} has {self._problem.lectures[index].course or 'a lecture'}."
        return f"{who.name} is unavailable." if any(map(self._bars, self._absent(who, meeting))) else ""

    def _serves(self, room: Room, meeting: Held) -> bool:
        if any(self._why_not(Resource(Role.ROOM, name), meeting) for name in room.spaces):
            return False
        there, users = meeting._replace(room=room.name), self._timetable.users
        theirs = (index for who in self._wanted.people for index in users.get(who, ()) if self._problem.travel)
        return all(self._problem.ground.can_attend(there, held) for _, held in self._lectures(list(theirs)))

    def _drawbacks(self, meeting: Held) -> Iterator[str]:
        absent = {who.name: self._absent(who, meeting) for who in self._wanted.people}
        for kind, said in ((Unavailable, "Not liked by {}."), (Away, "Away on some dates: {}.")):
            if names := [name for name, rules in absent.items() if any(isinstance(rule, kind) for rule in rules)]:
                yield said.format(listed(names, _MOST_NAMED))
        if students := sum(self._is_busy(student, meeting.time) for student in self._wanted.students):
            yield f"{counted(students, 'enrolled student')} of {len(self._wanted.students):,} cannot come."

    def _is_busy(self, student: str, time: Time) -> bool:
        sections = (self._problem.enrolments.sections[one] for one in self._timetable.sections.get(student, ()))
        return any(held.time.overlaps(time) for one in sections for _, held in self._lectures(one.lectures))

    def _absent(self, who: Resource, meeting: Held) -> list[Rule]:
        rules = self._absences.get(who, ())
        return [rule for rule in rules if _hits(rule, meeting)]

    def _bars(self, rule: Rule) -> bool:
        """An absence on some dates bars a meeting in their week. Otherwise it is only worth a mention."""
        return rule.must or (isinstance(rule, Away) and self._wanted.week is not None)

    def _lectures(self, indices: Sequence[int]) -> Iterator[tuple[int, Held]]:
        return ((index, held) for index in indices if (held := self._held(index)))


def _hits(rule: Rule, meeting: Held) -> bool:
    if isinstance(rule, Unavailable):
        return bool(rule.periods_of(meeting))
    return any(time.overlaps(meeting.time) for time in rule.times)
