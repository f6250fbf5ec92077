"""What is to be timetabled."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from xl_timetable.model.findings import Cell
from xl_timetable.model.phrases import listed
from xl_timetable.model.questions import Question
from xl_timetable.model.rules import Ground, Resource, Role, Rule
from xl_timetable.model.rules.people import Unavailable
from xl_timetable.model.rules.placement import EnoughSeats, InRooms, StartsAt
from xl_timetable.model.students import Enrolments
from xl_timetable.model.term import Term
from xl_timetable.model.time import EVEN_WEEKS, EVERY_WEEK, ODD_WEEKS, Offer, Time
from xl_timetable.model.week import Slot, Week

_RULES_WITHOUT_A_WEEK = {StartsAt, InRooms}
_NUMBERED_PERIODS = Week(("",), ("",))
_ENDLESS = {EVERY_WEEK, ODD_WEEKS, EVEN_WEEKS}


@dataclass(frozen=True)
class Lecture:
    """One meeting. A course that meets three times a week is three equal lectures, or one with a pattern of three days.

    `classes` holds classes only, and `audience` the groups and classes as the user wrote them. The lecture takes
    one of `rooms`, each disliked by its `room_weights`, or needs no room if there are none. A lecture from A or B has
    no `course`.

    It takes one of its sets of `weeks`, and lasts `minutes` if those are given. With `offers`, it takes one of those
    times instead. In both cases `length` is the fewest periods that it can touch. With `teams`, the solver chooses one
    for the whole row, and `lecturers` are only those who are in every team. Courses of one `option` may overlap for a
    class.
    """

    lecturers: tuple[str, ...]
    classes: tuple[str, ...]
    length: int = 1
    course: str = ""
    audience: tuple[str, ...] = ()
    rooms: tuple[str, ...] = ()
    students: int = 0
    ref: str = ""
    source: Cell | None = None
    weeks: tuple[int, ...] = (EVERY_WEEK,)
    minutes: int = 0
    offers: tuple[Offer, ...] = ()
    teams: tuple[tuple[str, ...], ...] = ()
    option: str = ""
    room_weights: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if self.length < 1:
            raise ValueError("A lecture lasts at least one period.")
        if any(len(set(names)) < len(names) for names in (self.lecturers, self.classes, self.rooms)):
            raise ValueError("A lecture names each lecturer, class and room once.")
        if not self.audience:
            object.__setattr__(self, "audience", self.classes)

    @cached_property
    def people(self) -> tuple[Resource, ...]:
        """Those who are there whatever is chosen."""
        return self.people_with(self.lecturers)

    def people_with(self, lecturers: tuple[str, ...]) -> tuple[Resource, ...]:
        return (
            *(Resource(Role.LECTURER, name) for name in lecturers),
            *(Resource(Role.CLASS, name) for name in self.classes),
        )

    @property
    def has_own_times(self) -> bool:
        """Whether a day and a period do not say when it meets."""
        return bool(self.minutes or self.offers or self.weeks != (EVERY_WEEK,))

    @property
    def row(self) -> tuple[object, ...]:
        """The same for the lectures that must have the same team."""
        return self.source, self.course, self.ref, self.classes, self.teams

    def is_alternative_to(self, other: Lecture) -> bool:
        """Whether no student of a class takes both."""
        return bool(self.option) and self.option == other.option and self.course != other.course

    def room_weight(self, room: str | None) -> int:
        return self.room_weights[self.rooms.index(room)] if self.room_weights and room in self.rooms else 0

    @property
    def title(self) -> str:
        """How a message names it: "Optics (Dr Okafor with Physics 1)"."""
        staff = " or ".join(map(listed, self.teams)) or listed(self.lecturers)
        who = " with ".join(filter(None, (staff, listed(self.audience)))) or (self.offers and self.ref) or ""
        if self.course:
            return f"{self.course} ({who})" if who else self.course
        return who or "a lecture"


@dataclass(frozen=True)
class Room:
    """A room, or with `parts` several that are used at once. With no `seats`, it holds any audience."""

    name: str
    seats: int | None = None
    type: str = ""
    source: Cell | None = None
    building: str = ""
    parts: tuple[str, ...] = ()

    @property
    def spaces(self) -> tuple[str, ...]:
        return self.parts or (self.name,)

    def seats_short(self, students: int) -> int:
        return 0 if self.seats is None else max(0, students - self.seats)


@dataclass(frozen=True)
class Travel:
    """Minutes between two rooms, or else between their buildings. Each pair is there in both orders."""

    rooms: Mapping[tuple[str, str], int] = field(default_factory=dict)
    buildings: Mapping[tuple[str, str], int] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.rooms or self.buildings)

    def between(self, one: Room, other: Room) -> int:
        if one.name == other.name:
            return 0
        return self.rooms.get((one.name, other.name), self.buildings.get((one.building, other.building), 0))


@dataclass(frozen=True)
class Omission:
    """A constraint of an imported file that our rules cannot say. Every result repeats it."""

    description: str
    must: bool
    source: Cell | None = None


@dataclass(frozen=True)
class Problem:
    """Lectures, those who take part, and the rules.

    With a `week` the job is to fit it. Without one the job is the fewest periods, all on day 0, and the only rules
    are the musts that lock a lecture. `groups` maps each group to its classes, nested groups spelt out.
    `term_weeks` is the term's length and `term` has its dates, where they are known.
    """

    lectures: tuple[Lecture, ...]
    lecturers: tuple[str, ...]
    classes: tuple[str, ...]
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    rooms: tuple[Room, ...] = ()
    week: Week | None = None
    rules: tuple[Rule, ...] = ()
    omissions: tuple[Omission, ...] = ()
    questions: tuple[Question, ...] = ()
    travel: Travel = field(default_factory=Travel)
    enrolments: Enrolments = field(default_factory=Enrolments)
    term_weeks: int = field(default=0, compare=False)
    term: Term | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        lecturers, classes = set(self.lecturers), set(self.classes)
        for lecture in self.lectures:
            known = lecturers.issuperset(lecture.lecturers) and classes.issuperset(lecture.classes)
            known = known and all(map(lecturers.issuperset, lecture.teams))
            if not known or any(room not in self.room_named for room in lecture.rooms):
                raise ValueError(f"{lecture.title} names a lecturer, class or room that the problem lacks.")
        for rule in self.rules:
            if any(not 0 <= index < len(self.lectures) for index in (*rule.lectures, *(rule.among or ()))):
                raise ValueError(f"'{rule.label}' names a lecture that the problem lacks.")
            if any(room not in self.room_named for room in rule.rooms):
                raise ValueError(f"'{rule.label}' names a room that the problem lacks.")
            if self.week is None and not (rule.must and rule.kind in _RULES_WITHOUT_A_WEEK):
                raise ValueError(f"'{rule.label}' needs a week.")

    @cached_property
    def is_term(self) -> bool:
        """Whether it is more than one repeating week of whole periods, with given lecturers and single rooms."""
        lectures = any(one.has_own_times or one.teams or one.option or one.room_weights for one in self.lectures)
        rooms = bool(self.travel) or any(room.parts for room in self.rooms)
        return lectures or rooms or bool(self.enrolments.students) or any(rule.needs_a_term for rule in self.rules)

    @property
    def has_wishes(self) -> bool:
        lectures = {id(one): one for one in self.lectures}.values()
        dislikes = (any(one.room_weights) or any(offer.weight for offer in one.offers) for one in lectures)
        return not all(rule.must for rule in self.rules) or any(dislikes)

    def with_weights_times(self, factor: int) -> Problem:
        rules = tuple(replace(rule, weight=rule.weight * factor) if rule.weight else rule for rule in self.rules)
        heavier = {
            id(one): replace(
                one,
                offers=tuple(offer._replace(weight=offer.weight * factor) for offer in one.offers),
                room_weights=tuple(weight * factor for weight in one.room_weights),
            )
            for one in self.lectures
            if one.offers or one.room_weights
        }
        return replace(self, rules=rules, lectures=tuple(heavier.get(id(one), one) for one in self.lectures))

    @cached_property
    def weeks(self) -> int:
        """With no term's length, as far as the last week that is named, and two at least, for odd and even."""
        return self.term_weeks or max([2, *(one.bit_length() for one in self.sets_of_weeks - _ENDLESS)])

    @cached_property
    def sets_of_weeks(self) -> set[int]:
        distinct = {id(one): one for one in self.lectures}.values() if self.is_term else ()
        found = {weeks for one in distinct for weeks in (*one.weeks, *(offer.time.weeks for offer in one.offers))}
        return found | {time.weeks for rule in self.rules for time in rule.times}

    @cached_property
    def ground(self) -> Ground:
        return Ground(self.week or _NUMBERED_PERIODS, self.weeks, self.minutes_between)

    def minutes_between(self, one: str | None, other: str | None) -> int:
        named = self.room_named
        if not self.travel or one == other or one not in named or other not in named:
            return 0
        return max(self.travel.between(named[a], named[b]) for a in named[one].spaces for b in named[other].spaces)

    def offers(self, lecture: Lecture) -> Sequence[Offer]:
        """Every time that the week has for a lecture. One of `minutes` may start half way through a period too."""
        week = self.ground.week
        key = lecture.length, lecture.minutes, lecture.weeks, lecture.offers
        if key not in self._offers:
            if lecture.offers:
                found = list(lecture.offers)
            else:
                times = [week.time_of(slot, 1 if lecture.minutes else lecture.length) for slot in week.slots]
                if lecture.minutes:
                    starts = ((one.days, at) for one in times for at in (one.start, (one.start + one.end) // 2))
                    times = [Time(days, start, start + lecture.minutes) for days, start in starts]
                found = [Offer(time._replace(weeks=weeks)) for time in times for weeks in lecture.weeks]
            self._offers[key] = [offer for offer in found if week.holds(offer.time)]
        return self._offers[key]

    @cached_property
    def _offers(self) -> dict[object, list[Offer]]:
        return {}

    @cached_property
    def room_named(self) -> dict[str, Room]:
        return {room.name: room for room in self.rooms}

    @cached_property
    def lectures_of(self) -> dict[Resource, list[int]]:
        """The lectures that every lecturer and class is sure to have."""
        found: dict[Resource, list[int]] = {Resource(Role.LECTURER, name): [] for name in self.lecturers}
        found |= {Resource(Role.CLASS, name): [] for name in self.classes}
        for index, lecture in enumerate(self.lectures):
            for person in lecture.people:
                found[person].append(index)
        return found

    def may_have(self, person: Resource) -> Sequence[int]:
        """Those lectures, and the ones for which the person may be chosen."""
        sure = self.lectures_of.get(person, [])
        return sorted([*sure, *self._may_teach[person]]) if person in self._may_teach else sure

    @cached_property
    def _may_teach(self) -> dict[Resource, list[int]]:
        found: dict[Resource, list[int]] = {}
        for index, lecture in enumerate(self.lectures):
            for name in {name for team in lecture.teams for name in team}.difference(lecture.lecturers):
                found.setdefault(Resource(Role.LECTURER, name), []).append(index)
        return found

    def load(self, person: Resource) -> int:
        """How many periods a week a lecturer or class is busy."""
        return sum(self.lectures[index].length for index in self.lectures_of.get(person, ()))

    @cached_property
    def unavailable(self) -> dict[Resource, set[Slot]]:
        """The periods that a must keeps free, for those who have any."""
        return self._kept_free(lambda rule: rule.must)

    @cached_property
    def off_duty(self) -> dict[Resource, set[Slot]]:
        """The periods that do not count as someone's gaps."""
        return self._kept_free(lambda rule: rule.must or rule.is_bent)

    def _kept_free(self, counts: Callable[[Rule], bool]) -> dict[Resource, set[Slot]]:
        found: dict[Resource, set[Slot]] = {}
        for rule in self.rules:
            if rule.kind is Unavailable and counts(rule):
                for resource in rule.resources:
                    found.setdefault(resource, set()).update(rule.slots)
        return found

    @cached_property
    def may_overflow(self) -> frozenset[int]:
        """The lectures for which seats are only a preference. For all others, enough seats is a must."""
        wishes = (rule for rule in self.rules if rule.kind is EnoughSeats and not rule.must)
        return frozenset(index for rule in wishes for index in rule.lectures)

    def when(self, slot: Slot) -> str:
        """How a message names a slot: "Mon 9:00", or "period 7" without a week."""
        return self.week.label(slot) if self.week else f"period {slot.period + 1}"
