"""Rules on a person's weeks, and on a set of lectures. Each of the latter has a code, which is named after it."""

from xl_timetable.solver.search.kernels.days import unmet, visit_of
from xl_timetable.solver.search.kernels.primitives import count_bits, lowest_bit
from xl_timetable.solver.search.kernels.records import NONE
from xl_timetable.solver.search.kernels.term.board import TermBoard

SPREAD = 0
ON_FEW_DAYS = 1
SAME_ROOM = MOST_ROOMS = 2
# These two go by the worst week.
MOST_AT_ONCE = 3
MOST_PERIODS_USED = 4
# From here on, they are summed over the dates of the term.
MOST_MINUTES_A_DAY = 5
MOST_BREAKS_A_DAY = 6
LONGEST_BLOCK = 7

_MINUTE_BITS = 12
_MINUTES = (1 << _MINUTE_BITS) - 1


def measure(board: TermBoard, group: int) -> int:
    """By how much the group's musts are broken. The cost of its wishes is left in `measured_cost`."""
    first, end = board.rule_from[group], board.rule_from[group + 1]
    if board.group_open[group] != NONE:
        worst_weeks(board, group)
    broken = board.measured_cost = 0
    for rule in range(first, end):
        weeks, weight = 1, board.rule_weight[rule]
        if weight and not board.heeds_wishes:
            continue
        if board.group_open[group] != NONE:
            amount = board.amounts[rule - first]
        elif board.rule_kind[rule] >= MOST_MINUTES_A_DAY:
            amount, weeks = over_the_term(board, group, rule), board.term_weeks
        elif board.rule_kind[rule] >= MOST_AT_ONCE:
            amount = worst_crowd(board, group, rule)
        else:
            amount = as_a_whole(board, group, rule)
        board.measured_cost += amount * weight // (weeks * board.rule_step[rule]) * board.rule_step[rule]
        if weight == 0:
            broken += (amount + weeks - 1) // weeks
    return broken


def worst_weeks(board: TermBoard, group: int) -> None:
    """Leave in `amounts` the most by which a week with lectures misses each rule."""
    first, end = board.rule_from[group], board.rule_from[group + 1]
    for rule in range(first, end):
        board.amounts[rule - first] = 0
    ever = False
    for layer in range(board.layer_from[group], board.layer_from[group + 1]):
        comes_in = gather_days(board, group, board.layer_bit[layer])
        if comes_in or (layer + 1 == board.layer_from[group + 1] and not ever):
            ever = True
            for rule in range(first, end):
                amount = unmet(board, board.busy, 0, board.group_open[group], board.rule_kind[rule])
                board.amounts[rule - first] = max(amount, board.amounts[rule - first])
            board.work += (end - first) * board.days


def gather_days(board: TermBoard, group: int, layer: int) -> bool:
    for day in range(board.days):
        board.busy[day] = 0
    found, board.visits = False, 0
    for at in range(board.member_from[group], board.member_from[group + 1]):
        lecture = board.member[at]
        days = board.on_days[lecture]
        if days and board.in_weeks[lecture] & layer and board.member_teams[at] >> board.team[board.row_of[lecture]] & 1:
            time = board.time[lecture]
            found = True
            while days:
                board.busy[lowest_bit(days)] |= (1 << board.time_after[time]) - (1 << board.time_first[time])
                if board.roams[group]:
                    add_visit(board, lecture, lowest_bit(days))
                days &= days - 1
    board.work += board.member_from[group + 1] - board.member_from[group]
    return found


def add_visit(board: TermBoard, lecture: int, day: int) -> None:
    room, time = board.room[lecture], board.time[lecture]
    if room != board.no_room and board.building[room] != NONE:
        visit, place = visit_of(day, board.time_first[time], board.time_after[time], board.building[room]), board.visits
        while place > 0 and board.visit[place - 1] > visit:
            board.visit[place] = board.visit[place - 1]
            place -= 1
        board.visit[place] = visit
        board.visits += 1
        board.work += 1 + (board.visits - place >> 1)


