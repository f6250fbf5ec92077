"""The distinct times of a term, and the ways between its rooms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from xl_timetable.model import InputError, Problem, Slot
from xl_timetable.model.time import Time, alike_weeks, bits_of, members
from xl_timetable.solver.search.kernels.term.board import Times
from xl_timetable.solver.search.lowering.tables import table

# A set of days or of layers is one word.
MOST_BITS = 62


class TimeTable:
    """`number` gives each time its place in the board's tables, and `slots` the periods that it touches, as bits."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.week = problem, problem.ground.week
        self.layers = alike_weeks(problem.sets_of_weeks, problem.weeks)
        if max(len(self.layers), len(self.week.days)) > MOST_BITS:
            raise InputError(f"A term may have at most {MOST_BITS} days in its Week, and as many different weeks.")
        lists = {
            id(offers): offers for offers in map(problem.offers, {id(one): one for one in problem.lectures}.values())
        }
        self.all = list(dict.fromkeys(offer.time for offers in lists.values() for offer in offers))
        self.number = {time: number for number, time in enumerate(self.all)}
        self.periods = [self.week.periods_of(time) for time in self.all]
        self.slots = [
            self.bits((day, period) for day in members(time.days) for period in periods)
            for time, periods in zip(self.all, self.periods, strict=True)
        ]
        self._layers_of: dict[int, int] = {}
        self._columns: Any = None

    def bits(self, slots: Iterable[tuple[int, int] | Slot]) -> int:
        return bits_of(day * len(self.week.periods) + period for day, period in slots)

    def layers_of(self, weeks: int) -> int:
        if weeks not in self._layers_of:
            self._layers_of[weeks] = bits_of(number for number, layer in enumerate(self.layers) if layer & weeks)
        return self._layers_of[weeks]

    def dates_in(self, time: Time, absences: Iterable[Time]) -> int:
        """On how many dates the time overlaps any of the absences."""
        weeks_by_day: dict[int, int] = {}
        for away in absences:
            if away.start < time.end and time.start < away.end:
                for day in members(away.days & time.days):
                    weeks_by_day[day] = weeks_by_day.get(day, 0) | away.weeks
        term = (1 << self.problem.weeks) - 1
        return sum((weeks & time.weeks & term).bit_count() for weeks in weeks_by_day.values())

    def overlapping(self, absences: Sequence[Time]) -> list[bool]:
        """Whether each time overlaps any of these."""
        import numpy as np

        if self._columns is None:
            rows = [(time.days, time.start, time.end, self.layers_of(time.weeks)) for time in self.all]
            self._columns = np.array(rows, dtype=np.int64).reshape(-1, 4).T
        days, start, end, weeks = self._columns
        found = np.zeros(len(self.all), dtype=bool)
        for away in absences:
            on_its_dates = (days & away.days != 0) & (weeks & self.layers_of(away.weeks) != 0)
            found |= on_its_dates & (start < away.end) & (away.start < end)
        return found.tolist()

    def lower(self, board: Times) -> None:
        board.days, board.per_day = len(self.week.days), len(self.week.periods)
        board.time_days = table(time.days for time in self.all)
        board.time_weeks = table(self.layers_of(time.weeks) for time in self.all)
        board.time_start, board.time_end = table(time.start for time in self.all), table(time.end for time in self.all)
        board.time_first = table(periods.start for periods in self.periods)
        board.time_after = table(periods.stop for periods in self.periods)
        self._lower_travel(board)

    def _lower_travel(self, board: Times) -> None:
        problem = self.problem
        named = {name for pair in problem.travel.rooms for name in pair}
        buildings = {name for pair in problem.travel.buildings for name in pair}
        # Two rooms of a building are one site, unless it takes time to get from one to the other.
        spread_out = {one for (one, other), minutes in problem.travel.buildings.items() if one == other and minutes}
        sites: dict[object, str | None] = {None: None}
        keys = []
        for room in problem.rooms:
            is_own = problem.travel and (room.name in named or room.parts or room.building in spread_out)
            keys.append((room.name,) if is_own else room.building if room.building in buildings else None)
            sites.setdefault(keys[-1], room.name)
        number = {key: number for number, key in enumerate(sites)}
        board.sites, board.site_of = len(sites), table([*map(number.__getitem__, keys), 0])
        board.travel = table(problem.minutes_between(one, other) for one in sites.values() for other in sites.values())
