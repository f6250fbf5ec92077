"""What the solver and the checker say."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from xl_timetable.model.findings import Finding
from xl_timetable.model.timetable import Timetable

PREPARING = "Preparing the search (only the first time on this computer)"


class Status(StrEnum):
    OPTIMAL = "optimal"  # Valid, and proved shortest; with a week, valid with every wish met.
    FEASIBLE = "feasible"  # Valid.
    IMPOSSIBLE = "impossible"  # Proved to have no valid timetable.
    TIMEOUT = "timeout"  # Stopped with no valid timetable and no proof.
    INVALID = "invalid"  # Only from a check: the timetable as it stands has a clash or breaks a must.


@dataclass(frozen=True)
class Verdict:
    """The musts that a timetable breaks, lectures left out among them, and the wishes that it does not meet."""

    broken: tuple[Finding, ...] = ()
    unmet: tuple[Finding, ...] = ()

    @property
    def valid(self) -> bool:
        return not self.broken

    @property
    def cost(self) -> int:
        return sum(wish.cost for wish in self.unmet)


@dataclass(frozen=True)
class WayOut:
    """A timetable with every lecture and no clash, and the musts that it breaks. If `is_least`, none breaks less."""

    timetable: Timetable
    broken: tuple[Finding, ...]
    is_least: bool

    @property
    def musts(self) -> int:
        """One row of Rules is one must, however many people it is broken for. A breach names its cell last."""
        return len({finding.cells[-1:] or finding for finding in self.broken})

    @property
    def lead(self) -> str:
        what = "this must gives" if self.musts == 1 else f"these {self.musts:,} musts give"
        how = "Nothing less would do" if self.is_least else "That is the least that was found in the time"
        return f"There is a timetable if {what} way. {how}."


@dataclass(frozen=True)
class Result:
    """The outcome of a solve, or of a check.

    `timetable` is partial after a time-out and None when impossible. No timetable can use fewer periods than
    `lower_bound`. `explanation` says in plain words how good the timetable is, and why it cannot be shorter.
    `problems` says why there is no valid timetable, and `unmet` lists the wishes that it does not meet. Where a
    Schedule is drawn from the `way_out`, that is the `timetable` too.
    """

    status: Status
    timetable: Timetable | None
    lower_bound: int = 0
    explanation: str = ""
    problems: tuple[Finding, ...] = ()
    unmet: tuple[Finding, ...] = ()
    way_out: WayOut | None = None

    @property
    def valid(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    @property
    def is_bent(self) -> bool:
        return self.way_out is not None and self.way_out.timetable is self.timetable

    @property
    def periods(self) -> int | None:
        return self.timetable.periods if self.timetable and self.valid else None

    @property
    def cost(self) -> int:
        return sum(wish.cost for wish in self.unmet)


@dataclass(frozen=True)
class Progress:
    """How a solve is going: a line for the user, and the share of the time limit that is spent."""

    message: str
    spent: float
