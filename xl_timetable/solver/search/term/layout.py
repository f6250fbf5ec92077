"""A term laid out for the search."""

from __future__ import annotations

import copy
import random
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise

from xl_timetable.model import Placement, Problem, Timetable
from xl_timetable.solver.search.kernels.primitives import WORD
from xl_timetable.solver.search.kernels.records import BARRED, NONE
from xl_timetable.solver.search.kernels.term.board import TermBoard
from xl_timetable.solver.search.kernels.term.groups import measure
from xl_timetable.solver.search.kernels.term.moves import LONGEST_CHAIN
from xl_timetable.solver.search.lowering.days import DayRules
from xl_timetable.solver.search.lowering.tables import blank, filled, table
from xl_timetable.solver.search.term.choices import Choices
from xl_timetable.solver.search.term.relations import lower_groups, lower_links
from xl_timetable.solver.search.term.students import Requests
from xl_timetable.solver.search.term.times import TimeTable
from xl_timetable.solver.sectioning import first_sections

# The tables that a search writes to. The workers share all the others.
_OWN = """group_cost group_broken amounts busy spans tally visit places_left way best_way met_to met met_by attended
offer option team time room on_days in_weeks begins ends site held_to held best_offer best_option best_team
pressure group_pressure trouble is_troubled mover old_offer old_option mark"""
_PRESSURES_A_LECTURE = 32


class TermLayout:
    """The problem's tables, from which each worker gets a board. `earlier` is a timetable to stay close to."""

    def __init__(self, problem: Problem, earlier: Timetable | None = None) -> None:
        self.problem, self.earlier = problem, earlier
        self.times = TimeTable(problem)
        self.choices, self.requests = Choices(self.times), Requests(problem)
        self.empty = board = blank(TermBoard)
        self.times.lower(board)
        self.choices.lower(board)
        lower_links(problem, board)
        lower_groups(self.choices, board, DayRules(problem, board, ~self.times.bits(self.times.week.closed)))
        self.requests.lower(board)
        self._first_teams = [self._possible_team(row) for row in range(len(board.teams))]
        self._make_state(board)

    @cached_property
    def hopeless(self) -> bool:
        """Whether some lecture has no place whatever the others do, or a must is broken that no lecture bears on."""
        board = self.empty
        bare = (group for group, (first, end) in enumerate(pairwise(board.member_from)) if first == end)
        return NONE in self._first_teams or any(measure(copy.copy(board), group) for group in bare)

    @property
    def weight_range(self) -> tuple[int, int]:
        """The lightest wish, and the usual weight of the heavier ones."""
        board = self.empty
        weights = [rule.weight for rule in self.problem.rules if rule.weight]
        weights += {cost for costs in (board.offer_cost, board.option_cost) for cost in costs if 0 < cost < BARRED}
        return (min(weights), sorted(weights)[len(weights) // 2]) if weights else (1, 1)

    def _possible_team(self, row: int) -> int:
        board = self.empty
        own = [self.choices.of[index] for index in board.row_lecture[board.row_from[row] : board.row_from[row + 1]]]
        teams = range(board.teams[row])
        return next((team for team in teams if all(min(one.costs[team], default=BARRED) < BARRED for one in own)), NONE)

    def _make_state(self, board: TermBoard) -> None:
        for size, value, names in (
            (board.lectures, NONE, "offer option time home_time home_room home_team"),
            (
                board.lectures,
                0,
                "room on_days in_weeks begins ends site best_offer best_option trouble is_troubled mark",
            ),
            (board.lectures + LONGEST_CHAIN, 0, "mover old_offer old_option"),
            (len(board.teams), 0, "best_team"),
        ):
            vars(board).update({name: filled(size, value) for name in names.split()})
        board.pressures = 1 << (board.lectures * _PRESSURES_A_LECTURE).bit_length()
        board.pressure, chance = filled(board.pressures), random.Random(0)
        board.key = table(chance.randrange(board.pressures) for _ in range(board.lectures))
        board.best_broken = board.best_cost = WORD
        for index, at in enumerate(self.earlier.placements if self.earlier else ()):
            if at:
                board.home_time[index], board.home_room[index], board.home_team[index] = self._numbers(index, at)

    def _numbers(self, index: int, at: Placement) -> tuple[int, int, int]:
        """The time, room and team of a placement. One that the lecture cannot have gets a number that none has."""
        lecture = self.problem.lectures[index]
        time = at.time or self.times.week.time_of(at.start, lecture.length)
        room = self.choices.no_room if at.room is None else self.choices.room_number.get(at.room, NONE)
        team = lecture.teams.index(at.lecturers) if at.lecturers in lecture.teams else NONE if lecture.teams else 0
        return self.times.number.get(time, len(self.times.all)), room, team

    def boards(self, seeds: Iterable[int], start_from: Timetable | None) -> list[TermBoard]:
        """A new board for each seed, with those lectures of `start_from` in place that may be there."""
        start, of = self._starting(start_from), self.choices.of
        boards = []
        for chance in map(random.Random, seeds):
            boards.append(board := _own_copy(start))
            board.random = chance.getrandbits(62)
            freedom = [(len(one.times) * len(one.rooms), chance.random()) for one in of]
            board.mover[: board.lectures] = table(sorted(range(board.lectures), key=freedom.__getitem__))
        return boards

    def _starting(self, start_from: Timetable | None) -> TermBoard:
        board = _own_copy(self.empty)
        sections, _ = first_sections(self.problem.enrolments, start_from.sections if start_from else {})
        board.team, board.way = table(self._first_teams), table(self.requests.numbered(sections))
        board.best_way = board.way[:]
        places = {
            index: self._numbers(index, at)
            for index, at in enumerate(start_from.placements if start_from else ())
            if at
        }
        for index, (_, _, team) in places.items():
            row = board.row_of[index]
            own = board.row_lecture[board.row_from[row] : board.row_from[row + 1]]
            if team != NONE and all(min(self.choices.of[one].costs[team], default=BARRED) < BARRED for one in own):
                board.team[row] = team
        for index, (time, room, _) in places.items():
            self._put(board, index, time, room)
        return board

    def _put(self, board: TermBoard, index: int, time: int, room: int) -> None:
        choice = self.choices.of[index]
        rooms = [number for number, _ in choice.rooms]
        if time in choice.times and room in rooms and board.away_cost[board.away_row[room] + time] < BARRED:
            offer = choice.times.index(time)
            if choice.costs[board.team[board.row_of[index]]][offer] < BARRED:
                board.offer[index] = board.offers_from[index] + offer
                board.option[index] = board.options_from[index] + rooms.index(room)

    def timetable(self, board: TermBoard) -> Timetable:
        """The best timetable that this board has held, which may yet break musts."""
        problem, names = self.problem, [*(room.name for room in self.problem.rooms), None]
        placements = tuple(
            Placement.of(
                problem,
                lecture,
                self.times.all[board.offer_time[board.best_offer[index]]],
                names[board.option_room[board.best_option[index]]],
                board.best_team[board.row_of[index]],
            )
            for index, lecture in enumerate(problem.lectures)
        )
        return Timetable(problem, placements, self.requests.sections(board.best_way))


def _own_copy(shared: TermBoard) -> TermBoard:
    board = copy.copy(shared)
    vars(board).update({name: getattr(board, name)[:] for name in _OWN.split()})
    return board
