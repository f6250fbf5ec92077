"""The job with a week: fit it, then meet as many wishes as possible."""

from __future__ import annotations

from xl_timetable.model import Problem, Result, Status, Timetable
from xl_timetable.solver.attempt import attempt, reasons
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.counting import Bound
from xl_timetable.solver.search.cooling import Aim
from xl_timetable.solver.search.engine import engine_for


def weekly(
    problem: Problem, bound: Bound, earlier: Timetable | None, seed: int, first: bool, clock: Clock, share: float
) -> Result:
    """Placing may take a `share` of the time."""
    engine = engine_for(problem, earlier)
    placing = engine.placing(seed, clock)
    with clock.only(share):
        answer = attempt(placing, None, seed, clock, "Placing the lectures")
    if answer.impossible:
        return Result(Status.IMPOSSIBLE, None, bound.periods, problems=tuple(reasons(problem, clock)))
    if answer.timetable is None:
        return Result(Status.TIMEOUT, placing.timetable(), bound.periods)
    timetable = answer.timetable
    if not first and (earlier or problem.has_wishes):
        timetable = engine.improved(timetable, seed, clock, Aim.FEW_MOVES if earlier else Aim.WISHES)
    return Result(Status.FEASIBLE, timetable, bound.periods)
