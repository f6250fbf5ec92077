"""The time limit, cancelling and progress of one solve."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from xl_timetable.model import Progress

_SECONDS_BETWEEN_REPORTS = 0.1


class Clock:
    def __init__(
        self,
        time_limit: float,
        progress: Callable[[Progress], None] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        self.time_limit = time_limit
        self.was_cancelled = False
        self._progress = progress
        self._cancelled = cancelled
        self._started = time.monotonic()
        self._next_report = 0.0
        self._held_back = 0.0

    @property
    def left(self) -> float:
        return 0.0 if self.was_cancelled else max(0.0, self.time_limit - self._held_back - self._spent)

    @property
    def _spent(self) -> float:
        return time.monotonic() - self._started

    def running(self, message: str) -> bool:
        """Report progress, notice a cancel, and say whether to go on."""
        if time.monotonic() >= self._next_report:
            self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            if self._progress:
                self._progress(Progress(message, min(1.0, self._spent / self.time_limit) if self.time_limit else 1.0))
            self.was_cancelled = self.was_cancelled or bool(self._cancelled and self._cancelled())
        return self.left > 0

    def allow_at_least(self, seconds: float) -> None:
        self.time_limit = max(self.time_limit, self._spent + seconds)

    @contextmanager
    def paused(self, message: str) -> Iterator[None]:
        """Work that does not count against the time limit."""
        self._next_report = 0.0
        self.running(message)
        paused_at = time.monotonic()
        yield
        self._started += time.monotonic() - paused_at

    @contextmanager
    def only(self, share: float) -> Iterator[None]:
        """Work that may take this share of the time that is left."""
        before = self._held_back
        self._held_back += (1 - share) * self.left
        try:
            yield
        finally:
            self._held_back = before

    @property
    def why_stopped(self) -> str:
        return "The search was stopped" if self.was_cancelled else "The time limit was reached"
