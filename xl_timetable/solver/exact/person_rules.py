"""The rules about a person's days, as constraints: one method for each kind, named after it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from ortools.sat.python.cp_model import IntVar

from xl_timetable.model import Resource, Role, Rule
from xl_timetable.model.rules.people import BreakDuring
from xl_timetable.solver.exact.layout import Block
from xl_timetable.solver.exact.variables import Amount, Variables, total

# By how much a rule may be broken somewhere, and the most that this can be.
Excess = tuple[Amount, int]
_WHOLE_WEEK = -1


class Day:
    """One person's day: whether each period is busy, and which periods would count as gaps."""

    def __init__(self, variables: Variables, busy: list[IntVar], open_periods: list[int]) -> None:
        self.variables, self.busy, self.open = variables, busy, open_periods
        self.load = total(busy)

    @cached_property
    def comes_in(self) -> IntVar:
        return self.variables.any_of(self.busy)

    @cached_property
    def begun(self) -> list[IntVar]:
        return self._any_so_far(self.busy)

    @cached_property
    def not_over(self) -> list[IntVar]:
        return self._any_so_far(self.busy[::-1])[::-1]

    @cached_property
    def gaps(self) -> Amount:
        """On a day in, a period is begun or not over, and it is both from the first lecture to the last."""
        gaps = [self.variables.flag() for _ in self.open]
        for gap, period in zip(gaps, self.open, strict=True):
            self.variables.model.add(
                gap + self.busy[period] + self.comes_in == self.begun[period] + self.not_over[period]
            )
        return total(gaps)

    def waits(self, periods: Sequence[int]) -> Amount:
        """How many of those periods pass before the first lecture, on a day in."""
        return total(self.comes_in - self.begun[period] for period in periods)

    def _any_so_far(self, flags: list[IntVar]) -> list[IntVar]:
        found = flags[:1]
        for flag in flags[1:]:
            found.append(self.variables.any_of([found[-1], flag]))
        return found


class Person:
    """A person's week. Each method named after a kind of rule gives the amounts by which it is broken.

    Outside `window` the week is taken to be empty and closed.
    """

    def __init__(self, variables: Variables, blocks: tuple[Block, ...], kept_free: int, window: int) -> None:
        self.variables, self.choices, self.blocks = variables, variables.layout.choices, blocks
        self.periods = periods = self.choices.periods
        self.load = sum(block.length * len(block.lectures) for block in blocks)
        covering = variables.covering((block, variables.starts[block]) for block in blocks)
        self.busy = [variables.flag() for _ in range(self.choices.days * periods)]
        for period, busy in enumerate(self.busy):
            variables.model.add_exactly_one([*(covering[period] if window >> period & 1 else ()), ~busy])
        if window == _WHOLE_WEEK:
            variables.model.add(total(self.busy) == self.load)
        counted = self.choices.open & ~kept_free & window
        self.days = [
            Day(variables, self.busy[dawn : dawn + periods], [at for at in range(periods) if counted >> dawn + at & 1])
            for dawn in range(0, len(self.busy), periods)
        ]

    @cached_property
    def _ways(self) -> list[list[tuple[IntVar, Amount]]]:
        """For each period of each day: whether it ends a change of building, and whether it is spent in a building."""
        variables, named = self.variables, self.variables.layout.problem.room_named
        pools: dict[str, list[tuple[Block, dict[int, IntVar]]]] = defaultdict(list)
        for block in self.blocks:
            for pool, starts in variables.in_pool.get(block, {}).items():
                if building := named[pool.rooms[0]].building:
                    pools[building].append((block, starts))
        inside = [variables.covering(some) for some in pools.values()] if len(pools) > 1 else []
        ways: list[list[tuple[IntVar, Amount]]] = [[] for _ in self.days]
        for number, way in enumerate(ways if inside else ()):
            last: Sequence[Amount] = [0] * len(inside)
            for period in range(number * self.periods, (number + 1) * self.periods):
                here = [total(one[period]) for one in inside]
                change, now = variables.flag(), [variables.flag() for _ in inside]
                for was, there, still in zip(last, here, now, strict=True):
                    variables.model.add(still >= there)
                    variables.model.add(still >= was - total(here))
                    variables.model.add(change >= was + total(here) - there - 1)
                way.append((change, total(here)))
                last = now
        return ways

    def unavailable(self, rule: Rule) -> Iterator[Excess]:
        barred = self.choices.mask(rule.slots)
        yield total(busy for period, busy in enumerate(self.busy) if barred >> period & 1), self.load

    def most_gaps_a_day(self, rule: Rule) -> Iterator[Excess]:
        for day in self.days:
            yield day.gaps - rule.limit, self.periods

    def most_gaps_a_week(self, rule: Rule) -> Iterator[Excess]:
        yield total(day.gaps for day in self.days) - rule.limit, len(self.busy)

    def most_periods_a_day(self, rule: Rule) -> Iterator[Excess]:
        for day in self.days:
            yield day.load - rule.limit, self.periods

    def fewest_periods_a_day(self, rule: Rule) -> Iterator[Excess]:
        for day in self.days:
            yield rule.limit * day.comes_in - day.load, rule.limit

    def most_days(self, rule: Rule) -> Iterator[Excess]:
        yield total(day.comes_in for day in self.days) - rule.limit, len(self.days)

    def fewest_days(self, rule: Rule) -> Iterator[Excess]:
        yield rule.limit - total(day.comes_in for day in self.days), rule.limit

    def longest_run(self, rule: Rule) -> Iterator[Excess]:
        """A run is over the limit by as many periods as it has windows one longer than the limit."""
        for day in self.days:
            for first in range(self.periods - rule.limit):
                yield total(day.busy[first : first + rule.limit + 1]) - rule.limit, 1

    def most_periods_a_week(self, rule: Rule) -> Iterator[Excess]:
        yield total(self.busy) - rule.limit, len(self.busy)

    def longest_gap(self, rule: Rule) -> Iterator[Excess]:
        """A gap is too long by as many periods as it has idle windows one longer than the limit."""
        for day in self.days:
            for first, last in zip(day.open, day.open[rule.limit :], strict=False):
                yield day.begun[first] + day.not_over[last] - 1 - total(day.busy[first : last + 1]), 1

    def break_during(self, rule: BreakDuring) -> Iterator[Excess]:
        for number, day in enumerate(self.days):
            busy = total(day.busy[slot.period] for slot in rule.slots if slot.day == number)
            yield busy - rule.most_busy(number), self.periods

    def start_early(self, rule: Rule) -> Iterator[Excess]:
        yield total(day.waits(day.open[:1]) for day in self.days) - rule.limit, len(self.days)
        for day in self.days:
            yield day.waits(day.open[1:]), self.periods

    def no_lone_lectures(self, rule: Rule) -> Iterator[Excess]:
        for day in self.days:
            for period, busy in enumerate(day.busy):
                yield busy - total(day.busy[at] for at in (period - 1, period + 1) if 0 <= at < self.periods), 1

    def even_days(self, rule: Rule) -> Iterator[Excess]:
        days, share = (
            max(1, sum(bool(day.open) for day in self.days)),
            self.variables.model.new_int_var(0, self.load, ""),
        )
        self.variables.model.add(days * share < total(self.busy) + days)
        for day in self.days:
            yield day.load - share, self.periods

    def longest_day(self, rule: Rule) -> Iterator[Excess]:
        for day in self.days:
            yield total(day.begun) + total(day.not_over) - self.periods * day.comes_in - rule.limit, self.periods

    def rest_overnight(self, rule: Rule) -> Iterator[Excess]:
        return self._rest(rule, pairwise(self.days))

    def rest_over_the_weekend(self, rule: Rule) -> Iterator[Excess]:
        return self._rest(rule, [(self.days[-1], self.days[0])])

    def _rest(self, rule: Rule, nights: Iterable[tuple[Day, Day]]) -> Iterator[Excess]:
        for one, other in nights:
            rest = 2 * self.periods - total(one.not_over) - total(other.begun)
            yield rule.limit * (one.comes_in + other.comes_in - 1) - rest, rule.limit

    def most_building_changes_a_day(self, rule: Rule) -> Iterator[Excess]:
        for way in self._ways:
            yield total(change for change, _ in way) - rule.limit, self.periods

    def most_building_changes_a_week(self, rule: Rule) -> Iterator[Excess]:
        yield total(change for way in self._ways for change, _ in way) - rule.limit, len(self.busy)

    def periods_to_change_building(self, rule: Rule) -> Iterator[Excess]:
        for way in self._ways:
            for period, (change, _) in enumerate(way):
                hurried = self.variables.flag()
                for _, inside in way[max(0, period - rule.limit) : period]:
                    self.variables.model.add(hurried >= change + inside - 1)
                yield hurried, 1


