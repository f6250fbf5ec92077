"""Where the musts let each lecture go, taken alone. A set of periods is a bit mask, one day after another."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from xl_timetable.model import Kind, Problem, Resource, Role, Slot
from xl_timetable.model.rules.people import Unavailable
from xl_timetable.model.rules.placement import EnoughSeats, InRooms, Outside, StartsAt, Within
from xl_timetable.model.time import members

_TIME_RULES = (StartsAt, Within, Outside)


class Must(NamedTuple):
    """A must, by its place in the problem's rules. One that names several people is a must for each of them."""

    number: int
    resource: Resource | None = None


def union(masks: Iterable[int]) -> int:
    found = 0
    for mask in masks:
        found |= mask
    return found


def needed(musts: list[Must], proves: Callable[[list[Must]], bool]) -> list[Must]:
    """Those of `musts` that a proof cannot do without. Dropping them in halves keeps long lists quick."""
    step = len(musts)
    while step:
        for end in range(len(musts), 0, -step):
            fewer = musts[: max(0, end - step)] + musts[end:]
            if proves(fewer):
                musts = fewer
        step //= 2
    return musts


def musts_by_lecture(problem: Problem, *kinds: Kind) -> dict[int, tuple[int, ...]]:
    """The numbers of the musts of those kinds, for each lecture that has any."""
    found: dict[int, tuple[int, ...]] = {}
    for number, rule in enumerate(problem.rules):
        if rule.must and rule.kind in kinds:
            for index in rule.lectures:
                found[index] = (*found.get(index, ()), number)
    return found


