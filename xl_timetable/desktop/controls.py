"""The main window's controls, and the files and templates that it asks for."""

from __future__ import annotations

from enum import IntEnum
from pathlib import Path
from typing import Any

import win32api
import win32con as win
import win32gui

from xl_timetable.desktop.dialog import ONE_LINE, READING, Dialog, control, frame

TITLE = "xl-timetable"
SEARCH_TIMES = {"1 minute": 60, "5 minutes": 300, "30 minutes": 1800}
_TEMPLATES = {
    "Who teaches whom, for the shortest timetable": "blank",
    "A full week, with courses, rooms and rules": "week",
    "An example faculty": "faculty",
}
_PROGRESS_POSITION = win.WM_USER + 2


class Id(IntEnum):
    CLOSE = win.IDCANCEL
    FILES, CHOOSE, NEW, BUILD, CHECK, SHARE, TIME, FRESH = range(101, 109)
    HEADLINE, PROGRESS, STOP, DETAILS, DOCTOR = range(109, 114)
    LABEL, ANYWAY, IMPROVE, CHANGE, ONLY_CHANGED = range(114, 119)


def template() -> list[Any]:
    tick = win.WS_TABSTOP | win.BS_AUTOCHECKBOX
    return [
        frame(TITLE, 380, 262, win.WS_MINIMIZEBOX, win.WS_EX_ACCEPTFILES | win.WS_EX_APPWINDOW),
        control("STATIC", "", Id.FILES, (8, 11, 228, 10), win.SS_NOPREFIX | win.SS_PATHELLIPSIS),
        control("BUTTON", "Choose &files...", Id.CHOOSE, (240, 8, 64, 15)),
        control("BUTTON", "&New workbook...", Id.NEW, (308, 8, 64, 15)),
        control("BUTTON", "&Build", Id.BUILD, (8, 29, 50, 15)),
        control("STATIC", "for &up to", Id.LABEL, (62, 32, 32, 10), 0),
        control("COMBOBOX", "", Id.TIME, (96, 30, 60, 60), win.WS_TABSTOP | win.CBS_DROPDOWNLIST),
        control("BUTTON", "&Improve", Id.IMPROVE, (170, 31, 62, 11), tick),
        control("BUTTON", "Start &afresh", Id.FRESH, (240, 31, 62, 11), tick),
        control("BUTTON", "Build an&yway", Id.ANYWAY, (310, 31, 62, 11), tick),
        control("BUTTON", "Chan&ge...", Id.CHANGE, (8, 50, 50, 15)),
        control("BUTTON", "&Check", Id.CHECK, (62, 50, 50, 15)),
        control("BUTTON", "S&hare", Id.SHARE, (116, 50, 50, 15)),
        control("BUTTON", "Drafts &only for those whose week changed", Id.ONLY_CHANGED, (170, 52, 202, 11), tick),
        control("STATIC", "", Id.HEADLINE, (8, 76, 364, 10), ONE_LINE),
        control("msctls_progress32", "", Id.PROGRESS, (8, 91, 296, 11), 0),
        control("BUTTON", "&Stop", Id.STOP, (308, 89, 64, 15)),
        control("EDIT", "", Id.DETAILS, (8, 110, 364, 123), READING),
        control("BUTTON", "&Diagnose", Id.DOCTOR, (8, 239, 50, 15)),
        control("BUTTON", "Close", Id.CLOSE, (308, 239, 64, 15)),
    ]


class Controls(Dialog):
    def __init__(self, window: int) -> None:
        super().__init__(window, Id.HEADLINE, Id.DETAILS)
        self.fill(Id.TIME, SEARCH_TIMES, 0, drop_down=True)

    @property
    def seconds(self) -> int:
        return [*SEARCH_TIMES.values()][self.send(Id.TIME, win.CB_GETCURSEL)]

    def take_tick(self, box: Id) -> bool:
        """A tick serves one press, so that the next build does not throw this one away."""
        ticked = bool(self.send(box, win.BM_GETCHECK))
        self.send(box, win.BM_SETCHECK)
        return ticked

    def show_progress(self, share: float) -> None:
        self.send(Id.PROGRESS, _PROGRESS_POSITION, round(100 * share))

    def ask_for_files(self) -> list[Path]:
        flags = win.OFN_ALLOWMULTISELECT | win.OFN_FILEMUSTEXIST
        first, *names = self._ask(win32gui.GetOpenFileNameW, flags, MaxFile=32_000).split("\0")
        return [Path(first, name) for name in names or [""] if first]

    def ask_for_template(self) -> str:
        menu = win32gui.CreatePopupMenu()
        for number, label in enumerate(_TEMPLATES, 1):
            win32gui.AppendMenu(menu, win.MF_STRING, number, label)
        left, _, _, bottom = win32gui.GetWindowRect(win32gui.GetDlgItem(self.window, Id.NEW))
        chosen = win32gui.TrackPopupMenu(menu, win.TPM_RETURNCMD, left, bottom, 0, self.window, None)
        win32gui.DestroyMenu(menu)
        return ["", *_TEMPLATES.values()][chosen]

    def ask_for_new_name(self) -> str:
        naming = {"File": "Teaching load.xlsx", "DefExt": "xlsx", "Filter": "Excel workbook\0*.xlsx\0"}
        return self._ask(win32gui.GetSaveFileNameW, win.OFN_PATHMUSTEXIST, **naming)

    def _ask(self, dialog: Any, flags: int, **options: Any) -> str:
        flags |= win.OFN_EXPLORER | win.OFN_HIDEREADONLY | win.OFN_NOCHANGEDIR
        try:
            return str(dialog(hwndOwner=self.window, Flags=flags, **options)[0])
        except win32gui.error:  # Cancel.
            return ""


def dropped_files(drop: int) -> list[Path]:
    paths = [Path(win32api.DragQueryFile(drop, index)) for index in range(win32api.DragQueryFile(drop, -1))]
    win32api.DragFinish(drop)
    return paths
