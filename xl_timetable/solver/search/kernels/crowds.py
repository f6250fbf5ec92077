"""Limits on the periods that a set of lectures takes up. Each has a code, which is named after it."""

from xl_timetable.solver.search.kernels.board import Board, Crowds
from xl_timetable.solver.search.kernels.records import BARRED, NONE
from xl_timetable.solver.search.kernels.victims import condemn, stays, toll

MOST_AT_ONCE = 0
MOST_PERIODS_USED = 1


def counts(board: Crowds, crowd: int, slot: int) -> bool:
    return board.windows[board.crowd_window[crowd] + board.day_of[slot]] >> board.period_of[slot] & 1 != 0


def overflow(board: Board, crowd: int) -> int:
    """By how much the members at `crowd_at` pass the limit. It leaves them in `tally`."""
    used = too_many = 0
    for member in range(board.crowd_from[crowd], board.crowd_from[crowd + 1]):
        slot = board.crowd_at[member]
        for cell in range(slot, slot if slot == NONE else slot + board.crowd_length[member]):
            if counts(board, crowd, cell):
                used += board.tally[cell] == 0
                too_many += board.tally[cell] >= board.crowd_limit[crowd]
                board.tally[cell] += 1
    board.work += 2 * (board.crowd_from[crowd + 1] - board.crowd_from[crowd])
    return too_many if board.crowd_kind[crowd] == MOST_AT_ONCE else max(0, used - board.crowd_limit[crowd])


def clear_tally(board: Crowds, crowd: int) -> None:
    for member in range(board.crowd_from[crowd], board.crowd_from[crowd + 1]):
        slot = board.crowd_at[member]
        for cell in range(slot, slot if slot == NONE else slot + board.crowd_length[member]):
            board.tally[cell] = board.tally_toll[cell] = 0


def cost_after_the_move(board: Board, crowd: int) -> int:
    for member in range(board.crowd_from[crowd], board.crowd_from[crowd + 1]):
        block = board.crowd_block[member]
        board.crowd_at[member] = board.new_start[block] if board.mark[block] == board.stamp else board.start[block]
    amount = overflow(board, crowd)
    clear_tally(board, crowd)
    return BARRED if amount and board.crowd_weight[crowd] == BARRED else amount * board.crowd_weight[crowd]


def price_crowd(board: Board, crowd: int, block: int, slot: int) -> None:
    """Condemn members until the block has room at that slot."""
    window = board.windows[board.crowd_window[crowd] + board.day_of[slot]]
    while window >> board.period_of[slot] & (1 << board.length[block]) - 1 and board.price < BARRED:
        for member in range(board.crowd_from[crowd], board.crowd_from[crowd + 1]):
            other = board.crowd_block[member]
            board.crowd_at[member] = slot if other == block else board.start[other] if stays(board, other) else NONE
        over = overflow(board, crowd)
        victim = cheapest_member(board, crowd, block) if over else NONE
        clear_tally(board, crowd)
        if over == 0:
            return
        if victim == NONE:
            board.price += BARRED
        else:
            condemn(board, victim)


def cheapest_member(board: Board, crowd: int, block: int) -> int:
    """One in a period that is too full, or in the period that is cheapest to empty."""
    first, end = board.crowd_from[crowd], board.crowd_from[crowd + 1]
    for member in range(first, end):
        slot, other = board.crowd_at[member], board.crowd_block[member]
        for cell in range(slot, slot if slot == NONE else slot + board.crowd_length[member]):
            board.tally_toll[cell] = BARRED if other == block else board.tally_toll[cell] + toll(board, other)
    chosen, least = NONE, BARRED
    for member in range(first, end):
        slot, other = board.crowd_at[member], board.crowd_block[member]
        for cell in range(slot, slot if slot == NONE or other == block else slot + board.crowd_length[member]):
            at_once = board.crowd_kind[crowd] == MOST_AT_ONCE
            price = toll(board, other) if at_once else board.tally_toll[cell]
            if price < least and board.tally[cell] > (board.crowd_limit[crowd] if at_once else 0):
                chosen, least = other, price
    return chosen
