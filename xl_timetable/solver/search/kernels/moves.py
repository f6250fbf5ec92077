"""Moves from one valid timetable to another. Each fills `mover`, `new_start` and `new_room`, free of clashes."""

from xl_timetable.solver.search.kernels.board import (
    FIRST_WEIGHT,
    SHUT,
    Board,
    eject,
    lift,
    may_start,
    place,
    random_start,
)
from xl_timetable.solver.search.kernels.costs import room_cost
from xl_timetable.solver.search.kernels.ejection import ANY_PRICE, cheapest_slot, offer, settle
from xl_timetable.solver.search.kernels.links import STRAIGHT_AFTER
from xl_timetable.solver.search.kernels.records import BARRED, NONE, below, fresh_stamp

# Out of 100 moves.
ROOM_ONLY = 15
EXCHANGES = 10
LONG_CHAINS = 35

LONGEST_CHAIN = 10
KICK_STEPS = 12


def propose_chain(board: Board) -> bool:
    """Shift one block, shift those in its way back, and so on: a move, a swap or a Kempe chain, as it turns out."""
    seed = below(board, board.blocks)
    start = board.start[seed]
    has_room = board.demand_from[seed] < board.demand_from[seed + 1]
    dice = below(board, 100)
    forward = random_start(board, seed) - start
    back = -forward
    if dice < ROOM_ONLY and has_room:
        forward = back = 0
    elif dice >= 100 - EXCHANGES and board.longest > 1:
        # Change places with neighbours of another length.
        direction = 2 * below(board, 2) - 1
        forward, back = direction * (1 + below(board, board.longest)), -direction * board.length[seed]
    most = LONGEST_CHAIN if below(board, 100) < LONG_CHAINS else 2
    fresh_stamp(board)
    board.movers = 0
    if not join(board, seed, forward):
        return False
    wanted = vacated = NONE
    if has_room:
        demand = board.demand_from[seed] + below(board, board.demand_from[seed + 1] - board.demand_from[seed])
        wanted = vacated = board.room[demand]
        if forward == 0 or below(board, 2):
            first = board.options_from[demand]
            wanted = board.options[first + below(board, board.options_to[demand] - first)]
    if forward == 0 and wanted == vacated:
        return False
    at = 0
    while at < board.movers:
        block = board.mover[at]
        shift = board.new_start[block] - board.start[block]
        if not pull_people(board, block, shift, forward + back - shift) or board.movers > most:
            return False
        for demand in range(board.demand_from[block], board.demand_from[block + 1]):
            room = board.room[demand]
            if at == 0 and room == vacated:
                room = wanted
            elif at > 0 and room == wanted and shift == back:
                room = vacated
            if not take_room(board, demand, room, forward + back - shift, at == 0):
                return False
        at += 1
    return forward == 0 or sides_stay_apart(board, forward)


def join(board: Board, block: int, shift: int) -> bool:
    slot = board.start[block] + shift
    board.mark[block] = board.stamp
    board.new_start[block] = slot
    board.mover[board.movers] = block
    board.movers += 1
    return may_start(board, block, slot)


def pull_people(board: Board, block: int, shift: int, counter_shift: int) -> bool:
    """Add the blocks that are tied to this one, and those that hold its people where it is going."""
    board.work += 4 + board.use_from[block + 1] - board.use_from[block]
    if shift == 0:
        return True
    for link in range(board.link_from[block], board.link_from[block + 1]):
        other = board.link_other[link]
        tied = board.link_kind[link] >= STRAIGHT_AFTER and board.link_weight[link] == BARRED
        if tied and board.mark[other] != board.stamp and not join(board, other, shift):
            return False
    for use in range(board.use_from[block], board.use_from[block + 1]):
        first = board.use_who[use] * board.slots + board.new_start[block]
        for cell in range(first, first + board.use_length[use]):
            holder = board.holder[cell]
            if holder != NONE and board.mark[holder] != board.stamp and not join(board, holder, counter_shift):
                return False
    return True


def sides_stay_apart(board: Board, forward: int) -> bool:
    """Blocks that shift alike cannot meet. Make sure that the two directions do not land on each other either."""
    low = other_low = board.slots
    high = other_high = 0
    for index in range(board.movers):
        block = board.mover[index]
        slot = board.new_start[block]
        if slot - board.start[block] == forward:
            low, high = min(low, slot), max(high, slot + board.length[block])
        else:
            other_low, other_high = min(other_low, slot), max(other_high, slot + board.length[block])
    return high <= other_low or other_high <= low