def worst_crowd(board: TermBoard, group: int, rule: int) -> int:
    worst, limit = 0, board.rule_limit[rule]
    for layer in range(board.layer_from[group], board.layer_from[group + 1]):
        for slot in range(board.days * board.per_day):
            board.tally[slot] = 0
        used = too_many = 0
        for at in range(board.member_from[group], board.member_from[group + 1]):
            lecture = board.member[at]
            days = board.on_days[lecture] if board.in_weeks[lecture] & board.layer_bit[layer] else 0
            while days:
                day = lowest_bit(days)
                days &= days - 1
                for period in range(board.time_first[board.time[lecture]], board.time_after[board.time[lecture]]):
                    if board.windows[board.rule_window[rule] + day] >> period & 1:
                        used += board.tally[day * board.per_day + period] == 0
                        too_many += board.tally[day * board.per_day + period] >= limit
                        board.tally[day * board.per_day + period] += 1
        board.work += board.days + 2 * (board.member_from[group + 1] - board.member_from[group])
        worst = max(worst, too_many if board.rule_kind[rule] == MOST_AT_ONCE else used - limit)
    return worst


def days_of(board: TermBoard, group: int) -> int:
    days = 0
    for at in range(board.member_from[group], board.member_from[group + 1]):
        days |= board.on_days[board.member[at]]
    return days


def as_a_whole(board: TermBoard, group: int, rule: int) -> int:
    first, end = board.member_from[group], board.member_from[group + 1]
    board.work += end - first
    if board.rule_kind[rule] != SAME_ROOM:
        over = count_bits(days_of(board, group)) - board.rule_limit[rule]
        return max(0, over if board.rule_kind[rule] == ON_FEW_DAYS else -over)
    rooms = 0
    for at in range(first, end):
        room = board.room[board.member[at]]
        is_new = board.on_days[board.member[at]] != 0 and board.space_from[room] < board.space_from[room + 1]
        for seen in range(rooms):
            is_new = is_new and board.spans[seen] != room
        if is_new:
            board.spans[rooms] = room
            rooms += 1
    return max(0, rooms - max(1, board.rule_limit[rule]))


def over_the_term(board: TermBoard, group: int, rule: int) -> int:
    amount, days = 0, days_of(board, group)
    while days:
        for layer in range(board.layer_from[group], board.layer_from[group + 1]):
            count = gather_spans(board, group, days & -days, board.layer_bit[layer])
            amount += board.layer_weeks[layer] * on_a_day(board, rule, count)
        days &= days - 1
    return amount


def gather_spans(board: TermBoard, group: int, day: int, layer: int) -> int:
    """Put the start and end of each lecture of one date into `spans`, in order."""
    count = 0
    for at in range(board.member_from[group], board.member_from[group + 1]):
        lecture = board.member[at]
        if board.on_days[lecture] & day and board.in_weeks[lecture] & layer:
            span, place = board.begins[lecture] << _MINUTE_BITS | board.ends[lecture], count
            while place > 0 and board.spans[place - 1] > span:
                board.spans[place] = board.spans[place - 1]
                place -= 1
            board.spans[place] = span
            count += 1
    board.work += 1 + (board.member_from[group + 1] - board.member_from[group] >> 1)
    return count


def on_a_day(board: TermBoard, rule: int, count: int) -> int:
    kind, limit, minutes = board.rule_kind[rule], board.rule_limit[rule], board.rule_minutes[rule]
    total = blocks = too_long = 0
    at = 0
    while at < count:
        opening = board.spans[at]
        until, is_several = opening & _MINUTES, False
        while at < count and board.spans[at] >> _MINUTE_BITS <= until + minutes:
            total += (board.spans[at] & _MINUTES) - (board.spans[at] >> _MINUTE_BITS)
            until, is_several = max(until, board.spans[at] & _MINUTES), is_several or board.spans[at] != opening
            at += 1
        blocks += 1
        too_long += is_several and until - (opening >> _MINUTE_BITS) > limit
    if kind == MOST_MINUTES_A_DAY:
        return (max(0, total - minutes) + 4) // 5
    return max(0, blocks - 1 - limit) if kind == MOST_BREAKS_A_DAY else too_long
