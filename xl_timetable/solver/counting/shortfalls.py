"""Proofs by counting that a problem has no timetable. They are quick, and run before every search."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from xl_timetable.model import Finding, Problem, Resource, Role
from xl_timetable.model.phrases import counted, listed
from xl_timetable.model.rules.placement import StartsAt, Within
from xl_timetable.model.time import members
from xl_timetable.solver.counting.choices import Choices, Must, end_of_locks, locked_lectures, needed, union
from xl_timetable.solver.counting.cliques import Clique, cliques
from xl_timetable.solver.counting.rules import lecture_rule_shortfalls, person_rule_shortfalls
from xl_timetable.solver.counting.term import term_shortfalls
from xl_timetable.solver.counting.words import describe_clique, load, people_in, shortfall, subject, times, titles

# Explaining a shortfall costs more than finding it, and nobody mends more than this in one go.
MOST_FINDINGS = 30


def count_shortfalls(problem: Problem) -> list[Finding]:
    """Reasons why no timetable exists, each a proof by itself. An empty list proves nothing."""
    found = term_shortfalls(problem, count_shortfalls) if problem.is_term else _Counter(problem).shortfalls()
    return list(islice(_each_fault_once(found), MOST_FINDINGS))


def _each_fault_once(findings: Iterator[Finding]) -> Iterator[Finding]:
    """Lectures that are already known not to fit would spoil every larger count that includes them."""
    told: list[set[int]] = []
    said: set[str] = set()
    for finding in findings:
        lectures = set(finding.lectures)
        if finding.message not in said and not any(earlier <= lectures for earlier in told):
            yield finding
        said.add(finding.message)
        if lectures:
            told.append(lectures)


class _Counter:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.choices = Choices(problem, 0 if problem.week else end_of_locks(problem))
        self.lengths = [lecture.length for lecture in problem.lectures]
        # Without a week there is always time for a lecture that is not locked.
        self.timed = range(len(problem.lectures)) if problem.week else locked_lectures(problem).keys()
        self.placeable = {index for index in self.timed if self.choices.starts[index]}
        self.fixed = {index for index in self.placeable if self.choices.starts[index].bit_count() == 1}

    def shortfalls(self) -> Iterator[Finding]:
        yield from self._no_room()
        yield from self._no_start()
        for clique in cliques(self.problem) if self.placeable else ():
            indices = [index for index in clique.lectures if index in self.placeable]
            yield from islice(chain(self._fixed_at_once(clique, indices), self._too_many(clique, indices)), 1)
        yield from self._rooms_oversubscribed()
        if self.problem.week:
            yield from person_rule_shortfalls(self.choices)
            yield from lecture_rule_shortfalls(self.choices)

    def _no_room(self) -> Iterator[Finding]:
        problem, rooms = self.problem, self.choices.rooms
        for index in (index for index, usable in rooms.usable.items() if not usable):
            lecture = problem.lectures[index]
            numbers = rooms.rules.get(index, ())
            if allowed := rooms.allowed(index):
                numbers += rooms.seat_rules.get(index, ())
                largest = max((problem.room_named[name] for name in allowed), key=lambda room: room.seats or 0)
                which = largest.name if len(allowed) == 1 else f"the largest of its rooms, {largest.name},"
                seats = counted(largest.seats or 0, "seat")
                said = f"{lecture.title} has {counted(lecture.students, 'student')}, but {which} has {seats}"
                advice, who = "Give it a larger room, or split it.", (*people_in(problem, [index]), largest.name)
            else:
                own = f": its own are {listed(lecture.rooms)}" if lecture.rooms else ""
                said, advice, who = f"No room is left for {lecture.title}{own}", "", people_in(problem, [index])
            yield shortfall(problem, said, advice, [index], who, map(Must, numbers))

    def _no_start(self) -> Iterator[Finding]:
        for index in self.timed:
            if index not in self.placeable:
                yield self._why_no_start(index)

    def _why_no_start(self, index: int) -> Finding:
        choices, lecture = self.choices, self.problem.lectures[index]
        musts = needed(choices.musts_on([index]), lambda kept: not choices.reach_under([index], kept))
        if not musts:
            said = f"{lecture.title} lasts {counted(lecture.length, 'period')}, but no day has that many open in a row"
            advice = "Shorten it, or open more periods in Week."
        else:
            said, advice = f"No time is left for {lecture.title}", "Shorten it." * (lecture.length > 1)
            if lecture.length > 1:
                said += f", which needs {lecture.length} open periods in a row"
            elif len(musts) == 1 and self.problem.rules[musts[0].number].kind in (StartsAt, Within):
                closed = choices.barred(musts) & ~choices.open
                said += f", as Week closes {self._times(closed)}" if closed else ""
        return shortfall(self.problem, said, advice, [index], people_in(self.problem, [index]), musts)

    def _fixed_at_once(self, clique: Clique, indices: list[int]) -> Iterator[Finding]:
        if clique.hub or not clique.core:
            return
        for bit, together in self._fixed_in_each_period(indices).items():
            if len(together) > 1:
                name, has, who = subject(self.problem, clique.core)
                said = f"{name} {has} {len(together)} lectures that can only be at {self._times(1 << bit)}"
                yield self._pinned(f"{said}: {titles(self.problem, together)}", "", together, who)

    def _fixed_in_each_period(self, indices: Sequence[int]) -> dict[int, list[int]]:
        found = defaultdict(list)
        for index in sorted(self.fixed.intersection(indices)):
            for bit in members(self.choices.reach[index]):
                found[bit].append(index)
        return found

    def _pinned(self, said: str, advice: str, indices: list[int], who: Sequence[str]) -> Finding:
        choices = self.choices
        starts = [choices.starts[index] for index in indices]
        musts = needed(choices.musts_on(indices), lambda kept: choices.starts_under(indices, kept) == starts)
        advice = advice or ("" if musts else "Open more periods in Week.")
        return shortfall(self.problem, said, advice, indices, who, musts)

    def _too_many(self, clique: Clique, indices: list[int]) -> Iterator[Finding]:
        """Lectures that cannot overlap need as many periods as they last, within any set that confines them."""
        reach = self.choices.reach
        demand: dict[int, int] = defaultdict(int)
        for index in indices:
            demand[reach[index]] += self.lengths[index]
        everywhere, total = union(demand), sum(demand.values())
        for within in (everywhere, *demand):
            supply = within.bit_count()
            if supply < total and supply < sum(need for mask, need in demand.items() if mask & within == mask):
                yield self._overload(clique, [index for index in indices if reach[index] & within == reach[index]])
        for length in sorted({self.lengths[index] for index in indices} - {1}):
            long = [index for index in indices if self.lengths[index] >= length]
            if self._places(union(reach[index] for index in long), length) < len(long):
                yield self._too_many_long(clique, long, length)

    def _overload(self, clique: Clique, indices: list[int]) -> Finding:
        problem, choices = self.problem, self.choices
        periods = sum(self.lengths[index] for index in indices)
        musts = needed(choices.musts_on(indices), lambda kept: choices.reach_under(indices, kept).bit_count() < periods)
        supply = choices.reach_under(indices, musts).bit_count()
        if len(indices) == len(clique.lectures):
            said, who = describe_clique(problem, clique)
            said += f". They need {periods:,} periods," if clique.hub else ","
        else:
            said, who = self._part_of(clique, indices, load(problem, indices))
        if supply == choices.open.bit_count() and problem.week:
            said += f" but the week has only {counted(supply, 'open period')}"
        else:
            said += f" but only {counted(supply, 'period')} can hold them"
        advice = f"Take away {counted(periods - supply, 'period')} of these lectures"
        advice += "." if musts else ", or open more periods in Week."
        return shortfall(problem, said, advice, indices, who, musts)

    def _too_many_long(self, clique: Clique, indices: list[int], length: int) -> Finding:
        def places(musts: list[Must]) -> int:
            return self._places(self.choices.reach_under(indices, musts), length)

        musts = needed(self.choices.musts_on(indices), lambda kept: places(kept) < len(indices))
        said, who = self._part_of(clique, indices, f"{len(indices)} lectures of {length} periods or more")
        said += f" but the days have room for only {places(musts)} that long"
        return shortfall(self.problem, said, "Split or shorten some of them.", indices, who, musts)

    def _part_of(self, clique: Clique, indices: list[int], amount: str) -> tuple[str, tuple[str, ...]]:
        if clique.core and not clique.hub:
            name, has, who = subject(self.problem, clique.core)
            return f"{name} {has} {amount} in {titles(self.problem, indices)},", who
        said = f"{titles(self.problem, indices)} make {amount}, of which every two share a lecturer or a class,"
        return said, people_in(self.problem, indices)

    def _places(self, free: int, length: int) -> int:
        """How many lectures of that length fit side by side. Taking the earliest each time is best."""
        starts, places = self.choices.fitting(free, length), 0
        while starts:
            starts &= -((starts & -starts) << length)
            places += 1
        return places

    def _rooms_oversubscribed(self) -> Iterator[Finding]:
        choices = self.choices
        for names, confined in choices.rooms.confined():
            rooms = [Resource(Role.ROOM, name) for name in names]
            indices = [index for index in confined if index in self.placeable]
            within = union(choices.reach[index] for index in indices)
            supply = sum((within & ~choices.away.get(room, 0)).bit_count() for room in rooms)
            if sum(self.lengths[index] for index in indices) > supply:
                yield self._rooms_too_few(rooms, indices)
                continue
            for bit, together in self._fixed_in_each_period(indices).items():
                if len(together) > len(rooms):
                    said = f"{len(together)} lectures can only be at {self._times(1 << bit)}"
                    said += f" and only in {listed(names)}: {titles(self.problem, together)}"
                    yield self._pinned(said, "Allow one of them another room.", together, names)

    def _rooms_too_few(self, rooms: list[Resource], indices: list[int]) -> Finding:
        choices, names = self.choices, [room.name for room in rooms]
        periods = sum(self.lengths[index] for index in indices)

        def supply(musts: list[Must]) -> int:
            within = choices.reach_under(indices, musts)
            away = (choices.barred(must for must in musts if must.resource == room) for room in rooms)
            return sum((within & ~mask).bit_count() for mask in away)

        absences = (must for room in rooms for must in choices.absences.get(room, ()))
        musts = needed(list(dict.fromkeys([*absences, *choices.musts_on(indices)])), lambda k: supply(k) < periods)
        have = "has" if len(rooms) == 1 else "together have"
        said = f"{load(self.problem, indices)} can be held only in {listed(names)}"
        if any(choices.rooms.allowed(index) != choices.rooms.usable[index] for index in indices):
            said += " (other rooms have too few seats)"
        said += f", which {have} {counted(supply(musts), 'period')} for them"
        musts += dict.fromkeys(Must(number) for index in indices for number in choices.rooms.rules.get(index, ()))
        return shortfall(self.problem, said, "Give some of these lectures other rooms.", indices, names, musts)

    def _times(self, mask: int) -> str:
        return times(self.problem, map(self.choices.slot, members(mask)))
