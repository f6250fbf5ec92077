"""Rules on the week of a lecturer or a class. Where weeks differ, the worst of them counts."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import ClassVar, NamedTuple

from xl_timetable.model.rules.rule import Example, Family, Held, Rule


class Day(NamedTuple):
    """One person's day: the busy periods in order, and the periods that are neither closed nor kept free by a must."""

    busy: Sequence[int]
    open: Sequence[int]
    number: int
    periods: int
    lectures: Sequence[Held] = ()

    @property
    def gaps(self) -> int:
        if not self.busy:
            return 0
        return sum(self.busy[0] < period < self.busy[-1] and period not in self.busy for period in self.open)

    @property
    def lateness(self) -> int:
        return sum(period < self.busy[0] for period in self.open) if self.busy else 0

    @property
    def runs(self) -> list[int]:
        return [len(list(run)) for _, run in groupby(period - rank for rank, period in enumerate(self.busy))]


class PersonRule(Rule):
    family = Family.PERSON
    narrowed_by: ClassVar[tuple[str, ...]] = ("among", "slots", "leeway")

    def amount(self, days: Sequence[Day]) -> int:
        raise NotImplementedError

    def missed_by(self, days: Sequence[Day]) -> int:
        """Its amount within its times, beyond the leeway."""
        if self.counts_only_its_times:
            days = [day._replace(busy=self._within(day, day.busy), open=self._within(day, day.open)) for day in days]
        return max(0, self.amount(days) - self.leeway)

    def _within(self, day: Day, periods: Sequence[int]) -> list[int]:
        return [period for period in periods if (day.number, period) in self.slots]


class Unavailable(PersonRule):
    """No lectures in the Times. For may also name rooms. With a weight, a wish for time off."""

    label = "Keep free"
    needs = ("slots",)
    example = Example("Prof Rao", times="Fri", weight=5)
    one_unit = "A period of a lecture among them"
    breach, unit = "{subject} is busy in {amount} meant to be kept free", "period"
    for_rooms_too = True
    narrowed_by = ()

    def periods_of(self, held: Held) -> int:
        """It is measured lecture by lecture, since a room may hold one in each of several weeks."""
        return len(held.slots & self.slots)


class GapRule(PersonRule):
    needs = ("limit",)
    one_unit = "A gap too many"
    unit = limit_unit = "gap"
    mended_by_more = True

    def _sentence(self) -> str:
        return self.breach if self.limit else "{subject} has {amount} between lectures"


class MostGapsADay(GapRule):
    """At most Number idle periods between a day's lectures. Closed and unavailable ones do not count."""

    label = "Most gaps a day"
    example = Example("All classes", 1)
    breach = "{subject} has {amount} over the limit of {limit} a day"

    def amount(self, days: Sequence[Day]) -> int:
        return sum(max(0, day.gaps - self.limit) for day in days)


class MostGapsAWeek(GapRule):
    """At most Number such idle periods in the whole week."""

    label = "Most gaps a week"
    example = Example("All lecturers", 3)
    breach = "{subject} has {amount} over the limit of {limit} a week"

    def amount(self, days: Sequence[Day]) -> int:
        return max(0, sum(day.gaps for day in days) - self.limit)


class PeriodsRule(PersonRule):
    needs = ("limit",)
    one_unit = "A period too many"
    unit = limit_unit = "period"


class MostPeriodsADay(PeriodsRule):
    """At most Number periods of lectures on any day."""

    label = "Most periods a day"
    example = Example("Everyone", 6)
    breach = "{subject} has {amount} over the limit of {limit} a day"

    def amount(self, days: Sequence[Day]) -> int:
        return sum(max(0, len(day.busy) - self.limit) for day in days)


class FewestPeriodsADay(PeriodsRule):
    """A day with lectures has at least Number periods of them. Free days are allowed."""

    label = "Fewest periods a day"
    example = Example("All classes", 2)
    one_unit = "A period short"
    breach = "{subject} is {amount} short of {limit} on each day in"
    mended_by_more = is_a_floor = True

    def amount(self, days: Sequence[Day]) -> int:
        return sum(max(0, self.limit - len(day.busy)) for day in days if day.busy)


class MostDays(PersonRule):
    """Lectures on at most Number days of the week."""

    label = "Most days a week"
    needs = ("limit",)
    example = Example("Dr Okafor", 3)
    one_unit = "A day too many"
    breach, unit, limit_unit = "{subject} comes in on {amount} more than the limit of {limit}", "day", "day"

    def amount(self, days: Sequence[Day]) -> int:
        return max(0, sum(bool(day.busy) for day in days) - self.limit)


class FewestDays(PersonRule):
    """Lectures on at least Number days of the week."""

    label = "Fewest days a week"
    needs = ("limit",)
    example = Example("Physics 1", 4)
    one_unit = "A day short"
    breach, unit, limit_unit = "{subject} is {amount} short of coming in on {limit}", "day", "day"
    mended_by_more = is_a_floor = True

    def amount(self, days: Sequence[Day]) -> int:
        return max(0, self.limit - sum(bool(day.busy) for day in days))


