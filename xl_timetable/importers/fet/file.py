"""A FET file as plain values, in FET's own terms and names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element

from xl_timetable.limits import MOST_DAYS, MOST_PERIODS_A_DAY
from xl_timetable.model.errors import FileError

_NEWEST_VERSION = 7
# FET 5 had separate editions for weeks of half days. FET 6 tells them by the version's suffix.
_HALF_DAY_EDITION = re.compile(r"5\.[\d.]+-(morocco|algeria|ma)(?![a-z])", re.IGNORECASE)


class Activity(NamedTuple):
    id: int
    subject: str
    tags: tuple[str, ...]
    teachers: tuple[str, ...]
    sets: tuple[str, ...]
    classes: frozenset[str]
    duration: int
    students: int
    component: int

    def clashes_with(self, other: Activity) -> bool:
        return not (self.classes.isdisjoint(other.classes) and set(self.teachers).isdisjoint(other.teachers))


class FetRoom(NamedTuple):
    """A virtual room stands for one real room from each of its `sets`, all at once."""

    capacity: int | None
    building: str
    sets: tuple[tuple[str, ...], ...]


@dataclass
class StudentsSet:
    """A year, group or subgroup. One name under several parents is one set."""

    students: int
    parts: dict[str, None]


def flag(element: Element, tag: str, default: bool) -> bool:
    text = element.findtext(tag)
    return default if text is None else text.strip().lower() in ("true", "yes", "1")


def texts(element: Element, tag: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(child.text or "" for child in element.findall(tag)))


class FetFile:
    """The week, people, rooms and activities of a file. `activities` holds the active ones, by Id."""

    def __init__(self, root: Element, name: str) -> None:
        self.root, self.name = root, name
        version = root.get("version", "")
        if root.tag.lower() != "fet":
            raise FileError(f"{name} is not a FET data file. Choose the .fet file that FET itself opens.")
        if (major := re.match(r"\d{1,4}", version)) and not 5 <= int(major[0]) <= _NEWEST_VERSION:
            raise FileError(f"{name} was saved by FET {version}. Only files of FET 5 to 7 can be imported.")
        self._shows_long_names = bool(major and int(major[0]) >= 7)
        edition = _HALF_DAY_EDITION.match(version)
        self.old_edition = edition[1].lower() if edition else ""
        self.half_days = bool(edition) or root.findtext("Mode") == "Mornings_Afternoons"
        self.block_planning = "-bp" in version or root.findtext("Mode") == "Block_Planning"
        self.days = self._labels("Days_List", "days", MOST_DAYS)
        self.hours = self._labels("Hours_List", "hours a day", MOST_PERIODS_A_DAY)
        self.teachers = {one.findtext("Name", ""): one for one in root.iterfind("Teachers_List/Teacher")}
        self.rooms = {one.findtext("Name", ""): self._room(one) for one in root.iterfind("Rooms_List/Room")}
        self.sets: dict[str, StudentsSet] = {}
        self._read_sets(root.iterfind("Students_List/Year"), ("Group", "Subgroup"))
        self._classes: dict[str, frozenset[str]] = {}
        self.activities: dict[int, Activity] = {}
        self.inactive: dict[int, Activity] = {}
        for element in root.iterfind("Activities_List/Activity"):
            activity = self._activity(element)
            if activity.id in self.activities or activity.id in self.inactive:
                raise FileError(f"{name} has two activities with the Id {activity.id}.")
            (self.activities if flag(element, "Active", True) else self.inactive)[activity.id] = activity

    @property
    def constraints(self) -> list[Element]:
        return [*self.root.iterfind("Time_Constraints_List/*"), *self.root.iterfind("Space_Constraints_List/*")]

    @cached_property
    def tags(self) -> dict[str, None]:
        """Those that an active activity has."""
        return dict.fromkeys(tag for activity in self.activities.values() for tag in activity.tags)

    @cached_property
    def restricted_teachers(self) -> list[str]:
        """Those who may not teach in both halves of a day, or only on some days."""
        if not self.half_days or self.old_edition == "algeria":
            return []
        if self.old_edition == "morocco":
            return list(self.teachers)
        behaviours = {name: one.findtext("Mornings_Afternoons_Behavior") for name, one in self.teachers.items()}
        return [name for name, behaviour in behaviours.items() if behaviour not in (None, "Unrestricted")]

    def shown(self, names: Iterable[str], path: str) -> dict[str, str]:
        """What to call each: in a file of FET 7 its long name, if it has one, with the short where two share it."""
        named = self.root.iterfind(path) if self._shows_long_names else ()
        long = {one.findtext("Name", ""): (one.findtext("Long_Name") or "").strip() for one in named}
        wanted = {name: long.get(name) or name for name in names}
        uses = Counter(wanted.values())
        return {name: text if uses[text] == 1 or text == name else f"{text} ({name})" for name, text in wanted.items()}

    def classes_of(self, name: str, depth: int = 0) -> frozenset[str]:
        """The undivided sets inside a students set: those are our classes."""
        if name not in self._classes:
            if depth > 2:
                raise FileError(f'{self.name} uses the name "{name}" for students sets on different levels.')
            inner = [self.classes_of(part, depth + 1) for part in self.sets[name].parts]
            self._classes[name] = frozenset().union(*inner) if inner else frozenset([name])
        return self._classes[name]

    def _labels(self, tag: str, what: str, most: int) -> dict[str, int]:
        labels = [one.text or "" for one in self.root.iterfind(f"{tag}//Name")]
        if not 1 <= len(labels) <= most:
            raise FileError(f"{self.name} has {len(labels)} {what}. A week can have from 1 to {most}.")
        if len(set(labels)) < len(labels):
            raise FileError(f"{self.name} gives two of its {what} the same name. Rename one in FET.")
        return {label: number for number, label in enumerate(labels)}

    def _whole(self, element: Element, tag: str, default: int | None = None) -> int:
        text = (element.findtext(tag) or "").strip()
        if not text and default is not None:
            return default
        if not re.fullmatch("[0-9]{1,10}", text):
            which = element.findtext("Name") or element.findtext("Id") or ""
            raise FileError(f'{self.name}: {tag} of {element.tag} {which} is "{text}", not a whole number.')
        return int(text)

    def _room(self, element: Element) -> FetRoom:
        capacity = self._whole(element, "Capacity") if element.findtext("Capacity") else None
        sets = tuple(texts(one, "Real_Room") for one in element.iterfind("Set_of_Real_Rooms"))
        return FetRoom(capacity, element.findtext("Building", ""), (sets or ((),)) * flag(element, "Virtual", False))

    def _read_sets(self, elements: Iterable[Element], levels: tuple[str, ...]) -> None:
        for element in elements:
            size = self._whole(element, "Number_of_Students", 0)
            found = self.sets.setdefault(element.findtext("Name", ""), StudentsSet(size, {}))
            if levels:
                parts = element.findall(levels[0])
                found.parts |= dict.fromkeys(part.findtext("Name", "") for part in parts)
                self._read_sets(parts, levels[1:])

    def _activity(self, element: Element) -> Activity:
        number = self._whole(element, "Id")
        teachers = tuple(filter(None, texts(element, "Teacher")))
        sets = tuple(filter(None, texts(element, "Students")))
        for names, known in ((teachers, self.teachers), (sets, self.sets)):
            for name in names:
                if name not in known:
                    raise FileError(f'{self.name}: activity {number} names "{name}", which the file does not define.')
        first_of_split = self._whole(element, "Activity_Group_Id", 0)
        return Activity(
            id=number,
            subject=element.findtext("Subject", ""),
            tags=tuple(filter(None, texts(element, "Activity_Tag"))),
            teachers=teachers,
            sets=sets,
            classes=self.classes_of(sets[0]) if len(sets) == 1 else frozenset().union(*map(self.classes_of, sets)),
            duration=self._whole(element, "Duration"),
            students=self._whole(element, "Number_Of_Students", sum(self.sets[name].students for name in sets)),
            component=number - first_of_split + 1 if first_of_split else 1,
        )
