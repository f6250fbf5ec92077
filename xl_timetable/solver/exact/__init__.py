"""Exact answers from CP-SAT: whether a timetable exists, and which inputs are to blame when none does.

OR-Tools takes a second to load, so it is imported only when a model is built.
"""

from xl_timetable.solver.answer import Answer
from xl_timetable.solver.exact.blaming import blame, has_local_clash
from xl_timetable.solver.exact.deciding import decide

__all__ = ["Answer", "blame", "decide", "has_local_clash"]
