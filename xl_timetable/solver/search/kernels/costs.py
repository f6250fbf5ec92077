"""The cost of a complete timetable, and the change in it when the `mover` blocks go to `new_start` and `new_room`."""

from xl_timetable.solver.search.kernels.board import Board, flip_busy, hold, mark_sites, period_bits
from xl_timetable.solver.search.kernels.crowds import cost_after_the_move
from xl_timetable.solver.search.kernels.links import link_holds, must_walk
from xl_timetable.solver.search.kernels.people import cost_of_a_day, flip_day, strain, wishes_cost
from xl_timetable.solver.search.kernels.records import BARRED, NONE, fresh_stamp


def count_up(board: Board) -> None:
    """Work out the cost, and the sums behind it, from nothing."""
    for index in range(board.spreads * board.days):
        board.spread_count[index] = 0
    for index in range(board.keeps * board.rooms):
        board.keep_count[index] = 0
    cost = 0
    for spread in range(board.spreads):
        board.spread_days[spread] = 0
        cost += board.spread_weight[spread] * board.spread_limit[spread]
    for keep in range(board.keeps):
        board.keep_rooms[keep] = 0
    for block in range(board.blocks):
        slot = board.start[block]
        cost += start_cost(board, block, slot) + count_day(board, block, slot, 1)
        for demand in range(board.demand_from[block], board.demand_from[block + 1]):
            room = board.room[demand]
            cost += room_cost(board, demand, room, slot) + count_room(board, demand, room, 1)
            for entry in range(board.beside_from[demand], board.beside_from[demand + 1]):
                other = board.beside[entry]
                there = board.start[board.demand_block[other]]
                if other < demand and must_walk(board, demand, slot, room, other, there, board.room[other]):
                    cost += board.beside_weight[entry]
        for link in range(board.link_from[block], board.link_from[block + 1]):
            other = board.link_other[link]
            if other < block and not link_holds(board, link, slot, board.start[other]):
                cost += board.link_weight[link]
    fresh_stamp(board)
    for crowd in range(board.crowds):
        board.crowd_cost[crowd] = cost_after_the_move(board, crowd)
        cost += board.crowd_cost[crowd]
    for who in range(board.resources):
        board.person_cost[who] = wishes_cost(board, who)
        cost += board.person_cost[who]
        for day in range(board.days if board.day_row[who * board.days] != NONE else 0):
            cost += cost_of_a_day(board, who, day, board.busy[who * board.days + day])
    board.cost = cost


def start_cost(board: Board, block: int, slot: int) -> int:
    moved = board.home[block] != NONE and board.home[block] != slot
    return board.start_cost[board.start_row[block] + slot] + board.move_cost * moved


def room_cost(board: Board, demand: int, room: int, slot: int) -> int:
    cost = board.room_cost[board.room_row[demand] + room]
    if board.room_move_cost and board.home[board.demand_block[demand]] != NONE and board.home_room[demand] != room:
        cost += board.room_move_cost
    if board.rooms_disliked and room != NONE:
        for cell in range(room * board.slots + slot, room * board.slots + slot + board.demand_length[demand]):
            cost += board.room_slot_cost[cell]
    return cost


def count_day(board: Board, block: int, slot: int, change: int) -> int:
    """Count the block in (1) or out (-1) of its day in the sets to spread. Returns the change in cost."""
    cost = 0
    for entry in range(board.in_spread_from[block], board.in_spread_from[block + 1]):
        spread = board.in_spread[entry]
        cell = spread * board.days + board.day_of[slot]
        before = board.spread_days[spread]
        after = before + (board.spread_count[cell] + change > 0) - (board.spread_count[cell] > 0)
        board.spread_count[cell] += change
        board.spread_days[spread] = after
        limit = board.spread_limit[spread]
        cost += board.spread_weight[spread] * (min(before, limit) - min(after, limit))
    return cost


def count_room(board: Board, demand: int, room: int, change: int) -> int:
    """Count the demand in (1) or out (-1) of its room in the sets to keep together. Returns the change in cost."""
    cost = 0
    if room != NONE:
        for entry in range(board.in_keep_from[demand], board.in_keep_from[demand + 1]):
            keep = board.in_keep[entry]
            cell = keep * board.rooms + room
            before = board.keep_rooms[keep]
            after = before + (board.keep_count[cell] + change > 0) - (board.keep_count[cell] > 0)
            board.keep_count[cell] += change
            board.keep_rooms[keep] = after
            limit = board.keep_limit[keep]
            cost += board.keep_weight[keep] * (max(after, limit) - max(before, limit))
    return cost


def shift_sets(board: Board, change: int) -> int:
    """Make (1) or unmake (-1) the move in the counts of days and rooms. Returns the change in cost."""
    cost = 0
    for index in range(board.movers):
        block = board.mover[index]
        if board.day_of[board.new_start[block]] != board.day_of[board.start[block]]:
            cost += count_day(board, block, board.start[block], -change)
            cost += count_day(board, block, board.new_start[block], change)
        for demand in range(board.demand_from[block], board.demand_from[block + 1]):
            if board.new_room[demand] != board.room[demand]:
                cost += count_room(board, demand, board.room[demand], -change)
                cost += count_room(board, demand, board.new_room[demand], change)
    return cost


