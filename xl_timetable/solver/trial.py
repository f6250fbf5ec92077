"""Tiny jobs for each engine, by which `install` and `doctor` see that it works. Each exits with what went wrong."""

from __future__ import annotations

import sys
from dataclasses import replace

from xl_timetable.model import Lecture, Problem, Week
from xl_timetable.model.checker import check
from xl_timetable.model.time import EVEN_WEEKS, ODD_WEEKS
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.exact import decide
from xl_timetable.solver.libraries import or_tools_loads, setbacks
from xl_timetable.solver.search.lowering import Layout
from xl_timetable.solver.search.placing import Placing
from xl_timetable.solver.search.term.layout import TermLayout
from xl_timetable.solver.search.term.searching import TermPlacing
from xl_timetable.solver.solving import warm_up

_SECONDS = 60.0
# Five lectures in a ring, each clashing with the next, need three periods. Only an exact solver sees that.
_NAMES = tuple("ABCDE")
_RING = Problem(tuple(Lecture((_NAMES[at],), (_NAMES[at - 1], _NAMES[at])) for at in range(5)), _NAMES, _NAMES)
# In two periods, the ring fits only if two neighbours take turns.
_FORTNIGHT = replace(
    _RING,
    lectures=(*(replace(one, weeks=(ODD_WEEKS, EVEN_WEEKS)) for one in _RING.lectures[:2]), *_RING.lectures[2:]),
    week=Week(("Mon",), ("9:00", "10:00")),
)


def try_search() -> None:
    """This compiles the search too, if that is still to do."""
    warm_up()
    placing = Placing(Layout(_RING, 3), 0, Clock(_SECONDS))
    placing.advance()
    _judge(placing)


def try_term_search() -> None:
    """One fortnightly course is enough to make a faculty's first build a term's."""
    placing = TermPlacing(TermLayout(_FORTNIGHT), 0, Clock(_SECONDS))
    placing.advance()
    _judge(placing)


def try_exact_solver() -> None:
    if not or_tools_loads():
        _report_setbacks()
    if not decide(_RING, periods=2, time_limit=_SECONDS).impossible:
        sys.exit("The exact solver gave a wrong answer.")


def _judge(placing: Placing | TermPlacing) -> None:
    if not (placing.solved and check(placing.timetable()).valid):
        sys.exit("The search gave a wrong answer.")
    _report_setbacks()


def _report_setbacks() -> None:
    if setbacks:
        sys.exit(" ".join(setbacks.values()))
