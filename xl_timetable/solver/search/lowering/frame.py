"""What every part of the lowering shares: the slots, the blocks, and the people that matter."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from xl_timetable.model import Family, Problem, Resource, Rule, Slot
from xl_timetable.model.rules.pairs import SameStart


@dataclass
class Person:
    """A lecturer or class. Those with the same lectures and rules are one person, counted `copies` times.

    Rules that count only some of someone's lectures have a person of their own, who has just those.
    """

    lectures: list[int]
    rules: list[Rule]
    kept_free: Collection[Slot]
    copies: int = 1


class Frame:
    """A set of slots is an integer with a bit for each. Without a week there is one day of `periods` periods."""

    def __init__(self, problem: Problem, periods: int) -> None:
        self.problem = problem
        week = problem.week
        self.days, self.per_day = (len(week.days), len(week.periods)) if week else (1, periods)
        self.slots = self.days * self.per_day
        self.open = ((1 << self.slots) - 1) & ~self.bits(week.closed if week else ())
        self.blocks = _blocks(problem)
        self.block_of = [0] * len(problem.lectures)
        for block, members in enumerate(self.blocks):
            for index in members:
                self.block_of[index] = block
        self.people = _people(problem)
        # Set where a must is broken whatever the search does.
        self.hopeless = False

    def bits(self, slots: Iterable[Slot]) -> int:
        return sum(
            1 << day * self.per_day + period for day, period in slots if day < self.days and period < self.per_day
        )

    def starts_within(self, slots: int, length: int) -> int:
        """The starts from which a lecture stays inside these slots, and inside its day."""
        if length == 1:
            return slots
        in_a_day = (1 << max(0, self.per_day - length + 1)) - 1
        starts = sum(in_a_day << day * self.per_day for day in range(self.days))
        for step in range(length):
            starts &= slots >> step
        return starts


def _blocks(problem: Problem) -> list[list[int]]:
    """Group the lectures that must start together."""
    together = [[index] for index in range(len(problem.lectures))]
    for rule in problem.rules:
        if rule.kind is SameStart and rule.must:
            merged = sorted({member for index in rule.lectures for member in together[index]})
            for index in merged:
                together[index] = merged
    return [members for index, members in enumerate(together) if members[0] == index]


def rules_by_person(problem: Problem) -> dict[Resource, dict[frozenset[int] | None, list[int]]]:
    """The numbers of the rules on each person's days, by the lectures that they count."""
    found: dict[Resource, dict[frozenset[int] | None, list[int]]] = defaultdict(lambda: {None: []})
    for number, rule in enumerate(problem.rules):
        if rule.kind.family is Family.PERSON:
            for resource in rule.resources:
                found[resource].setdefault(rule.among, []).append(number)
    return found


def _people(problem: Problem) -> list[Person]:
    rules_of = rules_by_person(problem)
    people: dict[tuple[tuple[int, ...], ...], Person] = {}
    for resource, lectures in problem.lectures_of.items():
        for among, numbers in rules_of[resource].items():
            counted = lectures if among is None else [index for index in lectures if index in among]
            key = tuple(counted), tuple(numbers), tuple(rules_of[resource][None])
            if key in people:
                people[key].copies += 1
            else:
                rules = [problem.rules[number] for number in numbers]
                people[key] = Person(counted, rules, problem.off_duty.get(resource, ()))
    return list(people.values())
