"""One FET constraint, with its fields read, and what it may turn into."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from xl_timetable.importers.fet.file import Activity, FetFile, flag, texts
from xl_timetable.model.rules import Kind, Role
from xl_timetable.model.week import Slot

_FORMER_NAMES = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "2ActivitiesConsecutive": "TwoActivitiesConsecutive",
    "2ActivitiesGrouped": "TwoActivitiesGrouped",
    "2ActivitiesOrdered": "TwoActivitiesOrdered",
    "ActivityPreferredTime": "ActivityPreferredStartingTime",
}
_HOUSEKEEPING = ("Weight_Percentage", "Active", "Permanently_Locked")


class Inexpressible(Exception):
    """Our rules cannot say this constraint exactly. The message says why."""

    def __init__(self, why: str = "No rule here says the same") -> None:
        super().__init__(why)


class Who(NamedTuple):
    """A teacher, students set or room by its FET name; with no name, all of that role."""

    role: Role
    name: str | None


class Tags(NamedTuple):
    first: str
    second: str


class Carried(NamedTuple):
    """A rule of ours, still in FET's names. It is a must unless it has a weight.

    `tag` is what it counts, `each` its "Separately for", and `label` the arrangement that it stands for.
    """

    kind: Kind
    about: Who | Sequence[Activity] | Tags
    weight: int | None
    limit: int | None = None
    slots: Collection[Slot] = ()
    rooms: Sequence[str] = ()
    tag: str = ""
    leeway: int | None = None
    each: str = ""
    label: str = ""


def weight_of(percent: float) -> int | None:
    """FET lets a constraint go with probability 1 - percent/100. Each tenfold drop in that adds 10 to the weight."""
    return None if percent >= 100 else max(1, round(-10 * math.log10(1 - percent / 100)))


@cache
def spelt_out(tag: str) -> str:
    """Say "Min days between activities" for MinDaysBetweenActivities, and "Max gaps" for Max_Gaps."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", tag).capitalize()


class Constraint:
    """Reads fields on demand, and raises Inexpressible for one that is missing or names something unknown."""

    def __init__(self, element: Element, file: FetFile) -> None:
        self.element, self.file = element, file
        tag = element.tag.removeprefix("Constraint")
        self.type = _FORMER_NAMES.get(tag, tag)
        self.active = flag(element, "Active", True)
        try:
            percent = float(element.findtext("Weight_Percentage", "100"))
        except ValueError:
            percent = 100
        # A weight that cannot be read makes a must, so that nothing is weakened unnoticed.
        self.percent = percent if 0 <= percent <= 100 else 100
        self.weight = weight_of(self.percent)
        self._read = {*_HOUSEKEEPING, "Comments"}

    def check_all_is_read(self) -> None:
        """A later FET may add a field that changes what a constraint means."""
        for child in self.element:
            is_filled = len(child) or (child.text or "").strip() not in ("", "false", "-1")
            if is_filled and child.tag not in self._read and not child.tag.startswith("Number_of"):
                raise Inexpressible(f'Its field "{spelt_out(child.tag)}" is not known here')

    def flag(self, tag: str, default: bool = False) -> bool:
        self._read.add(tag)
        return flag(self.element, tag, default)

    def texts(self, tag: str) -> tuple[str, ...]:
        self._read.add(tag)
        return texts(self.element, tag)

    @property
    def title(self) -> str:
        return spelt_out(self.type)

    @property
    def details(self) -> str:
        """The fields as the file has them, for a reader who must keep the constraint by hand."""
        fields: dict[str, list[str]] = {}
        for child in self.element:
            value = " ".join(part.text or "" for part in child) if len(child) else child.text
            if value and value.strip() and child.tag not in _HOUSEKEEPING and not child.tag.startswith("Number_of"):
                fields.setdefault(child.tag, []).append(value)
        return "; ".join(f"{spelt_out(tag)}: {', '.join(values)}" for tag, values in fields.items())

    def text(self, *tags: str) -> str:
        """The first of these fields that is filled. FET's versions spell some fields differently."""
        self._read.update(tags)
        return next(filter(None, map(self.element.findtext, tags)), "")

    def number(self, tag: str) -> int:
        text = self.text(tag).strip()
        if not re.fullmatch("[0-9]{1,9}", text):
            raise Inexpressible(f"Its {spelt_out(tag).lower()} is not a whole number")
        return int(text)

    def day(self, label: str) -> int:
        return self.file.days[_known(label, self.file.days)]

    def hour(self, label: str) -> int:
        return self.file.hours[_known(label, self.file.hours)]

    def slots(self) -> set[Slot]:
        """Every list of times in FET has one child for each slot, which holds a day and an hour."""
        found = set()
        for child in self.element:
            if len(child):
                self._read.add(child.tag)
                fields = {part.tag.rpartition("_")[2]: part.text or "" for part in child}
                found.add(Slot(self.day(fields.get("Day", "")), self.hour(fields.get("Hour", ""))))
        return found

    def rooms(self) -> list[str]:
        names = (*self.texts("Room"), *self.texts("Preferred_Room"))
        return [_known(name, self.file.rooms) for name in names]

    def teacher(self) -> str:
        return _known(self.text("Teacher", "Teacher_Name"), self.file.teachers)

    def students(self) -> str:
        return _known(self.text("Students", "Students_Name"), self.file.sets)

    def listed(self, *paths: str) -> list[Activity]:
        """The activities named by Id. As in FET, the inactive and the deleted ones are passed over."""
        self._read.update(path.partition("/")[0] for path in paths or ("Activity_Id",))
        ids = [one.text or "" for path in paths or ("Activity_Id",) for one in self.element.findall(path)]
        try:
            numbers = dict.fromkeys(map(int, ids))
        except ValueError:
            raise Inexpressible("An activity Id is not a whole number") from None
        return [self.file.activities[number] for number in numbers if number in self.file.activities]

    def matching(self) -> list[Activity]:
        """The activities that pass each filled filter. A students set matches any set that shares a student."""
        found = list(self.file.activities.values())
        if subject := self.text("Subject", "Subject_Name"):
            found = [one for one in found if one.subject == subject]
        if tag := self.text("Activity_Tag", "Activity_Tag_Name"):
            found = [one for one in found if tag in one.tags]
        if self.text("Teacher", "Teacher_Name"):
            teacher = self.teacher()
            found = [one for one in found if teacher in one.teachers]
        if self.text("Students", "Students_Name"):
            classes = self.file.classes_of(self.students())
            found = [one for one in found if not classes.isdisjoint(one.classes)]
        if self.text("Duration").strip() not in ("", "-1"):
            duration = self.number("Duration")
            found = [one for one in found if one.duration == duration]
        if self.text("Component_Number"):
            component = self.number("Component_Number")
            found = [one for one in found if one.component == component]
        return found


def _known(name: str, names: Collection[str]) -> str:
    if name not in names:
        raise Inexpressible(f'It names "{name}", which the file does not define')
    return name
