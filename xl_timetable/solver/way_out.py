"""Where no timetable keeps every must: the one that breaks them least. Clashes, closed periods and locks never give.

Each unit by which a must is broken counts the same.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from xl_timetable.model import Finding, InternalError, Problem, Result, Status, Timetable
from xl_timetable.model.checker import check
from xl_timetable.model.result import WayOut
from xl_timetable.model.rules.placement import EnoughSeats
from xl_timetable.solver.background import Background
from xl_timetable.solver.bettering import bettered
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.counting import count_shortfalls
from xl_timetable.solver.exact import decide
from xl_timetable.solver.search.cooling import Aim
from xl_timetable.solver.search.engine import engine_for

_LOOKING = "Looking for the least that would have to give"
# Of the time that is left, at each step.
_SHARE_FOR_SUSPECTS, _SHARE_TO_ANNEAL, _SHARE_TO_HARDEN = 0.4, 0.3, 0.6
_ROUNDS_OF_SUSPECTS = 5


class Bending:
    """`failed` has the proof that there is no timetable, or the fullest one that was found."""

    def __init__(self, problem: Problem, failed: Result, earlier: Timetable | None, seed: int, clock: Clock) -> None:
        self._problem, self._failed, self._earlier, self._seed, self._clock = problem, failed, earlier, seed, clock
        self._floor = int(failed.status is Status.IMPOSSIBLE)
        self._musts = {number for number, rule in enumerate(problem.rules) if rule.must and not rule.is_lock}
        blamed = {index for finding in failed.problems for index in finding.lectures} if self._floor else ()
        self._cramped = tuple(index for index in sorted(blamed) if problem.lectures[index].rooms)
        self._bare = _without_wishes(problem)
        self._all_bent = self._with_bent(self._musts)

    def way_out(self) -> WayOut | None:
        """If it finds a valid timetable after all, that breaks nothing."""
        clock, near = self._clock, self._failed.timetable or self._earlier
        if not (self._musts or self._cramped) or count_shortfalls(self._all_bent):
            return None
        with clock.only(_SHARE_FOR_SUSPECTS):
            best = self._placed(self._with_suspects_bent(), near)
        if not (best := best or self._placed(self._all_bent, near)):
            return None
        if self._amount(best) > self._floor:
            with clock.only(_SHARE_TO_ANNEAL):
                best = bettered(replace(best, problem=self._all_bent), self._seed, clock)
            with clock.only(_SHARE_TO_HARDEN):
                best = self._hardened(best)
        if self._amount(best) > self._floor and not self._problem.is_term:
            best = self._least(best)
        return self._as_a_way_out(best)

    def polished(self, found: WayOut) -> WayOut:
        """Meet more wishes, or move fewer lectures, and break no more."""
        heavy = 1 + check(found.timetable).cost
        eased = self._with_bent(self._broken_by(found.timetable), self._problem, heavy)
        start = replace(found.timetable, problem=eased)
        if self._earlier:
            better = engine_for(eased, self._earlier).improved(start, self._seed, self._clock, Aim.FEW_MOVES)
        else:
            better = bettered(start, self._seed, self._clock)
        return self._as_a_way_out(better) if self._amount(better) <= self._amount(start) else found

    def _with_bent(self, numbers: Collection[int], base: Problem | None = None, weight: int = 1) -> Problem:
        rules = [
            replace(rule, weight=weight, is_bent=True) if number in numbers else rule
            for number, rule in enumerate(self._problem.rules)
            if base or rule.must
        ]
        # A must for seats is bent with the rest, and must not count twice.
        counted = {index for rule in rules if rule.kind is EnoughSeats and rule.is_bent for index in rule.lectures}
        seats = tuple(index for index in self._cramped if index not in counted)
        return replace(base or self._bare, rules=(*rules, *[EnoughSeats(seats, weight=weight)] * bool(seats)))

    def _with_suspects_bent(self) -> Problem:
        """Those that the reasons name, and then those that counting names once they are out of the way."""
        suspects: set[int] = set()
        findings: Iterable[Finding] = self._failed.problems
        for _ in range(_ROUNDS_OF_SUSPECTS):
            cells = {cell for finding in findings for cell in finding.cells}
            suspects |= {number for number in self._musts if self._problem.rules[number].source in cells}
            if not (findings := count_shortfalls(eased := self._with_bent(suspects))):
                return eased
        return self._all_bent

    def _placed(self, eased: Problem, near: Timetable | None) -> Timetable | None:
        placing = engine_for(eased, near).placing(self._seed, self._clock)
        while not placing.layout.hopeless and self._clock.running(_LOOKING):
            placing.advance()
            if placing.solved:
                return placing.timetable()
            if placing.stalled:
                break
        return None

    def _hardened(self, best: Timetable) -> Timetable:
        """Placing is better than annealing at keeping a must, so it is given each broken one in turn."""
        untried = sorted(self._broken_by(best))
        while untried and self._clock.left and self._amount(best) > self._floor:
            number, broken = untried.pop(), self._broken_by(best)
            eased = self._with_bent(broken - {number})
            with self._clock.only(1 / (1 + len(untried) / 2)):
                if number in broken and not count_shortfalls(eased) and (found := self._placed(eased, best)):
                    best = min(best, bettered(found, self._seed, self._clock), key=self._amount)
        return best

    def _least(self, best: Timetable) -> Timetable:
        bent, seconds = self._all_bent, self._clock.left
        hint = replace(best, problem=bent)
        with Background(lambda stop: decide(bent, time_limit=seconds, hint=hint, optimise=True, stop=stop)) as job:
            answer = job.wait(self._clock, _LOOKING)
        if answer is None or answer.timetable is None:
            return best
        self._floor = max(self._floor, answer.cost_bound)
        return min(best, answer.timetable, key=self._amount)

    def _amount(self, timetable: Timetable) -> int:
        return check(replace(timetable, problem=self._all_bent)).cost

    def _broken_by(self, timetable: Timetable) -> set[int]:
        return {one.rule for one in check(replace(timetable, problem=self._problem)).broken if one.rule is not None}

    def _as_a_way_out(self, timetable: Timetable) -> WayOut:
        if not (verdict := check(replace(timetable, problem=self._all_bent))).valid:
            raise InternalError(f"Our own check refused the timetable, so it was not used: {verdict.broken[0]}")
        timetable = replace(timetable, problem=self._problem)
        return WayOut(timetable, check(timetable).broken, verdict.cost <= self._floor)


def _without_wishes(problem: Problem) -> Problem:
    """Where seats are only a wish, they no longer count."""
    musts = tuple(rule for rule in problem.rules if rule.must)
    free = problem.may_overflow.difference(*(rule.lectures for rule in musts if rule.kind is EnoughSeats))
    bare = replace(problem, rules=musts).with_weights_times(0)
    lectures = (replace(one, students=0) if index in free else one for index, one in enumerate(bare.lectures))
    return replace(bare, lectures=tuple(lectures))