def take_room(board: Board, demand: int, room: int, counter_shift: int, insist: bool) -> bool:
    """Claim this room if it is free, or if we insist and its holder can shift; or else the best room that is free."""
    slot = board.new_start[board.demand_block[demand]]
    allowed = board.room_cost[board.room_row[demand] + room] < BARRED
    if not (allowed and room_is_free(board, demand, room, slot)):
        insist = insist or below(board, 2) == 0
        if not (allowed and insist):
            room = best_free_room(board, demand, slot)
            if room == SHUT:
                return False
    board.new_room[demand] = room
    if room == NONE:
        return True
    for cell in range(room * board.slots + slot, room * board.slots + slot + board.demand_length[demand]):
        holder = board.holder[cell]
        if holder == SHUT or board.claim[cell] == board.stamp:
            return False
        if holder != NONE and board.mark[holder] != board.stamp and not join(board, holder, counter_shift):
            return False
        board.claim[cell] = board.stamp
    return True


def room_is_free(board: Board, demand: int, room: int, slot: int) -> bool:
    if room != NONE:
        for cell in range(room * board.slots + slot, room * board.slots + slot + board.demand_length[demand]):
            holder = board.holder[cell]
            if holder == SHUT or (holder != NONE and board.mark[holder] != board.stamp):
                return False
            if board.claim[cell] == board.stamp:
                return False
    return True


def best_free_room(board: Board, demand: int, slot: int) -> int:
    """SHUT if there is none."""
    chosen, least = SHUT, BARRED
    for index in range(board.options_from[demand], board.options_to[demand]):
        room = board.options[index]
        board.work += 1
        if room_is_free(board, demand, room, slot):
            cost = room_cost(board, demand, room, slot)
            for entry in range(board.in_keep_from[demand], board.in_keep_from[demand + 1]):
                keep = board.in_keep[entry]
                if room != NONE and board.keep_count[keep * board.rooms + room] == 0:
                    cost += board.keep_weight[keep]
            if cost < least:
                chosen, least = room, cost
    return chosen


def propose_kick(board: Board) -> bool:
    """Force one block somewhere and let ejection mend the rest, for weeks too tight for a chain to keep every must.

    With an earlier timetable, the block is one that has left its place, and half the time it is forced back there.
    """
    block = below(board, board.blocks)
    slot = random_start(board, block)
    if board.move_cost:
        for _ in range(board.blocks):
            if board.start[block] != board.home[block]:
                break
            block = block + 1 if block + 1 < board.blocks else 0
            board.work += 1
        home = board.home[block]
        slot = home if may_start(board, block, home) and below(board, 2) else random_start(board, block)
    board.movers = 0
    note(board, block)
    eject(board, block)
    for step in range(KICK_STEPS):
        if board.waiting == 0:
            break
        block = board.queue[board.waiting - 1]
        if step > 0:
            slot = cheapest_slot(board, block, ANY_PRICE)
        elif not offer(board, block, slot, ANY_PRICE):
            slot = NONE
        if slot == NONE:
            break
        board.waiting -= 1
        for index in range(board.chosen_victims):
            note(board, board.chosen_victim[index])
        settle(board, block, slot)
        board.weight[block] += FIRST_WEIGHT // 2
    mended = board.waiting == 0
    take_back(board)
    return mended


def note(board: Board, block: int) -> None:
    """Keep where a block stood before the kick."""
    if not board.noted[block]:
        board.noted[block] = 1
        board.weight[block] = FIRST_WEIGHT
        board.old_start[block] = board.start[block]
        for demand in range(board.demand_from[block], board.demand_from[block + 1]):
            board.old_room[demand] = board.room[demand]
        board.mover[board.movers] = block
        board.movers += 1


def take_back(board: Board) -> None:
    """Undo a kick, leaving its outcome as the move to weigh."""
    fresh_stamp(board)
    board.waiting = 0
    for index in range(board.movers):
        block = board.mover[index]
        board.new_start[block] = board.start[block]
        if board.start[block] != NONE:
            lift(board, block)
    for index in range(board.movers):
        block = board.mover[index]
        for demand in range(board.demand_from[block], board.demand_from[block + 1]):
            board.new_room[demand] = board.room[demand]
            board.room[demand] = board.old_room[demand]
        place(board, block, board.old_start[block])
        board.noted[block] = 0
        board.weight[block] = FIRST_WEIGHT
        board.mark[block] = board.stamp
