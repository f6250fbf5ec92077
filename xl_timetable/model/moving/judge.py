"""What the checker would say after a few lectures have moved, found by measuring only what they touch."""

from __future__ import annotations

import copy
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from xl_timetable.model.breaches import Breach, Breaches
from xl_timetable.model.checker import cannot_hold_both
from xl_timetable.model.phrases import listed
from xl_timetable.model.rules import Family, Held, Kind, Resource, Role, Rule
from xl_timetable.model.timetable import Placement, Timetable, held_at

# New places, by lecture. None lifts a lecture out.
Changes = Mapping[int, Placement | None]


class Broken(NamedTuple):
    """`rule` is narrowed to the person, lecture or pair that breaks it."""

    rule: Rule
    breach: Breach


class Judge:
    """Rules are known by their family alone. `work` counts what has been measured, so that a search can be bounded."""

    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.problem = timetable, timetable.problem
        self.work = 0
        self._held = {index: held for index in range(len(timetable.placements)) if (held := timetable.held(index))}
        self._as_it_is = Breaches(self.problem, self._held, timetable.users)
        self._naming: dict[int | Resource | None, list[Rule]] = defaultdict(list)
        for rule in self.problem.rules:
            for target in rule.resources if rule.family is Family.PERSON else rule.targets or (None,):
                self._naming[target].append(rule)
        self._during: dict[tuple[int, int], set[int]] = defaultdict(set)
        for index, held in self._held.items():
            for spell in self._spells(held):
                self._during[spell].add(index)
        self._sharing: dict[object, set[int]] = {}
        self._before: dict[int, list[Breach]] = {}
        self._allowed: dict[tuple[int, ...], int] = {}
        self._pairs: dict[tuple[int, int, int], Rule] = {}
        self.held_at = cache(self._held_at)
        self._people = cache(self._people_of)
        self._spaces = cache(self._spaces_of)
        self._parts = cache(self._parts_of)
        self._around = cache(self._placed_around)
        self._classmates = cache(self._classmates_of)

    def without(self, index: int) -> Judge:
        """For asking about that lecture alone: what is broken is measured against the timetable without it."""
        judge = copy.copy(self)
        judge._as_it_is, judge._before, judge._allowed = self._breaches({index: None}), {}, {}
        return judge

    def clashes(self, index: int, at: Placement, changes: Changes, *, of_room: bool = False) -> dict[int, Resource]:
        """The lectures that it would clash with, each with who cannot have both. `of_room` asks about its room."""
        self.work += 1
        found = {other: who for other, who in self._around(index, at, of_room) if other not in changes}
        for other, there in changes.items():
            if there and other != index and (who := self._clash(index, at, other, there, of_room)):
                found[other] = who
        return found

    def broken(
        self, changes: Changes, suspect: Rule | None = None, latest: int | None = None, unless: Kind | None = None
    ) -> Broken | None:
        """A must that the changes break, or break by more. The `suspect` is tried first.

        With `latest`, the other changes are known to break none by themselves. One kind, `unless`, may be passed over.
        """
        after = self._breaches(changes)

        def musts() -> Iterator[Rule]:
            yield from [suspect] if suspect else ()
            news = changes if latest is None else {latest: changes[latest]}
            yield from (
                rule for rule in self._touched(news) if rule.must and rule is not suspect and rule.kind is not unless
            )

        self.work += 2
        for rule in musts():
            self.work += _work_of(rule)
            if (breaches := list(after.of(rule))) and _amount(breaches) > self._tolerated(rule, changes):
                return Broken(rule, breaches[0])
        return None

    def broken_alone(self, index: int, at: Placement, unless: Kind | None = None) -> Broken | None:
        """A must that the lecture breaks there, wherever the others are."""
        resources = self._resources(index, at)
        alone = Breaches(self.problem, {index: self.held_at(index, at)}, dict.fromkeys(resources, (index,)))
        musts = (
            rule
            for target in (index, *resources)
            for rule in self._parts(target)
            if rule.must and rule.kind is not unless
        )
        return next((Broken(rule, one) for rule in musts if not rule.mended_by_more for one in alone.of(rule)), None)

    def still_broken(self, changes: Changes) -> Broken | None:
        """A must of the moved lectures or their people that was broken already, and stays so."""
        after = self._breaches(changes)
        musts = (rule for rule in self._touched(changes) if rule.must and self._breaches_before(rule))
        return next((Broken(rule, breach) for rule in musts for breach in after.of(rule)), None)

    def cost(self, changes: Changes) -> int:
        """By how much the weight of the unmet wishes changes."""
        after, weeks, total = self._breaches(changes), self.problem.weeks, 0
        for rule in (rule for rule in self._touched(changes) if not rule.must):
            self.work += _work_of(rule)
            if rule.family is Family.STUDENTS:
                total += rule.cost(self._student_clashes(changes), weeks)
            else:
                total += sum(rule.cost(breach.amount, weeks) for breach in after.of(rule))
                total -= sum(rule.cost(breach.amount, weeks) for breach in self._breaches_before(rule))
        placements = self.timetable.placements
        return total + sum(self._dislike(one, at) - self._dislike(one, placements[one]) for one, at in changes.items())

    def complaint(self, broken: Broken) -> str:
        rule, (amount, lectures, who) = broken
        titles = dict.fromkeys(self.problem.lectures[index].title for index in lectures)
        return rule.complaint(who.name if who else listed(titles, most=3), int(amount))

    def _tolerated(self, rule: Rule, changes: Changes) -> int:
        """What was wrong already is no bar, unless it is the moved lectures themselves that make it wrong."""
        before = _amount(self._breaches_before(rule))
        if not before or rule.mended_by_more:
            return before
        if (key := (id(rule), *changes)) not in self._allowed:
            self._allowed[key] = min(before, _amount(self._breaches(dict.fromkeys(changes)).of(rule)))
        return self._allowed[key]

    def _breaches_before(self, rule: Rule) -> list[Breach]:
        if id(rule) not in self._before:
            self._before[id(rule)] = list(self._as_it_is.of(rule))
        return self._before[id(rule)]

    def _breaches(self, changes: Changes) -> Breaches:
        held, users = dict(self._held), self.timetable.users
        altered: dict[Resource, list[int]] = {}
        for index, at in changes.items():
            if at:
                held[index] = self.held_at(index, at)
            else:
                held.pop(index, None)
            old, new = set(self._resources(index, self.timetable.placements[index])), set(self._resources(index, at))
            for who in old ^ new:
                others = [one for one in altered.get(who, users.get(who, ())) if one != index]
                altered[who] = sorted([*others, index]) if who in new else others
        return Breaches(self.problem, held, users | altered if altered else users)

    def _touched(self, changes: Changes) -> Iterable[Rule]:
        targets: dict[int | Resource | None, None] = dict.fromkeys([*changes, None])
        for index, at in changes.items():
            lecture = self.problem.lectures[index]
            # Placing it also settles the week of those who were not chosen for it.
            candidates = (who for team in lecture.teams for who in self._people(index, team))
            was = self._resources(index, self.timetable.placements[index])
            targets |= dict.fromkeys((*self._resources(index, at), *was, *candidates))
        return {id(rule): rule for target in targets for rule in self._parts(target)}.values()

    def _parts_of(self, target: int | Resource | None) -> list[Rule]:
        """The rules that name it, each cut down to the part that it can change."""
        return [part for rule in self._naming.get(target, ()) for part in self._narrowed(rule, target)]

    def _narrowed(self, rule: Rule, target: int | Resource | None) -> Iterator[Rule]:
        if isinstance(target, Resource) and rule.family is Family.PERSON:
            yield replace(rule, resources=(target,)) if len(rule.resources) > 1 else rule
        elif isinstance(target, Resource) and rule.family is Family.PLACEMENT:
            yield replace(rule, lectures=(), resources=(target,))
        elif isinstance(target, int) and rule.family is Family.PLACEMENT:
            yield replace(rule, lectures=(target,), resources=())
        elif isinstance(target, int) and rule.family in (Family.PAIRS, Family.CHAIN):
            place = rule.lectures.index(target)
            before, after = rule.lectures[:place], rule.lectures[place + 1 :]
            if rule.family is Family.CHAIN:
                before, after = before[-1:], after[:1]
            for pair in (*((one, target) for one in before), *((target, one) for one in after)):
                yield self._pairs.setdefault((id(rule), *pair), replace(rule, lectures=pair))
        else:
            yield rule

    def _placed_around(self, index: int, at: Placement, of_room: bool) -> list[tuple[int, Resource]]:
        mine = self._spaces(at.room) if of_room else self._people(index, at.lecturers)
        if (key := at.room if of_room else (index, at.lecturers)) not in self._sharing:
            self._sharing[key] = {other for who in mine for other in self.timetable.users.get(who, ())}
        spells = self._spells(self.held_at(index, at))
        near = {other for spell in spells for other in self._during[spell] & self._sharing[key]}
        others = ((one, self.timetable.placements[one]) for one in sorted(near) if one != index)
        return [(one, who) for one, there in others if there and (who := self._clash(index, at, one, there, of_room))]

    def _clash(self, index: int, at: Placement, other: int, there: Placement, of_room: bool) -> Resource | None:
        mine, theirs = self.held_at(index, at), self.held_at(other, there)
        is_term = self.problem.is_term
        if not (
            mine.time.days & theirs.time.days and (is_term or (mine.start < theirs.end and theirs.start < mine.end))
        ):
            return None
        own = self._spaces(at.room) if of_room else self._people(index, at.lecturers)
        others = self._spaces(there.room) if of_room else self._people(other, there.lecturers)
        shared = (who for who in own if who in others)
        return next(
            (who for who in shared if not is_term or cannot_hold_both(self.timetable, who, index, other, mine, theirs)),
            None,
        )

    def _spells(self, held: Held) -> Iterable[tuple[int, int]]:
        """Lectures that clash share one of these: a period, or in a term, with its minutes and travel, a day."""
        return [(day, 0) for day in held.days] if self.problem.is_term else held.slots

    def _held_at(self, index: int, at: Placement) -> Held:
        return held_at(self.problem, self.problem.lectures[index], at)

    def _resources(self, index: int, at: Placement | None) -> tuple[Resource, ...]:
        return *self._people(index, at.lecturers if at else None), *self._spaces(at.room if at else None)

    def _people_of(self, index: int, team: tuple[str, ...] | None) -> dict[Resource, None]:
        lecture = self.problem.lectures[index]
        return dict.fromkeys((*lecture.people_with(team or ()), *lecture.people) if team else lecture.people)

    def _spaces_of(self, room: str | None) -> dict[Resource, None]:
        known = self.problem.room_named.get(room or "")
        return dict.fromkeys(Resource(Role.ROOM, name) for name in (known.spaces if known else filter(None, [room])))

    def _dislike(self, index: int, at: Placement | None) -> int:
        lecture = self.problem.lectures[index]
        if at is None:
            return 0
        offers = self.problem.offers(lecture) if lecture.offers else ()
        return min((one.weight for one in offers if one.time == at.time), default=0) + lecture.room_weight(at.room)

    def _student_clashes(self, changes: Changes) -> int:
        """How many more there are."""
        can_attend, more = self.problem.ground.can_attend, 0
        after = {index: at and self.held_at(index, at) for index, at in changes.items()}
        for index in changes:
            self.work += len(self._classmates(index)) // 8
            for other, students in self._classmates(index).items():
                if other in changes and other < index:
                    continue
                was, theirs = self._held.get(index), self._held.get(other)
                for sign, one, two in ((-1, was, theirs), (1, after[index], after.get(other, theirs))):
                    if one and two and not can_attend(*((one, two) if index < other else (two, one))):
                        more += sign * students
        return more

    def _classmates_of(self, index: int) -> Counter[int]:
        """For each other lecture, how many students attend both."""
        enrolments = self.problem.enrolments
        own = {number for number, section in enumerate(enrolments.sections) if index in section.lectures}
        taken = (self.timetable.sections.get(name, ()) for name in enrolments.students)
        theirs = (enrolments.sections[number] for some in taken if not own.isdisjoint(some) for number in some)
        return Counter(other for section in theirs for other in section.lectures if other != index)


def _work_of(rule: Rule) -> int:
    return 4 if rule.family is Family.PERSON else 1


def _amount(breaches: Iterable[Breach]) -> int:
    return sum(breach.amount for breach in breaches)
