"""The board: a problem as flat tables of integers, and the state of one search on it.

Lectures that must start together form one *block*, and the search moves blocks. A *slot* is day * per_day + period.
A *resource* is a room (the first `rooms` of them), a lecturer or a class. A *demand* is one lecture's need of a room.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from xl_timetable.solver.search.kernels.records import BARRED, NONE, Days, Run, below

if TYPE_CHECKING:
    from xl_timetable.solver.search.kernels.records import Table

SHUT = -2  # In `holder`: the room is unavailable.
FIRST_WEIGHT = 8


class Slots(Days):
    slots: int
    day_of: Table
    period_of: Table


class Blocks(Slots):
    """The blocks, and the lecturers and classes that each uses."""

    blocks: int
    longest: int
    length: Table
    use_from: Table
    use_who: Table
    use_length: Table
    use_demand: Table  # That of the person's own lecture in the block, or NONE.
    roams: Table  # Whether any of its people has a rule on buildings.
    starts_from: Table  # With starts_to, the block's possible starts. Blocks share equal lists.
    starts_to: Table
    starts: Table
    start_row: Table  # start_cost[start_row[block] + slot]
    start_cost: Table


class Rooms:
    rooms: int
    demands: int
    demand_from: Table
    demand_block: Table
    demand_length: Table
    options_from: Table  # With options_to, the demand's possible rooms, best first. NONE if it may go without.
    options_to: Table
    options: Table
    room_row: Table  # room_cost[room_row[demand] + room], for NONE too.
    room_cost: Table
    sites_from: Table  # With sites_to, the buildings of the demand's rooms, if a must on buildings bears on it.
    sites_to: Table
    sites: Table
    beside_from: Table  # The demands whose room it should share when they are next to it.
    beside: Table
    beside_weight: Table
    rooms_disliked: int  # Whether any of room_slot_cost is above 0.
    room_slot_cost: Table  # room_slot_cost[room * slots + slot]


class Links(Slots):
    """Rules between two blocks, listed under both."""

    link_from: Table
    link_other: Table
    link_kind: Table
    link_limit: Table
    link_length: Table
    link_other_length: Table
    link_weight: Table
    link_leads: Table  # Whether its own block is the first of the two.


class Sets:
    """Sets of blocks to spread over days, and sets of demands to keep in few rooms."""

    spreads: int
    spread_from: Table
    spread_member: Table
    spread_limit: Table
    spread_weight: Table
    in_spread_from: Table
    in_spread: Table
    keeps: int
    keep_from: Table
    keep_member: Table
    keep_limit: Table
    keep_weight: Table
    in_keep_from: Table
    in_keep: Table


class Crowds(Slots):
    """Sets of lectures that may take up only so many periods, or run only so many at once."""

    crowds: int
    crowd_from: Table
    crowd_block: Table
    crowd_length: Table
    crowd_kind: Table
    crowd_limit: Table
    crowd_window: Table
    crowd_weight: Table
    in_crowd_from: Table
    in_crowd: Table
    crowd_at: Table  # Where each member would start, or NONE.
    tally: Table  # By slot: how many of them are there. Like the next two, it is left all 0.
    tally_toll: Table
    room_held: Table  # By room: the price of ejecting a set's demands from it.


class People(Slots):
    """Rules on one person's days: the musts that are weighed together, then other musts and the wishes as lists."""

    resources: int
    watched: Table  # Whether `busy` is kept for this person.
    strict: Table  # Whether the person has any must.
    load: Table
    most_gaps_a_day: Table
    most_gaps_a_week: Table
    most_periods: Table
    fewest_periods: Table
    most_days: Table
    fewest_days: Table
    longest_run: Table
    late_days: Table  # NONE if the person need not start early.
    no_lone: Table
    roaming: Table  # Whether `site` is kept for this person.
    most_changes_a_day: Table
    most_changes_a_week: Table
    crossing: Table  # The periods that a change of building takes.
    must_from: Table
    way_musts_from: Table  # From here to the end of a person's musts, they are about buildings.
    must_rule: Table
    must_waits: Table  # Whether it is judged only once all the person's lectures are placed.
    wish_from: Table
    wish_rule: Table
    wish_weight: Table
    # For one whose wishes are each about single days: day_cost[day_row[who * days + day] + busy], or NONE until asked.
    day_row: Table
    day_cost: Table
    judged: Table  # Whether the person has a must, or wishes with no such table.


class Home:
    """The earlier timetable, and what it costs to leave it."""

    home: Table
    home_room: Table
    move_cost: int
    room_move_cost: int


class State:
    """The timetable being worked on, and the best one so far."""

    start: Table
    room: Table
    holder: Table  # holder[resource * slots + slot]
    busy: Table  # busy[who * days + day]: a bit for each period.
    site: Table  # site[who * slots + slot]: the building, where the person is busy.
    waiting: int
    queue: Table  # The blocks that have no place. The last is next.
    best_start: Table
    best_room: Table
    best_waiting: int


