"""Rules on one person's days, for both searches. Each has a code, which is named after it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from xl_timetable.solver.search.kernels.primitives import count_bits, highest_bit, lowest_bit
from xl_timetable.solver.search.kernels.records import Days

if TYPE_CHECKING:
    from xl_timetable.solver.search.kernels.records import Table

NO_LONE_LECTURES = 0
MOST_GAPS_A_DAY = 1
MOST_GAPS_A_WEEK = 2
MOST_PERIODS_A_DAY = 3
FEWEST_PERIODS_A_DAY = 4
MOST_DAYS = 5
FEWEST_DAYS = 6
LONGEST_RUN = 7
START_EARLY = 8
EVEN_DAYS = 9
MOST_PERIODS_A_WEEK = 10
LONGEST_GAP = 11
BREAK_DURING = 12
LONGEST_DAY = 13
REST_OVERNIGHT = 14
REST_OVER_THE_WEEKEND = 15
# From here on, they are measured on `visit`.
MOST_BUILDING_CHANGES_A_DAY = 16
MOST_BUILDING_CHANGES_A_WEEK = 17
PERIODS_TO_CHANGE_BUILDING = 18

_BUILDING_BITS, _PERIOD_BITS = 24, 6
_PERIOD = (1 << _PERIOD_BITS) - 1


def gaps(busy: int, open_periods: int) -> int:
    """The day must not be empty."""
    return count_bits(((1 << highest_bit(busy)) - (1 << lowest_bit(busy))) & open_periods & ~busy)


def lateness(busy: int, open_periods: int) -> int:
    """The day must not be empty."""
    return count_bits(((1 << lowest_bit(busy)) - 1) & open_periods)


def lone(busy: int) -> int:
    return count_bits(busy & ~(busy << 1) & ~(busy >> 1))


def overrun(busy: int, longest: int) -> int:
    """How many periods come after `longest` busy ones in a row."""
    while longest > 0 and busy:
        busy &= busy >> 1
        longest -= 1
    return count_bits(busy)


def overwait(busy: int, open_periods: int, longest: int) -> int:
    """By how much the day's gaps are each longer than `longest`."""
    over = 0
    while busy & busy - 1:
        later = busy & busy - 1
        over += max(0, count_bits(((later & -later) - 2 * (busy & -busy)) & open_periods) - longest)
        busy = later
    return over


def even_share(week: Days, days: Table, first: int, first_open: int, window: int) -> int:
    load = open_days = 0
    for day in range(week.days):
        load += count_bits(days[first + day] & week.windows[window + day])
        open_days += week.open[first_open + day] & week.windows[window + day] != 0
    return (load + max(1, open_days) - 1) // max(1, open_days)


def visit_of(day: int, first: int, after: int, building: int) -> int:
    """Some periods in one building, as a number that sorts by time."""
    return ((day << _PERIOD_BITS | first) << _PERIOD_BITS | after) << _BUILDING_BITS | building


def unmet_on_the_way(week: Days, kind: int, limit: int) -> int:
    amount = changes = until = building = 0
    today = -1
    for at in range(week.visits):
        when, there = week.visit[at] >> _BUILDING_BITS, week.visit[at] & (1 << _BUILDING_BITS) - 1
        if when >> 2 * _PERIOD_BITS != today:
            today, until = when >> 2 * _PERIOD_BITS, 0
            changes *= kind == MOST_BUILDING_CHANGES_A_WEEK
        elif there != building:
            changes += 1
            hurried = max(0, (when >> _PERIOD_BITS & _PERIOD) - until) < limit
            amount += hurried if kind == PERIODS_TO_CHANGE_BUILDING else changes > limit
        until, building = max(until, when & _PERIOD), there
    return amount


def unmet(week: Days, days: Table, first: int, first_open: int, rule: int) -> int:
    """By how much the week days[first] onward misses one rule."""
    kind, limit, window = week.day_kind[rule], week.day_limit[rule], week.day_window[rule]
    if kind >= MOST_BUILDING_CHANGES_A_DAY:
        return unmet_on_the_way(week, kind, limit)
    if kind == EVEN_DAYS:
        kind, limit = MOST_PERIODS_A_DAY, even_share(week, days, first, first_open, window)
    # Some rules limit each day, and others what the days add up to.
    daily = weekly = 0
    for day in range(week.days):
        counted = week.windows[window + day]
        busy = days[first + day] & counted
        if kind == NO_LONE_LECTURES:
            daily += lone(busy)
        elif busy == 0:
            continue
        elif kind == MOST_GAPS_A_WEEK:
            weekly += gaps(busy, week.open[first_open + day] & counted)
        elif kind == MOST_GAPS_A_DAY:
            daily += max(0, gaps(busy, week.open[first_open + day] & counted) - limit)
        elif kind == MOST_PERIODS_A_DAY:
            daily += max(0, count_bits(busy) - limit)
        elif kind == FEWEST_PERIODS_A_DAY:
            daily += max(0, limit - count_bits(busy))
        elif kind == LONGEST_RUN:
            daily += overrun(busy, limit)
        elif kind == START_EARLY:
            late = lateness(busy, week.open[first_open + day] & counted)
            daily += max(0, late - 1)
            weekly += late > 0
        elif kind == MOST_PERIODS_A_WEEK:
            weekly += count_bits(busy)
        elif kind == LONGEST_GAP:
            daily += overwait(busy, week.open[first_open + day] & counted, limit)
        elif kind == BREAK_DURING:
            daily += max(0, count_bits(busy) - max(0, count_bits(counted) - max(1, limit)))
        elif kind == LONGEST_DAY:
            daily += max(0, highest_bit(busy) + 1 - lowest_bit(busy) - limit)
        elif kind in (REST_OVERNIGHT, REST_OVER_THE_WEEKEND):
            after = day + 1 if day + 1 < week.days else 0
            morning = days[first + after] & week.windows[window + after]
            if morning and (after == 0) == (kind == REST_OVER_THE_WEEKEND):
                daily += max(0, limit - (week.per_day - 1 - highest_bit(busy) + lowest_bit(morning)))
        else:
            weekly += 1
    amount = limit - weekly if kind == FEWEST_DAYS else daily + max(0, weekly - limit)
    return max(0, amount - week.day_leeway[rule])