class LongestRun(PeriodsRule):
    """At most Number busy periods in a row. Any other period, a closed one too, ends a run."""

    label = "Longest run"
    example = Example("All lecturers", 3)
    breach = "{subject} goes {amount} over the limit of {limit} without a break"

    def amount(self, days: Sequence[Day]) -> int:
        return sum(max(0, run - self.limit) for day in days for run in day.runs)


class StartEarly(PersonRule):
    """A day with lectures starts in its first open period. Number days a week (blank is 0) may start in the second."""

    label = "Start early"
    needs = may_omit = ("limit",)
    example = Example("Science", 1)
    one_unit = "An open period of lateness beyond that"
    breach, unit = "{subject} starts late by {amount} over the week", "period"
    mended_by_more = True

    def amount(self, days: Sequence[Day]) -> int:
        late = [day.lateness for day in days if day.lateness]
        return sum(periods - 1 for periods in late) + max(0, len(late) - self.limit)


class NoLoneLectures(PersonRule):
    """No single period of lectures with nothing just before it or just after it."""

    label = "No lone lectures"
    example = Example("All classes", weight=2)
    one_unit = "Such a period"
    breach, unit = "{subject} has {amount} with none just before or after", "lecture"
    mended_by_more = True

    def amount(self, days: Sequence[Day]) -> int:
        return sum(run == 1 for day in days for run in day.runs)


class EvenDays(PersonRule):
    """No day has more than an even share: the week's busy periods over the days with an open period, rounded up."""

    label = "Even days"
    example = Example("All lecturers", weight=1)
    one_unit = "A period above the share"
    breach, unit = "{subject} has {amount} above an even share of the days", "period"
    mended_by_more = True

    def amount(self, days: Sequence[Day]) -> int:
        share = -(-sum(len(day.busy) for day in days) // max(1, sum(bool(day.open) for day in days)))
        return sum(max(0, len(day.busy) - share) for day in days)


class MostPeriodsAWeek(PeriodsRule):
    """At most Number periods of lectures in the week. It bounds the load of a lecturer whom the solver may choose."""

    label = "Most periods a week"
    example = Example("Dr Okafor", 12)
    breach = "{subject} has {amount} over the limit of {limit} a week"

    def amount(self, days: Sequence[Day]) -> int:
        return max(0, sum(len(day.busy) for day in days) - self.limit)


class LongestGap(GapRule):
    """No single gap between two of a day's lectures is longer than Number periods."""

    label = "Longest gap"
    example = Example("All classes", 2)
    one_unit = "A period too many, in each gap"
    breach, unit, limit_unit = "{subject} waits {amount} longer than the limit of {limit}", "period", "period"

    def amount(self, days: Sequence[Day]) -> int:
        waits = (sum(one < at < other for at in day.open) for day in days for one, other in pairwise(day.busy))
        return sum(max(0, wait - self.limit) for wait in waits)


class BreakDuring(PersonRule):
    """On each day, at least Number of the Times' periods are free (blank is 1): a lunch break that may move."""

    label = "A break during"
    needs, may_omit = ("limit", "slots"), ("limit",)
    example = Example("Everyone", times="12:00 to 13:00")
    one_unit = "A period of break that is missing"
    breach, unit = "{subject} misses {amount} of their break", "period"
    narrowed_by = ("among", "leeway")
    is_a_floor = True

    def most_busy(self, day: int) -> int:
        """Of that day's Times."""
        return max(0, sum(slot.day == day for slot in self.slots) - max(1, self.limit))

    def amount(self, days: Sequence[Day]) -> int:
        busy = {day.number: sum((day.number, period) in self.slots for period in day.busy) for day in days}
        return sum(max(0, periods - self.most_busy(day)) for day, periods in busy.items())


class LongestDay(PeriodsRule):
    """At most Number periods pass from the start of a day's first lecture to the end of its last."""

    label = "Longest day"
    example = Example("All lecturers", 8)
    breach = "{subject} stays {amount} longer than the limit of {limit} a day"

    def amount(self, days: Sequence[Day]) -> int:
        return sum(max(0, day.busy[-1] + 1 - day.busy[0] - self.limit) for day in days if day.busy)


class RestOvernight(PeriodsRule):
    """The free periods at the end of a day and at the start of the next add up to at least Number."""

    label = "Rest overnight"
    example = Example("All lecturers", 2)
    one_unit = "A period short"
    breach = "{subject} is {amount} short of {limit} of rest overnight"
    is_a_floor = True

    def amount(self, days: Sequence[Day]) -> int:
        nights = ((one, other) for one, other in pairwise(days) if one.busy and other.busy)
        return sum(max(0, self.limit - (one.periods - 1 - one.busy[-1] + other.busy[0])) for one, other in nights)


class RestOverTheWeekend(RestOvernight):
    """The free periods at the end of the week's last day and at the start of its first add up to at least Number."""

    label = "Rest over the weekend"
    example = Example("Dr Okafor", 4)
    breach = "{subject} is {amount} short of {limit} of rest over the weekend"

    def amount(self, days: Sequence[Day]) -> int:
        return super().amount([days[-1], days[0]])
