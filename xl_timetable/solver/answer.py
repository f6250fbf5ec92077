"""What an attempt to find a timetable comes to."""

from typing import NamedTuple

from xl_timetable.model import Timetable


class Answer(NamedTuple):
    """With no timetable and no proof, the question is undecided. No timetable costs less than `cost_bound`."""

    timetable: Timetable | None = None
    impossible: bool = False
    cost_bound: int = 0
