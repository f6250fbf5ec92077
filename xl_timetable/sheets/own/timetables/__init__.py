"""A sheet that is a timetable already: its days and times, its grids, and a Week that holds them."""

from xl_timetable.sheets.own.timetables.dated import in_one_week
from xl_timetable.sheets.own.timetables.fitted_week import FittedWeek, week_for
from xl_timetable.sheets.own.timetables.grids.reading import GridReading, read_grid
from xl_timetable.sheets.own.timetables.habits import Habits, habits_of
from xl_timetable.sheets.own.timetables.joining import joined
from xl_timetable.sheets.own.timetables.meeting import Meeting, When
from xl_timetable.sheets.own.timetables.placing import place_in
from xl_timetable.sheets.own.timetables.whens import (
    are_days,
    looks_like_days,
    looks_like_times,
    numbers_days,
    whens_of,
    without_mark,
)

__all__ = [
    "FittedWeek",
    "GridReading",
    "Habits",
    "Meeting",
    "When",
    "are_days",
    "habits_of",
    "in_one_week",
    "joined",
    "looks_like_days",
    "looks_like_times",
    "numbers_days",
    "place_in",
    "read_grid",
    "week_for",
    "whens_of",
    "without_mark",
]
