"""Annealing in rounds, each longer than the last, until they gain next to nothing or the time is up."""

from __future__ import annotations

import math
from array import array
from collections.abc import Sequence
from enum import Enum, auto
from typing import Generic, TypeVar

from xl_timetable.solver.clock import Clock
from xl_timetable.solver.search import team
from xl_timetable.solver.search.kernels.records import LUCK_STEPS, SCALE, Run
from xl_timetable.solver.search.lowering.tables import table
from xl_timetable.solver.search.native.loader import Kernel

_GROWTH = 4
_STEPS_A_ROUND = 50
_LEAST_GAIN = 0.03
_ROUNDS_TO_MEND, _MOVES_A_ROUND = 3, 20

Board = TypeVar("Board", bound=Run)


class Aim(Enum):
    WISHES = auto()
    # From an earlier timetable, where no wish is worth moving a lecture for.
    FEW_MOVES = auto()
    # From an earlier timetable, where a move costs 2 and a change of room 1.
    WISHES_NEARBY = auto()


class Cooling(Generic[Board]):
    """Each board goes from its own heat down to `cold`."""

    def __init__(
        self, kernel: Kernel, boards: Sequence[Board], heats: Sequence[float], cold: float, aim: Aim, clock: Clock
    ) -> None:
        self.boards, self._heats, self.cold, self._aim, self._clock = boards, heats, cold, aim, clock
        self._kernel = team.load(kernel, clock)
        luck = luck_table()
        for board in boards:
            board.luck = luck
        team.advance(self._kernel, boards, 0)

    @property
    def best(self) -> Board:
        return min(self.boards, key=lambda board: board.best_cost)

    def run(self, first_work: int, move_cost: int) -> Board:
        clock, mending = self._clock, self._aim is Aim.FEW_MOVES
        work, seconds, costs = first_work, 0.0, [self.best.best_cost]
        # One round without gain may be bad luck. Mending an earlier timetable is steadier.
        patience = 2 if self._aim is Aim.WISHES else 1
        # A small change must not cost a long search, so mending gets rounds by the number of lectures that have moved.
        rounds = _ROUNDS_TO_MEND + costs[0] // (_MOVES_A_ROUND * move_cost) if mending else math.inf
        while self._running() and len(costs) <= rounds:
            started = clock.left
            # A round that would leave too little time for the next is stretched to the time limit instead.
            self._cool(work, to_the_limit=seconds * _GROWTH * (1 + _GROWTH) > clock.left)
            costs.append(self.best.best_cost)
            if len(costs) > patience and costs[-1] >= (1 - _LEAST_GAIN) * costs[-1 - patience]:
                break
            seconds, work = started - clock.left, work * _GROWTH
            if mending and len(costs) > 2:
                seconds, work = seconds / _GROWTH, work // _GROWTH
        return self.best

    def _running(self) -> bool:
        message = "Moving as few lectures as possible" if self._aim is Aim.FEW_MOVES else "Improving the timetable"
        return self.best.best_cost > 0 and self._clock.running(message)

    def _cool(self, work: int, to_the_limit: bool) -> None:
        """One round, from hot to cold. It hurries if the time would run out first."""
        slice_work, seconds = min(team.SLICE, work // _STEPS_A_ROUND), self._clock.left
        done = 0
        while self._running() and (to_the_limit or done < work):
            by_the_clock = 1 - self._clock.left / seconds
            share = by_the_clock if to_the_limit else max(done / work, 2 * by_the_clock - 1)
            for board, hot in zip(self.boards, self._heats, strict=True):
                self.set_temperature(board, self.temperature_at(share, hot))
            team.advance(self._kernel, self.boards, slice_work)
            done += slice_work
            self.after_a_slice(share)

    def temperature_at(self, share: float, hot: float) -> float:
        return hot * (self.cold / hot) ** share

    def after_a_slice(self, share: float) -> None:
        """`share` is how much of the round is done."""

    def set_temperature(self, board: Board, temperature: float) -> None:
        board.temperature = round(SCALE * temperature)


def luck_table() -> array[int]:
    return table(round(-math.log((step + 0.5) / LUCK_STEPS) * SCALE) for step in range(LUCK_STEPS))
