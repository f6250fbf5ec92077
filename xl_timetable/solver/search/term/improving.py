"""Annealing a valid timetable of a term. On the way musts may break, under a pressure that grows until they hold."""

from __future__ import annotations

from itertools import cycle

from xl_timetable.model import Timetable
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.search import team
from xl_timetable.solver.search.cooling import Aim, Cooling
from xl_timetable.solver.search.kernels.term.board import TermBoard
from xl_timetable.solver.search.kernels.term.walking import walk
from xl_timetable.solver.search.term.layout import TermLayout

_FIRST_ROUND_A_LECTURE = 200_000
_RELIEF_A_LECTURE = 3_000
# First temperatures, against the usual weight of a wish, and the last against the lightest.
_HEATS = (25.0, 8.0)
_COLD = 0.3
_WARM, _COLD_NEARBY = 0.08, 0.12
_MOST_URGE = 10_000


class _TermCooling(Cooling[TermBoard]):
    """Pressures follow the temperature. They are urged up while a board stays broken, and ease while it is valid."""

    def __init__(self, boards: list[TermBoard], weights: tuple[int, int], aim: Aim, clock: Clock) -> None:
        lightest, usual = weights
        cold, heats = _COLD * lightest, [heat * usual for heat, _ in zip(cycle(_HEATS), boards)]
        if aim is Aim.WISHES_NEARBY:
            cold, heats = _COLD_NEARBY, [_WARM * lightest * 2**number for number in range(len(boards))]
        super().__init__(walk, boards, heats, cold, aim, clock)
        self._least_scale = _COLD * usual
        self._urges = dict.fromkeys(map(id, boards), 1.0)

    def set_temperature(self, board: TermBoard, temperature: float) -> None:
        super().set_temperature(board, temperature)
        urge = self._urges[id(board)] = min(
            _MOST_URGE, max(1, self._urges[id(board)] * (1.15 if board.broken else 0.85))
        )
        scale = max(temperature, self._least_scale)
        board.least_pressure = round(4 * scale * urge**0.3) + 2 * board.move_cost + 1
        board.press = round(3 * scale * urge) + board.move_cost + 1
        board.slack = round(2 * temperature)


def improve_term(layout: TermLayout, timetable: Timetable, seed: int, clock: Clock, aim: Aim) -> Timetable:
    boards = layout.boards(team.worker_seeds(seed), timetable)
    weights = layout.weight_range
    for board in boards:
        board.heeds_wishes, board.relief_work = 1, _RELIEF_A_LECTURE * board.lectures
        board.mending_share, board.student_share, board.chain_share, board.depth_share = 40, 40, 25, 20
        if aim is Aim.FEW_MOVES:
            board.room_move_cost = 1000 * weights[1]
            board.move_cost = 4 * board.room_move_cost
        elif aim is Aim.WISHES_NEARBY:
            board.room_move_cost, board.move_cost = 1, 2
    cooling = _TermCooling(boards, weights, aim, clock)
    return layout.timetable(cooling.run(_FIRST_ROUND_A_LECTURE * boards[0].lectures, boards[0].move_cost))
