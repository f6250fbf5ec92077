"""The rules about lectures, as constraints: one method for each kind, named after it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations, pairwise

from ortools.sat.python.cp_model import IntVar

from xl_timetable.model import Rule
from xl_timetable.model.rules.sets import RoomsRule
from xl_timetable.solver.exact.layout import Block, Pool
from xl_timetable.solver.exact.variables import Amount, Variables, total


class LectureRules:
    """A start is a period's number in the whole week. Musts of placement have already narrowed the variables."""

    def __init__(self, variables: Variables) -> None:
        self.variables, self.model, self.layout = variables, variables.model, variables.layout
        self.starts = variables.starts
        self.choices = self.layout.choices
        self.periods = self.choices.periods

    def starts_at(self, rule: Rule) -> None:
        given = self.choices.mask(rule.slots)
        self._price_starts(rule, lambda start, _: 1 - (given >> start & 1))

    def within(self, rule: Rule) -> None:
        given = self.choices.mask(rule.slots)
        self._price_starts(rule, lambda _, periods: (periods & ~given).bit_count())

    def outside(self, rule: Rule) -> None:
        barred = self.choices.mask(rule.slots)
        self._price_starts(rule, lambda _, periods: (periods & barred).bit_count())

    def in_rooms(self, rule: Rule) -> None:
        for block in self._blocks(rule):
            inside = self._in_pools(block, lambda pool: pool.rooms[0] in rule.rooms)
            self.variables.charge(rule, len(block.lectures) - inside, len(block.lectures))

    def enough_seats(self, rule: Rule) -> None:
        problem = self.layout.problem
        for block in self._blocks(rule):
            students = problem.lectures[block.lectures[0]].students
            for pool, chosen in self.variables.in_pool.get(block, {}).items():
                if short := problem.room_named[pool.rooms[0]].seats_short(students):
                    self.variables.charge(rule, total(chosen.values()), len(block.lectures), short)

    def days_apart(self, rule: Rule) -> None:
        def days(start: int, _: int) -> range:
            return range(start // self.periods, min(self.choices.days, start // self.periods + rule.limit))

        self._keep_apart(rule, days)

    def periods_apart(self, rule: Rule) -> None:
        self._keep_apart(rule, lambda start, length: range(start, min(start + length + rule.limit, self._night(start))))

    def not_overlapping(self, rule: Rule) -> None:
        self._keep_apart(rule, lambda start, length: range(start, start + length))

    def same_start(self, rule: Rule) -> None:
        self._keep_equal(rule, lambda start, _: [start])

    def same_day(self, rule: Rule) -> None:
        self._keep_equal(rule, self._day)

    def same_hour(self, rule: Rule) -> None:
        self._keep_equal(rule, lambda start, _: [start % self.periods])

    def adjacent_if_same_day(self, rule: Rule) -> None:
        self._bar_on_a_day(rule, lambda one, other: one.stop != other.start and other.stop != one.start)

    def in_order_if_same_day(self, rule: Rule) -> None:
        self._bar_on_a_day(rule, lambda one, other: one.stop > other.start)

    def periods_after(self, rule: Rule) -> None:
        self._bar_on_a_day(rule, lambda one, other: 0 <= other.start - one.stop < rule.limit)

    def within_days(self, rule: Rule) -> None:
        for one, other in combinations([self._grouped([block], self._day) for block in self._blocks(rule)], 2):
            broken = self.variables.allowance(rule)
            for day, flags in one.items():
                far = (flag for theirs in other if abs(theirs - day) > rule.limit for flag in other[theirs])
                self.model.add(total([*flags, *far]) <= 1 + broken)

    def in_one_block(self, rule: Rule) -> None:
        def fit(one: range, other: range) -> bool:
            span = (1 << max(one.stop, other.stop)) - (1 << min(one.start, other.start))
            apart = one.stop <= other.start or other.stop <= one.start
            return apart and (span & self.choices.open).bit_count() <= rule.limit

        for one, other in combinations(self._blocks(rule), 2):
            allowed = [(start, at) for start in self.starts[one] for at in self._that_day(start, one, other, fit)]
            self._pair_starts(rule, one, other, allowed)

    def same_room_if_adjacent(self, rule: Rule) -> None:
        in_pool = self.variables.in_pool
        for one, other in combinations([block for block in self._blocks(rule) if block in in_pool], 2):
            broken = self.variables.allowance(rule)
            for pool, starts in in_pool[one].items():
                self.variables.clock.check()
                for start, chosen in starts.items():
                    beside = self._that_day(start, one, other, lambda a, b: a.stop == b.start or b.stop == a.start)
                    others = (flags for theirs, flags in in_pool[other].items() if theirs != pool)
                    self.model.add(chosen + total(f[at] for f in others for at in beside if at in f) <= 1 + broken)

    def in_order(self, rule: Rule) -> None:
        for first, second in pairwise(self._blocks(rule)):
            broken = self.variables.allowance(rule)
            overrun = self._start(first) + first.length - self._start(second)
            self.model.add(overrun <= self.choices.days * self.periods * broken)

    def straight_after(self, rule: Rule) -> None:
        for first, second in pairwise(self._blocks(rule)):
            self._pair_starts(rule, first, second, self._successions(first, second))

    def adjacent(self, rule: Rule) -> None:
        for one, other in pairwise(self._blocks(rule)):
            backwards = [(start, earlier) for earlier, start in self._successions(other, one)]
            self._pair_starts(rule, one, other, self._successions(one, other) + backwards)

    def spread(self, rule: Rule) -> None:
        used = []
        for flags in self._grouped(self._blocks(rule), self._day).values():
            used.append(self.variables.flag())
            self.model.add_bool_or([*flags, ~used[-1]])
        self.variables.charge(rule, rule.limit - total(used), rule.limit)

    def most_rooms(self, rule: RoomsRule) -> None:
        used: dict[Pool, IntVar] = defaultdict(self.variables.flag)
        for block in self._blocks(rule):
            for pool, chosen in self.variables.in_pool.get(block, {}).items():
                self.model.add_bool_and([~flag for flag in chosen.values()]).only_enforce_if(~used[pool])
        self.variables.charge(rule, total(used.values()) - rule.most_rooms, len(used))

    same_room = most_rooms

    def most_at_once(self, rule: Rule) -> None:
        for flags in self._crowds(rule):
            self.variables.charge(rule, total(flags) - rule.limit, len(rule.lectures))

    def most_periods_used(self, rule: Rule) -> None:
        used = [self.variables.any_of(flags) for flags in self._crowds(rule)]
        self.variables.charge(rule, total(used) - rule.limit, len(used))

    def _crowds(self, rule: Rule) -> list[list[IntVar]]:
        covering = self.variables.covering((block, self.starts[block]) for block in self._blocks(rule))
        return [
            flags for period, flags in covering.items() if not rule.slots or self.choices.slot(period) in rule.slots
        ]

    def _day(self, start: int, _: int) -> list[int]:
        return [start // self.periods]

    def _that_day(self, start: int, one: Block, other: Block, wanted: Callable[[range, range], bool]) -> list[int]:
        """The starts of `other`, on the day of one's `start`, at which the periods of the two are as wanted."""
        day = (at for at in range(self._night(start) - self.periods, self._night(start)) if at in self.starts[other])
        return [at for at in day if wanted(range(start, start + one.length), range(at, at + other.length))]

    def _bar_on_a_day(self, rule: Rule, barred: Callable[[range, range], bool]) -> None:
        for one, other in combinations(self._blocks(rule), 2):
            broken = self.variables.allowance(rule)
            for start, chosen in self.starts[one].items():
                self.model.add(chosen + self._starting(other, self._that_day(start, one, other, barred)) <= 1 + broken)

    def _blocks(self, rule: Rule) -> tuple[Block, ...]:
        return self.layout.blocks_for(rule.lectures)

    def _night(self, start: int) -> int:
        """The first period that is no longer on that day."""
        return (start // self.periods + 1) * self.periods

    def _start(self, block: Block) -> Amount:
        return total(start * chosen for start, chosen in self.starts[block].items())

    def _starting(self, block: Block, starts: Iterable[int]) -> Amount:
        return total(self.starts[block][start] for start in starts if start in self.starts[block])

    def _in_pools(self, block: Block, wanted: Callable[[Pool], bool]) -> Amount:
        pools = self.variables.in_pool.get(block, {})
        return total(flag for pool in pools if wanted(pool) for flag in pools[pool].values())

    def _price_starts(self, rule: Rule, amount: Callable[[int, int], int]) -> None:
        for block in self._blocks(rule):
            periods = (1 << block.length) - 1
            broken = total(amount(start, periods << start) * chosen for start, chosen in self.starts[block].items())
            self.variables.charge(rule, broken, block.length * len(block.lectures))

    def _grouped(self, blocks: Iterable[Block], keys: Callable[[int, int], Iterable[int]]) -> dict[int, list[IntVar]]:
        """The choices of start under each of the keys that a start and a length give."""
        found: dict[int, list[IntVar]] = defaultdict(list)
        for block in blocks:
            self.variables.clock.check()
            for start, chosen in self.starts[block].items():
                for key in keys(start, block.length):
                    found[key].append(chosen)
        return found

    def _keep_apart(self, rule: Rule, windows: Callable[[int, int], Iterable[int]]) -> None:
        """Two lectures break the rule exactly when they have a window in common."""
        if rule.must:
            for flags in self._grouped(self._blocks(rule), windows).values():
                self.variables.at_most(1, flags)
            return
        for one, other in combinations([self._grouped([block], windows) for block in self._blocks(rule)], 2):
            broken = self.variables.allowance(rule)
            for window in sorted(one.keys() & other.keys()):
                self.model.add(total(one[window] + other[window]) <= 1 + broken)

    def _keep_equal(self, rule: Rule, key: Callable[[int, int], Iterable[int]]) -> None:
        grouped = [self._grouped([block], key) for block in self._blocks(rule)]
        for one, other in pairwise(grouped) if rule.must else combinations(grouped, 2):
            broken = self.variables.allowance(rule)
            for value in sorted(one.keys() | other.keys()):
                difference = total(one.get(value, ())) - total(other.get(value, ()))
                self.model.add(difference == 0 if rule.must else difference <= broken)

    def _successions(self, first: Block, second: Block) -> list[tuple[int, int]]:
        """The pairs of starts with nothing but closed periods between the two lectures."""
        found = []
        for start in self.starts[first]:
            later = range(start + first.length, self._night(start))
            following = next((period for period in later if self.choices.open >> period & 1), None)
            if following is not None and following in self.starts[second]:
                found.append((start, following))
        return found

    def _pair_starts(self, rule: Rule, one: Block, other: Block, allowed: list[tuple[int, int]]) -> None:
        broken = self.variables.allowance(rule)
        for side, (block, partner) in enumerate([(one, other), (other, one)]):
            partners = defaultdict(list)
            for pair in allowed:
                partners[pair[side]].append(pair[1 - side])
            for start, chosen in self.starts[block].items():
                self.model.add(chosen <= self._starting(partner, partners[start]) + broken)
