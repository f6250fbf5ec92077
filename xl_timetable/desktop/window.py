"""The main window. A task runs on a thread of its own, and posts its news, so that Stop always answers."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import win32api
import win32con as win
import win32gui

from xl_timetable.desktop import tasks
from xl_timetable.desktop.controls import Controls, Id, dropped_files, template
from xl_timetable.desktop.dialog import FINISHED, run_dialog
from xl_timetable.desktop.tasks import Outcome

if TYPE_CHECKING:
    from xl_timetable.desktop.sitting import Sitting

_PROGRESSED = FINISHED + 1
_ON_FILES = (Id.BUILD, Id.CHANGE, Id.CHECK, Id.SHARE)
_BUILD_TICKS = {"improve": Id.IMPROVE, "fresh": Id.FRESH, "anyway": Id.ANYWAY}
_IDLE_ONLY = (*_ON_FILES, *_BUILD_TICKS.values(), Id.CHOOSE, Id.NEW, Id.TIME, Id.ONLY_CHANGED, Id.DOCTOR)
_WELCOME = Outcome(
    "Drop a workbook here, or press New workbook.",
    (
        "Build makes the timetable in a copy of the workbook, beside it, and opens that. Your own file is not changed.",
        "Change shows where a lecture can go, and moves it. It also locks, undoes, and finds a time for a meeting.",
        "Check judges the Schedule sheet after you have moved lectures by hand.",
        "Share saves a copy for everyone, a web page, and each lecturer's week, calendar and draft email.",
        "Each reads the file as it was last saved, so save it in Excel first.",
    ),
)


class Window:
    def __init__(self, files: list[Path], first_task: str) -> None:
        self._files = files
        self._first = Id[first_task.upper()] if files or first_task == "doctor" else None
        self._running = self._closing = False
        self._stop = threading.Event()
        self._news = ("", 0.0)
        self._sitting: Sitting | None = None

    def run(self) -> None:
        run_dialog(
            template(),
            {
                win.WM_INITDIALOG: lambda window, *_: self._open(window),
                win.WM_COMMAND: lambda _, __, source, ___: self._press(source),
                win.WM_DROPFILES: lambda _, __, drop, ___: self._choose(dropped_files(drop)),
                _PROGRESSED: lambda *_: self._show_news(),
                FINISHED: lambda *_: self._finish(),
            },
        )

    def _open(self, window: int) -> None:
        self._controls = Controls(window)
        self._show(_WELCOME)
        if self._first:
            self._press(self._first)

    def _press(self, button: int) -> None:
        if button in (Id.CLOSE, Id.STOP):
            self._end(closing=button == Id.CLOSE)
        elif self._running:
            return
        elif button == Id.CHOOSE:
            self._choose(self._controls.ask_for_files())
        elif button == Id.NEW:
            if (kind := self._controls.ask_for_template()) and (name := self._controls.ask_for_new_name()):
                self._start("Creating the workbook", partial(tasks.new, Path(name), kind))
        elif button == Id.DOCTOR:
            self._start("Trying each part", tasks.doctor)
        elif button in _ON_FILES:
            self._files = self._files or self._controls.ask_for_files()
            if self._files:
                self._work_on_files(button)

    def _work_on_files(self, button: int) -> None:
        if button == Id.CHECK:
            self._start("Checking Schedule", partial(tasks.check, self._files))
        elif button == Id.SHARE:
            only_changed = self._controls.take_tick(Id.ONLY_CHANGED)
            self._start("Writing the files to share", partial(tasks.share, self._files, only_changed))
        elif button == Id.CHANGE:
            self._start("Reading", self._sit)
        else:
            ticks = {name: self._controls.take_tick(box) for name, box in _BUILD_TICKS.items()}
            options = {"time_limit": self._controls.seconds, **ticks}
            build = partial(tasks.build, self._files, progress=self._report, cancelled=self._stop.is_set, **options)
            self._start("Reading", build, may_stop=True)

    def _sit(self) -> Outcome:
        from xl_timetable.desktop.sitting import Sitting

        self._sitting = Sitting(tasks.only(self._files))
        return Outcome("Nothing was changed.")

    def _change(self, sitting: Sitting) -> Outcome:
        from xl_timetable.desktop.change_window import ChangeWindow

        self._controls.tell(Outcome(""))
        ChangeWindow(sitting).run(self._controls.window)
        if sitting.copy is None:
            return self._controls.outcome
        return Outcome("The timetable is changed.", (f"Written to {sitting.copy}",), sitting.copy)

    def _choose(self, files: list[Path]) -> None:
        if files and not self._running:
            self._files = files
            self._show(Outcome("Press Build, Change, Check or Share.", _WELCOME.paragraphs))

    def _start(self, doing: str, task: Callable[[], Outcome], may_stop: bool = False) -> None:
        self._running = True
        self._stop.clear()
        self._show(Outcome(f"{doing}...", ("Stop ends the search, and keeps the best timetable so far.",) * may_stop))
        self._controls.enable(Id.STOP, may_stop)
        self._controls.focus(Id.STOP if may_stop else Id.CLOSE)
        self._controls.begin(task)

    def _end(self, closing: bool) -> None:
        """A task is never cut off halfway through its files, so the window waits for it."""
        if not self._running:
            if closing:
                win32gui.EndDialog(self._controls.window, 0)
            return
        self._closing |= closing
        self._stop.set()
        self._controls.enable(Id.STOP, False)
        self._controls.write(Id.HEADLINE, "Stopping...")

    def _report(self, message: str, spent: float) -> None:
        self._news = (message, spent)
        win32gui.PostMessage(self._controls.window, _PROGRESSED)

    def _show_news(self) -> None:
        message, spent = self._news
        self._controls.show_progress(spent)
        if not self._stop.is_set():
            self._controls.write(Id.HEADLINE, f"{message}...")

    def _finish(self) -> None:
        self._running = False
        if self._closing:
            return self._end(closing=True)
        sitting, self._sitting = self._sitting, None
        outcome = self._change(sitting) if sitting else self._controls.outcome
        made = outcome.made
        if made and made.is_file():
            self._files = [made]  # That is the one which the user will edit, check and share.
        self._show(outcome)
        try:
            if made:
                win32api.ShellExecute(self._controls.window, None, str(made), None, None, win.SW_SHOWNORMAL)
        except win32api.error:
            self._show(Outcome(outcome.headline, (*outcome.paragraphs, "Windows could not open it. Open it by hand.")))

    def _show(self, outcome: Outcome) -> None:
        controls = self._controls
        names = ", ".join(path.name for path in self._files) if len(self._files) > 1 else "".join(map(str, self._files))
        controls.write(Id.FILES, names or "No file is chosen.")
        controls.tell(outcome)
        controls.show_progress(0)
        controls.enable(Id.STOP, False)
        for control in _IDLE_ONLY:
            controls.enable(control, not self._running)
        if not self._running:
            controls.focus(Id.BUILD)
