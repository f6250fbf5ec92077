"""The lecturers and classes: which blocks use them, and the rules on their days."""

from __future__ import annotations

from collections.abc import Mapping

from xl_timetable.model import Rule
from xl_timetable.model.rules.buildings import (
    MostBuildingChangesADay,
    MostBuildingChangesAWeek,
    PeriodsToChangeBuilding,
)
from xl_timetable.model.rules.people import (
    EvenDays,
    FewestDays,
    FewestPeriodsADay,
    LongestDay,
    LongestGap,
    LongestRun,
    MostDays,
    MostGapsADay,
    MostGapsAWeek,
    MostPeriodsADay,
    NoLoneLectures,
    StartEarly,
    Unavailable,
)
from xl_timetable.solver.search.kernels.board import Board
from xl_timetable.solver.search.kernels.days import unmet
from xl_timetable.solver.search.kernels.records import NONE
from xl_timetable.solver.search.lowering.days import DayRules
from xl_timetable.solver.search.lowering.frame import Frame, Person
from xl_timetable.solver.search.lowering.tables import columns, filled, offsets, table

_Listed = list[tuple[int, int]]
_DAILY = (
    EvenDays,
    FewestPeriodsADay,
    LongestDay,
    LongestGap,
    LongestRun,
    MostGapsADay,
    MostPeriodsADay,
    NoLoneLectures,
)
_MOST_DAY_COSTS = 1 << 18


def lower_people(frame: Frame, board: Board, day_rules: DayRules, demand_of: Mapping[int, int]) -> None:
    _make_tables(board)
    lectures = frame.problem.lectures
    uses: list[list[tuple[int, int, int]]] = [[] for _ in frame.blocks]
    wishes: list[_Listed] = [[] for _ in range(board.resources)]
    musts: list[_Listed] = [[] for _ in range(board.resources)]
    on_the_way = [0] * board.resources
    for who, person in enumerate(frame.people, board.rooms):
        own = {frame.block_of[index]: index for index in person.lectures}
        frame.hopeless |= len(own) < len(person.lectures)
        for block, index in own.items():
            uses[block].append((who, lectures[index].length, demand_of.get(index, NONE)))
        board.load[who] = sum([lectures[index].length for index in own.values()])
        if rules := [rule for rule in person.rules if rule.kind is not Unavailable]:
            rules.sort(key=lambda rule: rule.heeds_rooms)
            musts[who], wishes[who] = _lower_rules(frame, board, who, person, rules, day_rules)
            on_the_way[who] = sum(rule.must and rule.heeds_rooms for rule in rules)
    board.use_from, (board.use_who, board.use_length, board.use_demand) = offsets(uses), columns(uses, 3)
    board.must_from, (board.must_rule, board.must_waits) = offsets(musts), columns(musts, 2)
    board.way_musts_from = table(end - count for end, count in zip(board.must_from[1:], on_the_way, strict=True))
    board.wish_from, (board.wish_rule, board.wish_weight) = offsets(wishes), columns(wishes, 2)
    _lower_day_tables(frame, board, wishes)
    if any(board.roaming):
        board.roams = table(any(board.roaming[who] for who, _, _ in some) for some in uses)
        board.site = filled(board.resources * board.slots, NONE)


def _lower_day_tables(frame: Frame, board: Board, wishes: list[_Listed]) -> None:
    """Those with the same wishes and open periods share a table. The annealer fills it as it goes."""
    board.day_row, size = filled(board.resources * board.days, NONE), 1 << board.per_day
    board.judged = table(
        strict | roams | bool(some) for strict, roams, some in zip(board.strict, board.roaming, wishes, strict=True)
    )
    rows: dict[object, int] = {}
    for who, person in enumerate(frame.people, board.rooms):
        fits = (len(rows) + board.days) * size <= _MOST_DAY_COSTS
        if wishes[who] and fits and all(rule.must or _is_daily(rule) for rule in person.rules):
            for cell in range(who * board.days, (who + 1) * board.days):
                board.day_row[cell] = rows.setdefault((board.open[cell], *wishes[who]), len(rows) * size)
            board.judged[who] = board.strict[who] | board.roaming[who]
    board.day_cost = filled(len(rows) * size, NONE)