def lectures_change(board: Board) -> int:
    """The change in the cost of starts, rooms, links and crowds. The movers must carry the current stamp."""
    cost = 0
    for index in range(board.movers):
        block = board.mover[index]
        old, new = board.start[block], board.new_start[block]
        cost += start_cost(board, block, new) - start_cost(board, block, old)
        for demand in range(board.demand_from[block], board.demand_from[block + 1]):
            cost += room_cost(board, demand, board.new_room[demand], new)
            cost -= room_cost(board, demand, board.room[demand], old)
            if board.beside_from[demand] < board.beside_from[demand + 1]:
                cost += walks_change(board, demand)
        for entry in range(board.in_crowd_from[block], board.in_crowd_from[block + 1]):
            crowd = board.in_crowd[entry]
            if board.crowd_seen[crowd] != board.stamp:
                board.crowd_seen[crowd], board.new_crowd_cost[crowd] = board.stamp, cost_after_the_move(board, crowd)
                cost += board.new_crowd_cost[crowd] - board.crowd_cost[crowd]
        for link in range(board.link_from[block], board.link_from[block + 1]):
            other = board.link_other[link]
            moves = board.mark[other] == board.stamp
            if not moves or other < block:
                held = link_holds(board, link, old, board.start[other])
                holds = link_holds(board, link, new, board.new_start[other] if moves else board.start[other])
                cost += board.link_weight[link] * (int(held) - int(holds))
        board.work += 6 + 2 * (board.link_from[block + 1] - board.link_from[block])
    return cost


def walks_change(board: Board, demand: int) -> int:
    block, cost = board.demand_block[demand], 0
    for entry in range(board.beside_from[demand], board.beside_from[demand + 1]):
        other = board.beside[entry]
        owner = board.demand_block[other]
        slot, room, moves = board.start[owner], board.room[other], board.mark[owner] == board.stamp
        if not moves or other < demand:
            walked = must_walk(board, demand, board.start[block], board.room[demand], other, slot, room)
            if moves:
                slot, room = board.new_start[owner], board.new_room[other]
            walks = must_walk(board, demand, board.new_start[block], board.new_room[demand], other, slot, room)
            cost += board.beside_weight[entry] * (int(walks) - int(walked))
        board.work += 2
    return cost


def shift_people(board: Board) -> int:
    """Make the move in `busy` and `site`, and list the people to judge.

    Returns the change in cost of the wishes that have tables, less the present cost of those people.
    """
    stamp, change = fresh_stamp(board), 0
    board.touched = 0
    for index in range(board.movers):
        block = board.mover[index]
        old, new = board.start[block], board.new_start[block]
        if board.roams[block]:
            mark_sites(board, block, new, board.new_room)
        elif old == new:
            continue
        for use in range(board.use_from[block], board.use_from[block + 1]):
            who = board.use_who[use]
            if board.watched[who]:
                change += flip_day(board, who, board.day_of[old], period_bits(board, old, board.use_length[use]))
                change += flip_day(board, who, board.day_of[new], period_bits(board, new, board.use_length[use]))
                if board.judged[who] and board.seen[who] != stamp:
                    board.seen[who] = stamp
                    board.touched_person[board.touched] = who
                    board.touched += 1
                    change -= board.person_cost[who]
        board.work += board.use_from[block + 1] - board.use_from[block]
    return change


def people_within(board: Board, allowance: int) -> int:
    """The new cost of the people touched, or BARRED as soon as it passes the allowance or breaks a must."""
    if allowance < 0:
        return BARRED
    cost = 0
    for index in range(board.touched):
        who = board.touched_person[index]
        board.new_person_cost[who] = wishes_cost(board, who)
        cost += board.new_person_cost[who]
        board.work += board.days
        if cost > min(allowance, BARRED - 1) or (
            board.strict[who] and strain(board, who, board.busy, who * board.days)
        ):
            return BARRED
    return cost


def unshift_people(board: Board) -> None:
    for index in range(board.movers):
        block = board.mover[index]
        if board.start[block] != board.new_start[block]:
            flip_busy(board, block, board.start[block])
            flip_busy(board, block, board.new_start[block])
        if board.roams[block]:
            mark_sites(board, block, board.start[block], board.room)


def commit(board: Board) -> None:
    """Finish a move that the sets and `busy` already show."""
    for index in range(board.touched):
        who = board.touched_person[index]
        board.person_cost[who] = board.new_person_cost[who]
    for index in range(board.movers):
        hold(board, board.mover[index], board.start[board.mover[index]], NONE)
    for index in range(board.movers):
        block = board.mover[index]
        board.start[block] = board.new_start[block]
        for demand in range(board.demand_from[block], board.demand_from[block + 1]):
            board.room[demand] = board.new_room[demand]
        hold(board, block, board.start[block], block)
        for entry in range(board.in_crowd_from[block], board.in_crowd_from[block + 1]):
            board.crowd_cost[board.in_crowd[entry]] = board.new_crowd_cost[board.in_crowd[entry]]
    board.work += 8 * board.movers
