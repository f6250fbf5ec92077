"""The search for a timetable that keeps every must."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache, partial
from itertools import cycle

from xl_timetable.model import Timetable
from xl_timetable.model.phrases import counted
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.search import team
from xl_timetable.solver.search.kernels.board import Board
from xl_timetable.solver.search.kernels.ejection import fit
from xl_timetable.solver.search.kernels.kempe import colour
from xl_timetable.solver.search.lowering import Layout

# The work that ejection gets to mend an earlier timetable before chains, which move far more lectures, take over.
_MENDING_WORK = 25 * team.SLICE
# The work without progress after which the search counts as stalled.
_PATIENCE_PER_BLOCK = 400_000
_MOST_PATIENCE = 150 * team.SLICE
_FIRST_RESTART_PER_BLOCK = 60_000
_NEXT_BOLDNESS = {0: 10, 10: 100, 100: 10}
# Caution, growth and shuffles. No one style suits every faculty, so each worker and each new start takes the next.
_STYLES = ((0, 0, 10), (150, 0, 0), (0, 20, 0))


@dataclass
class _Worker:
    """`restart_after` is the work without progress after which it starts again. Some never do."""

    board: Board
    restart_after: float
    idle_work: int = 0


class Placing:
    """One search, run a slice at a time. `best` is the board that has held the most lectures."""

    def __init__(self, layout: Layout, seed: int, clock: Clock, start_from: Timetable | None = None) -> None:
        self.layout = layout
        self._loaded = cache(partial(team.load, clock=clock))
        self._idle_work = 0
        self._mending = layout.has_earlier and start_from is None
        self._colouring = layout.is_colouring
        self._styles = cycle(_STYLES)
        self._workers = []
        for number, worker_seed in enumerate(team.worker_seeds(seed)):
            board = layout.board(worker_seed, start_from)
            board.boldness = (10, 0, 100)[number % 3]
            self._workers.append(_Worker(board, _FIRST_RESTART_PER_BLOCK * board.blocks if number % 2 else math.inf))
            self._next_style(board)
        self.best = self._workers[0].board

    @property
    def solved(self) -> bool:
        return self.best.best_waiting == 0 and not self.layout.hopeless

    @property
    def stalled(self) -> bool:
        return self.layout.hopeless or self._idle_work > min(_PATIENCE_PER_BLOCK * self.best.blocks, _MOST_PATIENCE)

    def progress(self, goal: str) -> str:
        return f"{goal}: {counted(self.best.best_waiting, 'lecture')} to go"

    def timetable(self) -> Timetable:
        return self.layout.timetable(self.best)

    def advance(self) -> None:
        boards = [worker.board for worker in self._workers]
        record, waiting = self.best.best_waiting, [board.best_waiting for board in boards]
        by_chains = self._colouring and not (self._mending and boards[0].work < _MENDING_WORK)
        team.advance(self._loaded(colour if by_chains else fit), boards)
        self.best = min([self.best, *boards], key=lambda board: board.best_waiting)
        self._idle_work = 0 if self.best.best_waiting < record else self._idle_work + team.SLICE
        for worker, before in zip(self._workers, waiting, strict=True):
            worker.idle_work = 0 if worker.board.best_waiting < before else worker.idle_work + team.SLICE
            if by_chains and worker.idle_work > 10 * worker.board.blocks**2:
                worker.board.boldness, worker.idle_work = _NEXT_BOLDNESS[worker.board.boldness], 0
            elif not by_chains and worker.idle_work > worker.restart_after:
                worker.board, worker.idle_work = self.layout.restarted(worker.board), 0
                worker.restart_after *= 1.15
                self._next_style(worker.board)

    def _next_style(self, board: Board) -> None:
        if not self.layout.has_earlier:  # Each of these moves more lectures than it must.
            board.caution, board.growth, board.shuffles = next(self._styles)
