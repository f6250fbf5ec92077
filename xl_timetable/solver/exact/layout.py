"""A problem with its interchangeable lectures, people and rooms merged, which is what the model is built from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from xl_timetable.model import Family, Problem, Resource, Role, Rule, Slot, Timetable
from xl_timetable.model.rules.pairs import DaysApart, NotOverlapping, PeriodsApart, SameDay, SameHour, SameStart
from xl_timetable.model.rules.people import Unavailable
from xl_timetable.model.rules.placement import EnoughSeats, InRooms
from xl_timetable.solver.counting.choices import Choices
from xl_timetable.solver.counting.cliques import cliques
from xl_timetable.solver.exact.budget import MOST_TERMS, Clock, OverBudget

# As musts, these say "at most one lecture in each window", which needs no lecture told from its equals.
KEEP_APART = (DaysApart, PeriodsApart, NotOverlapping)
# A variable takes as much memory as this many terms.
_VARIABLE = 6
_PASSES_OVER_ROOMS = 12


class Pool(NamedTuple):
    """Rooms that no lecture or rule tells apart, and the periods in which they are unavailable."""

    rooms: tuple[str, ...]
    away: int


@dataclass(eq=False)
class Block:
    """Lectures that no rule tells apart. They share a person, so at most one starts in any period."""

    lectures: list[int]
    length: int
    starts: int
    needs_room: bool
    pools: list[Pool] = field(default_factory=list)


class Layout:
    """`kept_free` holds the periods that do not count as a person's gaps, if not those of the problem's own musts."""

    def __init__(
        self,
        problem: Problem,
        clock: Clock,
        *,
        periods: int = 0,
        optimise: bool = False,
        hint: Timetable | None = None,
        kept_free: Mapping[Resource, set[Slot]] | None = None,
    ) -> None:
        self.problem = problem
        self.choices = Choices(problem, periods)
        self.kept_free = problem.off_duty if kept_free is None else kept_free
        self.rules = [rule for rule in problem.rules if (rule.must or optimise) and not _narrows_choices(rule)]
        self.blocks: list[Block] = []
        self.block_of: dict[int, Block] = {}
        self.rooms_of: dict[Block, tuple[str, ...]] = {}
        clock.check()
        self._merge_lectures(clock)
        self.pools = self._merge_rooms(clock)
        self.blocks_of = {person: self.blocks_for(indices) for person, indices in problem.lectures_of.items()}
        clock.check()
        if not problem.week:
            self._break_symmetry(hint)

    def blocks_for(self, indices: Sequence[int]) -> tuple[Block, ...]:
        return tuple(dict.fromkeys(self.block_of[index] for index in indices))

    @cached_property
    def confined(self) -> list[tuple[tuple[str, ...], tuple[Block, ...]]]:
        """Sets of rooms with the blocks that can go nowhere else: a few of them, as each costs a pass over those."""
        found, allowed = [], _PASSES_OVER_ROOMS * len(self.problem.lectures)
        for rooms, indices in self.choices.rooms.confined():
            allowed -= len(indices)
            if allowed < 0:
                break
            found.append((rooms, self.blocks_for(indices)))
        return found

    @contextmanager
    def at_the_times_of(self, timetable: Timetable) -> Iterator[None]:
        """Leave only the rooms to choose, for a while."""
        before = [block.starts for block in self.blocks]
        for block in self.blocks:
            block.starts = self.choices.mask(at.start for i in block.lectures if (at := timetable.placements[i]))
        try:
            yield
        finally:
            for block, starts in zip(self.blocks, before, strict=True):
                block.starts = starts

    def _merge_lectures(self, clock: Clock) -> None:
        rules_on: dict[int, list[int]] = defaultdict(list)
        for number, rule in enumerate(self.rules):
            for index in (*rule.lectures, *(rule.among or ())):
                rules_on[index].append(number)
        merged: dict[object, Block] = {}
        terms = 0
        for index, (lecture, starts) in enumerate(zip(self.problem.lectures, self.choices.starts, strict=True)):
            clock.check()
            rules = [self.rules[number] for number in rules_on[index]]
            usable = self.choices.rooms.usable.get(index)
            key: object = index
            if lecture.people and not any(map(_tells_apart, rules)):
                key = lecture.people, lecture.length, lecture.students, starts, usable, *rules_on[index]
            if key not in merged:
                block = merged[key] = Block([], lecture.length, starts, usable is not None)
                self.blocks.append(block)
                terms += _VARIABLE * starts.bit_count()
                if terms > MOST_TERMS:
                    raise OverBudget
                offered = dict.fromkeys(room for rule in rules if rule.kind is InRooms for room in rule.rooms)
                self.rooms_of[block] = self.choices.rooms.large_enough(index, offered) if usable is None else usable
            merged[key].lectures.append(index)
            self.block_of[index] = merged[key]

    def _merge_rooms(self, clock: Clock) -> list[Pool]:
        users: dict[str, list[Block]] = defaultdict(list)
        for block, rooms in self.rooms_of.items():
            clock.check()
            for room in rooms:
                users[room].append(block)
        marks: dict[str, list[object]] = defaultdict(list)
        for number, rule in enumerate(self.rules):
            if rule.heeds_rooms:
                for room in {room for block in self.blocks_for(rule.lectures) for room in self.rooms_of[block]}:
                    marks[room].append(room)
            for room in (*rule.rooms, *(name for role, name in rule.resources if role is Role.ROOM)):
                marks[room].append(number)
        seats_cost = any(rule.kind is EnoughSeats for rule in self.rules)
        buildings_count = any(rule.heeds_rooms and rule.resources for rule in self.rules)
        alike: dict[tuple[object, ...], list[str]] = defaultdict(list)
        for room, blocks in users.items():
            seats = self.problem.room_named[room].seats if seats_cost else None
            building = self.problem.room_named[room].building if buildings_count else None
            alike[tuple(blocks), self._away(room), seats, building, *marks[room]].append(room)
        pools = [Pool(tuple(rooms), self._away(rooms[0])) for rooms in alike.values()]
        for pool in pools:
            for block in users[pool.rooms[0]]:
                block.pools.append(pool)
        return pools

    def _away(self, room: str) -> int:
        return self.choices.away.get(Resource(Role.ROOM, room), 0)

    def _break_symmetry(self, hint: Timetable | None) -> None:
        """With no week, no locks and no long lectures, periods are interchangeable: give a big clique its own."""
        periods = self.choices.periods
        if any(block.length > 1 or block.starts != self.choices.open for block in self.blocks):
            return
        clique = max(cliques(self.problem), key=lambda clique: clique.periods, default=None)
        indices = clique.lectures if clique else []
        hinted = {at.period: index for index in indices if hint and (at := hint.placements[index])}
        given = {index: period for period, index in hinted.items() if 0 <= period < periods}
        spare = iter(sorted(set(range(periods)).difference(given.values())))
        for block in self.blocks_for(indices):
            taken = (given[index] if index in given else next(spare, None) for index in block.lectures)
            block.starts = sum(1 << period for period in taken if period is not None)

    def size(self, *, with_rooms: bool) -> int:
        """Roughly how many terms the model would have."""
        starts = {block: block.starts.bit_count() for block in self.blocks}
        cover = {block: starts[block] * block.length for block in self.blocks}
        size = _VARIABLE * sum(starts.values())
        size += sum(cover[block] for blocks in set(self.blocks_of.values()) for block in blocks)
        if with_rooms:
            size += sum(len(block.pools) * cover[block] for block in self.blocks)
            size += _VARIABLE * sum(len(block.pools) * starts[block] for block in self.blocks if block.pools[1:])
        else:
            size += sum(cover[block] for _, blocks in self.confined for block in blocks)
        slots = self.choices.days * self.choices.periods
        for rule in self.rules:
            blocks = self.blocks_for(rule.lectures)
            times = len(blocks) if rule.kind.family is Family.PAIRS and not _is_linear(rule) else 1
            per_start = {block: len(block.pools) if with_rooms and rule.heeds_rooms else 1 for block in blocks}
            size += 2 * times * sum(cover[block] * per_start[block] for block in blocks)
            size += 3 * _VARIABLE * slots * len({self.blocks_of.get(person) for person in rule.resources})
        return size


def _is_linear(rule: Rule) -> bool:
    """Whether a rule on pairs can be stated without going through every pair."""
    return rule.must and rule.kind in (*KEEP_APART, SameStart, SameDay, SameHour)


def _narrows_choices(rule: Rule) -> bool:
    return rule.must and (rule.kind.family is Family.PLACEMENT or rule.kind is Unavailable)


def _tells_apart(rule: Rule) -> bool:
    return rule.kind.family in (Family.PAIRS, Family.CHAIN) and not (rule.must and rule.kind in KEEP_APART)
