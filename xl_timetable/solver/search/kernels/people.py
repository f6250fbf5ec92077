"""One person's musts on a week that is still being filled, and their wishes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from xl_timetable.solver.search.kernels.board import Board, People
from xl_timetable.solver.search.kernels.days import gaps, lateness, lone, overrun, unmet, visit_of
from xl_timetable.solver.search.kernels.primitives import count_bits, lowest_bit
from xl_timetable.solver.search.kernels.records import BARRED, NONE

if TYPE_CHECKING:
    from xl_timetable.solver.search.kernels.records import Table


def to_fill(board: People, who: int, busy: int, idle: int, late: int) -> int:
    """The fewest periods that must yet be made busy on a day with `idle` gaps that starts `late` periods late."""
    first = int(late > 0)
    needed = first + max(0, idle + late - first - board.most_gaps_a_day[who])
    return max(needed, (lone(busy) + 1) >> 1) if board.no_lone[who] else needed


def strain(board: People, who: int, days: Table, first: int) -> int:
    """How far a person's days, days[first] onward, are from any week that keeps their musts.

    Lectures that are still to be placed may fill gaps and short days. So this counts the periods that the cheapest
    mending would make busy, against the person's load. Once all their lectures are placed, it is 0 exactly when every
    must holds.
    """
    fewest, most = board.fewest_periods[who], board.most_periods[who]
    late_days = board.late_days[who]
    over = days_in = room_left = 0
    # The periods needed when each day keeps its allowed gaps, and when no day has any; and on how many days a late
    # start would save one of them.
    needed = needed_gapless = savings = savings_gapless = 0
    for day in range(board.days):
        busy = days[first + day]
        if busy == 0:
            continue
        days_in += 1
        open_periods = board.open[who * board.days + day]
        idle = gaps(busy, open_periods)
        late = lateness(busy, open_periods) if late_days != NONE else 0
        on_time = max(fewest, count_bits(busy) + to_fill(board, who, busy, idle, late))
        shortest = on_time
        gapless = count_bits(busy) + late + idle
        needed += on_time
        needed_gapless += max(fewest, gapless)
        if late > 0 and late_days > 0:
            shortest = max(fewest, count_bits(busy) + to_fill(board, who, busy, idle, late - 1))
            savings += shortest < on_time
            savings_gapless += gapless > fewest
        capacity = min(most, count_bits(open_periods))
        room_left += capacity
        over += max(0, shortest - capacity)
        if board.longest_run[who] < board.per_day:
            over += overrun(busy, board.longest_run[who])
    needed -= min(savings, max(0, late_days))
    needed_gapless -= min(savings_gapless, max(0, late_days)) + board.most_gaps_a_week[who]
    needed = max(needed, needed_gapless) + max(0, board.fewest_days[who] - days_in) * max(1, fewest)
    if days_in >= board.most_days[who]:
        over += days_in - board.most_days[who] + (room_left < board.load[who])
    for must in range(board.must_from[who], board.way_musts_from[who]):
        if not board.must_waits[must] or is_whole(board, who, days, first):
            over += unmet(board, days, first, who * board.days, board.must_rule[must])
    return over + max(0, needed - board.load[who])


def is_whole(board: People, who: int, days: Table, first: int) -> bool:
    placed = 0
    for day in range(first, first + board.days):
        placed += count_bits(days[day])
    return placed == board.load[who]


def wishes_cost(board: Board, who: int) -> int:
    """Of those that have no table. BARRED if a must on buildings is broken."""
    cost, first = 0, who * board.days
    if board.roaming[who]:
        gather_visits(board, who)
        for must in range(board.way_musts_from[who], board.must_from[who + 1]):
            if unmet(board, board.busy, first, first, board.must_rule[must]):
                return BARRED
    for wish in range(board.wish_from[who], board.wish_from[who + 1] if board.day_row[first] == NONE else 0):
        cost += board.wish_weight[wish] * unmet(board, board.busy, first, first, board.wish_rule[wish])
    return cost


def cost_of_a_day(board: Board, who: int, day: int, busy: int) -> int:
    entry = board.day_row[who * board.days + day] + busy
    if board.day_cost[entry] == NONE:
        board.day_cost[entry] = alone_in_the_week(board, who, day, busy)
    return board.day_cost[entry]


def alone_in_the_week(board: Board, who: int, day: int, busy: int) -> int:
    for other in range(board.days):
        board.trial[other] = busy if other == day else 0
    cost = 0
    for wish in range(board.wish_from[who], board.wish_from[who + 1]):
        cost += board.wish_weight[wish] * unmet(board, board.trial, 0, who * board.days, board.wish_rule[wish])
    return cost


def flip_day(board: Board, who: int, day: int, bits: int) -> int:
    """Returns the change in the cost of the wishes that have a table."""
    before = board.busy[who * board.days + day]
    board.busy[who * board.days + day] = before ^ bits
    if board.day_row[who * board.days + day] == NONE:
        return 0
    return cost_of_a_day(board, who, day, before ^ bits) - cost_of_a_day(board, who, day, before)


def gather_visits(board: Board, who: int) -> None:
    board.visits = 0
    for day in range(board.days):
        busy = board.busy[who * board.days + day]
        while busy:
            period = lowest_bit(busy)
            busy &= busy - 1
            site = board.site[who * board.slots + day * board.per_day + period]
            if site != NONE:
                board.visit[board.visits] = visit_of(day, period, period + 1, site)
                board.visits += 1
    board.work += 2 * board.visits
