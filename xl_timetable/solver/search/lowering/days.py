"""The week and the rules on a person's days, which both searches hold in the same tables."""

from __future__ import annotations

from itertools import accumulate

from xl_timetable.model import Problem, Rule, Slot
from xl_timetable.model.time import bits_of
from xl_timetable.solver.search.kernels import days as measures
from xl_timetable.solver.search.kernels.records import NONE, Days
from xl_timetable.solver.search.lowering.tables import code_of, filled, table


class DayRules:
    """It numbers each distinct rule and set of times as it first meets it. `open_slots` has a bit for each."""

    def __init__(self, problem: Problem, week: Days, open_slots: int) -> None:
        self._week, slots = week, week.days * week.per_day
        self._windows: dict[frozenset[Slot], int] = {frozenset(): 0}
        self._rules: dict[tuple[int, int, int, int], int] = {}
        week.windows = filled(week.days, -1)
        week.open_before = table(accumulate((open_slots >> slot & 1 for slot in range(slots)), initial=0))
        week.next_open = table(range(slots + 1))
        for slot in reversed(range(slots)):
            if not open_slots >> slot & 1:
                week.next_open[slot] = week.next_open[slot + 1]
        number = {name: at for at, name in enumerate(sorted({room.building for room in problem.rooms} - {""}))}
        week.building = table(number.get(room.building, NONE) for room in problem.rooms)

    def window(self, slots: frozenset[Slot]) -> int:
        if slots not in self._windows:
            self._windows[slots] = len(self._week.windows)
            days = range(self._week.days)
            self._week.windows.extend(bits_of(slot.period for slot in slots if slot.day == day) for day in days)
        return self._windows[slots]

    def number(self, rule: Rule) -> int:
        week = self._week
        key = code_of(rule, measures), rule.limit, self.window(rule.slots), rule.leeway
        if key not in self._rules:
            self._rules[key] = len(self._rules)
            for column, value in zip(
                (week.day_kind, week.day_limit, week.day_window, week.day_leeway), key, strict=True
            ):
                column.append(value)
        return self._rules[key]
