"""What a lecture costs at a place while the others stay: its wishes, and the pressure of the musts that it breaks.

Every part is at least 0, so a sum may stop as soon as it passes its bound.
"""

from xl_timetable.solver.search.kernels.records import BARRED, NONE
from xl_timetable.solver.search.kernels.term.board import TermBoard
from xl_timetable.solver.search.kernels.term.groups import measure
from xl_timetable.solver.search.kernels.term.pairs import (
    SAME_ATTENDEES,
    SAME_ROOM,
    SAME_ROOM_IF_ADJACENT,
    rooms_hold,
    times_hold,
)


def time_cost(board: TermBoard, lecture: int, offer: int) -> int:
    first, team = board.offers_from[lecture], board.team[board.row_of[lecture]]
    cost = board.offer_cost[board.offer_row[lecture] + team * (board.offers_to[lecture] - first) + offer - first]
    if cost < BARRED and not board.heeds_wishes:
        cost = 0
    if board.move_cost and board.home_time[lecture] != NONE:
        cost += board.move_cost * (
            (board.home_time[lecture] != board.offer_time[offer]) + (board.home_team[lecture] != team)
        )
    return cost


def room_cost(board: TermBoard, lecture: int, option: int, time: int) -> int:
    room = board.option_room[option]
    cost = board.option_cost[option] + board.away_cost[board.away_row[room] + time]
    if cost < BARRED and not board.heeds_wishes:
        cost = 0
    if board.move_cost and board.home_time[lecture] != NONE and board.home_room[lecture] != room:
        cost += board.room_move_cost
    return cost


def pressure_between(board: TermBoard, lecture: int, other: int) -> int:
    return board.least_pressure + board.pressure[board.key[lecture] ^ board.key[other]]


def too_close(board: TermBoard, time: int, other: int, minutes: int) -> bool:
    """Written without branches, which a processor could not predict."""
    between = max(board.time_start[time], board.begins[other]) - min(board.time_end[time], board.ends[other])
    same_day = board.time_days[time] & board.on_days[other] != 0
    return (between < minutes) & same_day & (board.time_weeks[time] & board.in_weeks[other] != 0)


def link_is_broken(board: TermBoard, lecture: int, link: int, time: int, room: int) -> bool:
    other, kind = board.link_other[link], board.link_kind[link]
    if board.time[other] == NONE:
        return False
    if kind >= SAME_ROOM:
        return not rooms_hold(kind, room, board.room[other], board.no_room)
    if kind == SAME_ROOM_IF_ADJACENT and rooms_hold(SAME_ROOM, room, board.room[other], board.no_room):
        return False
    limit = board.link_limit[link]
    if kind == SAME_ATTENDEES:
        applies = board.link_teams[link] >> board.team[board.row_of[lecture]] & 1
        applies &= board.link_other_teams[link] >> board.team[board.row_of[other]]
        return applies != 0 and too_close(
            board, time, other, board.travel[board.site_of[room] * board.sites + board.site[other]]
        )
    if board.link_leads[link]:
        return not times_hold(board, kind, limit, time, board.time[other])
    return not times_hold(board, kind, limit, board.time[other], time)


def links_price(board: TermBoard, lecture: int, time: int, room: int, first: int, end: int, bound: int) -> int:
    price = 0
    for link in range(first, end):
        weight = board.link_weight[link]
        if (weight == 0 or board.heeds_wishes) and link_is_broken(board, lecture, link, time, room):
            price += weight or pressure_between(board, lecture, board.link_other[link])
            board.priced_cost += weight
            board.priced_broken += weight == 0
            if price > bound:
                break
        board.work += 2
    return price


