"""Rules between two lectures that speak of minutes, weeks or travel."""

from __future__ import annotations

from xl_timetable.model.rules.pairs import PairRule, nested
from xl_timetable.model.rules.rule import Example, Ground, Held
from xl_timetable.model.time import first_of


class TermPairRule(PairRule):
    needs_a_term = True


class SameAttendees(TermPairRule):
    """One person can attend them all: none overlap, and there is time to travel between them."""

    label = "Same attendees"
    example = Example("Ethics; Logic")
    breach = "Nobody can attend all the lectures of {subject}"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return ground.can_attend(one, other)


class MinutesApart(TermPairRule):
    """Two of the lectures on one day have at least Minutes between them."""

    label = "Minutes apart"
    needs = ("minutes",)
    example = Example("Anatomy; Sport", minutes=30)
    breach = "The lectures of {subject} are too close together"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return not one.time.shares_a_date(other.time) or one.time.minutes_to(other.time) >= self.minutes


class WithinMinutes(TermPairRule):
    """On one day, at most Minutes pass from the start of one of the lectures to the end of another."""

    label = "Within minutes"
    needs = ("minutes",)
    example = Example("Dr Okafor", minutes=480)
    breach = "The lectures of {subject} make too long a day"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        span = max(one.time.end, other.time.end) - min(one.time.start, other.time.start)
        return not one.time.shares_a_date(other.time) or span <= self.minutes


class Overlapping(TermPairRule):
    """Any two of the lectures run at once, at least in part."""

    label = "Overlapping"
    example = Example("French; German")
    breach = "The lectures of {subject} do not overlap"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return one.time.overlaps(other.time)


class SameTimeOfDay(TermPairRule):
    """The shorter of two lectures lies within the hours of the longer, on any days."""

    label = "Same time of day"
    example = Example("Optics; Optics lab")
    breach = "The lectures of {subject} are not at the same time of day"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return (other.time.start - one.time.start) * (other.time.end - one.time.end) <= 0


class DifferentTimesOfDay(TermPairRule):
    """No two of the lectures share a time of day, on any days."""

    label = "Different times of day"
    example = Example("Latin")
    breach = "The lectures of {subject} share a time of day"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return one.time.minutes_to(other.time) >= 0


class SameWeeks(TermPairRule):
    """Of any two lectures, one meets in all the weeks of the other."""

    label = "Same weeks"
    example = Example("Field trip; Field report")
    breach = "The lectures of {subject} are not in the same weeks"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        term = (1 << ground.weeks) - 1
        return nested(one.time.weeks & term, other.time.weeks & term)


class DifferentWeeks(TermPairRule):
    """No two of the lectures meet in the same week."""

    label = "Different weeks"
    example = Example("Optics lab; Acoustics lab")
    breach = "The lectures of {subject} share a week"

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return not one.time.weeks & other.time.weeks


class DifferentRooms(TermPairRule):
    """No two of the lectures have the same room."""

    label = "Different rooms"
    example = Example("Mock exam")
    breach = "The lectures of {subject} have the same room"
    heeds_rooms = True

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        return one.room is None or one.room != other.room


class FirstMeetingsInOrder(TermPairRule):
    """In the term, each lecture first meets after all those named before it have."""

    label = "First meetings in order"
    example = Example("Safety briefing; Welding")
    breach = "The first meetings of {subject} are not in that order"
    is_ordered = True

    def holds(self, one: Held, other: Held, ground: Ground) -> bool:
        first, second = one.time, other.time
        return (first_of(first.weeks), one.days[0], first.end) <= (first_of(second.weeks), other.days[0], second.start)
