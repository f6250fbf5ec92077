"""Rules between two blocks. Each has a code, which is named after it."""

from xl_timetable.solver.search.kernels.board import Board, Links
from xl_timetable.solver.search.kernels.records import NONE

DAYS_APART = 0
PERIODS_APART = NOT_OVERLAPPING = 1
SAME_START = 2
SAME_DAY = WITHIN_DAYS = 3
SAME_HOUR = 4
ADJACENT_IF_SAME_DAY = 5
IN_ORDER = 6
IN_ORDER_IF_SAME_DAY = 7
PERIODS_AFTER = 8
# From here on, the two blocks are tied and move as one.
STRAIGHT_AFTER = 9
ADJACENT = 10
IN_ONE_BLOCK = 11


def link_holds(board: Links, link: int, slot: int, other: int) -> bool:
    """Whether the link holds with its own block at `slot` and the other block at `other`."""
    kind, limit = board.link_kind[link], board.link_limit[link]
    days_apart = abs(board.day_of[slot] - board.day_of[other])
    if kind == DAYS_APART:
        return days_apart >= limit
    end, other_end = slot + board.link_length[link], other + board.link_other_length[link]
    if kind == PERIODS_APART:
        return days_apart > 0 or max(other - end, slot - other_end) >= limit
    if kind == SAME_START:
        return slot == other
    if kind == WITHIN_DAYS:
        return days_apart <= limit
    if kind == SAME_HOUR:
        return board.period_of[slot] == board.period_of[other]
    if kind == ADJACENT_IF_SAME_DAY:
        return days_apart > 0 or end == other or other_end == slot
    if not board.link_leads[link]:
        slot, end, other, other_end = other, other_end, slot, end
    if kind == IN_ORDER:
        return end <= other
    if kind == IN_ORDER_IF_SAME_DAY:
        return days_apart > 0 or end <= other
    if kind == PERIODS_AFTER:
        return days_apart > 0 or not 0 <= other - end < limit
    if kind == IN_ONE_BLOCK:
        taken = board.open_before[max(end, other_end)] - board.open_before[min(slot, other)]
        return days_apart == 0 and (end <= other or other_end <= slot) and taken <= limit
    follows = kind == ADJACENT and board.next_open[other_end] == slot
    return days_apart == 0 and (follows or board.next_open[end] == other)


def must_walk(board: Board, demand: int, slot: int, room: int, other: int, other_slot: int, other_room: int) -> bool:
    """Whether two demands are next to each other, in different rooms."""
    touch = slot + board.demand_length[demand] == other_slot or other_slot + board.demand_length[other] == slot
    apart = room != other_room and room != NONE and other_room != NONE
    return touch and apart and board.day_of[slot] == board.day_of[other_slot]