class RoomChoices:
    """`usable` gives, for each lecture that must have a room, the rooms that it may take."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.rules = musts_by_lecture(problem, InRooms)
        self.seat_rules = musts_by_lecture(problem, EnoughSeats)
        self._may_overflow = problem.may_overflow.difference(self.seat_rules)
        self.usable: dict[int, tuple[str, ...]] = {}
        known: dict[object, tuple[str, ...]] = {}
        for index, lecture in enumerate(problem.lectures):
            if lecture.rooms or index in self.rules:
                key = lecture.rooms, self.rules.get(index), self.seats_needed(index)
                if key not in known:
                    known[key] = self.large_enough(index, self.allowed(index))
                self.usable[index] = known[key]

    def seats_needed(self, index: int) -> int:
        return 0 if index in self._may_overflow else self.problem.lectures[index].students

    def allowed(self, index: int) -> tuple[str, ...]:
        """The rooms that the lecture and its musts agree on, whatever their size."""
        named = [self.problem.rules[number].rooms for number in self.rules.get(index, ())]
        rooms = self.problem.lectures[index].rooms or dict.fromkeys(named[0])
        return tuple(room for room in rooms if all(room in others for others in named))

    def large_enough(self, index: int, rooms: Iterable[str]) -> tuple[str, ...]:
        students = self.seats_needed(index)
        return tuple(room for room in rooms if not self.problem.room_named[room].seats_short(students))

    def confined(self) -> Iterator[tuple[tuple[str, ...], list[int]]]:
        """Sets of rooms, each with the lectures that can go nowhere else.

        The sets are those of single lectures, from the smallest, and then the unions of those that overlap.
        """
        names = list(self.problem.room_named)
        bit = {name: 1 << place for place, name in enumerate(names)}
        mask_of = {rooms: union(bit[room] for room in rooms) for rooms in set(self.usable.values())}
        lectures: dict[int, list[int]] = defaultdict(list)
        for index, rooms in self.usable.items():
            if rooms:
                lectures[mask_of[rooms]].append(index)
        by_last_room: dict[int, list[int]] = defaultdict(list)
        joined: list[int] = []
        for mask in lectures:
            by_last_room[mask.bit_length() - 1].append(mask)
            joined = [*(one for one in joined if not one & mask), union(one for one in joined if one & mask) | mask]
        for mask in dict.fromkeys([*sorted(lectures, key=int.bit_count), *joined]):
            inside = (one for room in members(mask) for one in by_last_room[room] if one & mask == one)
            yield tuple(names[room] for room in members(mask)), [index for one in inside for index in lectures[one]]


class Choices:
    """The starts and rooms of every lecture. Without a week there is one day, of `periods` periods."""

    def __init__(self, problem: Problem, periods: int = 0) -> None:
        self.problem = problem
        week = problem.week
        self.days, self.periods = (len(week.days), len(week.periods)) if week else (1, periods)
        self.whole_days = [((1 << self.periods) - 1) << day * self.periods for day in range(self.days)]
        self.open = union(self.whole_days) & ~self.mask(week.closed if week else ())
        self.rooms = RoomChoices(problem)
        self._time_rules = musts_by_lecture(problem, *_TIME_RULES)
        self._rule_masks: dict[int, int] = {}
        self._fitting: dict[tuple[int, int], int] = {}
        self.absences: dict[Resource, list[Must]] = {}
        for number, rule in enumerate(problem.rules):
            if rule.must and rule.kind is Unavailable:
                for resource in rule.resources:
                    self.absences.setdefault(resource, []).append(Must(number, resource))
        self.away = {resource: self.barred(musts) for resource, musts in self.absences.items()}

    def mask(self, slots: Iterable[Slot]) -> int:
        inside = (slot for slot in slots if 0 <= slot[0] < self.days and 0 <= slot[1] < self.periods)
        return union(1 << day * self.periods + period for day, period in inside)

    def slot(self, bit: int) -> Slot:
        return Slot(*divmod(bit, self.periods))

    def days_in(self, mask: int) -> list[int]:
        return [day for day, whole in enumerate(self.whole_days) if mask & whole]

    def rule_mask(self, number: int) -> int:
        if number not in self._rule_masks:
            self._rule_masks[number] = self.mask(self.problem.rules[number].slots)
        return self._rule_masks[number]

    def barred(self, musts: Iterable[Must]) -> int:
        return union(self.rule_mask(must.number) for must in musts)

    def fitting(self, free: int, length: int) -> int:
        """The starts from which `length` periods are all `free` and on one day."""
        if length > self.periods:
            return 0
        if (free, length) not in self._fitting:
            starts = union(whole & whole >> length - 1 for whole in self.whole_days)
            for step in range(length):
                starts &= free >> step
            self._fitting[free, length] = starts
        return self._fitting[free, length]

    def covered(self, index: int, starts: int) -> int:
        """The periods that the lecture may take up from those starts."""
        length = self.problem.lectures[index].length
        return starts if length == 1 or not starts else union(starts << step for step in range(length))

    @cached_property
    def starts(self) -> list[int]:
        away = [0] * len(self.problem.lectures)
        for person, mask in self.away.items():
            for index in self.problem.lectures_of.get(person, ()):
                away[index] |= mask
        rooms_away = {rooms: self._rooms_away(rooms, self.away) for rooms in {(), *self.rooms.usable.values()}}
        return [
            self._starts(index, mask, self._time_rules.get(index, ()), rooms_away[self.rooms.usable.get(index, ())])
            for index, mask in enumerate(away)
        ]

    @cached_property
    def reach(self) -> list[int]:
        return [self.covered(index, starts) for index, starts in enumerate(self.starts)]

    def musts_on(self, indices: Iterable[int]) -> list[Must]:
        """The musts that narrow the starts of those lectures."""
        found: list[Must] = []
        for index in indices:
            found += [Must(number) for number in self._time_rules.get(index, ())]
            rooms = (Resource(Role.ROOM, room) for room in self.rooms.usable.get(index, ()))
            for resource in (*self.problem.lectures[index].people, *rooms):
                found += self.absences.get(resource, ())
        return list(dict.fromkeys(found))

    def starts_under(self, indices: Iterable[int], musts: Iterable[Must]) -> list[int]:
        """The starts that those lectures would have if `musts` were the only ones."""
        kept = set(musts)
        away: dict[Resource, int] = {}
        for number, resource in kept:
            if resource and self.problem.rules[number].kind is Unavailable:
                away[resource] = away.get(resource, 0) | self.rule_mask(number)
        return [
            self._starts(
                index,
                union(away.get(person, 0) for person in self.problem.lectures[index].people),
                [number for number in self._time_rules.get(index, ()) if Must(number) in kept],
                self._rooms_away(self.rooms.usable.get(index, ()), away),
            )
            for index in indices
        ]

    def reach_under(self, indices: list[int], musts: Iterable[Must]) -> int:
        return union(map(self.covered, indices, self.starts_under(indices, musts)))

    @staticmethod
    def _rooms_away(rooms: Iterable[str], away: dict[Resource, int]) -> set[int]:
        masks = {away.get(Resource(Role.ROOM, room), 0) for room in rooms}
        return set() if 0 in masks else masks

    def _starts(self, index: int, away: int, time_rules: Iterable[int], rooms_away: set[int]) -> int:
        free, starts, length = self.open & ~away, -1, self.problem.lectures[index].length
        for number in time_rules:
            rule = self.problem.rules[number]
            if rule.kind is StartsAt:
                starts &= self.rule_mask(number)
            else:
                free &= self.rule_mask(number) if rule.kind is Within else ~self.rule_mask(number)
        if rooms_away:
            return starts & union(self.fitting(free & ~mask, length) for mask in rooms_away)
        return starts & self.fitting(free, length)


def locked_lectures(problem: Problem) -> dict[int, tuple[int, ...]]:
    return musts_by_lecture(problem, StartsAt)


def end_of_locks(problem: Problem) -> int:
    """Without a week: a length that holds every locked lecture, whichever of its starts it takes."""
    ends = (
        max((slot.period for slot in rule.slots), default=0) + problem.lectures[index].length
        for rule in problem.rules
        if rule.kind is StartsAt
        for index in rule.lectures
    )
    return max(ends, default=0)