def _is_daily(rule: Rule) -> bool:
    """Whether a week costs the sum of its days, each judged alone and in the same way."""
    is_daily = rule.kind in _DAILY or (rule.kind is MostGapsAWeek and not rule.limit)
    return rule.kind is Unavailable or (is_daily and not (rule.slots or rule.leeway))


def _make_tables(board: Board) -> None:
    count = board.resources
    board.watched, board.strict, board.load, board.no_lone = (filled(count) for _ in range(4))
    board.fewest_periods, board.fewest_days, board.roaming, board.crossing = (filled(count) for _ in range(4))
    board.most_gaps_a_day, board.most_periods, board.longest_run = (filled(count, board.per_day) for _ in range(3))
    board.most_gaps_a_week, board.most_days = filled(count, board.slots), filled(count, board.days + 1)
    board.most_changes_a_day, board.most_changes_a_week = filled(count, board.per_day), filled(count, board.slots)
    board.late_days = filled(count, NONE)
    board.open = filled(count * board.days)


def _lower_rules(
    frame: Frame, board: Board, who: int, person: Person, rules: list[Rule], day_rules: DayRules
) -> tuple[_Listed, _Listed]:
    """Fill in the musts that are weighed together. Returns the other musts, and the wishes."""
    slots = frame.open & ~frame.bits(person.kept_free)
    days = [slots >> day * board.per_day & (1 << board.per_day) - 1 for day in range(board.days)]
    for day, periods in enumerate(days):
        board.open[who * board.days + day] = periods
    board.watched[who] = 1
    musts: _Listed = []
    wishes: _Listed = []
    for rule in rules:
        is_whole_week = not (rule.slots or rule.leeway)
        if rule.kind is EvenDays and is_whole_week:
            rule = MostPeriodsADay(limit=-(-board.load[who] // max(1, sum(map(bool, days)))), weight=rule.weight)
        board.roaming[who] |= rule.heeds_rooms
        board.strict[who] |= rule.must and not rule.heeds_rooms
        if rule.weight is not None:
            wishes.append((day_rules.number(rule), rule.weight * person.copies))
        elif not (is_whole_week and _tighten(board, who, rule)) or rule.heeds_rooms:
            musts.append((day_rules.number(rule), rule.mended_by_more))
    board.most_gaps_a_day[who] = min(board.most_gaps_a_day[who], board.most_gaps_a_week[who])
    frame.hopeless |= board.fewest_days[who] > len(person.lectures)
    if not person.lectures:
        first = who * board.days
        frame.hopeless |= any(unmet(board, board.busy, first, first, number) for number, _ in musts)
    return musts, wishes


def _tighten(board: Board, who: int, rule: Rule) -> bool:
    """False for a must that has no table of its own."""
    limit = min(rule.limit, board.slots + 1)
    ceilings = {
        MostGapsADay: board.most_gaps_a_day,
        MostGapsAWeek: board.most_gaps_a_week,
        MostPeriodsADay: board.most_periods,
        MostBuildingChangesADay: board.most_changes_a_day,
        MostBuildingChangesAWeek: board.most_changes_a_week,
        MostDays: board.most_days,
        LongestRun: board.longest_run,
    }
    floors = {
        FewestPeriodsADay: board.fewest_periods,
        FewestDays: board.fewest_days,
        PeriodsToChangeBuilding: board.crossing,
    }
    if rule.kind is NoLoneLectures:
        board.no_lone[who] = 1
    elif rule.kind is StartEarly:
        board.late_days[who] = limit if board.late_days[who] == NONE else min(limit, board.late_days[who])
    elif rule.kind in floors:
        floors[rule.kind][who] = max(limit, floors[rule.kind][who])
    elif rule.kind in ceilings:
        ceilings[rule.kind][who] = min(limit, ceilings[rule.kind][who])
    else:
        return False
    return True
