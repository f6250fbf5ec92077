"""By how much a timetable breaks each rule, and through which lectures."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from xl_timetable.model.problem import Problem
from xl_timetable.model.rules import Held, Resource, Rule
from xl_timetable.model.rules.pairs import PairRule
from xl_timetable.model.rules.people import Day, PersonRule, Unavailable
from xl_timetable.model.rules.placement import PlacementRule
from xl_timetable.model.rules.sets import SetRule
from xl_timetable.model.time import alike_weeks


class Breach(NamedTuple):
    amount: int
    lectures: Sequence[int]
    resource: Resource | None = None


class Breaches:
    """`held` has the placed lectures, and `users` the lectures of each lecturer, class and room, placed or not."""

    def __init__(self, problem: Problem, held: Mapping[int, Held], users: Mapping[Resource, Sequence[int]]) -> None:
        self.problem, self.held, self.users = problem, held, users
        self._weeks: dict[tuple[Resource, frozenset[int] | None], list[tuple[list[int], list[Day]]]] = {}

    def of(self, rule: Rule) -> Iterator[Breach]:
        return (breach for breach in self._measured(rule) if breach.amount)

    def _measured(self, rule: Rule) -> Iterator[Breach]:
        held, ground = self.held, self.problem.ground
        if isinstance(rule, PlacementRule):
            own = [(None, rule.lectures), *((who, self.users.get(who, ())) for who in rule.resources)]
            for who, indices in own:
                yield from (
                    Breach(rule.amount(held[index], ground), [index], who) for index in indices if index in held
                )
        elif isinstance(rule, SetRule):
            if self._can_judge(rule, rule.lectures):
                yield Breach(
                    rule.amount([held[index] for index in rule.lectures if index in held], ground), rule.lectures
                )
        elif isinstance(rule, PairRule):
            for one, other in rule.pairs():
                if one in held and other in held:
                    yield Breach(not rule.holds(held[one], held[other], ground), [one, other])
        elif isinstance(rule, PersonRule):
            for who in rule.resources:
                if self._can_judge(rule, rule.counted(self.problem.may_have(who))):
                    yield self.in_the_week_of(who, rule)

    def _can_judge(self, rule: Rule, indices: Iterable[int]) -> bool:
        return not rule.mended_by_more or all(index in self.held for index in indices)

    def in_the_week_of(self, who: Resource, rule: PersonRule) -> Breach:
        """It blames the lectures in the barred periods, or on the days at fault, or failing that in the whole week."""
        if isinstance(rule, Unavailable):
            placed = (index for index in self.users.get(who, ()) if index in self.held)
            barred = {index: periods for index in placed if (periods := rule.periods_of(self.held[index]))}
            return Breach(sum(barred.values()), list(barred), who)
        amount, lectures, days = max(
            ((rule.missed_by(days), some, days) for some, days in self._weeks_of(who, rule)), key=lambda week: week[0]
        )
        at_fault = {number for number, day in enumerate(days) if amount and rule.missed_by([day])}
        blamed = [index for index in lectures if amount and not at_fault.isdisjoint(self.held[index].days)]
        return Breach(amount, blamed or lectures, who)

    def _weeks_of(self, who: Resource, rule: Rule) -> list[tuple[list[int], list[Day]]]:
        """Each different week in which they have lectures that the rule counts: those lectures, and its days."""
        if (key := (who, rule.among)) not in self._weeks:
            placed = [index for index in rule.counted(self.users.get(who, ())) if index in self.held]
            parts = alike_weeks({self.held[index].time.weeks for index in placed}, self.problem.weeks)
            weeks = [some for part in parts if (some := [i for i in placed if self.held[i].time.weeks & part])]
            self._weeks[key] = [(some, self._days(who, some)) for some in weeks or [[]]]
        return self._weeks[key]

    def _days(self, who: Resource, lectures: list[int]) -> list[Day]:
        week = self.problem.ground.week
        on: dict[int, list[Held]] = defaultdict(list)
        for held in map(self.held.__getitem__, lectures):
            for day in held.days:
                on[day].append(held)
        shut, periods = {*week.closed, *self.problem.off_duty.get(who, ())}, len(week.periods)
        return [
            Day(
                sorted({period for held in on[day] for period in range(held.start, held.end)}),
                [period for period in range(periods) if (day, period) not in shut],
                day,
                periods,
                on[day],
            )
            for day in range(len(week.days))
        ]
