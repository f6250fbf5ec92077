"""Choosing a room for the candidate being priced, and the blocks to eject for it."""

from xl_timetable.solver.search.kernels.board import SHUT, Board, site_of
from xl_timetable.solver.search.kernels.buildings import price_way
from xl_timetable.solver.search.kernels.links import must_walk
from xl_timetable.solver.search.kernels.records import BARRED, NONE, below
from xl_timetable.solver.search.kernels.victims import condemn, pardon, stays, toll

ANYWHERE = -2


def price_room(board: Board, demand: int, slot: int, budget: int) -> None:
    site = ANYWHERE
    if board.sites_from[demand] < board.sites_to[demand]:
        site = cheapest_site(board, demand, slot, budget)
        if site == ANYWHERE:
            board.price += BARRED
            return
        price_site(board, demand, slot, site, budget)
    room = cheapest_room(board, demand, slot, site)
    if board.found_toll >= BARRED:
        board.price += BARRED
        return
    board.new_room[demand] = room
    room_toll(board, demand, room, slot, True)


def price_site(board: Board, demand: int, slot: int, site: int, budget: int) -> None:
    block = board.demand_block[demand]
    for use in range(board.use_from[block], board.use_from[block + 1]):
        who = board.use_who[use]
        bound = board.way_musts_from[who] < board.must_from[who + 1]
        if bound and site != NONE and board.use_demand[use] == demand and board.price <= budget:
            price_way(board, who, slot, board.use_length[use], site, budget)


def cheapest_site(board: Board, demand: int, slot: int, budget: int) -> int:
    """Among equals, the building that makes fewest changes. ANYWHERE if none is within the budget."""
    first, count = board.sites_from[demand], board.sites_to[demand] - board.sites_from[demand]
    if count == 1:
        return board.sites[first]
    victims, price, offset = board.victims, board.price, below(board, count)
    chosen, fewest = ANYWHERE, BARRED
    for index in range(offset, offset + count):
        site = board.sites[first + (index if index < count else index - count)]
        board.changes = 0
        price_site(board, demand, slot, site, budget)
        if board.price <= budget:
            room = cheapest_room(board, demand, slot, site)
            total, changes = (
                board.price + board.found_toll,
                board.changes - BARRED * (room == board.home_room[demand] != NONE),
            )
            if total < budget or (total == budget and changes < fewest):
                chosen, budget, fewest = site, total, changes
        pardon(board, victims, price)
    return chosen


def cheapest_room(board: Board, demand: int, slot: int, site: int) -> int:
    """Its price is left in `found_toll`."""
    first = board.options_from[demand]
    count = board.options_to[demand] - first
    chosen, least = board.home_room[demand], BARRED
    may_stay = chosen != NONE and board.room_cost[board.room_row[demand] + chosen] < BARRED
    if may_stay and (site == ANYWHERE or site == site_of(board, chosen)):
        least = room_toll(board, demand, chosen, slot, False)
    # Where a block needs several rooms, the first one's favourite may be the only one left for the next.
    offset = below(board, count) if demand + 1 < board.demand_from[board.demand_block[demand] + 1] else 0
    ties = 1
    for index in range(offset, offset + count):
        if least == 0:
            break
        room = board.options[first + (index if index < count else index - count)]
        if site != ANYWHERE and site != site_of(board, room):
            continue
        price = room_toll(board, demand, room, slot, False)
        board.work += 2
        if price < least:
            chosen, least, ties = room, price, 1
        elif price == least:
            ties += 1
            if below(board, ties) == 0:
                chosen = room
    board.found_toll = least
    return chosen


def room_toll(board: Board, demand: int, room: int, slot: int, take: bool) -> int:
    """The price of clearing a room for a demand. With `take`, its victims are condemned and the room is claimed."""
    if room == NONE:
        return 0
    price, previous = 0, NONE
    for cell in range(room * board.slots + slot, room * board.slots + slot + board.demand_length[demand]):
        holder = board.holder[cell]
        if holder == SHUT or board.claim[cell] == board.stamp:
            return BARRED
        if holder != NONE and holder != previous and board.mark[holder] != board.stamp:
            price += toll(board, holder)
            previous = holder
            if take:
                condemn(board, holder)
        if take:
            board.claim[cell] = board.stamp
    for entry in range(board.beside_from[demand], board.beside_from[demand + 1]):
        other = board.beside[entry]
        owner = board.demand_block[other]
        binds = board.beside_weight[entry] == BARRED and stays(board, owner)
        if binds and must_walk(board, demand, slot, room, other, board.start[owner], board.room[other]):
            price += toll(board, owner)
            if take:
                condemn(board, owner)
    board.work += board.beside_from[demand + 1] - board.beside_from[demand]
    for entry in range(board.in_keep_from[demand], board.in_keep_from[demand + 1]):
        if board.keep_weight[board.in_keep[entry]] == BARRED:
            price += keep_toll(board, board.in_keep[entry], demand, room, take)
    return price


def room_beside(board: Board, demand: int, member: int) -> int:
    """The room that another demand would have once this one has its own."""
    if board.demand_block[member] == board.demand_block[demand]:
        return board.new_room[member] if member < demand else NONE
    return board.room[member] if stays(board, board.demand_block[member]) else NONE


def keep_toll(board: Board, keep: int, demand: int, room: int, take: bool) -> int:
    """Where the set has all the rooms that it may, the cheapest of them is given up for this one."""
    first, end, rooms = board.keep_from[keep], board.keep_from[keep + 1], 0
    for index in range(first, end):
        other, owner = (
            room_beside(board, demand, board.keep_member[index]),
            board.demand_block[board.keep_member[index]],
        )
        if other != NONE:
            rooms += board.room_held[other] == 0
            board.room_held[other] += BARRED if owner == board.demand_block[demand] else toll(board, owner)
    is_full = rooms >= board.keep_limit[keep] and board.room_held[room] == 0
    chosen, least = NONE, BARRED
    for index in range(first, end):
        other = room_beside(board, demand, board.keep_member[index])
        if other != NONE:
            if 0 < board.room_held[other] < least:
                chosen, least = other, board.room_held[other]
            board.room_held[other] = 0
    board.work += end - first
    for index in range(first, end if is_full and take and chosen != NONE else first):
        if room_beside(board, demand, board.keep_member[index]) == chosen:
            condemn(board, board.demand_block[board.keep_member[index]])
    return least if is_full else 0
