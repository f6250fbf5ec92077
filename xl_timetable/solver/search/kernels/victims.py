"""The blocks that would be ejected for the candidate being priced."""

from xl_timetable.solver.search.kernels.board import Board
from xl_timetable.solver.search.kernels.primitives import lowest_bit
from xl_timetable.solver.search.kernels.records import NONE


def toll(board: Board, block: int) -> int:
    """The price of ejecting a block. One that stands where it stood in the earlier timetable is dearer."""
    return board.weight[block] << (board.start[block] == board.home[block])


def condemn(board: Board, block: int) -> None:
    if board.mark[block] != board.stamp:
        board.mark[block] = board.stamp
        board.victim[board.victims] = block
        board.victims += 1
        board.price += toll(board, block)


def pardon(board: Board, victims: int, price: int) -> None:
    """Go back to an earlier length of the list, and its price."""
    while board.victims > victims:
        board.victims -= 1
        board.mark[board.victim[board.victims]] = 0
    board.price = price


def stays(board: Board, block: int) -> bool:
    return board.start[block] != NONE and board.mark[block] != board.stamp


def holder_at(board: Board, who: int, day: int, period: int) -> int:
    return board.holder[who * board.slots + day * board.per_day + period]


def condemn_periods(board: Board, who: int, day: int, bits: int) -> None:
    while bits:
        condemn(board, holder_at(board, who, day, lowest_bit(bits)))
        bits &= bits - 1
