"""Rules on a person's way between buildings. A lecture with no room, or in a room with no Building, is passed over."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from xl_timetable.model.rules.people import Day, PersonRule
from xl_timetable.model.rules.rule import Example


def _changes(day: Day) -> Iterator[int]:
    """The periods that each change of building has."""
    visits = sorted((held.start, held.end, held.building) for held in day.lectures if held.building)
    for at, (start, _, building) in enumerate(visits[1:], 1):
        if building != visits[at - 1][2]:
            yield start - max(end for _, end, _ in visits[:at])


class BuildingRule(PersonRule):
    needs = ("limit",)
    narrowed_by = ("among",)
    heeds_rooms = True
    one_unit = "A change too many"
    unit, limit_unit = "change", "change"


class MostBuildingChangesADay(BuildingRule):
    """At most Number changes of building on any day."""

    label = "Most building changes a day"
    example = Example("All classes", 1)
    breach = "{subject} has {amount} of building over the limit of {limit} a day"

    def amount(self, days: Sequence[Day]) -> int:
        return sum(max(0, len(list(_changes(day))) - self.limit) for day in days)


class MostBuildingChangesAWeek(BuildingRule):
    """At most Number changes of building in the week. Going home does not count."""

    label = "Most building changes a week"
    example = Example("All lecturers", 2)
    breach = "{subject} has {amount} of building over the limit of {limit} a week"

    def amount(self, days: Sequence[Day]) -> int:
        return max(0, sum(len(list(_changes(day))) for day in days) - self.limit)


class PeriodsToChangeBuilding(BuildingRule):
    """At least Number periods lie between two lectures in different buildings, closed ones included."""

    label = "Periods to change building"
    example = Example("Everyone", 1)
    one_unit = "A hurried change"
    breach, limit_unit = "{subject} has {amount} of building with less than {limit} to cross", "period"
    is_a_floor = True

    def amount(self, days: Sequence[Day]) -> int:
        return sum(max(0, periods) < self.limit for day in days for periods in _changes(day))
