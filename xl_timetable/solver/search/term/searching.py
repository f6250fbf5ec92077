"""The searches of a term: for a timetable that keeps every must, and then for a better one."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from xl_timetable.model import Timetable
from xl_timetable.model.checker import check
from xl_timetable.model.phrases import counted
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.search import team
from xl_timetable.solver.search.kernels.term.board import TermBoard
from xl_timetable.solver.search.kernels.term.walking import walk
from xl_timetable.solver.search.term.layout import TermLayout

_PRESSURE = 16
_RELIEF_A_LECTURE = 20_000
_PATIENCE_A_LECTURE = 2_000_000
_MOST_PATIENCE = 250 * team.SLICE


class TermPlacing:
    """One search, run a slice at a time. `best` is the board that has had the fewest broken musts."""

    def __init__(self, layout: TermLayout, seed: int, clock: Clock) -> None:
        self.layout, self._clock = layout, clock
        self._idle_work = 0
        self._boards = [] if layout.hopeless else layout.boards(team.worker_seeds(seed), layout.earlier)
        for number, board in enumerate(self._boards):
            # One presses gently and remembers for long, and the next does the opposite.
            board.least_pressure, board.press = _PRESSURE, _PRESSURE >> 2 * (1 - number % 2)
            board.relief_work = _RELIEF_A_LECTURE * board.lectures >> 2 * (number % 2)
            if layout.earlier:
                board.move_cost, board.room_move_cost = _PRESSURE // 2, _PRESSURE // 8

    @property
    def best(self) -> TermBoard:
        return min(self._boards, key=lambda board: board.best_broken)

    @property
    def solved(self) -> bool:
        return self.best.best_broken == 0

    @property
    def stalled(self) -> bool:
        return self._idle_work > min(_PATIENCE_A_LECTURE * self.best.lectures, _MOST_PATIENCE)

    def progress(self, goal: str) -> str:
        return f"{goal}: {counted(self.best.best_broken, 'clash')} to go"

    def advance(self) -> None:
        record = self.best.best_broken
        team.advance(team.load(walk, self._clock), self._boards)
        self._idle_work = 0 if self.best.best_broken < record else self._idle_work + team.SLICE

    def timetable(self) -> Timetable:
        """Where musts are still broken, without as few lectures as will do."""
        timetable = self.layout.timetable(self.best)
        while not self.solved and (
            faults := [one.lectures for one in check(timetable, partial=True).broken if one.lectures]
        ):
            placements = list(timetable.placements)
            times = Counter(index for fault in faults for index in fault)
            for fault in faults:
                if all(placements[index] for index in fault):
                    placements[max(fault, key=times.__getitem__)] = None
            timetable = replace(timetable, placements=tuple(placements))
        return timetable
