"""Rules between two lectures. Each pair that breaks one is a unit."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import ClassVar

from xl_timetable.model.rules.rule import Example, Family, Ground, Held, Rule
from xl_timetable.model.time import first_of


class PairRule(Rule):
    family = Family.PAIRS
    one_unit = "A pair"
    # It is between each name in For and those after it, and not among the lectures of one name.
    by_sides: ClassVar[bool] = False

    def pairs(self) -> Iterator[tuple[int, int]]:
        return combinations(self.lectures, 2) if self.family is Family.PAIRS else pairwise(self.lectures)

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        raise NotImplementedError


def _periods_between(one: Held, other: Held) -> int:
    """Negative where they touch the same period."""
    return max(one.start, other.start) - min(one.end, other.end)


def _touch(one: Held, other: Held) -> bool:
    return _periods_between(one, other) == 0 or one.time.minutes_to(other.time) == 0


def nested(one: int, other: int) -> bool:
    """Whether one set holds the other."""
    return one | other in (one, other)


class DaysApart(PairRule):
    """Any two of the lectures are at least Number days apart: 1 is different days. The week does not wrap round."""

    label = "Days apart"
    needs = ("limit",)
    example = Example("Each course", 1)
    breach, limit_unit = "The lectures of {subject} are not {limit} apart", "day"
    is_a_floor = True

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return all(abs(mine - theirs) >= self.limit for mine in one.days for theirs in other.days)


class PeriodsApart(PairRule):
    """Two of the lectures on one day have at least Number periods between them, closed ones included."""

    label = "Periods apart"
    needs = ("limit",)
    example = Example("Anatomy; Sport", 2)
    breach, limit_unit = "The lectures of {subject} do not have {limit} between them", "period"
    is_a_floor = True

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return not one.time.shares_a_date(other.time) or _periods_between(one, other) >= self.limit


class SameStart(PairRule):
    """The lectures start together, as options that students choose between do."""

    label = "Same start"
    example = Example("French; German")
    breach = "The lectures of {subject} do not start together"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return (one.time.days, one.time.start) == (other.time.days, other.time.start)


class SameDay(PairRule):
    """The lectures are all on one day. Of two with patterns, one has all the days of the other."""

    label = "Same day"
    example = Example("Optics lab; Optics tutorial")
    breach = "The lectures of {subject} are not on the same day"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return nested(one.time.days, other.time.days)


class SameHour(PairRule):
    """The lectures start at the same time of day, on any days."""

    label = "Same hour"
    example = Example("Latin")
    breach = "The lectures of {subject} do not start at the same hour"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return one.time.start == other.time.start


class NotOverlapping(PairRule):
    """No two of the lectures run at once."""

    label = "Not overlapping"
    example = Example("Ethics; Logic")
    breach = "The lectures of {subject} overlap"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return not one.time.overlaps(other.time)


class AdjacentIfSameDay(PairRule):
    """Two of the lectures that share a day have no period between them."""

    label = "Adjacent if on the same day"
    example = Example("Algebra")
    breach = "The lectures of {subject} share a day but are not next to each other"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return _touch(one, other) or not one.time.shares_a_date(other.time)


class WithinDays(PairRule):
    """Any two of the lectures are at most Number days apart. The week does not wrap round."""

    label = "Within days"
    needs = ("limit",)
    example = Example("Optics; Optics lab", 1)
    breach, limit_unit = "The lectures of {subject} are more than {limit} apart", "day"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return all(abs(mine - theirs) <= self.limit for mine in one.days for theirs in other.days)


class InOneBlock(PairRule):
    """The lectures are on one day, in any order, within Number open periods. Blank is back to back."""

    label = "In one block"
    needs = may_omit = ("limit",)
    example = Example("Drawing; Painting; Printing")
    breach, limit_unit = "The lectures of {subject} are not in one block of {limit}", "period"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        span = range(min(one.start, other.start), max(one.end, other.end))
        taken = max(sum((day, period) not in ground.week.closed for period in span) for day in one.days)
        return one.time.days == other.time.days and one.time.minutes_to(other.time) >= 0 and taken <= self.limit


class InOrderIfSameDay(PairRule):
    """On a day that they share, each lecture ends before those named after it begin."""

    label = "In order if on the same day"
    example = Example("Optics; Optics lab")
    breach = "The lectures of {subject} share a day but are not in that order"
    by_sides = is_ordered = True

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return not one.time.shares_a_date(other.time) or one.time.end <= other.time.start


class PeriodsAfter(PairRule):
    """After each lecture, at least Number periods pass before one that is named after it starts that day."""

    label = "Periods after"
    needs = ("limit",)
    example = Example("Sport; Algebra", 1)
    breach, limit_unit = "The lectures of {subject} follow each other within {limit}", "period"
    by_sides = is_ordered = is_a_floor = True

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        follows = one.time.shares_a_date(other.time) and one.time.end <= other.time.start
        return not follows or max(0, other.start - one.end) >= self.limit


class SameRoomIfAdjacent(PairRule):
    """Two of the lectures with no period between them have the same room, if both have one."""

    label = "Same room if adjacent"
    example = Example("Physics 1", weight=2)
    breach = "The lectures of {subject} are next to each other but in different rooms"
    heeds_rooms = True

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        adjacent = one.time.shares_a_date(other.time) and _touch(one, other)
        return not adjacent or one.room is None or other.room in (None, one.room)


class ChainRule(PairRule):
    family = Family.CHAIN
    is_ordered = True


def _straight_after(first: Held, second: Held, ground: Ground) -> bool:
    """Only closed periods may lie between the two."""
    in_order = first.time.days == second.time.days and first.time.end <= second.time.start
    between = ((day, period) for day in first.days for period in range(first.end, second.start))
    return in_order and all(slot in ground.week.closed for slot in between)


class InOrder(ChainRule):
    """Each lecture ends before the next one named begins, that day or later in the week. Two that share no week go by
    their first weeks."""

    label = "In order"
    example = Example("Optics; Optics lab")
    breach = "The lectures of {subject} are not in that order"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        if not one.time.weeks & other.time.weeks:
            return first_of(one.time.weeks) < first_of(other.time.weeks)
        return (one.days[0], one.time.end) <= (other.days[0], other.time.start)


class StraightAfter(ChainRule):
    """Each lecture follows the one named before it on the same day, with only closed periods between."""

    label = "One straight after another"
    example = Example("Briefing; Clinic")
    breach = "The lectures of {subject} do not come one straight after the other"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return _straight_after(one, other, ground)


class Adjacent(ChainRule):
    """Each lecture is straight before or straight after the one named before it."""

    label = "Adjacent"
    example = Example("Drawing; Painting")
    breach = "The lectures of {subject} are not next to each other"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return _straight_after(one, other, ground) or _straight_after(other, one, ground)
