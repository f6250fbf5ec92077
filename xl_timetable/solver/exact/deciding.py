"""Whether a timetable exists, with a proof either way."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from xl_timetable.model import Problem, Resource, Slot, Timetable
from xl_timetable.solver.answer import Answer
from xl_timetable.solver.counting.choices import end_of_locks, locked_lectures
from xl_timetable.solver.exact.budget import MOST_TERMS, Clock, OverBudget
from xl_timetable.solver.exact.layout import Layout
from xl_timetable.solver.libraries import or_tools_loads


def decide(
    problem: Problem,
    *,
    periods: int | None = None,
    time_limit: float,
    seed: int = 0,
    workers: int = 1,
    hint: Timetable | None = None,
    optimise: bool = False,
    stop: threading.Event | None = None,
) -> Answer:
    """Find a valid timetable, or prove that there is none. With `optimise`, find the one that costs least.

    Without a week the timetable may take `periods` periods, or any number if that is None. A problem too large for
    the memory allowed is undecided at once. One worker gives the same answer each time, unless the clock cuts in.
    """
    clock = Clock.starting_now(time_limit, stop)
    attempt = partial(decide_within, problem, clock, periods=periods, seed=seed, workers=workers)
    if not optimise or hint:
        return attempt(hint=hint, optimise=optimise)
    # With costs to weigh, CP-SAT is slow to find any timetable at all.
    first = attempt()
    if first.timetable is None:
        return first
    best = attempt(hint=first.timetable, optimise=True)
    return best if best.timetable else first


def decide_within(
    problem: Problem,
    clock: Clock,
    *,
    periods: int | None = None,
    seed: int = 0,
    workers: int = 1,
    hint: Timetable | None = None,
    optimise: bool = False,
    kept_free: Mapping[Resource, set[Slot]] | None = None,
) -> Answer:
    def attempt(layout: Layout, with_rooms: bool, hint: Timetable | None) -> Answer:
        if layout.size(with_rooms=with_rooms) * workers > MOST_TERMS or not or_tools_loads():
            return Answer()
        from xl_timetable.solver.exact.cp_sat import solve_model

        return Answer(*solve_model(layout, clock, with_rooms=with_rooms, hint=hint, seed=seed, workers=workers))

    if problem.is_term:
        return _decide_term(problem, clock, seed, kept_free or problem.unavailable)
    if periods is None:
        periods = 0 if problem.week else _enough_periods(problem)
    try:
        layout = Layout(problem, clock, periods=periods, optimise=optimise, hint=hint, kept_free=kept_free)
        if optimise or layout.size(with_rooms=True) < 2 * layout.size(with_rooms=False):
            return attempt(layout, True, hint)
        # The choice of rooms is most of the model, yet seldom what makes a week impossible or hard.
        times = attempt(layout, False, hint)
        if times.timetable is None:
            return times
        with layout.at_the_times_of(times.timetable):
            housed = attempt(layout, True, None)
        return housed if housed.timetable else attempt(layout, True, times.timetable)
    except OverBudget:
        return Answer()


def _decide_term(problem: Problem, clock: Clock, seed: int, kept_free: Mapping[Resource, set[Slot]]) -> Answer:
    if not or_tools_loads():
        return Answer()
    from xl_timetable.solver.exact.term import decide_term

    # Periods that are no longer kept free would count as gaps, and so make the problem harder.
    eased = {who for who, slots in kept_free.items() if slots != problem.unavailable.get(who)}
    rules = (
        replace(rule, resources=tuple(who for who in rule.resources if who not in eased))
        if rule.mended_by_more
        else rule
        for rule in problem.rules
    )
    try:
        return Answer(*decide_term(replace(problem, rules=tuple(rules)) if eased else problem, clock, seed))
    except OverBudget:
        return Answer()


def _enough_periods(problem: Problem) -> int:
    locked = locked_lectures(problem)
    return end_of_locks(problem) + sum(one.length for index, one in enumerate(problem.lectures) if index not in locked)
