"""What a button leaves with the add-in: sheets to bring in, and an answer for the user."""

from __future__ import annotations

from typing import NamedTuple

from xl_timetable.excel.job import Job
from xl_timetable.excel.open_book import OpenBook
from xl_timetable.excel.plan import plan_for
from xl_timetable.files.xlsx.delivery import Delivery
from xl_timetable.model import Cell
from xl_timetable.workflow import Outcome

LONGEST_DIALOG = 1000  # MsgBox cuts what goes beyond about 1,024 characters.
_STOPPED = "The search was stopped. Bring in the best timetable that it had found?"
_EDITED = "The workbook was edited in the meantime, and the new sheets do not include that. Bring them in all the same?"


class Answer(NamedTuple):
    """The dialog to show, if any, and the cell to select."""

    message: str = ""
    warning: bool = False
    cell: Cell | None = None


def hand_over(job: Job, opened: OpenBook, outcome: Outcome) -> None:
    question = _STOPPED if job.stopped else ""
    job.wait_to_say("drawing the sheets...")
    if opened.has_been_edited():
        question = _EDITED
    bring_in(job, opened, outcome.delivery(opened.book), question)


def bring_in(job: Job, opened: OpenBook, delivery: Delivery, question: str = "") -> None:
    job.hand_over(delivery.rendered(), plan_for(opened.book, delivery).pieces(), question)
