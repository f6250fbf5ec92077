"""Every constraint of a FET file, either carried as our rules or listed as left out."""

from __future__ import annotations

from typing import NamedTuple
from xml.etree.ElementTree import Element

from xl_timetable.importers.fet import activity_rules, person_rules, room_rules
from xl_timetable.importers.fet.constraint import Carried, Constraint, Inexpressible, Tags, Who
from xl_timetable.importers.fet.file import FetFile
from xl_timetable.importers.imported import MOST_CHARACTERS_A_CELL
from xl_timetable.model.phrases import listed
from xl_timetable.model.rules import Family
from xl_timetable.model.week import Slot

_ALWAYS_KEPT = ("BasicCompulsoryTime", "BasicCompulsorySpace")
MOST_REFS_A_CELL = MOST_CHARACTERS_A_CELL // len("ref: 1234567890; ")


class LeftOut(NamedTuple):
    """A row of NotCarried."""

    what: str
    must: bool
    details: str


def is_divisible(rule: Carried) -> bool:
    """Whether it says the same of each of its activities alone."""
    return rule.kind.family is Family.PLACEMENT or bool(rule.label)


class Translation:
    """`rules` pairs each rule with a note of its origin. `musts` holds the constraints that we keep as musts."""

    def __init__(self, file: FetFile) -> None:
        self.file = file
        self.closed: set[Slot] = set()
        self.rules: list[tuple[Carried, str]] = []
        self.musts: set[Element] = set()
        self.left_out: list[LeftOut] = []
        self.choices = room_rules.RoomChoices(file)
        for element in file.constraints:
            self._account_for(Constraint(element, file))
        self.rooms, wishes = self.choices.resolve()
        self.rules += [(wish, "Preferred or home rooms") for wish in wishes]
        self._list_the_rest()
        self.left_out.sort(key=lambda row: not row.must)

    def _account_for(self, constraint: Constraint) -> None:
        if not constraint.active:
            self._leave_out(constraint, "Switched off in FET", must=False)
            return
        try:
            rules = self._translate(constraint)
        except Inexpressible as why:
            must = constraint.weight is None or activity_rules.consecutive_if_same_day(constraint)
            self._leave_out(constraint, str(why), must=must)
            return
        if constraint.weight is None or any(rule.weight is None for rule in rules):
            self.musts.add(constraint.element)
        if constraint.percent == 0:
            rules = [rule for rule in rules if rule.weight is None]
            self._leave_out(constraint, "A weight of 0% asks for nothing", must=False)
        if activity_rules.loses_limit_of_two_a_day(constraint):
            self._leave_out(constraint, "Only FET's side effect is left out: never three on one day", must=False)
        comment = constraint.text("Comments").strip()
        note = f"{constraint.title}: {comment}" if comment else constraint.title
        self.rules += [(rule, note) for rule in rules]

    def _translate(self, constraint: Constraint) -> list[Carried]:
        if constraint.type in _ALWAYS_KEPT:
            return []
        if constraint.type in room_rules.TYPES:
            self.choices.add(constraint)
            return []
        if constraint.type == "BreakTimes":
            if constraint.weight is not None:
                raise Inexpressible("FET itself takes a break only at 100%")
            self.closed |= constraint.slots()
            return []
        rules = list(activity_rules.TRANSLATORS.get(constraint.type, person_rules.translate)(constraint))
        constraint.check_all_is_read()
        if any(not is_divisible(rule) and len(rule.about) > MOST_REFS_A_CELL for rule in rules):
            raise Inexpressible("It relates more activities than a cell can list")
        return rules

    def _leave_out(self, constraint: Constraint, why: str, *, must: bool) -> None:
        weight = "" if constraint.weight is None else f" ({constraint.percent:g}%)"
        self.left_out.append(LeftOut(constraint.title + weight, must, f"{why}. {constraint.details}".strip()))

    def _list_the_rest(self) -> None:
        """What FET keeps outside its lists of constraints."""
        for activity in self.file.inactive.values():
            who = listed((*activity.teachers, *activity.sets))
            details = f"Switched off in FET. Activity id: {activity.id}; {activity.subject}; {who}"
            self.left_out.append(LeftOut("Inactive activity", False, details))
        on_rooms = (rule.about for rule, _ in self.rules if rule.kind.heeds_rooms and rule.weight is None)
        virtual = self.choices.virtual
        for about in on_rooms if virtual else ():
            if not isinstance(about, Who | Tags) and (ids := [one.id for one in about if one.id in virtual]):
                details = f"A rule on rooms is kept by the first real room alone. Activity id: {listed(map(str, ids))}"
                self.left_out.append(LeftOut("Virtual room", True, details))
        if self.file.block_planning:
            details = "FET's days stand for teachers here, so a class or a room may use each hour on one day only."
            self.left_out.append(LeftOut("Block planning mode", True, details))
        if teachers := self.file.restricted_teachers:
            details = f"Limits on teaching in both halves of a real day. Teachers: {', '.join(teachers)}"
            self.left_out.append(LeftOut("Mornings and afternoons behaviour", True, details))
