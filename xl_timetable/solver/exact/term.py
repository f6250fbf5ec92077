"""Whether a term has a timetable, by CP-SAT.

The model starts with each lecture's own places, and with one lecture at a time for each person and room. Whatever else
the checker finds broken in an answer is then forbidden, until an answer passes or none is left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from ortools.sat.python import cp_model

from xl_timetable.model import Finding, Placement, Problem, Resource, Role, Rule, Timetable
from xl_timetable.model.breaches import Breaches
from xl_timetable.model.checker import cannot_hold_both, check
from xl_timetable.model.places import Places
from xl_timetable.model.rules import Held
from xl_timetable.model.rules.pairs import PairRule
from xl_timetable.model.rules.people import PersonRule
from xl_timetable.model.rules.sets import RoomsRule
from xl_timetable.model.rules.term_pairs import SameAttendees
from xl_timetable.model.time import Time, alike_weeks, members
from xl_timetable.model.timetable import held_at
from xl_timetable.solver.exact.budget import MOST_TERMS, Clock, OverBudget
from xl_timetable.solver.exact.cp_sat import search
from xl_timetable.solver.sectioning import first_sections

Literal = cp_model.IntVar


def decide_term(problem: Problem, clock: Clock, seed: int) -> tuple[Timetable | None, bool]:
    """A timetable, and whether there is proved to be none."""
    model = _Model(problem, clock)
    while True:
        solver, impossible = search(model.model, clock, seed)
        if solver is None:
            return None, impossible
        timetable = model.timetable(solver)
        broken = check(timetable).broken
        if not broken:
            return timetable, False
        for finding in broken:
            model.forbid(timetable, finding)


class _Model:
    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self._clock, self._terms = problem, clock, 0
        self.model = cp_model.CpModel()
        self._times: list[dict[Time, Literal]] = []
        self._rooms: list[dict[str | None, Literal]] = []
        self._teams: dict[object, list[Literal]] = {}
        self._sections = first_sections(problem.enrolments, {})[0]
        places = Places(problem)
        for index in range(len(problem.lectures)):
            self._add_lecture(index, places)
        self._one_at_a_time()

    def _spend(self, terms: int) -> None:
        self._clock.check()
        self._terms += terms
        if self._terms > MOST_TERMS:
            raise OverBudget

    def _one_of(self, count: int) -> list[Literal]:
        literals = [self.model.new_bool_var("") for _ in range(count)]
        self.model.add_exactly_one(literals)
        return literals

    def _add_lecture(self, index: int, places: Places) -> None:
        lecture = self.problem.lectures[index]
        times, rooms = places.times(index), places.rooms(index)
        self._spend(len(times) * (1 + len(rooms)))
        self._times.append(dict(zip(times, self._one_of(len(times)), strict=True)))
        self._rooms.append(dict(zip(rooms, self._one_of(len(rooms)), strict=True)))
        if lecture.teams and lecture.row not in self._teams:
            self._teams[lecture.row] = self._one_of(len(lecture.teams))
        for time, taken in self._times[index].items():
            for room, housed in self._rooms[index].items():
                if not places.room_is_open(room, time):
                    self.model.add_bool_or(~taken, ~housed)
            for team, chosen in zip(lecture.teams, self._teams.get(lecture.row, ()), strict=False):
                if not places.team_is_free(team, time):
                    self.model.add_bool_or(~taken, ~chosen)

    def _uses(self, index: int) -> Iterator[tuple[Resource, list[Literal]]]:
        """Who and what it may use, and the choices of which one makes it so. With none, it always does."""
        lecture = self.problem.lectures[index]
        yield from ((person, []) for person in lecture.people if not (lecture.option and person.role is Role.CLASS))
        chosen: dict[Resource, list[Literal]] = defaultdict(list)
        for room, literal in self._rooms[index].items():
            for space in self.problem.room_named[room].spaces if room else ():
                chosen[Resource(Role.ROOM, space)].append(literal)
        for team, literal in zip(lecture.teams, self._teams.get(lecture.row, ()), strict=False):
            for name in set(team).difference(lecture.lecturers):
                chosen[Resource(Role.LECTURER, name)].append(literal)
        yield from chosen.items()

    def _one_at_a_time(self) -> None:
        users: dict[Resource, list[tuple[int, list[Literal]]]] = defaultdict(list)
        for index in range(len(self.problem.lectures)):
            for resource, choices in self._uses(index):
                users[resource].append((index, choices))
        for some in (some for some in users.values() if len(some) > 1):
            times = {time for index, _ in some for time in self._times[index]}
            layers = alike_weeks({time.weeks for time in times}, self.problem.weeks)
            starts = sorted({time.start for time in times})
            at_once: dict[tuple[int, int, int], dict[int, list[Literal]]] = defaultdict(lambda: defaultdict(list))
            for place, (index, _) in enumerate(some):
                for time, literal in self._times[index].items():
                    dates = [(day, layer) for day in members(time.days) for layer in layers if layer & time.weeks]
                    moments = [(*date, start) for start in starts if time.start <= start < time.end for date in dates]
                    self._spend(3 * len(moments))
                    for moment in moments:
                        at_once[moment][place].append(literal)
            for rivals in (rivals for rivals in at_once.values() if len(rivals) > 1):
                self.model.add_at_most_one(
                    one for place in rivals for one in self._there(rivals[place], some[place][1])
                )

    def _there(self, times: list[Literal], choices: list[Literal]) -> list[Literal]:
        if not choices:
            return times
        both = self.model.new_bool_var("")
        self.model.add(sum(times) + sum(choices) <= 1 + both)
        return [both]

    def timetable(self, solver: cp_model.CpSolver) -> Timetable:
        placements = []
        for lecture, times, rooms in zip(self.problem.lectures, self._times, self._rooms, strict=True):
            time = next(time for time, literal in times.items() if solver.value(literal))
            room = next(room for room, literal in rooms.items() if solver.value(literal))
            team = next((at for at, one in enumerate(self._teams.get(lecture.row, ())) if solver.value(one)), 0)
            placements.append(Placement.of(self.problem, lecture, time, room, team))
        return Timetable(self.problem, tuple(placements), self._sections)

    def forbid(self, timetable: Timetable, finding: Finding) -> None:
        problem, indices = self.problem, finding.lectures
        rule = None if finding.rule is None else problem.rules[finding.rule]
        rooms = self._rooms_of(timetable, indices)
        if isinstance(rule, PairRule):
            given = rooms if rule.heeds_rooms or (rule.kind is SameAttendees and problem.travel) else []
            self._forbid_pairs(timetable, indices, lambda a, b: not rule.holds(a, b, problem.ground), given)
        elif rule is None:
            for who in (who for who, theirs in timetable.users.items() if set(theirs).issuperset(indices)):
                given = rooms if problem.travel or who.role is Role.ROOM else []
                given = [*given, *(self._teams_of(timetable, indices) if who.role is Role.LECTURER else ())]
                self._forbid_pairs(
                    timetable, indices, partial(cannot_hold_both, timetable, who, indices[0], indices[1]), given
                )
        elif isinstance(rule, RoomsRule):
            self.model.add_bool_or([~one for one in rooms])
        else:
            people = [who for who in rule.resources if who.name in finding.who] if isinstance(rule, PersonRule) else []
            indices = tuple({i for who in people for i in rule.counted(problem.may_have(who))}) if people else indices
            rooms = self._rooms_of(timetable, indices) if rule.heeds_rooms else []
            held = {index: one for index in indices if (one := timetable.held(index))}
            widest = max(held, key=lambda index: len(self._times[index]), default=None)
            times = [self._times[index][one.time] for index, one in held.items() if index != widest]
            others = [~one for one in (*times, *rooms, *self._teams_of(timetable, indices))]
            theirs = replace(rule, resources=tuple(people)) if people else rule
            self.model.add_bool_or(
                [*others, *(() if widest is None else self._escapes(timetable, theirs, held, widest))]
            )

    def _escapes(self, timetable: Timetable, rule: Rule, held: dict[int, Held], index: int) -> Iterator[Literal]:
        """The times at which one lecture would keep the rule, while the others stay."""
        self._spend(len(self._times[index]))
        for there, literal in self._held(timetable, index):
            if not any(Breaches(self.problem, held | {index: there}, timetable.users).of(rule)):
                yield literal

    def _rooms_of(self, timetable: Timetable, indices: Iterable[int]) -> list[Literal]:
        return [self._rooms[index][at.room] for index in indices if (at := timetable.placements[index])]

    def _teams_of(self, timetable: Timetable, indices: Iterable[int]) -> list[Literal]:
        lectures = ((self.problem.lectures[index], timetable.lecturers(index)) for index in indices)
        return [self._teams[one.row][one.teams.index(team)] for one, team in lectures if one.teams]

    def _forbid_pairs(
        self, timetable: Timetable, pair: Sequence[int], clash: Callable[[Held, Held], bool], given: list[Literal]
    ) -> None:
        """Every two times that clash, while the `given` choices stand."""
        first, second = (list(self._held(timetable, index)) for index in pair)
        self._spend(len(first) * len(second) // 4)
        for held, literal in first:
            allowed = [theirs for other, theirs in second if not clash(held, other)]
            if len(allowed) < len(second):
                self.model.add_bool_or([~literal, *(~one for one in given), *allowed])

    def _held(self, timetable: Timetable, index: int) -> Iterator[tuple[Held, Literal]]:
        problem, at = self.problem, timetable.placements[index]
        for time, literal in self._times[index].items():
            place = Placement.of(problem, problem.lectures[index], time, at and at.room)
            yield held_at(problem, problem.lectures[index], place), literal
