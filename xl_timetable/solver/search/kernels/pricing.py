"""What it would cost to put a block at a slot: the blocks to eject so that every must holds, by their weights."""

from xl_timetable.solver.search.kernels.board import Board, period_bits
from xl_timetable.solver.search.kernels.crowds import price_crowd
from xl_timetable.solver.search.kernels.housing import price_room
from xl_timetable.solver.search.kernels.links import link_holds
from xl_timetable.solver.search.kernels.people import strain
from xl_timetable.solver.search.kernels.primitives import highest_bit, lowest_bit
from xl_timetable.solver.search.kernels.records import BARRED, NONE, below, fresh_stamp
from xl_timetable.solver.search.kernels.victims import condemn, condemn_periods, holder_at, stays, toll


def price_clashes(board: Board, block: int, slot: int) -> None:
    """Start a new list of victims with the blocks that share a person or break a link."""
    fresh_stamp(board)
    board.victims = board.price = 0
    for use in range(board.use_from[block], board.use_from[block + 1]):
        first = board.use_who[use] * board.slots + slot
        for cell in range(first, first + board.use_length[use]):
            if board.holder[cell] != NONE:
                condemn(board, board.holder[cell])
    for link in range(board.link_from[block], board.link_from[block + 1]):
        other = board.link_other[link]
        binds = board.link_weight[link] == BARRED and stays(board, other)
        if binds and not link_holds(board, link, slot, board.start[other]):
            condemn(board, other)
    board.work += 2 + board.use_from[block + 1] - board.use_from[block]
    board.work += board.link_from[block + 1] - board.link_from[block]


def price_rest(board: Board, block: int, slot: int, budget: int) -> bool:
    """Add the victims of the other musts, and choose rooms into `new_room`. False once the price passes `budget`."""
    for entry in range(board.in_spread_from[block], board.in_spread_from[block + 1]):
        if board.spread_weight[board.in_spread[entry]] == BARRED:
            price_spread(board, board.in_spread[entry], slot)
    for entry in range(board.in_crowd_from[block], board.in_crowd_from[block + 1]):
        if board.crowd_weight[board.in_crowd[entry]] == BARRED and board.price <= budget:
            price_crowd(board, board.in_crowd[entry], block, slot)
    for use in range(board.use_from[block], board.use_from[block + 1]):
        if board.strict[board.use_who[use]] and board.price <= budget:
            price_person(board, board.use_who[use], slot, board.use_length[use], budget)
    for demand in range(board.demand_from[block], board.demand_from[block + 1]):
        if board.price <= budget:
            price_room(board, demand, slot, budget)
    return board.price <= budget


def price_spread(board: Board, spread: int, slot: int) -> None:
    """Too many members may share days for the rest to reach the limit. Then one of those that share must go."""
    first, end = board.spread_from[spread], board.spread_from[spread + 1]
    for day in range(board.days):
        board.trial[day] = 0
    board.trial[board.day_of[slot]] = 1
    repeats = 0
    for index in range(first, end):
        if stays(board, board.spread_member[index]):
            day = board.day_of[board.start[board.spread_member[index]]]
            repeats += board.trial[day] > 0
            board.trial[day] += 1
    if end - first - repeats >= board.spread_limit[spread]:
        return
    cheapest = NONE
    for index in range(first, end):
        member = board.spread_member[index]
        shares = stays(board, member) and board.trial[board.day_of[board.start[member]]] > 1
        if shares and (cheapest == NONE or toll(board, member) < toll(board, cheapest)):
            cheapest = member
    if cheapest == NONE:
        board.price += BARRED
    else:
        condemn(board, cheapest)


def price_person(board: Board, who: int, slot: int, length: int, budget: int) -> None:
    """Condemn the person's lectures, the best value first, until their musts can be kept again."""
    for day in range(board.days):
        board.trial[day] = board.busy[who * board.days + day]
    for index in range(board.victims):
        victim = board.victim[index]
        board.trial[board.day_of[board.start[victim]]] &= ~held_bits(board, who, victim)
    new_day, new_bits = board.day_of[slot], period_bits(board, slot, length)
    board.trial[new_day] |= new_bits
    amount = strain(board, who, board.trial, 0)
    board.work += 3 * board.days
    while amount > 0 and board.price <= budget:
        board.cut_bits, board.cut_toll, board.cut_relief = 0, budget - board.price + 1, 0
        for day in range(board.days):
            movable = board.trial[day] & ~(new_bits if day == new_day else 0)
            try_edge(board, who, day, movable, amount, budget, True)
            try_edge(board, who, day, movable, amount, budget, False)
            try_windows(board, who, day, movable, amount, budget)
        try_singles(board, who, new_day, board.trial[new_day] & ~new_bits, amount, budget)
        if board.cut_bits == 0:
            board.price += BARRED
            return
        board.trial[board.cut_day] &= ~board.cut_bits
        condemn_periods(board, who, board.cut_day, board.cut_bits)
        amount -= board.cut_relief


def held_bits(board: Board, who: int, block: int) -> int:
    """The periods of its day in which a placed block holds this person."""
    slot, length = board.start[block], 0
    while length < board.length[block] and board.holder[who * board.slots + slot + length] == block:
        length += 1
    return period_bits(board, slot, length)


def try_edge(board: Board, who: int, day: int, movable: int, amount: int, budget: int, morning: bool) -> None:
    """Weigh taking lectures off one end of a day, as few as bring relief."""
    bits = price = 0
    while movable & ~bits:
        period = lowest_bit(movable & ~bits) if morning else highest_bit(movable & ~bits)
        holder = holder_at(board, who, day, period)
        bits |= held_bits(board, who, holder)
        price += toll(board, holder)
        if board.price + price > budget or try_cut(board, who, day, bits, price, amount):
            return


def try_windows(board: Board, who: int, day: int, movable: int, amount: int, budget: int) -> None:
    """Weigh emptying the times of each must that counts only some."""
    for must in range(board.must_from[who], board.way_musts_from[who]):
        window = board.day_window[board.must_rule[must]]
        inside = movable & board.windows[window + day] if window else 0
        bits = price = 0
        while inside & ~bits:
            holder = holder_at(board, who, day, lowest_bit(inside & ~bits))
            bits |= held_bits(board, who, holder)
            price += toll(board, holder)
        if bits and board.price + price <= budget:
            try_cut(board, who, day, bits, price, amount)


def try_singles(board: Board, who: int, day: int, movable: int, amount: int, budget: int) -> None:
    while movable:
        holder = holder_at(board, who, day, lowest_bit(movable))
        bits = held_bits(board, who, holder)
        movable &= ~bits
        if board.price + toll(board, holder) <= budget:
            try_cut(board, who, day, bits, toll(board, holder), amount)


def try_cut(board: Board, who: int, day: int, bits: int, price: int, amount: int) -> bool:
    """Keep this cut if it gives the most relief for its price. True when a longer cut is not worth trying."""
    if board.cut_relief and price * board.cut_relief > board.cut_toll * amount:
        return True
    board.trial[day] ^= bits
    relief = amount - strain(board, who, board.trial, 0)
    board.trial[day] ^= bits
    board.work += 3 * board.days
    if relief <= 0:
        return False
    advantage = board.cut_toll * relief - price * board.cut_relief
    if advantage > 0 or (advantage == 0 and below(board, 2) == 0):
        board.cut_day, board.cut_bits, board.cut_toll, board.cut_relief = day, bits, price, relief
    return relief == amount
