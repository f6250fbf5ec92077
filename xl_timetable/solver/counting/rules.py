"""Proofs by counting that the musts about a person's days, or between lectures, cannot be kept."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import and_

from xl_timetable.model import Finding, Kind, Problem, Resource, Rule
from xl_timetable.model.phrases import counted
from xl_timetable.model.rules.pairs import (
    Adjacent,
    DaysApart,
    InOrder,
    NotOverlapping,
    PeriodsApart,
    SameDay,
    SameHour,
    SameStart,
    StraightAfter,
)
from xl_timetable.model.rules.people import (
    FewestDays,
    FewestPeriodsADay,
    LongestRun,
    MostDays,
    MostPeriodsADay,
    MostPeriodsAWeek,
)
from xl_timetable.model.rules.sets import SameRoom, Spread
from xl_timetable.model.time import members
from xl_timetable.solver.counting.choices import Choices, Must, needed, union
from xl_timetable.solver.counting.words import load, people_in, shortfall, subject, titles

_CEILINGS = (MostDays, MostPeriodsADay, LongestRun)
_FLOORS = (FewestDays, FewestPeriodsADay)


def person_rule_shortfalls(choices: Choices) -> Iterator[Finding]:
    problem = choices.problem
    numbers: dict[Resource, list[int]] = defaultdict(list)
    for number, rule in enumerate(problem.rules):
        if rule.must and rule.is_plain and rule.kind in (*_CEILINGS, *_FLOORS, MostPeriodsAWeek):
            for person in rule.resources:
                numbers[person].append(number)
    alike: dict[tuple[object, tuple[int, ...], tuple[int, ...]], list[Resource]] = defaultdict(list)
    for person, own in numbers.items():
        alike[person.role, tuple(problem.lectures_of.get(person, ())), tuple(own)].append(person)
    for (_, indices, rules), people in alike.items():
        reach = union(choices.reach[index] for index in indices)
        if all(choices.starts[index] for index in indices) and _days_fault(choices, indices, rules, reach):
            yield from _explain_days(choices, people, list(indices), rules)


def _explain_days(
    choices: Choices, people: list[Resource], indices: list[int], numbers: Sequence[int]
) -> Iterator[Finding]:
    limits = [Must(number, people[0]) for number in numbers]

    def fault(musts: list[Must]) -> str:
        kept = [must.number for must in musts if must in limits]
        return _days_fault(choices, indices, kept, choices.reach_under(indices, musts))

    musts = needed([*limits, *choices.musts_on(indices)], lambda kept: bool(fault(kept)))
    # A load that is too large whatever the rules say is reported with the loads.
    if any(must in limits for must in musts):
        name, has, who = subject(choices.problem, people)
        said = f"{name} {has} {load(choices.problem, indices)}, {fault(musts)}"
        yield shortfall(choices.problem, said, "", indices, who, musts)


def _days_fault(choices: Choices, indices: Sequence[int], numbers: Sequence[int], reach: int) -> str:
    """Why one person's lectures cannot be shared out over the days, or nothing."""
    rules = [choices.problem.rules[number] for number in numbers]
    plenty = choices.days * choices.periods
    most_days, most, run = (min((r.limit for r in rules if r.kind is kind), default=plenty) for kind in _CEILINGS)
    fewest_days, fewest = (max((r.limit for r in rules if r.kind is kind), default=0) for kind in _FLOORS)
    lengths = [choices.problem.lectures[index].length for index in indices]
    periods = sum(lengths)
    if any(rule.kind is MostPeriodsAWeek and rule.limit < periods for rule in rules):
        return "which is more than a week may hold"
    if max(lengths, default=0) > min(most, run):
        return f"with one that lasts {counted(max(lengths), 'period')}"
    holds = (min(most, _periods_in_runs(reach & whole, run)) for whole in choices.whole_days)
    usable = sorted((held for held in holds if held >= max(1, fewest)), reverse=True)[:most_days]
    if sum(usable) < periods:
        return f"but the days allowed hold only {counted(sum(usable), 'period')}"
    for length in sorted(set(lengths) - {1}):
        places, long = sum(held // length for held in usable), sum(other >= length for other in lengths)
        if places < long:
            return f"with {long} that last {length} periods or more, but the days allowed hold only {places} that long"
    can_fill = min(len(usable), len(lengths), periods // max(1, fewest))
    if can_fill < fewest_days:
        return f"which can fill only {counted(can_fill, 'day')}"
    if sum(usable[:can_fill]) < periods:
        return f"which cannot be shared out into days of at least {counted(fewest, 'period')}"
    return ""


def _periods_in_runs(free: int, longest: int) -> int:
    """How many of a day's `free` periods can be busy, with no run over `longest`."""
    if free.bit_count() <= longest:
        return free.bit_count()
    return sum(len(run) - len(run) // (longest + 1) for run in f"{free:b}".split("0"))


def lecture_rule_shortfalls(choices: Choices) -> Iterator[Finding]:
    for number, rule in enumerate(choices.problem.rules):
        if rule.must and rule.kind in _FAULTS and all(choices.starts[index] for index in rule.lectures):
            if _FAULTS[rule.kind](choices, rule, [choices.starts[index] for index in rule.lectures]):
                yield _explain_rule(choices, number, rule)
            elif rule.kind is SameStart:
                yield from _needed_twice(choices.problem, number, rule)


def _explain_rule(choices: Choices, number: int, rule: Rule) -> Finding:
    def fault(musts: list[Must]) -> str:
        return _FAULTS[rule.kind](choices, rule, choices.starts_under(rule.lectures, musts))

    problem = choices.problem
    musts = [Must(number), *needed(choices.musts_on(rule.lectures), lambda kept: bool(fault(kept)))]
    said = f"{titles(problem, rule.lectures)}: {fault(musts)}"
    if rule.kind is SameRoom:
        musts += dict.fromkeys(Must(one) for index in rule.lectures for one in choices.rooms.rules.get(index, ()))
    return shortfall(problem, said, "", rule.lectures, people_in(problem, rule.lectures), musts)


def _needed_twice(problem: Problem, number: int, rule: Rule) -> Iterator[Finding]:
    attends: dict[Resource, int] = {}
    for index in rule.lectures:
        for person in problem.lectures[index].people:
            if attends.setdefault(person, index) != index:
                both = [attends[person], index]
                said = f"{person.name} would have two lectures at once: {titles(problem, both)}"
                yield shortfall(problem, said, "", both, [person.name], [Must(number)])
                return


def _days_apart(choices: Choices, rule: Rule, starts: list[int]) -> str:
    places, next_day = 0, 0
    for day in choices.days_in(union(starts)):
        if day >= next_day:
            places, next_day = places + 1, day + rule.limit
    if not rule.limit or places >= len(starts):
        return ""
    return f"{len(starts)} lectures must be {counted(rule.limit, 'day')} apart, but the days allow only {places}"


def _spread(choices: Choices, rule: Rule, starts: list[int]) -> str:
    days = min(len(starts), len(choices.days_in(union(starts))))
    return f"{counted(len(starts), 'lecture')} can fill only {counted(days, 'day')}" if days < rule.limit else ""


def _not_overlapping(choices: Choices, rule: Rule, starts: list[int]) -> str:
    supply = union(map(choices.covered, rule.lectures, starts)).bit_count()
    if sum(choices.problem.lectures[index].length for index in rule.lectures) <= supply:
        return ""
    return f"{load(choices.problem, rule.lectures)} may not overlap, but only {counted(supply, 'period')} can hold them"


def _same_start(choices: Choices, rule: Rule, starts: list[int]) -> str:
    return "" if reduce(and_, starts, -1) else "no start suits them all"


def _same_day(choices: Choices, rule: Rule, starts: list[int]) -> str:
    if not (days := _common_days(choices, starts)):
        return "no day suits them all"
    loads: Counter[Resource] = Counter()
    for lecture in (choices.problem.lectures[index] for index in rule.lectures):
        loads.update(dict.fromkeys(lecture.people, lecture.length))
    reach = union(map(choices.covered, rule.lectures, starts))
    supply = max((reach & whole).bit_count() for whole in days)
    for person, periods in loads.most_common(1):
        if periods > supply:
            return f"{person.name} would need {periods} periods on one day, but no day has more than {supply} for them"
    return ""


def _common_days(choices: Choices, starts: list[int]) -> list[int]:
    return [whole for whole in choices.whole_days if all(mask & whole for mask in starts)]


def _same_hour(choices: Choices, rule: Rule, starts: list[int]) -> str:
    hours = (union(1 << bit % choices.periods for bit in members(mask)) for mask in starts)
    return "" if reduce(and_, hours, -1) else "no hour suits them all"


def _in_order(choices: Choices, rule: Rule, starts: list[int]) -> str:
    earliest = 1
    for index, mask in zip(rule.lectures, starts, strict=True):
        if not (later := mask & -earliest):
            return f"no time is left for {choices.problem.lectures[index].title} after those that come before it"
        earliest = (later & -later) << choices.problem.lectures[index].length
    return ""


def _straight_after(choices: Choices, rule: Rule, starts: list[int]) -> str:
    if any(not _in_order(choices, rule, [mask & whole for mask in starts]) for whole in choices.whole_days):
        return ""
    return "no day can hold them in that order"


def _same_room(choices: Choices, rule: Rule, starts: list[int]) -> str:
    options = [set(choices.rooms.usable[index]) for index in rule.lectures if choices.rooms.usable.get(index)]
    return "no room suits them all" if options and not set.intersection(*options) else ""


# Each says why lectures with those starts cannot keep the rule, or nothing.
_FAULTS: dict[Kind, Callable[[Choices, Rule, list[int]], str]] = {
    DaysApart: _days_apart,
    PeriodsApart: _not_overlapping,
    NotOverlapping: _not_overlapping,
    SameStart: _same_start,
    SameDay: _same_day,
    SameHour: _same_hour,
    InOrder: _in_order,
    StraightAfter: _straight_after,
    Adjacent: lambda choices, _, starts: "" if _common_days(choices, starts) else "no day suits them all",
    Spread: _spread,
    SameRoom: _same_room,
}
