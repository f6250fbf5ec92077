"""The one way in to the solver. Every timetable passes the checker before it leaves here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from xl_timetable.model import (
    Earlier,
    Finding,
    InternalError,
    Problem,
    Progress,
    Result,
    Rule,
    Status,
    Timetable,
)
from xl_timetable.model.checker import check
from xl_timetable.model.phrases import counted
from xl_timetable.model.rules.placement import HeldAt, InRooms, StartsAt
from xl_timetable.solver.bettering import bettered
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.counting import Bound, count_shortfalls, lower_bound
from xl_timetable.solver.libraries import with_setbacks
from xl_timetable.solver.search.kernels.annealing import anneal
from xl_timetable.solver.search.kernels.ejection import fit
from xl_timetable.solver.search.kernels.kempe import colour
from xl_timetable.solver.search.native.loader import native
from xl_timetable.solver.shortest import judged, kept, shortest
from xl_timetable.solver.weekly import weekly

_MOST_EXPLAINED = 50
_SHARE_FOR_A_WAY_OUT, _SHARE_FOR_ANYWAY, _LEAST_SECONDS_FOR_A_WAY_OUT = 0.1, 0.3, 3.0


def solve(
    problem: Problem,
    *,
    time_limit: float = 60.0,
    seed: int = 0,
    first: bool = False,
    method: str = "shortest",
    earlier: Earlier | None = None,
    improve: bool = False,
    way_out: bool = False,
    anyway: bool = False,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    """Find the shortest timetable or, with a week, the one that meets the most wishes.

    `first` stops at the first valid timetable. `method` may name one of the paper's constructions instead. With
    `earlier`, its locked lectures stay and as few others move as can be found; with `improve` as well, the others
    move wherever that meets more wishes, or saves periods. `progress` and `cancelled` are called on this thread; at
    the time limit, or once `cancelled` returns True, the best timetable so far is returned.

    With `way_out`, a failure comes with the timetable that breaks the musts least, for which some of the time is kept.
    `anyway` keeps more, and goes on to meet that timetable's wishes.
    """
    clock = Clock(time_limit, progress, cancelled)
    with_locks = _with_locks(problem, earlier)
    improve = improve and earlier is not None and any(earlier.timetable.placements)
    has_musts = problem.week and any(rule.must for rule in problem.rules)
    kept_back = (_SHARE_FOR_ANYWAY if anyway else _SHARE_FOR_A_WAY_OUT * way_out) if has_musts else 0
    if improve and problem.week:
        result = _search(with_locks, earlier, method, seed, True, clock, 1 - kept_back)
        if result.valid and result.timetable:
            result = replace(result, timetable=bettered(result.timetable, seed, clock))
    else:
        result = _search(with_locks, earlier, method, seed, first, clock, 1 - kept_back, keep=not improve)
    result = _checked(result, clock)
    if not result.valid and problem.week and (way_out or anyway) and clock.left:
        result = _with_a_way_out(with_locks, result, earlier, seed, clock, anyway, polish=anyway and not first)
    if found := result.way_out:
        result = replace(result, way_out=replace(found, timetable=replace(found.timetable, problem=problem)))
    result = with_setbacks(result)
    return replace(result, timetable=result.timetable and replace(result.timetable, problem=problem))


def assess(timetable: Timetable) -> Result:
    """What can be said of a valid timetable without searching."""
    bound = lower_bound(timetable.problem)
    return _checked(_as_it_is(timetable, bound, ""), Clock(0))


def warm_up() -> None:
    """Compile the search of a week into its cache."""
    for kernel in (colour, fit, anneal):
        native(kernel)


def _search(
    problem: Problem,
    earlier: Earlier | None,
    method: str,
    seed: int,
    first: bool,
    clock: Clock,
    share: float,
    keep: bool = True,
) -> Result:
    bound = lower_bound(problem)
    if shortfalls := count_shortfalls(problem):
        return Result(Status.IMPOSSIBLE, None, bound.periods, problems=tuple(shortfalls))
    if method != "shortest":
        from xl_timetable.solver.constructing import by_method

        advice = f'It was made by the method "{method}". Build without choosing a method to look for a shorter one.'
        return _as_it_is(by_method(problem, method), bound, advice)
    before = _to_start_from(earlier, problem)
    if earlier and before and keep and (problem.week or not earlier.dropped) and check(before).valid:
        return _as_it_is(before, bound, "") if problem.week else kept(before, bound, seed, clock)
    if not problem.lectures and not problem.rules:
        return _as_it_is(Timetable(problem, ()), bound, "")
    if problem.week:
        return weekly(problem, bound, before, seed, first, clock, share)
    return shortest(problem, bound, before, seed, first, clock)


def _with_a_way_out(
    problem: Problem, failed: Result, earlier: Earlier | None, seed: int, clock: Clock, anyway: bool, polish: bool
) -> Result:
    from xl_timetable.solver.way_out import Bending

    bending = Bending(problem, failed, _to_start_from(earlier, problem), seed, clock)
    seconds = clock.time_limit * (_SHARE_FOR_ANYWAY if anyway else _SHARE_FOR_A_WAY_OUT)
    with clock.only(min(1, max(seconds, _LEAST_SECONDS_FOR_A_WAY_OUT) / max(clock.left, 0.001))):
        found = bending.way_out()
    found = bending.polished(found) if found and polish else found
    if found and not found.broken:
        return _checked(Result(Status.FEASIBLE, found.timetable, failed.lower_bound), clock)
    return replace(failed, way_out=found)


def _to_start_from(earlier: Earlier | None, problem: Problem) -> Timetable | None:
    return replace(earlier.timetable, problem=problem) if earlier and any(earlier.timetable.placements) else None


def _as_it_is(timetable: Timetable, bound: Bound, advice: str) -> Result:
    if timetable.problem.week:
        return Result(Status.FEASIBLE, timetable, bound.periods)
    return judged(timetable, bound, advice)


def _with_locks(problem: Problem, earlier: Earlier | None) -> Problem:
    if earlier is None:
        return problem
    locks: list[Rule] = []
    lectures, teams = problem.lectures, {}
    for index in sorted(earlier.locked):
        if at := earlier.timetable.placements[index]:
            row = earlier.rows[index]
            if at.time:
                locks.append(HeldAt((index,), times=(at.time,), source=row, is_lock=True))
            else:
                locks.append(StartsAt((index,), slots=frozenset({at.start}), source=row, is_lock=True))
            if at.room is not None:
                locks.append(InRooms((index,), rooms=(at.room,), source=row, is_lock=True))
            if at.lecturers in lectures[index].teams:
                teams[lectures[index].row] = at.lecturers
    if teams:
        lectures = tuple(replace(one, teams=(teams[one.row],)) if one.row in teams else one for one in lectures)
    return replace(problem, lectures=lectures, rules=(*problem.rules, *locks)) if locks else problem


def _checked(result: Result, clock: Clock) -> Result:
    """Pass the timetable through the checker, and add the words that need its verdict."""
    timetable = result.timetable
    if timetable is None:
        return result
    verdict = check(timetable, partial=not result.valid)
    if not verdict.valid:
        raise InternalError(f"Our own check refused the timetable, so it was not used: {verdict.broken[0]}")
    if not result.valid:
        from xl_timetable.model.openings import Openings

        left_out = timetable.left_out
        said = (
            f"{clock.why_stopped} with {counted(len(left_out), 'lecture')} still left out. A full timetable may exist: "
            "allow more time, or relax what blocks them."
        )
        problems = list(map(Openings(timetable).blockers, left_out[:_MOST_EXPLAINED]))
        if more := left_out[_MOST_EXPLAINED:]:
            problems.append(Finding(f"Also left out: {counted(len(more), 'more lecture')}.", lectures=tuple(more)))
        return replace(result, explanation=said, problems=tuple(problems))
    if timetable.problem.week is None:
        return result
    said = "Every lecture has a place, with no clash, and every must is kept."
    if timetable.problem.enrolments.students:
        said = "Every lecture has a place, every must is kept, and each student has sections."
    if verdict.unmet:
        said += f" {counted(len(verdict.unmet), 'wish')} went unmet."
    elif timetable.problem.has_wishes:
        said += " Every wish is met too."
    status = Status.FEASIBLE if verdict.unmet else Status.OPTIMAL
    return replace(result, status=status, explanation=said, unmet=verdict.unmet)
