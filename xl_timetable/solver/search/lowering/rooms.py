"""Which rooms each lecture may take, and what each costs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import zip_longest

from xl_timetable.model import Lecture, Problem, Role, Rule
from xl_timetable.model.rules.placement import EnoughSeats, InRooms
from xl_timetable.solver.search.kernels.board import SHUT, Board, site_of
from xl_timetable.solver.search.kernels.records import BARRED, NONE
from xl_timetable.solver.search.lowering.frame import Frame
from xl_timetable.solver.search.lowering.tables import columns, filled, offsets, table

# However many seats are short, a wish must stay far below the cost of a must.
_DEAREST = BARRED >> 16
# The cost of each room that a lecture may take, by the room's number.
_Prices = tuple[tuple[int, int], ...]


def room_prices(
    problem: Problem, lecture: Lecture, rules: Sequence[Rule], may_overflow: bool
) -> list[tuple[str | None, int]]:
    """The rooms that a lecture may take under its rules on rooms, each with its cost. None is no room."""
    names: Sequence[str | None] = lecture.rooms or [None, *dict.fromkeys(n for rule in rules for n in rule.rooms)]
    prices = []
    for name, weight in zip_longest(names, lecture.room_weights, fillvalue=None):
        short = 0 if name is None else problem.room_named[name].seats_short(lecture.students)
        breaches = [(rule, name not in rule.rooms if rule.kind is InRooms else short) for rule in rules]
        if (may_overflow or not short) and not any(amount and rule.must for rule, amount in breaches):
            cost = (weight or 0) + sum(amount * (rule.weight or 0) for rule, amount in breaches)
            prices.append((name, min(cost, _DEAREST)))
    return prices


class RoomPlan:
    """`demand_of` numbers the lectures that may take a room, and `starts` says when each could have one."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        problem = frame.problem
        self.number = {room.name: number for number, room in enumerate(problem.rooms)}
        rules_of: dict[int, list[int]] = defaultdict(list)
        for number, rule in enumerate(problem.rules):
            if rule.kind in (InRooms, EnoughSeats):
                for index in rule.lectures:
                    rules_of[index].append(number)
        self.prices: dict[int, _Prices] = {}
        known: dict[object, _Prices] = {}
        for index, lecture in enumerate(problem.lectures):
            rules = [problem.rules[number] for number in rules_of.get(index, ())]
            if lecture.rooms or any(rule.kind is InRooms for rule in rules):
                key = lecture.rooms, lecture.students, tuple(rules_of.get(index, ()))
                if key not in known:
                    prices = room_prices(problem, lecture, rules, index in problem.may_overflow)
                    known[key] = tuple((NONE if name is None else self.number[name], cost) for name, cost in prices)
                self.prices[index] = known[key]
        # Within a block, the lecture with the least choice chooses first.
        self.by_block = [
            sorted((index for index in members if index in self.prices), key=lambda index: len(self.prices[index]))
            for members in frame.blocks
        ]
        self.lectures = [index for indices in self.by_block for index in indices]
        self.demand_of = {index: demand for demand, index in enumerate(self.lectures)}

    def starts(self) -> list[int]:
        frame, problem = self.frame, self.frame.problem
        open_slots = {NONE: frame.open} | {
            self.number[name]: frame.open & ~frame.bits(slots)
            for (role, name), slots in problem.unavailable.items()
            if role is Role.ROOM
        }

        @cache
        def with_a_room(prices: _Prices, length: int) -> int:
            found = 0
            for slots in {open_slots.get(room, frame.open) for room, _ in prices}:
                found |= frame.starts_within(slots, length)
            return found

        return [
            with_a_room(self.prices[index], lecture.length) if index in self.prices else frame.open
            for index, lecture in enumerate(problem.lectures)
        ]

    def lower(self, board: Board) -> None:
        """Fill the room tables, and shut the unavailable rooms in `holder`."""
        problem = self.frame.problem
        board.demands = len(self.lectures)
        board.demand_from = offsets(self.by_block)
        board.demand_block = table(self.frame.block_of[index] for index in self.lectures)
        board.demand_length = table(problem.lectures[index].length for index in self.lectures)
        self._lower_options(board)
        board.room_slot_cost = filled(board.rooms * board.slots)
        for rule in problem.rules:
            for room in (self.number[name] for role, name in rule.resources if role is Role.ROOM):
                for day, period in rule.slots:
                    cell = room * board.slots + day * board.per_day + period
                    if rule.weight is None:
                        board.holder[cell] = SHUT
                    else:
                        board.room_slot_cost[cell] += rule.weight
        board.rooms_disliked = any(board.room_slot_cost)

    def _lower_options(self, board: Board) -> None:
        periods: Counter[_Prices] = Counter()
        for index, length in zip(self.lectures, board.demand_length, strict=True):
            periods[self.prices[index]] += length
        sought: dict[int, float] = defaultdict(float)
        for prices, total in periods.items():
            for room, _ in prices:
                sought[room] += total / len(prices)
        board.options, board.room_cost = table(), table()
        rows: dict[_Prices, tuple[int, ...]] = {}
        for prices in periods:
            first, row = len(board.options), len(board.room_cost) + 1
            board.options.extend(room for room, _ in sorted(prices, key=lambda price: (price[1], sought[price[0]])))
            board.room_cost.extend(filled(board.rooms + 1, BARRED))
            for room, cost in prices:
                board.room_cost[row + room] = cost
            first_site = len(board.sites)
            board.sites.extend(dict.fromkeys(site_of(board, room) for room, _ in prices))
            rows[prices] = first, len(board.options), row, first_site, len(board.sites)
        chosen = [rows[self.prices[index]] for index in self.lectures]
        board.options_from, board.options_to, board.room_row, board.sites_from, board.sites_to = columns([chosen], 5)
        bound = {
            index
            for person in self.frame.people
            if any(rule.must and rule.heeds_rooms for rule in person.rules)
            for index in person.lectures
        }
        for demand, index in enumerate(self.lectures):
            if index not in bound:
                board.sites_to[demand] = board.sites_from[demand]
