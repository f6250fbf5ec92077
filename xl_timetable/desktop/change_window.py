"""The second window: choose a lecture, see where it can go, and move or lock it; undo; find a time."""

from __future__ import annotations

from collections.abc import Callable
from enum import IntEnum
from functools import partial
from typing import Any

import win32con as win
import win32gui

from xl_timetable.desktop.dialog import FINISHED, ONE_LINE, READING, Dialog, control, frame, run_dialog
from xl_timetable.desktop.sitting import Place, Sitting
from xl_timetable.desktop.tasks import Outcome

TITLE = "Change the timetable"
_CHOOSE = "Choose a place that says Free or Swap, and press Move."
_WELCOME = Outcome(
    "Choose a lecture, to see where it can go.",
    ("Changes go into a copy of the workbook, beside it, which opens when you press Done.",),
)


class Id(IntEnum):
    DONE = win.IDCANCEL
    LABEL, WHOSE, LECTURES, PLACES, MOVE, LOCK, UNDO, REDO = range(201, 209)
    WHO, SEATS, LENGTH, WHEN, FIND, HEADLINE, DETAILS = range(209, 216)


_ASKED = (Id.WHO, Id.SEATS, Id.LENGTH, Id.WHEN)


def _template() -> list[Any]:
    listing = win.WS_TABSTOP | win.WS_BORDER | win.WS_VSCROLL | win.LBS_NOTIFY | win.LBS_NOINTEGRALHEIGHT
    typing = win.WS_TABSTOP | win.WS_BORDER | win.ES_AUTOHSCROLL
    return [
        frame(TITLE, 460, 300),
        control("STATIC", "Lectures &of", Id.LABEL, (8, 11, 44, 10), 0),
        control("COMBOBOX", "", Id.WHOSE, (54, 8, 232, 200), win.WS_TABSTOP | win.WS_VSCROLL | win.CBS_DROPDOWNLIST),
        control("LISTBOX", "", Id.LECTURES, (8, 26, 278, 130), listing),
        control("STATIC", "Where it can &go", Id.LABEL, (292, 11, 160, 10), 0),
        control("LISTBOX", "", Id.PLACES, (292, 26, 160, 130), listing),
        control("BUTTON", "&Move", Id.MOVE, (292, 160, 50, 15)),
        control("BUTTON", "&Lock", Id.LOCK, (8, 160, 50, 15)),
        control("BUTTON", "&Undo", Id.UNDO, (348, 160, 50, 15)),
        control("BUTTON", "&Redo", Id.REDO, (402, 160, 50, 15)),
        control("STATIC", "", Id.HEADLINE, (8, 182, 444, 10), ONE_LINE),
        control("EDIT", "", Id.DETAILS, (8, 195, 444, 66), READING),
        control("STATIC", 'A meeting for &who (put ";" between names)', Id.LABEL, (8, 268, 180, 10), 0),
        control("EDIT", "", Id.WHO, (8, 279, 180, 13), typing),
        control("STATIC", "&Seats", Id.LABEL, (192, 268, 32, 10), 0),
        control("EDIT", "", Id.SEATS, (192, 279, 32, 13), typing),
        control("STATIC", "Le&ngth", Id.LABEL, (228, 268, 36, 10), 0),
        control("EDIT", "", Id.LENGTH, (228, 279, 36, 13), typing),
        control("STATIC", "Week or d&ate", Id.LABEL, (268, 268, 56, 10), 0),
        control("EDIT", "", Id.WHEN, (268, 279, 56, 13), typing),
        control("BUTTON", "&Find a time", Id.FIND, (328, 278, 54, 15)),
        control("BUTTON", "Done", Id.DONE, (402, 278, 50, 15)),
    ]


