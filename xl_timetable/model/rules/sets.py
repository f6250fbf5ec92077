"""Rules on some lectures as a whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from xl_timetable.model.rules.rule import Example, Family, Ground, Held, Rule
from xl_timetable.model.time import Time, alike_weeks


class SetRule(Rule):
    family = Family.SET

    def amount(self, held: Sequence[Held], ground: Ground) -> int:
        raise NotImplementedError


def _days(held: Sequence[Held]) -> int:
    return len({day for one in held for day in one.days})


class Spread(SetRule):
    """The lectures fall on at least Number different days."""

    label = "Spread over days"
    needs = ("limit",)
    example = Example("Calculus", 3, weight=5)
    one_unit = "A day short"
    breach, unit, limit_unit = "{subject} is {amount} short of being spread over {limit}", "day", "day"
    mended_by_more = is_a_floor = True

    def amount(self, held: Sequence[Held], ground: Ground) -> int:
        return max(0, self.limit - _days(held))


class RoomsRule(SetRule):
    unit = "extra room"
    heeds_rooms = True

    @property
    def most_rooms(self) -> int:
        return max(1, self.limit)

    def amount(self, held: Sequence[Held], ground: Ground) -> int:
        return max(0, len({one.room for one in held} - {None}) - self.most_rooms)


class SameRoom(RoomsRule):
    """The lectures that have a room all use the same one."""

    label = "Same room"
    example = Example("Each course", weight=1)
    one_unit = "A room beyond the first"
    breach = "{subject} uses {amount}"


class MostRooms(RoomsRule):
    """The lectures use at most Number different rooms between them."""

    label = "Most rooms"
    needs = ("limit",)
    example = Example("Physics 1", 3)
    one_unit = "A room too many"
    breach, limit_unit = "{subject} uses {amount} beyond the limit of {limit}", "room"


class CrowdRule(SetRule):
    """It counts how many of the lectures touch each period. Where weeks differ, the worst of them counts."""

    needs = ("limit",)
    narrowed_by = ("slots",)

    def amount(self, held: Sequence[Held], ground: Ground) -> int:
        def crowds(weeks: int) -> Counter[tuple[int, int]]:
            slots = (slot for one in held if one.time.weeks & weeks for slot in one.slots)
            return Counter(slot for slot in slots if not self.slots or slot in self.slots)

        layers = alike_weeks({one.time.weeks for one in held}, ground.weeks)
        return max(self.in_a_week(crowds(weeks).values()) for weeks in layers)

    def in_a_week(self, crowds: Collection[int]) -> int:
        raise NotImplementedError


class MostAtOnce(CrowdRule):
    """At most Number of the lectures run in any period, as when they share some equipment."""

    label = "Most at once"
    example = Example("Microscopy", 2)
    one_unit = "A lecture too many, in each period"
    breach, unit, limit_unit = "{subject} has {amount} over the limit of {limit} at once", "lecture", "lecture"

    def in_a_week(self, crowds: Collection[int]) -> int:
        return sum(max(0, crowd - self.limit) for crowd in crowds)


class MostPeriodsUsed(CrowdRule):
    """The lectures take up at most Number different periods between them."""

    label = "Most periods used"
    example = Example("Swimming", 4)
    one_unit = "A period too many"
    breach, unit, limit_unit = "{subject} takes up {amount} over the limit of {limit}", "period", "period"

    def in_a_week(self, crowds: Collection[int]) -> int:
        return max(0, len(crowds) - self.limit)


class OnFewDays(SetRule):
    """The lectures fall on at most Number different days of the week."""

    label = "On few days"
    needs = ("limit",)
    example = Example("Evening diploma", 2)
    one_unit = "A day too many"
    breach, unit, limit_unit = "{subject} is on {amount} more than the limit of {limit}", "day", "day"
    needs_a_term = True

    def amount(self, held: Sequence[Held], ground: Ground) -> int:
        return max(0, _days(held) - self.limit)


class DailyRule(SetRule):
    """Its amount is summed over every date of the term, and a wish pays for the average week, rounded down."""

    needs_a_term = True

    def amount(self, held: Sequence[Held], ground: Ground) -> int:
        dates = (
            Time(1 << day, 0, 0, 1 << week) for day in range(len(ground.week.days)) for week in range(ground.weeks)
        )
        return sum(self.on_a_day([one.time for one in held if one.time.shares_a_date(date)]) for date in dates)

    def on_a_day(self, times: list[Time]) -> int:
        raise NotImplementedError

    def cost(self, amount: int, weeks: int) -> int:
        return amount * (self.weight or 0) // weeks // self.step * self.step


def _blocks(times: list[Time], gap: int) -> Iterator[list[tuple[int, int]]]:
    """Lectures with at most `gap` minutes between them are a block. Those at the very same time count as one."""
    block: list[tuple[int, int]] = []
    for start, end in sorted({(time.start, time.end) for time in times}):
        if block and start > max(until for _, until in block) + gap:
            yield block
            block = []
        block.append((start, end))
    if block:
        yield block


class MostMinutesADay(DailyRule):
    """The lectures last at most Minutes on any day."""

    label = "Most minutes a day"
    needs = ("minutes",)
    example = Example("Dr Okafor", minutes=300)
    one_unit = "Five minutes too many, in the average week"
    breach = "{subject} lasts too long on some days"

    def on_a_day(self, times: list[Time]) -> int:
        return -(-max(0, sum(time.end - time.start for time in times) - self.minutes) // 5)


class MostBreaksADay(DailyRule):
    """On any day, the lectures have at most Number breaks of more than Minutes between them."""

    label = "Most breaks a day"
    needs = ("limit", "minutes")
    example = Example("Dr Okafor", 1, minutes=20)
    one_unit = "A break too many, in the average week"
    breach, unit = "{subject} has {amount} too many over the term", "break"
    mended_by_more = True

    def on_a_day(self, times: list[Time]) -> int:
        return max(0, len(list(_blocks(times, self.minutes))) - 1 - self.limit)


class LongestBlock(DailyRule):
    """Lectures with at most Minutes between them go on for at most Number minutes. A single one may be longer."""

    label = "Longest block"
    needs = ("limit", "minutes")
    example = Example("Dr Okafor", 240, minutes=20)
    one_unit = "A block that is too long, in the average week"
    breach, unit, limit_unit = "{subject} has {amount} of more than {limit} over the term", "block", "minute"

    def on_a_day(self, times: list[Time]) -> int:
        several = (block for block in _blocks(times, self.minutes) if len(block) > 1)
        return sum(max(end for _, end in block) - block[0][0] > self.limit for block in several)