def people_price(board: TermBoard, lecture: int, time: int, room: int, bound: int) -> int:
    """The musts and wishes between it and other lectures, but for those on rooms alone."""
    price, from_here = 0, board.site_of[room] * board.sites
    for at in range(board.apart_from[lecture], board.apart_from[lecture + 1]):
        other = board.apart[at]
        if too_close(board, time, other, board.travel[from_here + board.site[other]]):
            price += pressure_between(board, lecture, other)
            board.priced_broken += 1
            if price > bound:
                board.work += 1 + (at - board.apart_from[lecture] >> 1)
                return price
    board.work += 1 + (board.apart_from[lecture + 1] - board.apart_from[lecture] >> 1)
    price += links_price(
        board, lecture, time, room, board.link_from[lecture], board.room_links_from[lecture], bound - price
    )
    if price > bound or not board.heeds_wishes:
        return price
    students = 0
    for at in range(board.met_from[lecture], board.met_to[lecture]):
        other = board.met[at]
        students += board.met_by[at] * too_close(board, time, other, board.travel[from_here + board.site[other]])
    board.work += board.met_to[lecture] - board.met_from[lecture] >> 1
    board.priced_cost += students * board.clash_cost
    return price + students * board.clash_cost


def room_price(board: TermBoard, lecture: int, time: int, room: int, bound: int) -> int:
    """The lectures that are in the room already, and the rules on rooms."""
    price = 0
    for part in range(board.space_from[room], board.space_from[room + 1]):
        space = board.space[part]
        for at in range(board.held_from[space], board.held_to[space]):
            other = board.held[at]
            if too_close(board, time, other, 0) and other != lecture:
                price += pressure_between(board, lecture, other)
                board.priced_broken += 1
                if price > bound:
                    board.work += 3 + (at - board.held_from[space] >> 1)
                    return price
        board.work += 2 + (board.held_to[space] - board.held_from[space] >> 1)
    first, end = board.room_links_from[lecture], board.link_from[lecture + 1]
    return price + links_price(board, lecture, time, room, first, end, bound - price)


def own_price(board: TermBoard, lecture: int, offer: int, option: int, bound: int) -> int:
    """All but its groups. The parts are left in `priced_cost` and `priced_broken`, if it is within the bound."""
    time, room = board.offer_time[offer], board.option_room[option]
    price = time_cost(board, lecture, offer) + room_cost(board, lecture, option, time)
    board.priced_cost, board.priced_broken = price, 0
    board.work += 2
    if price <= bound:
        price += room_price(board, lecture, time, room, bound - price)
    if price <= bound:
        price += people_price(board, lecture, time, room, bound - price)
    return price


def show(board: TermBoard, lecture: int, time: int, room: int) -> None:
    """Let the others see it at this place. The lists of the rooms are left as they are."""
    board.time[lecture], board.room[lecture], board.site[lecture] = time, room, board.site_of[room]
    board.on_days[lecture], board.in_weeks[lecture] = board.time_days[time], board.time_weeks[time]
    board.begins[lecture], board.ends[lecture] = board.time_start[time], board.time_end[time]


def group_price(board: TermBoard, group: int, cost: int, broken: int) -> int:
    return cost + broken * (board.least_pressure + board.group_pressure[group])


def groups_price(board: TermBoard, lecture: int, time: int, room: int, bound: int) -> int:
    """The whole price of its groups, were it at this place."""
    if board.in_group_from[lecture] == board.in_group_from[lecture + 1]:
        return 0
    was_at, was_in, price = board.time[lecture], board.room[lecture], 0
    show(board, lecture, time, room)
    for at in range(board.in_group_from[lecture], board.in_group_from[lecture + 1]):
        broken = measure(board, board.in_group[at])
        price += group_price(board, board.in_group[at], board.measured_cost, broken)
        if price > bound:
            break
    if was_at == NONE:
        board.time[lecture], board.on_days[lecture] = NONE, 0
    else:
        show(board, lecture, was_at, was_in)
    return price


def price_at(board: TermBoard, lecture: int, offer: int, option: int, bound: int) -> int:
    price = own_price(board, lecture, offer, option, bound)
    if price <= bound:
        price += groups_price(board, lecture, board.offer_time[offer], board.option_room[option], bound - price)
    return price


def present_price(board: TermBoard, lecture: int) -> int:
    """Leaves in `priced_broken` whether any must of the lecture or of its groups is broken."""
    price = own_price(board, lecture, board.offer[lecture], board.option[lecture], 4 * BARRED)
    for at in range(board.in_group_from[lecture], board.in_group_from[lecture + 1]):
        group = board.in_group[at]
        price += group_price(board, group, board.group_cost[group], board.group_broken[group])
        board.priced_broken += board.group_broken[group]
    return price
