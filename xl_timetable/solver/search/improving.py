"""The search for a better week: fewer lectures moved from the earlier timetable, then more wishes met."""

from __future__ import annotations

from itertools import cycle

from xl_timetable.model import Timetable
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.search import team
from xl_timetable.solver.search.cooling import Aim, Cooling
from xl_timetable.solver.search.kernels.annealing import anneal
from xl_timetable.solver.search.kernels.board import Board
from xl_timetable.solver.search.lowering import Layout

_FIRST_ROUND_PER_BLOCK = 40_000
# First temperatures, against the heaviest wish. Some weeks must be melted and others only warmed, so workers differ.
_HEATS = (0.5, 2.5, 1.2)
# The last temperature, against the lightest wish.
_COLD, _COLD_NEARBY = 0.14, 0.12
_WARM = 0.08
# All workers are down to this, against the heaviest wish, after this share of a round.
_MEETING_HEAT, _SHARE_TO_MEET = 0.25, 0.25
_SHARE_BETWEEN_RACES = 0.04
_STATE = ("start", "room", "holder", "busy", "site")


class _Racing(Cooling[Board]):
    """Once the workers are equally warm, those that have done worse of late go on from where the better ones are."""

    def __init__(self, boards: list[Board], heats: list[float], cold: float, meeting: float, clock: Clock) -> None:
        super().__init__(anneal, boards, heats, cold, Aim.WISHES, clock)
        self._meeting, self._since, self._costs = meeting, 0.0, [0] * len(boards)

    def temperature_at(self, share: float, hot: float) -> float:
        if share < _SHARE_TO_MEET:
            return hot * (self._meeting / hot) ** (share / _SHARE_TO_MEET)
        return super().temperature_at((share - _SHARE_TO_MEET) / (1 - _SHARE_TO_MEET), self._meeting)

    def after_a_slice(self, share: float) -> None:
        if share < _SHARE_TO_MEET:
            self._since = share
            return
        self._costs = [cost + board.cost for cost, board in zip(self._costs, self.boards, strict=True)]
        if share > self._since + _SHARE_BETWEEN_RACES:
            ranked = [self.boards[at] for at in sorted(range(len(self.boards)), key=self._costs.__getitem__)]
            for better, worse in zip(ranked[: len(ranked) // 2], reversed(ranked), strict=False):
                vars(worse).update({name: getattr(better, name)[:] for name in _STATE})
            self._since, self._costs = share, [0] * len(ranked)


def improve(layout: Layout, timetable: Timetable, seed: int, clock: Clock, aim: Aim) -> Timetable:
    boards = [layout.board(worker, timetable) for worker in team.worker_seeds(seed)]
    weights = [rule.weight for rule in layout.problem.rules if rule.weight] or [1]
    lightest, heaviest = min(weights), max(weights)
    cold, heats = _COLD * lightest, [max(heat * heaviest, lightest) for heat, _ in zip(cycle(_HEATS), boards)]
    if aim is Aim.WISHES_NEARBY:
        # Only warm, so that what is good stays where it is, and at last cold enough to undo a needless move.
        cold, heats = _COLD_NEARBY, [_WARM * lightest * 2**number for number in range(len(boards))]
    for board in boards:
        board.kick_share = 8
        if aim is Aim.FEW_MOVES:
            # A new room is less trouble than a new time.
            board.room_move_cost = 1000 * heaviest
            board.move_cost = 4 * board.room_move_cost
            board.kick_share = 60
        elif aim is Aim.WISHES_NEARBY:
            board.room_move_cost, board.move_cost = 1, 2
    cooling: Cooling[Board]
    if aim is Aim.WISHES:
        cooling = _Racing(boards, heats, cold, max(_MEETING_HEAT * heaviest, lightest / 2), clock)
    else:
        cooling = Cooling(anneal, boards, heats, cold, aim, clock)
    return layout.timetable(cooling.run(_FIRST_ROUND_PER_BLOCK * boards[0].blocks, boards[0].move_cost))
