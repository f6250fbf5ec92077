"""What ties the lectures of a term together: links between two, and groups that are judged as a whole."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from xl_timetable.model import Lecture, Problem, Resource, Role, Rule
from xl_timetable.model.rules.pairs import PairRule
from xl_timetable.model.rules.people import Unavailable
from xl_timetable.model.rules.sets import SameRoom, SetRule
from xl_timetable.model.rules.term_pairs import SameAttendees
from xl_timetable.model.time import bits_of
from xl_timetable.solver.search.kernels.records import NONE
from xl_timetable.solver.search.kernels.term import groups, pairs
from xl_timetable.solver.search.kernels.term.board import TermBoard
from xl_timetable.solver.search.lowering.days import DayRules
from xl_timetable.solver.search.lowering.frame import rules_by_person
from xl_timetable.solver.search.lowering.tables import (
    code_of,
    columns,
    filled,
    flat,
    memberships,
    offsets,
    table,
)
from xl_timetable.solver.search.term.choices import Choices

_EVERY_TEAM = -1
# Up to so many lectures, a must to share a room is a link between each two, which the search can see through.
_MOST_LINKED = 30


class Link(NamedTuple):
    other: int
    kind: int
    limit: int = 0
    weight: int = 0
    leads: int = 0
    teams: int = _EVERY_TEAM
    other_teams: int = _EVERY_TEAM


def _teams_with(person: Resource, lecture: Lecture) -> int:
    if person.role is not Role.LECTURER or person.name in lecture.lecturers:
        return _EVERY_TEAM
    return bits_of(number for number, team in enumerate(lecture.teams) if person.name in team)


def _is_links(rule: Rule) -> bool:
    return isinstance(rule, SameRoom) and len(rule.lectures) <= (_MOST_LINKED if rule.must else 2)


def lower_links(problem: Problem, board: TermBoard) -> None:
    lectures = problem.lectures
    apart: list[set[int]] = [set() for _ in lectures]
    links: list[list[Link]] = [[] for _ in lectures]

    def link(one: int, other: int, kind: int, limit: int = 0, weight: int = 0, teams: Sequence[int] = (-1, -1)) -> None:
        links[one].append(Link(other, kind, limit, weight, 1, *teams))
        links[other].append(Link(one, kind, limit, weight, 0, *reversed(teams)))

    for role, indices in {(person.role, tuple(indices)) for person, indices in problem.lectures_of.items()}:
        for index in indices:
            lecture = lectures[index]
            is_elective = role is Role.CLASS and lecture.option
            apart[index].update(
                [i for i in indices if not lecture.is_alternative_to(lectures[i])] if is_elective else indices
            )
    for rule in problem.rules:
        if isinstance(rule, SameAttendees) and rule.must:
            for index in rule.lectures:
                apart[index].update(rule.lectures)
        elif isinstance(rule, PairRule):
            for one, other in rule.pairs():
                link(one, other, code_of(rule, pairs), rule.minutes or rule.limit, rule.weight or 0)
        elif _is_links(rule):
            for one, other in combinations(rule.lectures, 2):
                link(one, other, pairs.SAME_ROOM, weight=rule.weight or 0)
    for person, sure in problem.lectures_of.items():
        if len(possible := problem.may_have(person)) > len(sure):
            for one, other in combinations(possible, 2):
                if other not in apart[one]:
                    teams = _teams_with(person, lectures[one]), _teams_with(person, lectures[other])
                    link(one, other, pairs.SAME_ATTENDEES, teams=teams)
    others = [sorted(some - {index}) for index, some in enumerate(apart)]
    board.apart_from, board.apart = offsets(others), flat(others)
    for some in links:
        some.sort(key=lambda link: (link.kind >= pairs.SAME_ROOM, link.weight > 0))
    board.link_from = offsets(links)
    on_times = (sum(link.kind < pairs.SAME_ROOM for link in some) for some in links)
    board.room_links_from = table(map(sum, zip(board.link_from, on_times, strict=False)))
    fields = columns(links, len(Link._fields))
    board.link_other, board.link_kind, board.link_limit, board.link_weight, board.link_leads = fields[:5]
    board.link_teams, board.link_other_teams = fields[5:]


class _Group(NamedTuple):
    """`rules` are kind, limit, minutes, weight, step and window. A set of lectures has no `open` periods."""

    members: Sequence[int]
    teams: Sequence[int]
    rules: list[tuple[int, ...]]
    open: Sequence[int] = ()
    roams: bool = False


def lower_groups(choices: Choices, board: TermBoard, day_rules: DayRules) -> None:
    problem = choices.problem
    found = [
        _Group(rule.lectures, [_EVERY_TEAM] * len(rule.lectures), [_entry(rule, code_of(rule, groups), day_rules)])
        for rule in problem.rules
        if isinstance(rule, SetRule) and not _is_links(rule)
    ]
    found += _people(problem, day_rules)
    board.groups, board.term_weeks = len(found), problem.weeks
    members, rules = [group.members for group in found], [group.rules for group in found]
    board.member_from, board.member, board.member_teams = offsets(members), flat(members), flat(g.teams for g in found)
    board.in_group_from, board.in_group = memberships(members, board.lectures)
    board.rule_from = offsets(rules)
    fields = columns(rules, 6)
    board.rule_kind, board.rule_limit, board.rule_minutes, board.rule_weight, board.rule_step = fields[:5]
    board.rule_window, board.roams = fields[5], table(group.roams for group in found)
    for group in found:
        board.group_open.append(len(board.open) if group.open else NONE)
        board.open.extend(group.open)
    weeks_of = {id(choice): {board.time_weeks[time] for time in choice.times} for choice in choices.of}
    layers = [_layers(choices, {w for index in some for w in weeks_of[id(choices.of[index])]}) for some in members]
    board.layer_from, (board.layer_bit, board.layer_weeks) = offsets(layers), columns(layers, 2)
    board.group_cost, board.group_broken, board.group_pressure = (filled(board.groups) for _ in range(3))
    board.amounts, board.spans = filled(max(map(len, rules), default=0)), filled(max(map(len, members), default=0))
    board.busy, board.tally = filled(board.days), filled(board.days * board.per_day)
    board.visit = filled(len(board.spans) * board.days)


def _entry(rule: Rule, code: int, day_rules: DayRules, copies: int = 1) -> tuple[int, ...]:
    return code, rule.limit, rule.minutes, (rule.weight or 0) * copies, rule.step, day_rules.window(rule.slots)


def _people(problem: Problem, day_rules: DayRules) -> Iterable[_Group]:
    """Those with the same lectures and rules are one group, whose wishes count for each of them."""
    week = problem.ground.week
    copies: dict[tuple[tuple[int, ...], ...], int] = defaultdict(int)
    for person, by_lectures in rules_by_person(problem).items():
        shut, periods = {*week.closed, *problem.off_duty.get(person, ())}, range(len(week.periods))
        open_days = tuple(bits_of(at for at in periods if (day, at) not in shut) for day in range(len(week.days)))
        for all_numbers in by_lectures.values():
            if numbers := tuple(number for number in all_numbers if problem.rules[number].kind is not Unavailable):
                indices = tuple(problem.rules[numbers[0]].counted(problem.may_have(person)))
                teams = tuple(_teams_with(person, problem.lectures[index]) for index in indices)
                copies[indices, teams, open_days, numbers] += 1
    for (indices, teams, open_days, theirs), times in copies.items():
        rules = [problem.rules[number] for number in theirs]
        entries = [_entry(rule, day_rules.number(rule), day_rules, times) for rule in rules]
        yield _Group(indices, teams, entries, open_days, any(rule.heeds_rooms for rule in rules))


def _layers(choices: Choices, sets: set[int]) -> list[tuple[int, int]]:
    """One layer for each kind of week that these sets of layers tell apart, and how many weeks it stands for."""
    alike: dict[tuple[int, ...], list[int]] = {}
    for number, layer in enumerate(choices.times.layers):
        alike.setdefault(tuple(one >> number & 1 for one in sets), [1 << number, 0])[1] += layer.bit_count()
    return [(bit, weeks) for bit, weeks in alike.values()]
