"""Placing by ejection, for any problem. The board always keeps every must, and some blocks wait for a place.

A waiting block takes the slot that is cheapest to clear, and those it ejects wait in turn. A block grows heavier
each time that it has to eject others, so the search learns which blocks are hard to place and leaves them be.
"""

from xl_timetable.solver.search.kernels.board import (
    FIRST_WEIGHT,
    Board,
    eject,
    lift,
    may_start,
    place,
    random_start,
    remember_if_fullest,
    wait,
)
from xl_timetable.solver.search.kernels.pricing import price_clashes, price_rest
from xl_timetable.solver.search.kernels.records import BARRED, NONE, below

ANY_PRICE = BARRED >> 4
HEAVIEST = 1 << 24
STEPS_A_WHIM = 16  # For each block.


def fit(board: Board) -> None:
    """Place the waiting blocks."""
    if board.step == 0:
        move_in(board)
    while board.waiting and board.work < board.work_limit:
        block = take_next(board)
        slot = next_slot(board, block)
        if slot == NONE or board.chosen_victims:
            remember_if_fullest(board, board.waiting + 1)
            grow_heavier(board, block)
        if slot == NONE:
            wait(board, block)
        else:
            settle(board, block, slot)
        for _ in range(board.shuffles if board.step > board.blocks and board.waiting else 0):
            shuffle(board, below(board, board.blocks))
    remember_if_fullest(board, board.waiting)


def next_slot(board: Board, block: int) -> int:
    """The cheapest. Once in a long while it is any, since a few lectures can go round in circles at the least price."""
    if board.step <= board.blocks:
        return cheapest_slot(board, block, ANY_PRICE)
    if board.step % (STEPS_A_WHIM * board.blocks) == 0:
        slot = random_start(board, block)
        return slot if offer(board, block, slot, ANY_PRICE) else NONE
    return cheapest_slot(board, block, board.weight[block] * board.caution // 100 if board.caution else ANY_PRICE)


def grow_heavier(board: Board, block: int) -> None:
    board.weight[block] += 1 + board.weight[block] * board.growth // 1000
    if board.weight[block] > HEAVIEST:
        for other in range(board.blocks):
            board.weight[other] = FIRST_WEIGHT + (board.weight[other] >> 8)


def shuffle(board: Board, block: int) -> None:
    """Moving a block to a free start costs nothing, and changes what is free for the others."""
    slot = board.start[block]
    other = NONE if slot == NONE else random_start(board, block)
    if other != slot:
        price_clashes(board, block, other)
        if board.price == 0:
            lift(board, block)
            if offer(board, block, other, 0):
                settle(board, block, other)
            else:
                place(board, block, slot)


def move_in(board: Board) -> None:
    """Put each waiting block back where it stood in the earlier timetable, if that breaks no must."""
    count = board.waiting
    board.waiting = 0
    for index in range(count):
        block = board.queue[index]
        slot = board.home[block]
        fits = may_start(board, block, slot) and offer(board, block, slot, 0)
        for demand in range(board.demand_from[block], board.demand_from[block + 1]):
            fits = fits and board.chosen_room[demand] == board.home_room[demand]
        if fits:
            settle(board, block, slot)
        else:
            wait(board, block)


def take_next(board: Board) -> int:
    """At first the hardest block, and later any, so that two which eject each other do not hold up the rest."""
    board.step += 1
    board.waiting -= 1
    last = board.waiting
    if board.step > board.blocks:
        chosen = below(board, last + 1)
        board.queue[chosen], board.queue[last] = board.queue[last], board.queue[chosen]
    return board.queue[last]


def cheapest_slot(board: Board, block: int, limit: int) -> int:
    """Choose a slot below the `limit`, leaving its victims in `chosen_victim` and its rooms in `chosen_room`."""
    home = board.home[block]
    if home != NONE and may_start(board, block, home) and offer(board, block, home, 0):
        return home
    count = board.starts_to[block] - board.starts_from[block]
    for index in range(count):
        slot = board.starts[board.starts_from[block] + index]
        price_clashes(board, block, slot)
        board.slot_noise[slot] = reluctance(board, block, slot)
        board.slot_price[slot] = board.price + board.slot_noise[slot]
        other = below(board, index + 1)
        board.slot_order[index] = board.slot_order[other]
        board.slot_order[other] = slot
    chosen, least = NONE, limit
    # The clashes are a floor under the price, so the slots are priced in full from the lowest floor up.
    while count:
        lowest = 0
        for index in range(1, count):
            if board.slot_price[board.slot_order[index]] < board.slot_price[board.slot_order[lowest]]:
                lowest = index
        slot = board.slot_order[lowest]
        if board.slot_price[slot] >= least:
            break
        board.work += count >> 2
        count -= 1
        board.slot_order[lowest] = board.slot_order[count]
        if offer(board, block, slot, least - 1 - board.slot_noise[slot]):
            chosen, least = slot, board.price + board.slot_noise[slot]
    return chosen


def reluctance(board: Board, block: int, slot: int) -> int:
    """Noise in step with the price, which breaks cycles, and a little more for going straight back."""
    weight = board.weight[block]
    noise = below(board, 1 + board.price * 2 // 5) + below(board, 1 + weight // 4) if board.price else 0
    return noise + (weight * 3 // 10 if slot == board.left_slot[block] else 0)


def offer(board: Board, block: int, slot: int, budget: int) -> bool:
    """Make this slot the chosen one if its price is within the budget."""
    price_clashes(board, block, slot)
    if not price_rest(board, block, slot, budget):
        return False
    board.chosen_victims = board.victims
    for index in range(board.victims):
        board.chosen_victim[index] = board.victim[index]
    for demand in range(board.demand_from[block], board.demand_from[block + 1]):
        board.chosen_room[demand] = board.new_room[demand]
    return True


def settle(board: Board, block: int, slot: int) -> None:
    for index in range(board.chosen_victims):
        eject(board, board.chosen_victim[index])
    for demand in range(board.demand_from[block], board.demand_from[block + 1]):
        board.room[demand] = board.chosen_room[demand]
    place(board, block, slot)
    board.work += 10
