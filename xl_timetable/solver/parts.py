"""The smaller problem that some of a problem's lectures and musts make."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from xl_timetable.model import Family, Problem, Rule
from xl_timetable.model.rules.placement import EnoughSeats
from xl_timetable.model.students import Enrolments


def part_of(problem: Problem, indices: Sequence[int], musts: Iterable[Rule]) -> Problem:
    """Students are left out: their clashes are never more than a cost."""
    renumbered = {index: place for place, index in enumerate(indices)}
    rules = [piece for rule in musts for piece in _cut_down(rule, renumbered)]
    if overflowing := tuple(place for index, place in renumbered.items() if index in problem.may_overflow):
        rules.append(EnoughSeats(overflowing, weight=1))
    lectures = tuple(problem.lectures[index] for index in indices)
    return replace(problem, lectures=lectures, rules=tuple(rules), enrolments=Enrolments(), term_weeks=problem.weeks)


def _cut_down(rule: Rule, renumbered: dict[int, int]) -> Iterator[Rule]:
    if rule.family is Family.CHAIN:
        pieces = [list(piece) for kept, piece in groupby(rule.lectures, renumbered.__contains__) if kept]
    else:
        pieces = [[index for index in rule.lectures if index in renumbered]]
    among = rule.among and frozenset(renumbered[index] for index in rule.among if index in renumbered)
    for piece in pieces:
        yield replace(rule, lectures=tuple(renumbered[index] for index in piece), among=among)
