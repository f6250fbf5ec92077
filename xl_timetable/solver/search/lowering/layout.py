"""A problem laid out for the search."""

from __future__ import annotations

import copy
import random

from xl_timetable.model import Placement, Problem, Timetable
from xl_timetable.solver.search.kernels.board import FIRST_WEIGHT, Board, may_start, place, remember
from xl_timetable.solver.search.kernels.primitives import WORD
from xl_timetable.solver.search.kernels.records import BARRED, NONE, fields_of
from xl_timetable.solver.search.lowering.days import DayRules
from xl_timetable.solver.search.lowering.frame import Frame
from xl_timetable.solver.search.lowering.people import lower_people
from xl_timetable.solver.search.lowering.relations import (
    lower_crowds,
    lower_keeps,
    lower_links,
    lower_neighbours,
    lower_spreads,
)
from xl_timetable.solver.search.lowering.rooms import RoomPlan
from xl_timetable.solver.search.lowering.starts import lower_starts
from xl_timetable.solver.search.lowering.tables import blank, filled, table


class Layout:
    """The problem's tables, from which each worker gets a board of its own.

    `periods` is the length to try, for a problem without a week. `earlier` is a timetable to stay close to.
    """

    def __init__(self, problem: Problem, periods: int = 0, earlier: Timetable | None = None) -> None:
        self.problem = problem
        self._frame = frame = Frame(problem, periods)
        self._rooms = RoomPlan(frame)
        self._empty = board = _empty_board(frame, len(self._rooms.lectures))
        day_rules = DayRules(problem, board, frame.open)
        self._rooms.lower(board)
        lower_starts(frame, board, self._rooms.starts())
        lower_people(frame, board, day_rules, self._rooms.demand_of)
        lower_links(frame, board)
        lower_neighbours(frame, board, self._rooms.demand_of)
        lower_spreads(frame, board)
        lower_crowds(frame, board, day_rules)
        lower_keeps(frame, board, self._rooms.demand_of)
        board.spread_count, board.spread_days = filled(board.spreads * board.days), filled(board.spreads)
        board.keep_count, board.keep_rooms = filled(board.keeps * board.rooms), filled(board.keeps)
        self.has_earlier = earlier is not None
        if earlier:
            board.home, board.home_room = map(table, self._positions(earlier))
        self._difficulty = _difficulties(board)

    @property
    def hopeless(self) -> bool:
        """Whether some must is broken whatever the search does, which proves that there is no timetable."""
        return self._frame.hopeless or len(self._difficulty) < self._empty.blocks

    @property
    def is_colouring(self) -> bool:
        """Whether the only musts are clashes and the periods that each lecture may take."""
        board = self._empty
        weights = board.link_weight, board.spread_weight, board.crowd_weight
        has_other_musts = any(board.strict) or any(BARRED in some for some in weights)
        return board.longest == 1 and not board.demands and not has_other_musts

    def board(self, seed: int, start_from: Timetable | None = None) -> Board:
        """A new board. It holds those lectures of `start_from`, which must keep every must, that fit."""
        board = copy.copy(self._empty)
        vars(board).update({name: getattr(board, name)[:] for name, is_table in fields_of(Board).items() if is_table})
        chance = random.Random(seed)
        board.random = chance.getrandbits(62)
        if start_from:
            starts, rooms = self._positions(start_from)
            board.room = table(rooms)
            for block, slot in enumerate(starts):
                if may_start(board, block, slot):
                    place(board, block, slot)
        ranked = sorted(
            (difficulty, chance.random(), block)
            for block, difficulty in self._difficulty.items()
            if board.start[block] == NONE
        )
        board.queue[: len(ranked)] = table(block for *_, block in ranked)
        board.waiting = board.best_waiting = len(ranked)
        if start_from:
            remember(board)
        return board

    def restarted(self, old: Board) -> Board:
        """An empty board that keeps a little of what `old` learnt, and places its hardest blocks first."""
        board = self.board(old.random)
        board.work = old.work
        board.weight = table(FIRST_WEIGHT + weight // 4 for weight in old.weight)
        hardest_last = sorted(board.queue[: board.waiting], key=lambda block: old.weight[block] * old.length[block])
        board.queue[: board.waiting] = table(hardest_last)
        return board

    def timetable(self, board: Board) -> Timetable:
        """The best timetable that this board has held."""
        names = [room.name for room in self.problem.rooms]
        placements: list[Placement | None] = []
        for index, block in enumerate(self._frame.block_of):
            slot, demand = board.best_start[block], self._rooms.demand_of.get(index)
            room = NONE if demand is None else board.best_room[demand]
            at = Placement(*divmod(slot, board.per_day), None if room == NONE else names[room])
            placements.append(None if slot == NONE else at)
        return Timetable(self.problem, tuple(placements))

    def _positions(self, timetable: Timetable) -> tuple[list[int], list[int]]:
        """The slot of each block and the room of each demand."""
        frame, placements = self._frame, timetable.placements
        starts = []
        for members in frame.blocks:
            at = next((at for index in members if (at := placements[index])), None)
            inside = at is not None and 0 <= at.day < frame.days and 0 <= at.period < frame.per_day
            starts.append(at.day * frame.per_day + at.period if at and inside else NONE)
        chosen = (placements[index] for index in self._rooms.lectures)
        return starts, [self._rooms.number.get(at.room, NONE) if at and at.room is not None else NONE for at in chosen]


def _empty_board(frame: Frame, demands: int) -> Board:
    board = blank(Board)
    board.days, board.per_day, board.slots = frame.days, frame.per_day, frame.slots
    board.day_of = table(slot // frame.per_day for slot in range(frame.slots))
    board.period_of = table(slot % frame.per_day for slot in range(frame.slots))
    lectures = frame.problem.lectures
    board.blocks, board.rooms = len(frame.blocks), len(frame.problem.rooms)
    board.length = table(max([lectures[index].length for index in members]) for members in frame.blocks)
    board.longest = max(board.length, default=1)
    board.resources = board.rooms + len(frame.people)
    board.best_cost = WORD
    for size, value, names in (
        (board.blocks, NONE, "home start best_start left_slot"),
        (board.blocks, FIRST_WEIGHT, "weight"),
        (board.blocks, 0, "queue mark victim chosen_victim mover new_start old_start noted roams"),
        (demands, NONE, "home_room room best_room chosen_room new_room old_room"),
        (board.resources, 0, "seen touched_person person_cost new_person_cost"),
        (board.resources * board.slots, NONE, "holder"),
        (board.resources * board.days, 0, "busy"),
        (board.rooms * board.slots, 0, "claim"),
        (board.slots, 0, "slot_price slot_noise slot_busy slot_width slot_order tally tally_toll visit"),
        (board.per_day, 0, "stay_site stay_bits stay_toll"),
        (board.rooms, 0, "room_held"),
        (board.days, 0, "trial"),
    ):
        vars(board).update({name: filled(size, value) for name in names.split()})
    return board


def _difficulties(board: Board) -> dict[int, float]:
    """How early to place each block that has a possible start: long, wide, busy and choosy ones go first."""
    pressure = [board.load[who] * length for who, length in zip(board.use_who, board.use_length, strict=True)]
    return {
        block: (1 + sum(pressure[board.use_from[block] : board.use_from[block + 1]])) / (end - first)
        for block, (first, end) in enumerate(zip(board.starts_from, board.starts_to, strict=True))
        if first < end
    }
