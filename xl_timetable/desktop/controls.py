"""The window's controls and its dialogs. They are Windows' own, since the Python that we ship has no Tk."""

from __future__ import annotations

import ctypes
import sys
from contextlib import suppress
from enum import IntEnum
from pathlib import Path
from typing import Any

import win32api
import win32con as win
import win32gui

TITLE = "xl-timetable"
SEARCH_TIMES = {"1 minute": 60, "5 minutes": 300, "30 minutes": 1800}
_TEMPLATES = {
    "Who teaches whom, for the shortest timetable": "blank",
    "A full week, with courses, rooms and rules": "week",
    "An example faculty": "faculty",
}
_WIDTH, _HEIGHT = 380, 236
_PROGRESS_POSITION = win.WM_USER + 2


class Id(IntEnum):
    CLOSE = win.IDCANCEL
    FILES, CHOOSE, NEW, BUILD, CHECK, SHARE, TIME, FRESH = range(101, 109)
    HEADLINE, PROGRESS, STOP, DETAILS, DOCTOR = range(109, 114)
    LABEL, ANYWAY = 114, 115


def _template() -> list[Any]:
    """In dialog units, which grow with the user's font."""

    def control(kind: str, text: str, id_: Id, box: tuple[int, ...], style: int = win.WS_TABSTOP) -> list[Any]:
        return [kind, text, int(id_), box, style | win.WS_CHILD | win.WS_VISIBLE]

    frame = win.WS_CAPTION | win.WS_SYSMENU | win.WS_MINIMIZEBOX | win.DS_CENTER | win.DS_SETFONT
    reading = win.WS_TABSTOP | win.WS_BORDER | win.WS_VSCROLL | win.ES_MULTILINE | win.ES_READONLY
    return [
        [TITLE, (0, 0, _WIDTH, _HEIGHT), frame, win.WS_EX_ACCEPTFILES | win.WS_EX_APPWINDOW, (9, "Segoe UI")],
        control("STATIC", "", Id.FILES, (8, 11, 228, 10), win.SS_NOPREFIX | win.SS_PATHELLIPSIS),
        control("BUTTON", "Choose &files...", Id.CHOOSE, (240, 8, 64, 15)),
        control("BUTTON", "&New workbook...", Id.NEW, (308, 8, 64, 15)),
        control("BUTTON", "&Build", Id.BUILD, (8, 29, 50, 15)),
        control("BUTTON", "&Check", Id.CHECK, (62, 29, 50, 15)),
        control("BUTTON", "S&hare", Id.SHARE, (116, 29, 50, 15)),
        control("STATIC", "Search for &up to", Id.LABEL, (172, 32, 64, 10), win.SS_RIGHT),
        control("COMBOBOX", "", Id.TIME, (240, 30, 64, 60), win.WS_TABSTOP | win.CBS_DROPDOWNLIST),
        control("BUTTON", "Start &afresh", Id.FRESH, (310, 31, 62, 11), win.WS_TABSTOP | win.BS_AUTOCHECKBOX),
        control("BUTTON", "Build an&yway", Id.ANYWAY, (310, 43, 62, 11), win.WS_TABSTOP | win.BS_AUTOCHECKBOX),
        control("STATIC", "", Id.HEADLINE, (8, 55, 364, 10), win.SS_NOPREFIX | win.SS_ENDELLIPSIS),
        control("msctls_progress32", "", Id.PROGRESS, (8, 70, 296, 11), 0),
        control("BUTTON", "&Stop", Id.STOP, (308, 68, 64, 15)),
        control("EDIT", "", Id.DETAILS, (8, 89, 364, 118), reading),
        control("BUTTON", "&Diagnose", Id.DOCTOR, (8, 213, 50, 15)),
        control("BUTTON", "Close", Id.CLOSE, (308, 213, 64, 15)),
    ]


def run_dialog(handlers: dict[int, Any]) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.SetProcessDPIAware()
    win32gui.InitCommonControls()
    win32gui.DialogBoxIndirect(0, _template(), 0, handlers)


class Controls:
    def __init__(self, window: int) -> None:
        self.window = window
        for label in SEARCH_TIMES:
            self._send(Id.TIME, win.CB_ADDSTRING, 0, label)
        self._send(Id.TIME, win.CB_SETCURSEL)
        font = win32gui.GetObject(self._send(Id.HEADLINE, win.WM_GETFONT))
        font.lfWeight = win.FW_BOLD
        self._bold = win32gui.CreateFontIndirect(font)
        self._send(Id.HEADLINE, win.WM_SETFONT, int(self._bold))
        with suppress(win32gui.error):  # The installer brings the icon, and pip does not.
            path = str(Path(sys.prefix, "xl-timetable.ico"))
            icon = win32gui.LoadImage(0, path, win.IMAGE_ICON, 0, 0, win.LR_LOADFROMFILE | win.LR_DEFAULTSIZE)
            win32gui.SendMessage(window, win.WM_SETICON, win.ICON_BIG, icon)

    @property
    def seconds(self) -> int:
        return [*SEARCH_TIMES.values()][self._send(Id.TIME, win.CB_GETCURSEL)]

    def take_tick(self, box: Id) -> bool:
        """A tick serves one build, so that the next does not throw this one away."""
        ticked = bool(self._send(box, win.BM_GETCHECK))
        self._send(box, win.BM_SETCHECK)
        return ticked

    def write(self, control: Id, text: str) -> None:
        win32gui.SetDlgItemText(self.window, control, "\r\n".join(text.replace("\0", " ").splitlines()))

    def enable(self, control: Id, enabled: bool) -> None:
        win32gui.EnableWindow(win32gui.GetDlgItem(self.window, control), enabled)

    def focus(self, control: Id) -> None:
        win32gui.PostMessage(self.window, win.WM_NEXTDLGCTL, win32gui.GetDlgItem(self.window, control), True)

    def show_progress(self, share: float) -> None:
        self._send(Id.PROGRESS, _PROGRESS_POSITION, round(100 * share))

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

    def _send(self, control: Id, message: int, first: int = 0, second: int | str = 0) -> int:
        return int(win32gui.SendMessage(win32gui.GetDlgItem(self.window, control), message, first, second))


def dropped_files(drop: int) -> list[Path]:
    paths = [Path(win32api.DragQueryFile(drop, index)) for index in range(win32api.DragQueryFile(drop, -1))]
    win32api.DragFinish(drop)
    return paths