class Marks(Run):
    mark: Table  # By block.
    claim: Table  # By room and slot.
    seen: Table  # By resource.


class Placing:
    """What was learnt, and the candidate being priced."""

    boldness: int
    caution: int  # The most that a block may pay, in hundredths of its own weight. With 0 it pays anything.
    growth: int  # A weight grows by 1, and by this many thousandths.
    shuffles: int  # How many placed blocks, at each step, try a free start at random.
    levelled: int
    pinned: int
    weight: Table
    left_slot: Table
    slot_price: Table
    slot_noise: Table
    slot_busy: Table
    slot_width: Table  # The sum of `width` over the blocks that start there.
    slot_order: Table
    victims: int
    victim: Table
    price: int
    chosen_victims: int
    chosen_victim: Table
    chosen_room: Table
    trial: Table  # One person's days, as they would be.
    cut_day: int  # The best periods found to take from those days.
    cut_bits: int
    cut_toll: int
    cut_relief: int
    found_toll: int
    changes: int  # Of building, on the candidate's day.
    stay_site: Table  # One person's day, as stays in one building after another.
    stay_bits: Table
    stay_toll: Table


class Improving:
    """The move being weighed, and the sums behind the cost."""

    movers: int
    mover: Table
    new_start: Table
    new_room: Table
    touched: int
    touched_person: Table
    person_cost: Table
    new_person_cost: Table
    spread_count: Table
    spread_days: Table
    keep_count: Table
    keep_rooms: Table
    crowd_cost: Table
    new_crowd_cost: Table
    crowd_seen: Table
    old_start: Table
    old_room: Table
    noted: Table
    kick_share: int


class Board(Blocks, Rooms, Links, Sets, Crowds, People, Home, State, Marks, Placing, Improving):
    pass


def period_bits(board: Slots, slot: int, length: int) -> int:
    return ((1 << length) - 1) << board.period_of[slot]


def may_start(board: Blocks, block: int, slot: int) -> bool:
    return 0 <= slot < board.slots and board.start_cost[board.start_row[block] + slot] < BARRED


def random_start(board: Board, block: int) -> int:
    first = board.starts_from[block]
    return board.starts[first + below(board, board.starts_to[block] - first)]


def width(board: Blocks, block: int) -> int:
    """How many people a block uses, beyond one lecturer and one class."""
    return board.use_from[block + 1] - board.use_from[block] - 2


def flip_busy(board: Board, block: int, slot: int) -> None:
    for use in range(board.use_from[block], board.use_from[block + 1]):
        who = board.use_who[use]
        if board.watched[who]:
            board.busy[who * board.days + board.day_of[slot]] ^= period_bits(board, slot, board.use_length[use])


def hold(board: Board, block: int, slot: int, holder: int) -> None:
    """Write `holder` wherever the block, starting at `slot`, uses a person or a room."""
    for use in range(board.use_from[block], board.use_from[block + 1]):
        fill(board, board.use_who[use] * board.slots + slot, board.use_length[use], holder)
    for demand in range(board.demand_from[block], board.demand_from[block + 1]):
        if board.room[demand] != NONE:
            fill(board, board.room[demand] * board.slots + slot, board.demand_length[demand], holder)


def fill(board: Board, first: int, length: int, holder: int) -> None:
    board.holder[first] = holder
    if length > 1:
        for cell in range(first + 1, first + length):
            board.holder[cell] = holder


def site_of(board: Board, room: int) -> int:
    return NONE if room == NONE else board.building[room]


def mark_sites(board: Board, block: int, slot: int, rooms: Table) -> None:
    for use in range(board.use_from[block], board.use_from[block + 1]):
        who, demand = board.use_who[use], board.use_demand[use]
        if board.roaming[who]:
            for cell in range(who * board.slots + slot, who * board.slots + slot + board.use_length[use]):
                board.site[cell] = NONE if demand == NONE else site_of(board, rooms[demand])


def place(board: Board, block: int, slot: int) -> None:
    """Put a block at a slot, in the rooms that `room` already names."""
    board.start[block] = slot
    board.slot_width[slot] += width(board, block)
    hold(board, block, slot, block)
    flip_busy(board, block, slot)
    if board.roams[block]:
        mark_sites(board, block, slot, board.room)


def lift(board: Board, block: int) -> None:
    slot = board.start[block]
    board.start[block] = NONE
    board.slot_width[slot] -= width(board, block)
    hold(board, block, slot, NONE)
    flip_busy(board, block, slot)


def eject(board: Board, block: int) -> None:
    board.left_slot[block] = board.start[block]
    lift(board, block)
    wait(board, block)


def wait(board: Board, block: int) -> None:
    board.queue[board.waiting] = block
    board.waiting += 1


def remember(board: Board) -> None:
    for block in range(board.blocks):
        board.best_start[block] = board.start[block]
    for demand in range(board.demands):
        board.best_room[demand] = board.room[demand]


def remember_if_fullest(board: Board, waiting: int) -> None:
    if waiting < board.best_waiting:
        board.best_waiting = waiting
        remember(board)
