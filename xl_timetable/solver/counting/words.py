"""How a proof names lectures, times and musts, and says what to relax."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from xl_timetable.model import Cell, Finding, Problem, Resource, Role, Rule, Slot
from xl_timetable.model.phrases import counted, listed
from xl_timetable.model.rules.people import Unavailable
from xl_timetable.model.rules.placement import Away, HeldAt, InRooms, Outside, StartsAt, Within
from xl_timetable.solver.counting.choices import Must
from xl_timetable.solver.counting.cliques import Clique

_MENDS = {
    StartsAt: "Give it another time, or leave its time open.",
    Within: "Allow more times.",
    Outside: "Bar fewer times.",
    Unavailable: "Make some of those times available.",
    Away: "Make some of those times available.",
    HeldAt: "Give it another time, or leave its time open.",
    InRooms: "Allow another room.",
}


def cells_of(problem: Problem, indices: Iterable[int]) -> tuple[Cell, ...]:
    return tuple(dict.fromkeys(source for index in indices if (source := problem.lectures[index].source)))


def with_cells(text: str, cells: Sequence[Cell]) -> str:
    return f"{text} (see {listed(cells)})" if cells else text


def titles(problem: Problem, indices: Iterable[int]) -> str:
    return listed(dict.fromkeys(problem.lectures[index].title for index in indices), most=4)


def people_in(problem: Problem, indices: Iterable[int]) -> tuple[str, ...]:
    lectures = [problem.lectures[index] for index in indices]
    return tuple(dict.fromkeys(name for one in lectures for name in (*one.lecturers, *one.audience)))


def subject(problem: Problem, people: Sequence[Resource]) -> tuple[str, str, tuple[str, ...]]:
    """What to call those people, "has" or "have" to follow it, and their names. A whole group goes by its own."""
    names = tuple(person.name for person in people)
    if len(names) > 1 and people[0].role is Role.CLASS:
        members = set(names)
        for group, classes in problem.groups.items():
            if len(classes) == len(members) and members.issuperset(classes):
                return group if group.casefold().startswith("group") else f"Group {group}", "has", (group,)
    return listed(names), "has" if len(names) == 1 else "have", names


def load(problem: Problem, indices: Collection[int]) -> str:
    """Say "5 lectures", or "7 periods of lectures" where some are longer."""
    periods = sum(problem.lectures[index].length for index in indices)
    return counted(periods, "lecture") if periods == len(indices) else f"{periods:,} periods of lectures"


def describe_clique(problem: Problem, clique: Clique) -> tuple[str, tuple[str, ...]]:
    """Why those lectures need periods of their own, without a full stop, and whom that names."""
    if not clique.core:
        shared = "every two share a lecturer or a class"
        said = f"{titles(problem, clique.lectures)} make {load(problem, clique.lectures)}, of which {shared}"
        return said, people_in(problem, clique.lectures)
    core, has, who = subject(problem, clique.core)
    if not clique.hub:
        return f"{core} {has} {load(problem, clique.together)}", who
    hub, hub_has, hub_names = subject(problem, clique.hub)
    more = clique.periods - sum(problem.lectures[index].length for index in clique.together)
    amount = f"{more:,} more"
    if more > len(clique.more):
        amount += " periods"
    if clique.core[0].role is Role.CLASS and clique.hub[0].role is Role.LECTURER:
        gives = f"{'gives' if hub_has == 'has' else 'give'} {'its classes' if has == 'has' else 'them'} {amount}"
        singly = all(len(problem.lectures[index].classes) == 1 for index in clique.more)
        rest = f"{gives}, {'one class' if singly else 'some of them'} at a time"
    else:
        rest = f"{hub_has} {amount}, each with some of them"
    return f"{core} {has} {load(problem, clique.together)} together, and {hub} {rest}", who + hub_names


def times(problem: Problem, slots: Iterable[Slot]) -> str:
    """Say "Mon 9:00 to 11:00 and all of Tue"."""
    week, spans = problem.week, []
    for _, ranked in groupby(enumerate(sorted(slots)), lambda at: (at[1].day, at[1].period - at[0])):
        run = [slot for _, slot in ranked]
        if week is None:
            spans += [problem.when(slot) for slot in run]
        elif len(run) == len(week.periods) > 1:
            spans.append(f"all of {week.days[run[0].day]}")
        else:
            spans.append(week.label(run[0]) + (f" to {week.periods[run[-1].period]}" if run[1:] else ""))
    return listed(spans) or "no time"


def describe_must(problem: Problem, rule: Rule, resources: Sequence[Resource], indices: Collection[int]) -> str:
    """What a must asks of those people or lectures, with its cell and without a full stop."""
    target = listed(one.name for one in resources) or titles(problem, (i for i in rule.lectures if i in indices))
    if rule.times:
        when = listed(map(problem.ground.week.describe, rule.times))
        verb = "is locked at" if rule.is_lock else "is unavailable for" if rule.kind is Away else "must be at"
        said = f"{target} {verb} {when}"
    elif rule.is_lock:
        said = f"{target} is locked {f'in {listed(rule.rooms)}' if rule.rooms else f'at {times(problem, rule.slots)}'}"
    elif rule.kind is Unavailable:
        said = f"{target} {'is' if len(resources) == 1 else 'are'} unavailable for {times(problem, rule.slots)}"
    elif rule.kind is StartsAt:
        said = f"{target} must start at {'one of ' * (len(rule.slots) > 1)}{times(problem, rule.slots)}"
    elif not rule.needs:
        said = f'"{rule.kind.label}" is a must for {target}'
    else:
        value = (
            times(problem, rule.slots) if "slots" in rule.needs else listed(rule.rooms) or rule.limit or rule.minutes
        )
        said = f'"{rule.kind.label}: {value}" is a must for {target}'
    return with_cells(said, [rule.source] if rule.source else [])


def mend(rule: Rule) -> str:
    if rule.is_lock:
        return "Clear its Locked cell."
    if "limit" in rule.needs:
        change = "Lower" if rule.is_a_floor else "Raise"
        return f"{change} the number, or give the rule a weight to make it a preference."
    return _MENDS.get(rule.kind, "Remove the rule, or give it a weight to make it a preference.")


def shortfall(
    problem: Problem, said: str, advice: str, indices: Sequence[int], who: Iterable[str], musts: Iterable[Must] = ()
) -> Finding:
    """A whole finding: what does not add up, the musts behind it, and what to relax."""
    named: dict[int, list[Resource]] = {}
    for number, resource in musts:
        named.setdefault(number, []).extend([resource] if resource else [])
    involved = set(indices)
    reasons = [describe_must(problem, problem.rules[number], people, involved) for number, people in named.items()]
    if len(reasons) > 6:
        reasons[5:] = [f"{len(reasons) - 5} more musts play a part"]
    if named:
        locks = sum(problem.rules[number].is_lock for number in named)
        several = (
            "Clear a Locked cell."
            if locks == len(named)
            else f"{'Unlock or relax' if locks else 'Relax'} one of these."
        )
        relax = mend(problem.rules[next(iter(named))]) if len(named) == 1 else several
        advice = f"{relax[:-1]}, or {advice[0].lower()}{advice[1:]}" if advice else relax
    cells = cells_of(problem, indices)
    rule_cells = [source for number in named if (source := problem.rules[number].source)]
    return Finding(
        ". ".join([with_cells(said, cells), *reasons, advice]),
        tuple(dict.fromkeys([*rule_cells, *cells])),
        tuple(dict.fromkeys([*who, *(one.name for people in named.values() for one in people)])),
        tuple(indices),
        next(iter(named)) if len(named) == 1 else None,
    )
