"""A term as flat tables of integers, and the state of one search on it.

A *time* is one of the distinct times that any lecture may take. Its weeks are *layers*: weeks that nothing tells
apart. A *room* is what a lecture takes, and is made of *spaces*; the last room has none, and stands for no room. A
*group* is some lectures that are judged together, as a person's are. A *request* is one student's wish for one course,
which is met by one of its *ways*: a section of each part.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from xl_timetable.solver.search.kernels.records import Days, Run

if TYPE_CHECKING:
    from xl_timetable.solver.search.kernels.records import Table


class Times(Days):
    time_days: Table
    time_weeks: Table
    time_start: Table
    time_end: Table
    time_first: Table  # The first period that it touches.
    time_after: Table  # The period after the last.
    site_of: Table  # By room. Rooms that are equally far from all others share a site.
    sites: int
    travel: Table  # travel[site * sites + other]


class Choices:
    """What each lecture may take. Lectures share equal lists, so each has a `_from` and a `_to`."""

    lectures: int
    offers_from: Table
    offers_to: Table
    offer_time: Table
    offer_row: Table  # offer_cost[offer_row[lecture] + team * its offers + offer]
    offer_cost: Table
    options_from: Table
    options_to: Table
    option_room: Table  # The cheapest first.
    option_cost: Table
    away_row: Table  # away_cost[away_row[room] + time]
    away_cost: Table
    space_from: Table  # By room.
    space: Table
    no_room: int
    row_of: Table  # The lectures of one row have one team.
    row_from: Table
    row_lecture: Table
    teams: Table  # How many each row has.
    # The earlier timetable, and what it costs to leave it.
    home_time: Table
    home_room: Table
    home_team: Table
    move_cost: int
    room_move_cost: int


class Links:
    """Rules between two lectures, listed under both. A weight of 0 is a must."""

    apart_from: Table  # The commonest must, by itself: somebody attends both.
    apart: Table
    link_from: Table
    room_links_from: Table  # From here to the end of a lecture's links, they are about rooms alone.
    link_other: Table
    link_kind: Table
    link_limit: Table
    link_weight: Table
    link_leads: Table  # Whether this lecture is the first of the two.
    link_teams: Table  # With link_other_teams, a bit for each team with which the link holds.
    link_other_teams: Table


class Groups:
    groups: int
    term_weeks: int
    in_group_from: Table
    in_group: Table
    member_from: Table
    member: Table
    member_teams: Table  # A bit for each team with which the lecture is in the group.
    group_open: Table  # A person's first day in `open`, or NONE for a set of lectures.
    layer_from: Table  # The weeks that differ for the group.
    layer_bit: Table
    layer_weeks: Table
    rule_from: Table
    rule_kind: Table  # For a person, the rule's place among those on days.
    rule_limit: Table
    rule_minutes: Table
    rule_weight: Table
    rule_step: Table
    rule_window: Table
    roams: Table  # Whether a rule of the group is about buildings.
    # As last measured: the cost of its wishes, and by how much its musts are broken.
    group_cost: Table
    group_broken: Table
    measured_cost: int
    amounts: Table
    busy: Table
    spans: Table
    tally: Table


class Students:
    clash_cost: int
    requests: int
    request_from: Table  # By student.
    request_student: Table
    request_course: Table
    free_requests: int  # Those that have a choice, ordered by course.
    free_request: Table
    course_request_from: Table
    way_from: Table  # By course.
    way_section_from: Table
    way_section: Table
    way_lecture_from: Table
    way_lecture: Table
    places_left: Table  # By section.
    way: Table  # By request.
    best_way: Table
    # For each lecture, the others that its students attend, and how many attend both.
    met_from: Table
    met_to: Table
    met: Table
    met_by: Table
    attended: Table


class State:
    """Where each lecture is. A lecture that is not yet placed has the time NONE, and no days."""

    offer: Table
    option: Table
    team: Table  # By row.
    time: Table
    room: Table
    on_days: Table
    in_weeks: Table
    begins: Table
    ends: Table
    site: Table
    held_from: Table  # With held_to, the lectures in each space.
    held_to: Table
    held: Table
    broken: int
    best_broken: int
    best_offer: Table
    best_option: Table
    best_team: Table


class Walk(Run):
    heeds_wishes: int
    least_pressure: int
    press: int
    key: Table  # pressure[key[lecture] ^ key[other]] is that of any must between the two.
    pressure: Table
    pressures: int
    group_pressure: Table
    next_relief: int
    relief_work: int
    troubles: int
    trouble: Table  # Lectures that may break a must.
    is_troubled: Table
    # The parts of the last price.
    priced_cost: int
    priced_broken: int
    found_offer: int
    found_option: int
    worst: int
    worst_price: int
    # The chain of moves being weighed.
    movers: int
    mover: Table
    old_offer: Table
    old_option: Table
    mark: Table
    # Out of 100 steps.
    chain_share: int
    student_share: int
    mending_share: int
    depth_share: int
    slack: int


class TermBoard(Times, Choices, Links, Groups, Students, State, Walk):
    pass
