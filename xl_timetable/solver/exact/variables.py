"""The model's variables, what every timetable keeps whatever its rules, and reading a timetable back."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from xl_timetable.model import Placement, Rule, Timetable
from xl_timetable.model.time import members
from xl_timetable.solver.exact.budget import Clock
from xl_timetable.solver.exact.layout import Block, Layout, Pool

Amount = LinearExpr | int


def total(terms: Iterable[Amount]) -> Amount:
    return LinearExpr.sum(list(terms))


class Variables:
    """A Boolean for each block and start, and `with_rooms` one for each of its pools too.

    Without rooms the model is a relaxation: it only keeps the lectures of each period within the rooms' number.
    """

    def __init__(self, layout: Layout, clock: Clock, *, with_rooms: bool) -> None:
        self.layout, self.clock, self.with_rooms = layout, clock, with_rooms
        self.model = CpModel()
        self.costs: list[Amount] = []
        self.starts = {block: self._start_each_lecture(block) for block in layout.blocks}
        self.in_pool: dict[Block, dict[Pool, dict[int, IntVar]]] = {}
        self._one_lecture_per_person()
        if with_rooms:
            self.in_pool = {block: self._choose_a_pool(block) for block in layout.blocks if block.pools}
            self._one_lecture_per_room()
        else:
            self._enough_rooms()

    def flag(self) -> IntVar:
        return self.model.new_bool_var("")

    def any_of(self, flags: list[IntVar]) -> IntVar:
        result = self.flag()
        self.model.add_bool_or([*flags, ~result])
        self.model.add_bool_and([~flag for flag in flags]).only_enforce_if(~result)
        return result

    def charge(self, rule: Rule, excess: Amount, most: int, times: int = 1) -> None:
        """A must keeps `excess` at zero or below. A preference pays for each unit above, `times` over."""
        self.model.add(excess <= self.allowance(rule, most, times))

    def allowance(self, rule: Rule, most: int = 1, times: int = 1) -> IntVar | int:
        """By how much a rule is broken: 0 for a must, else a variable that is paid for."""
        self.clock.check()
        if rule.weight is None or most <= 0:
            return 0
        amount = self.model.new_int_var(0, most, "")
        self.costs.append(rule.weight * times * amount)
        return amount

    def covering(self, choices: Iterable[tuple[Block, dict[int, IntVar]]]) -> dict[int, list[IntVar]]:
        """For each period, those of the choices of start that take it up."""
        found: dict[int, list[IntVar]] = defaultdict(list)
        for block, starts in choices:
            self.clock.check()
            for start, chosen in starts.items():
                for period in range(start, start + block.length):
                    found[period].append(chosen)
        return found

    def at_most(self, most: int, flags: list[IntVar]) -> None:
        self.clock.check()
        if len(flags) > most == 1:
            self.model.add_at_most_one(flags)
        elif len(flags) > most:
            self.model.add(total(flags) <= most)

    def _start_each_lecture(self, block: Block) -> dict[int, IntVar]:
        self.clock.check()
        starts = {start: self.flag() for start in members(block.starts if block.pools or not block.needs_room else 0)}
        self.model.add(total(starts.values()) == len(block.lectures))
        return starts

    def _one_lecture_per_person(self) -> None:
        for blocks in dict.fromkeys(self.layout.blocks_of.values()):
            for flags in self.covering((block, self.starts[block]) for block in blocks).values():
                self.at_most(1, flags)

    def _choose_a_pool(self, block: Block) -> dict[Pool, dict[int, IntVar]]:
        if block.needs_room and len(block.pools) == 1:
            return {block.pools[0]: self.starts[block]}
        chosen: dict[Pool, dict[int, IntVar]] = {pool: {} for pool in block.pools}
        for start, starts_here in self.starts[block].items():
            self.clock.check()
            periods = ((1 << block.length) - 1) << start
            options = [] if block.needs_room else [self.flag()]
            for pool in block.pools:
                if not pool.away & periods:
                    chosen[pool][start] = self.flag()
                    options.append(chosen[pool][start])
            self.model.add_exactly_one([*options, ~starts_here])
        return chosen

    def _one_lecture_per_room(self) -> None:
        for pool in self.layout.pools:
            users = ((block, pools[pool]) for block, pools in self.in_pool.items() if pool in pools)
            for flags in self.covering(users).values():
                self.at_most(len(pool.rooms), flags)

    def _enough_rooms(self) -> None:
        away = {room: pool.away for pool in self.layout.pools for room in pool.rooms}
        for rooms, blocks in self.layout.confined:
            for period, flags in self.covering((block, self.starts[block]) for block in blocks).items():
                self.at_most(sum(not away[room] >> period & 1 for room in rooms), flags)

    def suggest(self, hint: Timetable) -> None:
        choices = self.layout.choices
        for block, starts in self.starts.items():
            self.clock.check()
            places = [at for index in block.lectures if (at := hint.placements[index])]
            rooms = {at.day * choices.periods + at.period: at.room for at in places}
            for start, chosen in starts.items():
                if start in rooms or len(places) == len(block.lectures):
                    self.model.add_hint(chosen, start in rooms)
            if len(rooms) == len(block.lectures) and (all(rooms.values()) or not block.needs_room):
                for pool, in_pool in self.in_pool.get(block, {}).items():
                    for start, chosen in () if in_pool is starts else in_pool.items():
                        self.model.add_hint(chosen, rooms.get(start) in pool.rooms)

    def timetable(self, solver: CpSolver) -> Timetable:
        """Within a pool, taking any free room in order of start never runs out, as with any intervals."""
        values = list(solver.response_proto.solution)
        held = [
            (start, index, block)
            for block, starts in self.starts.items()
            for index, start in zip(block.lectures, (at for at in starts if values[starts[at].index]), strict=True)
        ]
        free_from: dict[str, int] = defaultdict(int)
        placements: list[Placement | None] = [None] * len(held)
        for start, index, block in sorted(held):
            room = None
            for pool, chosen in self.in_pool.get(block, {}).items():
                if start in chosen and values[chosen[start].index]:
                    room = next(room for room in pool.rooms if free_from[room] <= start)
                    free_from[room] = start + block.length
            placements[index] = Placement(*self.layout.choices.slot(start), room)
        return Timetable(self.layout.problem, tuple(placements))
