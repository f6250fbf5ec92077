"""Rules between two lectures of a term. Each has a code, which is named after it."""

from xl_timetable.solver.search.kernels.primitives import highest_bit, lowest_bit
from xl_timetable.solver.search.kernels.term.board import Times

SAME_ATTENDEES = 0
NOT_OVERLAPPING = 1
OVERLAPPING = 2
MINUTES_APART = 3
WITHIN_MINUTES = 4
PERIODS_APART = 5
ADJACENT_IF_SAME_DAY = 6
DAYS_APART = 7
SAME_DAY = 8
SAME_START = 9
SAME_HOUR = 10
SAME_TIME_OF_DAY = 11
DIFFERENT_TIMES_OF_DAY = 12
SAME_WEEKS = 13
DIFFERENT_WEEKS = 14
IN_ORDER = 15
FIRST_MEETINGS_IN_ORDER = 16
STRAIGHT_AFTER = 17
ADJACENT = 18
WITHIN_DAYS = 19
IN_ONE_BLOCK = 20
IN_ORDER_IF_SAME_DAY = 21
PERIODS_AFTER = 22
# It binds only two lectures in different rooms.
SAME_ROOM_IF_ADJACENT = 23
# From here on, they are about rooms alone.
SAME_ROOM = 24
DIFFERENT_ROOMS = 25


def times_hold(times: Times, kind: int, limit: int, one: int, other: int) -> bool:
    """Whether a rule holds between two times. For SAME_ATTENDEES, `limit` is the time to travel."""
    days, other_days = times.time_days[one], times.time_days[other]
    weeks, other_weeks = times.time_weeks[one], times.time_weeks[other]
    start, other_start = times.time_start[one], times.time_start[other]
    end, other_end = times.time_end[one], times.time_end[other]
    between = max(start, other_start) - min(end, other_end)
    if kind <= ADJACENT_IF_SAME_DAY:
        if days & other_days == 0 or weeks & other_weeks == 0:
            return kind != OVERLAPPING
        if kind == OVERLAPPING:
            return between < 0
        if kind == WITHIN_MINUTES:
            return max(end, other_end) - min(start, other_start) <= limit
        if kind < PERIODS_APART:
            return between >= limit
        periods = periods_between(times, one, other)
        return periods >= limit if kind == PERIODS_APART else periods == 0 or between == 0
    if kind == DAYS_APART:
        near = 0
        for shift in range(min(limit, times.days)):
            near |= days >> shift & other_days | other_days >> shift & days
        return near == 0
    if kind == SAME_DAY:
        return days & ~other_days == 0 or other_days & ~days == 0
    if kind in (SAME_START, SAME_HOUR):
        return start == other_start and (kind == SAME_HOUR or days == other_days)
    if kind == SAME_TIME_OF_DAY:
        return (start <= other_start and other_end <= end) or (other_start <= start and end <= other_end)
    if kind == DIFFERENT_TIMES_OF_DAY:
        return between >= 0
    if kind == SAME_WEEKS:
        return weeks & ~other_weeks == 0 or other_weeks & ~weeks == 0
    if kind == DIFFERENT_WEEKS:
        return weeks & other_weeks == 0
    if kind in (IN_ORDER, FIRST_MEETINGS_IN_ORDER):
        by_weeks = weeks & other_weeks == 0 or kind == FIRST_MEETINGS_IN_ORDER
        if by_weeks and lowest_bit(weeks) != lowest_bit(other_weeks):
            return lowest_bit(weeks) < lowest_bit(other_weeks)
        day, other_day = lowest_bit(days), lowest_bit(other_days)
        return day < other_day or (day == other_day and end <= other_start)
    if kind == WITHIN_DAYS:
        return max(highest_bit(days) - lowest_bit(other_days), highest_bit(other_days) - lowest_bit(days)) <= limit
    if kind == IN_ONE_BLOCK:
        return days == other_days and between >= 0 and open_across(times, one, other) <= limit
    if kind > IN_ONE_BLOCK:
        if days & other_days == 0 or weeks & other_weeks == 0:
            return True
        if kind == SAME_ROOM_IF_ADJACENT:
            return between != 0 and periods_between(times, one, other) != 0
        if kind == IN_ORDER_IF_SAME_DAY:
            return end <= other_start
        return end > other_start or max(0, times.time_first[other] - times.time_after[one]) >= limit
    return days == other_days and (
        leads_into(times, one, other) or (kind == ADJACENT and leads_into(times, other, one))
    )


def periods_between(times: Times, one: int, other: int) -> int:
    return max(times.time_first[one] - times.time_after[other], times.time_first[other] - times.time_after[one])


def open_across(times: Times, one: int, other: int) -> int:
    """The most open periods, on any of their days, from the start of the earlier to the end of the later."""
    first, after = (
        min(times.time_first[one], times.time_first[other]),
        max(times.time_after[one], times.time_after[other]),
    )
    days, most = times.time_days[one], 0
    while days:
        dawn = lowest_bit(days) * times.per_day
        most = max(most, times.open_before[dawn + after] - times.open_before[dawn + first])
        days &= days - 1
    return most


def leads_into(times: Times, one: int, other: int) -> bool:
    """On each of their days, only closed periods lie between the two."""
    days = times.time_days[one]
    while days:
        dawn = lowest_bit(days) * times.per_day
        if times.next_open[dawn + times.time_after[one]] < dawn + times.time_first[other]:
            return False
        days &= days - 1
    return times.time_end[one] <= times.time_start[other]


def rooms_hold(kind: int, room: int, other: int, no_room: int) -> bool:
    return room == no_room or other == no_room or (room == other) == (kind == SAME_ROOM)
