"""What it would cost to send one person to a building: the lectures to eject so that their musts on buildings hold."""

from xl_timetable.solver.search.kernels.board import Board, period_bits
from xl_timetable.solver.search.kernels.primitives import lowest_bit
from xl_timetable.solver.search.kernels.records import BARRED, NONE, below
from xl_timetable.solver.search.kernels.victims import condemn, condemn_periods, holder_at, toll


def price_way(board: Board, who: int, slot: int, length: int, site: int, budget: int) -> None:
    today, new_bits = board.day_of[slot], period_bits(board, slot, length)
    busy = board.busy[who * board.days + today]
    board.work += 2
    if busy == 0:
        return
    dawn, near = slot - board.period_of[slot], new_bits
    for _ in range(board.crossing[who]):
        near |= near >> 1 | (near << 1 & (1 << board.per_day) - 1)
    near &= busy
    while near:
        cell = who * board.slots + dawn + lowest_bit(near)
        near &= near - 1
        if board.site[cell] != NONE and board.site[cell] != site:
            condemn(board, board.holder[cell])
    while board.price <= budget:
        changes = gather_stays(board, who, today, new_bits, site) - 1
        over = changes - board.most_changes_a_day[who]
        board.cut_bits = 0
        weigh_stays(board, today, changes, max(1, over))
        if over <= 0:
            over = changes and other_days_changes(board, who, today) + changes - board.most_changes_a_week[who]
            if over <= 0:
                board.changes += changes
                return
        condemn_periods(board, who, board.cut_day, board.cut_bits)


def other_days_changes(board: Board, who: int, today: int) -> int:
    """It weighs their stays too."""
    total = 0
    for day in range(board.days if board.most_changes_a_week[who] < board.slots else 0):
        if day != today:
            changes = max(0, gather_stays(board, who, day, 0, NONE) - 1)
            weigh_stays(board, day, changes, 1)
            total += changes
    return total


def gather_stays(board: Board, who: int, day: int, new_bits: int, new_site: int) -> int:
    """The day without its victims and with the new periods, whose stay cannot be ejected. Returns how many stays."""
    count, previous = 0, NONE
    periods = board.busy[who * board.days + day] | new_bits
    while periods:
        bit, period = periods & -periods, lowest_bit(periods)
        periods ^= bit
        holder = holder_at(board, who, day, period)
        site = new_site if bit & new_bits else board.site[who * board.slots + day * board.per_day + period]
        board.work += 1
        if site == NONE or (not bit & new_bits and board.mark[holder] == board.stamp):
            continue
        if count == 0 or board.stay_site[count - 1] != site:
            board.stay_site[count], board.stay_bits[count], board.stay_toll[count] = site, 0, 0
            count += 1
        board.stay_bits[count - 1] |= bit
        if bit & new_bits:
            board.stay_toll[count - 1] = BARRED
        elif holder != previous:
            board.stay_toll[count - 1] += toll(board, holder)
            previous = holder
    return count


def weigh_stays(board: Board, day: int, changes: int, wanted: int) -> None:
    """Keep as the cut the stay whose going saves most changes, up to those `wanted`, for its price."""
    for stay in range(changes + 1 if changes else 0):
        there_and_back = 0 < stay < changes and board.stay_site[stay - 1] == board.stay_site[stay + 1]
        relief, price = min(wanted, 1 + there_and_back), board.stay_toll[stay]
        advantage = board.cut_toll * relief - price * board.cut_relief if board.cut_bits else 1
        if price < BARRED and (advantage > 0 or (advantage == 0 and below(board, 2) == 0)):
            board.cut_day, board.cut_bits, board.cut_toll, board.cut_relief = day, board.stay_bits[stay], price, relief
