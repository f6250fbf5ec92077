"""The window. A task runs on a thread of its own, and posts its news, so that Stop always answers."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

import win32api
import win32con as win
import win32gui

from xl_timetable.desktop import tasks
from xl_timetable.desktop.controls import Controls, Id, dropped_files, run_dialog
from xl_timetable.desktop.tasks import Outcome

_PROGRESSED, _FINISHED = win.WM_APP, win.WM_APP + 1
_IDLE_ONLY = (Id.CHOOSE, Id.NEW, Id.BUILD, Id.CHECK, Id.SHARE, Id.TIME, Id.FRESH, Id.ANYWAY, Id.DOCTOR)
_WELCOME = Outcome(
    "Drop a workbook here, or press New workbook.",
    (
        "Build makes the timetable in a copy of the workbook, beside it, and opens that. Your own file is not changed.",
        "Check judges the Schedule sheet after you have moved lectures by hand.",
        "Share saves a copy for everyone, and each lecturer's week, calendar and draft email.",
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
        self._outcome = _WELCOME

    def run(self) -> None:
        run_dialog(
            {
                win.WM_INITDIALOG: lambda window, *_: self._open(window),
                win.WM_COMMAND: lambda _, __, source, ___: self._press(source),
                win.WM_DROPFILES: lambda _, __, drop, ___: self._choose(dropped_files(drop)),
                _PROGRESSED: lambda *_: self._show_news(),
                _FINISHED: lambda *_: self._finish(),
            }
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
            if (template := self._controls.ask_for_template()) and (name := self._controls.ask_for_new_name()):
                self._start("Creating the workbook", partial(tasks.new, Path(name), template))
        elif button == Id.DOCTOR:
            self._start("Trying each part", tasks.doctor)
        elif button in (Id.BUILD, Id.CHECK, Id.SHARE):
            self._files = self._files or self._controls.ask_for_files()
            if self._files:
                self._work_on_files(button)

    def _work_on_files(self, button: int) -> None:
        if button == Id.CHECK:
            self._start("Checking Schedule", partial(tasks.check, self._files))
        elif button == Id.SHARE:
            self._start("Writing the files to share", partial(tasks.share, self._files))
        else:
            fresh, anyway = map(self._controls.take_tick, (Id.FRESH, Id.ANYWAY))
            options = {"time_limit": self._controls.seconds, "fresh": fresh, "anyway": anyway}
            build = partial(tasks.build, self._files, progress=self._report, cancelled=self._stop.is_set, **options)
            self._start("Reading", build, may_stop=True)

    def _choose(self, files: list[Path]) -> None:
        if files and not self._running:
            self._files = files
            self._show(Outcome("Press Build, Check or Share.", _WELCOME.paragraphs))

    def _start(self, doing: str, task: Callable[[], Outcome], may_stop: bool = False) -> None:
        def work() -> None:
            self._outcome = tasks.attempt(task)
            win32gui.PostMessage(self._controls.window, _FINISHED)

        self._running = True
        self._stop.clear()
        self._show(Outcome(f"{doing}...", ("Stop ends the search, and keeps the best timetable so far.",) * may_stop))
        self._controls.enable(Id.STOP, may_stop)
        self._controls.focus(Id.STOP if may_stop else Id.CLOSE)
        threading.Thread(target=work).start()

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
        outcome, made = self._outcome, self._outcome.made
        if self._closing:
            return self._end(closing=True)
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
        controls.write(Id.HEADLINE, outcome.headline)
        controls.write(Id.DETAILS, "\n\n".join(outcome.paragraphs))
        controls.show_progress(0)
        controls.enable(Id.STOP, False)
        for control in _IDLE_ONLY:
            controls.enable(control, not self._running)
        if not self._running:
            controls.focus(Id.BUILD)
