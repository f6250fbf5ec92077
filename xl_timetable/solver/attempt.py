"""One attempt to place every lecture: the search, joined by the exact solver once the search stalls."""

from __future__ import annotations

import threading
from typing import TYPE_CHECKING

from xl_timetable.model import Finding, InternalError, Problem
from xl_timetable.solver.answer import Answer
from xl_timetable.solver.background import Background
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.search.placing import Placing

if TYPE_CHECKING:
    from xl_timetable.solver.search.term.searching import TermPlacing

# Of the time left. A week that is not refuted by then is seldom refuted at all, and the search wants the core back.
_SHARE_FOR_LOCAL_CLASHES = 0.1
_SHARE_FOR_A_WHOLE_WEEK = 0.35
# A proof with no reason is of little use, so the reason may run a little over the time limit.
_LEAST_SECONDS_TO_BLAME = 3.0


def attempt(placing: Placing | TermPlacing, periods: int | None, seed: int, clock: Clock, goal: str) -> Answer:
    """A valid timetable, or a proof that there is none, or neither if the time runs out."""
    if placing.layout.hopeless:
        return Answer(impossible=True)
    with prover(placing.layout.problem, periods, seed, clock) as proof:
        placing.advance()
        while not placing.solved:
            if placing.stalled:
                proof.start()
            if (answer := proof.answer) and (answer.impossible or answer.timetable):
                return answer
            if not clock.running(placing.progress(goal)):
                return Answer()
            placing.advance()
    return Answer(placing.timetable())


def prover(problem: Problem, periods: int | None, seed: int, clock: Clock) -> Background[Answer]:
    """A job that decides whether there is a timetable, of `periods` periods if the problem has no week."""

    def job(stop: threading.Event) -> Answer:
        from xl_timetable.solver.exact import decide, has_local_clash

        if problem.week and has_local_clash(problem, time_limit=_SHARE_FOR_LOCAL_CLASHES * clock.left, stop=stop):
            return Answer(impossible=True)
        seconds = clock.left * (_SHARE_FOR_A_WHOLE_WEEK if problem.week else 1)
        return decide(problem, periods=periods, time_limit=seconds, seed=seed, stop=stop)

    return Background(job)


def reasons(problem: Problem, clock: Clock) -> list[Finding]:
    """The inputs to blame, for a problem that is proved impossible."""
    from xl_timetable.solver.exact import blame

    clock.allow_at_least(_LEAST_SECONDS_TO_BLAME)
    with Background(lambda stop: blame(problem, time_limit=clock.left, stop=stop)) as job:
        found = job.wait(clock, "No timetable is possible. Finding out why")
    if not found:
        raise InternalError("Our two solvers disagree on whether there is a timetable. Please report this.")
    return found
