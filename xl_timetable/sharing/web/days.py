"""The weeks that the page offers, and their days. Each day has a number, by which a meeting says when it is held."""

from __future__ import annotations

from datetime import date, timedelta
from typing import NamedTuple

from xl_timetable.model import Problem
from xl_timetable.model.term import Term
from xl_timetable.model.time import EVERY_WEEK, members
from xl_timetable.sharing.plain_text import public

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class Day(NamedTuple):
    """It has the timetable of the day `follows` of Week, or with -1 no lectures."""

    number: int
    label: str
    follows: int
    date: str = ""
    note: str = ""


class Days:
    """With dates, days are numbered from the term's first. Without, weeks are offered only if they differ."""

    def __init__(self, problem: Problem, term: Term | None) -> None:
        self.labels = [public(day) for day in problem.week.days] if problem.week else []
        # Periods that are not clock times rule out calendars, but not dates.
        dated = term or problem.term
        self._term = dated if dated and dated.weekdays else None
        self._weeks = problem.weeks if problem.sets_of_weeks - {EVERY_WEEK} else 0

    def weeks(self) -> list[list[Day]]:
        if (term := self._term) is None:
            days = list(enumerate(self.labels))
            return [[Day(week * len(days) + at, label, at) for at, label in days] for week in range(self._weeks)]
        weeks: list[list[Day]] = [[] for _ in range(term.week_of(term.last_day) + 1)]
        for number in range(-6, (term.last_day - term.first_day).days + 7):
            day = term.first_day + timedelta(number)
            is_added = day in term.follows and term.first_day <= day <= term.last_day
            if (is_added or day.weekday() in term.weekdays) and 0 <= term.week_of(day) < len(weeks):
                weeks[term.week_of(day)].append(self._day(term, number, day))
        return weeks

    def numbers(self, day: int, weeks: int) -> list[int]:
        """Of the days that have the timetable of this day of Week."""
        if (term := self._term) is None:
            return [week * len(self.labels) + day for week in members(weeks) if week < self._weeks]
        return [(one - term.first_day).days for one in term.dates(term.weekdays[day], weeks=weeks)]

    def _day(self, term: Term, number: int, day: date) -> Day:
        labels = dict(enumerate(_WEEKDAYS)) | dict(zip(term.weekdays, self.labels, strict=True))
        weekday, note = term.follows.get(day, day.weekday()), ""
        if not term.first_day <= day <= term.last_day:
            weekday, note = -1, "Before term" if day < term.first_day else "After term"
        elif weekday != day.weekday():
            note = f"{_WEEKDAYS[weekday]}’s timetable"
        elif day in term.holidays and day not in term.follows:
            weekday, note = -1, "Holiday"
        follows = term.weekdays.index(weekday) if weekday in term.weekdays else -1
        return Day(number, labels[day.weekday()], follows, day.isoformat(), note)
