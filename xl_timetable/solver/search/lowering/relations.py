"""Rules between lectures: links for pairs, and sets to spread over days, to keep in few rooms or to keep thin."""

from __future__ import annotations

from collections.abc import Mapping

from xl_timetable.model.rules.pairs import (
    DaysApart,
    PairRule,
    PeriodsAfter,
    SameDay,
    SameHour,
    SameRoomIfAdjacent,
    SameStart,
    WithinDays,
)
from xl_timetable.model.rules.sets import CrowdRule, RoomsRule, Spread
from xl_timetable.solver.search.kernels import crowds, links
from xl_timetable.solver.search.kernels.board import Board
from xl_timetable.solver.search.lowering.days import DayRules
from xl_timetable.solver.search.lowering.frame import Frame
from xl_timetable.solver.search.lowering.tables import (
    code_of,
    columns,
    filled,
    flat,
    memberships,
    offsets,
    table,
    weight_of,
)

_KEPT_BY_STARTING_TOGETHER = (SameStart, SameDay, SameHour, WithinDays, PeriodsAfter)


def lower_links(frame: Frame, board: Board) -> None:
    lectures = frame.problem.lectures
    found: list[list[tuple[int, ...]]] = [[] for _ in frame.blocks]
    for rule in frame.problem.rules:
        if not isinstance(rule, PairRule) or rule.heeds_rooms or (rule.kind is DaysApart and not rule.limit):
            continue
        link = code_of(rule, links), rule.limit if "limit" in rule.needs else 0, weight_of(rule)
        for first, second in rule.pairs():
            one, other = frame.block_of[first], frame.block_of[second]
            if one != other:
                lengths = lectures[first].length, lectures[second].length
                found[one].append((other, *link, 1, *lengths))
                found[other].append((one, *link, 0, *lengths[::-1]))
            elif rule.must and rule.kind not in _KEPT_BY_STARTING_TOGETHER:
                frame.hopeless = True
    board.link_from, fields = offsets(found), columns(found, 7)
    board.link_other, board.link_kind, board.link_limit, board.link_weight, board.link_leads = fields[:5]
    board.link_length, board.link_other_length = fields[5:]


def lower_neighbours(frame: Frame, board: Board, demand_of: Mapping[int, int]) -> None:
    found: list[list[tuple[int, int]]] = [[] for _ in demand_of]
    for rule in frame.problem.rules:
        for one, other in rule.pairs() if isinstance(rule, SameRoomIfAdjacent) else ():
            if one in demand_of and other in demand_of:
                found[demand_of[one]].append((demand_of[other], weight_of(rule)))
                found[demand_of[other]].append((demand_of[one], weight_of(rule)))
    board.beside_from, (board.beside, board.beside_weight) = offsets(found), columns(found, 2)


def lower_crowds(frame: Frame, board: Board, day_rules: DayRules) -> None:
    lectures = frame.problem.lectures
    rules = [rule for rule in frame.problem.rules if isinstance(rule, CrowdRule)]
    members = [[(frame.block_of[index], lectures[index].length) for index in rule.lectures] for rule in rules]
    board.crowds, board.crowd_from = len(rules), offsets(members)
    board.crowd_block, board.crowd_length = columns(members, 2)
    fields = [(code_of(rule, crowds), rule.limit, day_rules.window(rule.slots), weight_of(rule)) for rule in rules]
    board.crowd_kind, board.crowd_limit, board.crowd_window, board.crowd_weight = columns([fields], 4)
    blocks = [sorted({block for block, _ in some}) for some in members]
    board.in_crowd_from, board.in_crowd = memberships(blocks, board.blocks)
    board.crowd_at = filled(len(board.crowd_block))
    board.crowd_cost, board.new_crowd_cost, board.crowd_seen = (filled(board.crowds) for _ in range(3))


def lower_spreads(frame: Frame, board: Board) -> None:
    rules = [rule for rule in frame.problem.rules if rule.kind is Spread]
    members = [sorted({frame.block_of[index] for index in rule.lectures}) for rule in rules]
    reachable = [min(rule.limit, len(blocks), frame.days) for rule, blocks in zip(rules, members, strict=True)]
    frame.hopeless |= any(rule.must and limit < rule.limit for rule, limit in zip(rules, reachable, strict=True))
    board.spreads = len(rules)
    board.spread_from, board.spread_member = offsets(members), flat(members)
    board.spread_limit, board.spread_weight = table(reachable), table(map(weight_of, rules))
    board.in_spread_from, board.in_spread = memberships(members, board.blocks)


def lower_keeps(frame: Frame, board: Board, demand_of: Mapping[int, int]) -> None:
    rules = [rule for rule in frame.problem.rules if isinstance(rule, RoomsRule)]
    members = [[demand_of[index] for index in rule.lectures if index in demand_of] for rule in rules]
    board.keeps = len(rules)
    board.keep_from, board.keep_member = offsets(members), flat(members)
    board.keep_limit, board.keep_weight = table(rule.most_rooms for rule in rules), table(map(weight_of, rules))
    board.in_keep_from, board.in_keep = memberships(members, len(demand_of))
