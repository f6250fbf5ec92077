"""What all rules have in common, and what they are measured on."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import ClassVar, NamedTuple

from xl_timetable.model.findings import Cell
from xl_timetable.model.phrases import counted, listed
from xl_timetable.model.time import Time, members
from xl_timetable.model.week import Slot, Week


class Role(StrEnum):
    LECTURER = "lecturer"
    CLASS = "class"
    ROOM = "room"


class Resource(NamedTuple):
    """Someone or something that holds one lecture at a time."""

    role: Role
    name: str


class Family(Enum):
    """What a rule is about. The engines treat the rules of one family alike."""

    PLACEMENT = auto()  # Where each of `lectures` may go.
    PAIRS = auto()  # Every two of `lectures`.
    CHAIN = auto()  # Each of `lectures` and the next in the list.
    SET = auto()  # `lectures` as a whole.
    PERSON = auto()  # The busy periods of each of `resources`.
    STUDENTS = auto()  # The enrolled students.


class Held(NamedTuple):
    """A placed lecture. On each of its days it touches the periods from `start` up to, but without, `end`."""

    start: int
    end: int
    time: Time
    room: str | None = None
    seats_short: int = 0
    building: str = ""

    @property
    def days(self) -> list[int]:
        return members(self.time.days)

    @property
    def slots(self) -> set[tuple[int, int]]:
        return {(day, period) for day in self.days for period in range(self.start, self.end)}


class Ground(NamedTuple):
    """The week, the number of weeks in the term, and the minutes from one room to another."""

    week: Week
    weeks: int
    travel: Callable[[str | None, str | None], int]

    def can_attend(self, one: Held, other: Held) -> bool:
        return not one.time.shares_a_date(other.time) or one.time.minutes_to(other.time) >= self.travel(
            one.room, other.room
        )


class Example(NamedTuple):
    """A row of Rules."""

    for_: str
    number: int | None = None
    minutes: int | None = None
    times: str = ""
    rooms: str = ""
    weight: int | None = None


Kind = type["Rule"]
# The kinds that the Rules table offers, in the order in which they are defined.
KINDS: list[Kind] = []


@dataclass(frozen=True)
class Rule:
    """One rule. With no `weight` it is a must; with one, each unit by which it is broken costs that much.

    Rules about people name `resources`. The others name `lectures`, by their index in the problem. `source` is the
    cell that asked for the rule; the standard preferences have none. One that `is_lock` stands for a Yes under Locked
    in Schedule. A rule on a person's week may count only the lectures `among` some, and only its `slots`; each person
    may then miss it by `leeway` units for nothing.

    Each kind is a subclass, which holds all that there is to say of it. Its docstring is its help, and its measure is
    written as plainly as possible: the engines have faster forms and share no code with it, so one checks the other.
    """

    lectures: tuple[int, ...] = ()
    resources: tuple[Resource, ...] = ()
    limit: int = 0
    slots: frozenset[Slot] = frozenset()
    rooms: tuple[str, ...] = ()
    weight: int | None = None
    source: Cell | None = None
    is_lock: bool = False
    minutes: int = 0
    times: tuple[Time, ...] = ()
    # A cost that is averaged over the weeks is rounded down to a multiple of this.
    step: int = 1
    among: frozenset[int] | None = None
    leeway: int = 0
    # It is a must that may give way, at its weight. As time off, it still makes no gaps.
    is_bent: bool = False

    label: ClassVar[str]
    # The engines' method or code for the kind has this name.
    name: ClassVar[str]
    family: ClassVar[Family]
    example: ClassVar[Example]
    # The fields that it needs beside its targets, and those of them that may be left blank.
    needs: ClassVar[tuple[str, ...]] = ()
    may_omit: ClassVar[tuple[str, ...]] = ()
    # The fields by which it may be narrowed or eased.
    narrowed_by: ClassVar[tuple[str, ...]] = ()
    # What a wish pays for, and the sentence for a breach with the nouns of its amount and its limit.
    one_unit: ClassVar[str]
    breach: ClassVar[str]
    unit: ClassVar[str] = ""
    limit_unit: ClassVar[str] = ""
    # A lecture that is left out may yet mend it, so a partial timetable is not blamed for it.
    mended_by_more: ClassVar[bool] = False
    # It speaks of minutes, weeks or travel, which a plain week of periods lacks.
    needs_a_term: ClassVar[bool] = False
    for_rooms_too: ClassVar[bool] = False
    # Which room a lecture has bears on it.
    heeds_rooms: ClassVar[bool] = False
    # The order of its lectures matters.
    is_ordered: ClassVar[bool] = False
    # A higher limit asks for more.
    is_a_floor: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        cls.name = re.sub(r"(?<=.)(?=[A-Z])", "_", cls.__name__).lower()
        if "example" in vars(cls):
            KINDS.append(cls)

    def __post_init__(self) -> None:
        about_people = self.family is Family.PERSON
        if self.lectures if about_people else self.resources and not self.for_rooms_too:
            raise ValueError(f"'{self.label}' is a rule about {'resources' if about_people else 'lectures'}.")
        if len(set(self.lectures)) < len(self.lectures) or len(set(self.resources)) < len(self.resources):
            raise ValueError("A rule names each lecture or resource once.")
        if not self.for_rooms_too and any(role is Role.ROOM for role, _ in self.resources):
            raise ValueError(f"'{self.label}' is a rule about lecturers and classes.")
        if self.limit < 0 or (self.weight is not None and self.weight < 1):
            raise ValueError("A rule's limit is at least 0, and its weight at least 1.")

    @property
    def kind(self) -> Kind:
        return type(self)

    @property
    def targets(self) -> tuple[int | Resource, ...]:
        return *self.lectures, *self.resources

    @property
    def must(self) -> bool:
        return self.weight is None

    @property
    def counts_only_its_times(self) -> bool:
        return bool(self.slots) and "slots" in self.narrowed_by

    @property
    def is_plain(self) -> bool:
        """Whether it is neither narrowed nor eased."""
        return self.among is None and not self.leeway and not self.counts_only_its_times

    def counted(self, lectures: Sequence[int]) -> Sequence[int]:
        """Those of a person's lectures that it counts."""
        return lectures if self.among is None else [index for index in lectures if index in self.among]

    @classmethod
    def help(cls) -> str:
        return " ".join((cls.__doc__ or "").split())

    def cost(self, amount: int, weeks: int) -> int:
        return amount * (self.weight or 0)

    def complaint(self, subject: str, amount: int) -> str:
        """Say that `subject`, a person or some lectures, breaks the rule by `amount`, and where the rule stands."""
        limit = counted(self.limit, self.limit_unit)
        said = self._sentence().format(
            subject=subject, amount=counted(amount, self.unit), limit=limit, rooms=listed(self.rooms)
        )
        if self.among is not None or self.counts_only_its_times:
            said += f", counting only the {'times' if self.among is None else 'lectures'} that the rule names"
        return f"{said} (see {self.source})." if self.source else f"{said}."

    def _sentence(self) -> str:
        return self.breach
