"""A problem as the inputs that a user could take away, and the problem that some of them make."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace

from xl_timetable.model import Problem, Resource, Role
from xl_timetable.solver.counting.choices import Must
from xl_timetable.solver.parts import part_of


@dataclass(frozen=True, eq=False)
class Row:
    """The lectures that come from one cell."""

    lectures: list[int]


Input = Row | Must


class Inputs:
    """Taking inputs away must never make a problem harder, or a clash among the rest would prove nothing.

    So a must that fewer lectures could break, such as fewest days, is in force only with all of its lectures.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        rows: dict[object, Row] = defaultdict(lambda: Row([]))
        self.row_of = [rows[lecture.source or lecture] for lecture in problem.lectures]
        for index, row in enumerate(self.row_of):
            row.lectures.append(index)
        self.musts = [
            Must(number, resource)
            for number, rule in enumerate(problem.rules)
            if rule.must
            for resource in (*rule.resources, *[None] * bool(rule.lectures))
        ]
        self.rows = list(rows.values())
        self.all = self.bearing_on(set(self.rows))

    def bearing_on(self, rows: Collection[Row]) -> list[Input]:
        return self.in_force([*self.musts, *(row for row in self.rows if row in rows)])

    def in_force(self, inputs: list[Input]) -> list[Input]:
        """Those inputs, less the musts that have no say over their lectures."""
        kept = {index for one in inputs if isinstance(one, Row) for index in one.lectures}
        return [one for one in inputs if isinstance(one, Row) or self._has_a_say(one, kept)]

    def _has_a_say(self, must: Must, kept: set[int]) -> bool:
        rule = self.problem.rules[must.number]
        if must.resource and must.resource.role is Role.ROOM:
            return bool(kept)
        indices = rule.counted(self.problem.may_have(must.resource)) if must.resource else rule.lectures
        return kept.issuperset(indices) if rule.mended_by_more else not kept.isdisjoint(indices)

    def problem_of(self, inputs: list[Input]) -> Problem:
        """The problem with only those inputs, which must be in force."""
        problem = self.problem
        indices = sorted(index for one in inputs if isinstance(one, Row) for index in one.lectures)
        musts: dict[int, list[Resource]] = defaultdict(list)
        for one in inputs:
            if isinstance(one, Must):
                musts[one.number].extend([one.resource] if one.resource else [])
        rules = (replace(problem.rules[number], resources=tuple(resources)) for number, resources in musts.items())
        return part_of(problem, indices, rules)