class PersonRules:
    """People with the same lectures and the same free periods are modelled once."""

    def __init__(self, variables: Variables) -> None:
        self.variables, self.layout = variables, variables.layout
        self.people: dict[tuple[tuple[Block, ...], int, int], Person] = {}

    def add(self, rule: Rule) -> None:
        people = (resource for resource in rule.resources if resource.role is not Role.ROOM)
        for person, times in Counter(self._person(one, rule) for one in people).items():
            excesses = getattr(person, rule.name)(rule)
            for excess, most in self._beyond_leeway(rule, excesses) if rule.leeway else excesses:
                self.variables.charge(rule, excess, most, times)
        if rooms := {name for role, name in rule.resources if role is Role.ROOM}:
            self._keep_rooms_free(rule, rooms)

    def _beyond_leeway(self, rule: Rule, excesses: Iterable[Excess]) -> Iterator[Excess]:
        amounts, in_all = [], 0
        for excess, most in excesses:
            amounts.append(self.variables.model.new_int_var(0, most, ""))
            self.variables.model.add(excess <= amounts[-1])
            in_all += most
        yield total(amounts) - rule.leeway, in_all

    def _person(self, resource: Resource, rule: Rule) -> Person:
        layout, mask = self.layout, self.layout.choices.mask
        blocks = layout.blocks_for(rule.counted(layout.problem.lectures_of.get(resource, ())))
        window = mask(rule.slots) if rule.counts_only_its_times else _WHOLE_WEEK
        key = blocks, mask(layout.kept_free.get(resource, ())), window
        if key not in self.people:
            self.people[key] = Person(self.variables, *key)
        return self.people[key]

    def _keep_rooms_free(self, rule: Rule, rooms: set[str]) -> None:
        barred, in_pool = self.layout.choices.mask(rule.slots), self.variables.in_pool
        users = ((block, in_pool[block][pool]) for block in in_pool for pool in block.pools if pool.rooms[0] in rooms)
        for period, flags in self.variables.covering(users).items():
            if barred >> period & 1:
                self.variables.charge(rule, total(flags), len(rooms))
