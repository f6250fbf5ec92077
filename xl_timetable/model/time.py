"""When something meets in a term: on which days, from which minute to which, and in which weeks."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import time
from itertools import groupby
from typing import NamedTuple

# A set of days or weeks is an integer with a bit for each. Week 1 is bit 0.
MOST_WEEKS = 106
EVERY_WEEK = (1 << MOST_WEEKS) - 1
ODD_WEEKS = EVERY_WEEK // 3
EVEN_WEEKS = ODD_WEEKS << 1


class Time(NamedTuple):
    """`start` and `end` are minutes from midnight. Two times overlap when their days, minutes and weeks all do."""

    days: int
    start: int
    end: int
    weeks: int = EVERY_WEEK

    def shares_a_date(self, other: Time) -> bool:
        return bool(self.days & other.days and self.weeks & other.weeks)

    def minutes_to(self, other: Time) -> int:
        """Between the two, on a day with both. Negative where they overlap."""
        return max(self.start, other.start) - min(self.end, other.end)

    def overlaps(self, other: Time) -> bool:
        return self.shares_a_date(other) and self.minutes_to(other) < 0


class Offer(NamedTuple):
    """A time that a lecture may take, and how much that is disliked."""

    time: Time
    weight: int = 0


def members(bits: int) -> list[int]:
    found = []
    while bits:
        found.append(first_of(bits))
        bits &= bits - 1
    return found


def first_of(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def bits_of(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in set(numbers))


def alike_weeks(sets: Iterable[int], weeks: int) -> list[int]:
    """Part the first `weeks` weeks into those that none of the sets tells apart, in order."""
    parts = [(1 << weeks) - 1]
    for one in set(sets):
        parts = [half for part in parts for half in (part & one, part & ~one) if half]
    return sorted(parts, key=first_of)


def weeks_text(weeks: int) -> str:
    """Blank for all, "odd", "even", or "1-7; 9"."""
    if named := {EVERY_WEEK: " ", ODD_WEEKS: "odd", EVEN_WEEKS: "even"}.get(weeks):
        return named.strip()
    runs = [[week + 1 for _, week in run] for _, run in groupby(enumerate(members(weeks)), lambda at: at[1] - at[0])]
    return "; ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def weeks_phrase(weeks: int) -> str:
    """Nothing for all, "odd weeks", "week 3" or "weeks 1-7, 9"."""
    text = weeks_text(weeks).replace(";", ",")
    return text and (f"{text} weeks" if text.isalpha() else f"week{'s' * (weeks.bit_count() > 1)} {text}")


def clock_text(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02}"


def time_of_day(minutes: int) -> time:
    """The end of the day is midnight."""
    return time(minutes // 60 % 24, minutes % 60)