class ChangeWindow:
    def __init__(self, sitting: Sitting) -> None:
        self._sitting, self._people = sitting, sitting.people
        self._lectures: list[int] = []
        self._places: list[Place] = []
        self._then: Callable[[], None] | None = None

    def run(self, owner: int) -> None:
        handlers: dict[int, Callable[..., object]] = {
            win.WM_INITDIALOG: lambda window, *_: self._open(window),
            win.WM_COMMAND: lambda _, __, source, ___: self._press(source & 0xFFFF, source >> 16),
            FINISHED: lambda *_: self._finish(),
        }
        run_dialog(_template(), handlers, owner)

    def _open(self, window: int) -> None:
        self._dialog = Dialog(window, Id.HEADLINE, Id.DETAILS)
        self._dialog.fill(Id.WHOSE, self._people, 0, drop_down=True)
        self._list_lectures()
        self._dialog.tell(_WELCOME)
        self._dialog.focus(Id.WHOSE)

    @property
    def _lecture(self) -> int | None:
        at = self._dialog.send(Id.LECTURES, win.LB_GETCURSEL)
        return self._lectures[at] if 0 <= at < len(self._lectures) else None

    @property
    def _place(self) -> Place | None:
        at = self._dialog.send(Id.PLACES, win.LB_GETCURSEL)
        return self._places[at] if 0 <= at < len(self._places) else None

    def _press(self, source: int, event: int) -> None:
        if self._then:  # A task is never cut off halfway through its file.
            return
        sitting, lecture, place = self._sitting, self._lecture, self._place
        if source == Id.DONE:
            win32gui.EndDialog(self._dialog.window, 0)
        elif (source, event) == (Id.WHOSE, win.CBN_SELCHANGE):
            self._list_lectures()
        elif (source, event) == (Id.LECTURES, win.LBN_SELCHANGE):
            self._look_for_places()
        elif (source, event) == (Id.PLACES, win.LBN_SELCHANGE) and place:
            self._dialog.tell(Outcome(place.label, (place.option.reason,)))
            self._enable()
        elif source == Id.MOVE and lecture is not None and place and place.option.changes:
            self._change("Moving", partial(sitting.move, lecture, place))
        elif source == Id.LOCK and lecture is not None:
            self._change("Writing", partial(sitting.switch_lock, lecture))
        elif source in (Id.UNDO, Id.REDO):
            self._change("Writing", partial(sitting.undo, source == Id.REDO))
        elif source == Id.FIND:
            self._start("Looking", partial(sitting.find, *map(self._dialog.read, _ASKED)), lambda: None)

    def _list_lectures(self) -> None:
        who = [*self._people.values()][self._dialog.send(Id.WHOSE, win.CB_GETCURSEL)]
        lectures, top = self._sitting.lectures_of(who), self._dialog.send(Id.LECTURES, win.LB_GETTOPINDEX)
        self._lectures = [*lectures]
        self._dialog.fill(Id.LECTURES, lectures.values(), -1)
        self._dialog.send(Id.LECTURES, win.LB_SETTOPINDEX, top)
        self._list_places([])

    def _list_places(self, places: list[Place]) -> None:
        self._places = places
        self._dialog.fill(Id.PLACES, (place.label for place in places), -1)
        self._enable()

    def _look_for_places(self) -> None:
        if (lecture := self._lecture) is None:
            return
        found: list[Place] = []

        def look() -> Outcome:
            found.extend(self._sitting.places_for(lecture))
            return Outcome(_CHOOSE, (self._sitting.describe(lecture), "A lower cost meets more wishes."))

        def show() -> None:
            # The list stays enabled, lest it lose the keyboard, so another lecture may have been chosen meanwhile.
            if self._lecture == lecture:
                self._list_places(found)
            else:
                self._look_for_places()

        self._list_places([])
        self._start("Looking", look, show)

    def _change(self, doing: str, task: Callable[[], Outcome]) -> None:
        self._dialog.focus(Id.LECTURES)
        self._start(doing, task, self._list_lectures)

    def _start(self, doing: str, task: Callable[[], Outcome], then: Callable[[], None]) -> None:
        self._then = then
        self._enable()
        self._dialog.tell(Outcome(f"{doing}..."))
        self._dialog.begin(task)

    def _finish(self) -> None:
        then, self._then = self._then, None
        self._dialog.tell(self._dialog.outcome)
        self._enable()
        if then:
            then()

    def _enable(self) -> None:
        idle, lecture, place = not self._then, self._lecture, self._place
        for one in (Id.WHOSE, Id.UNDO, Id.REDO, Id.DONE):
            self._dialog.enable(one, idle)
        self._dialog.enable(Id.MOVE, idle and bool(place and place.option.changes))
        self._dialog.enable(Id.LOCK, idle and lecture is not None)
        self._dialog.write(Id.LOCK, "Un&lock" if lecture is not None and self._sitting.is_locked(lecture) else "&Lock")
