"""What both windows are made of. The controls are Windows' own, since the Python that we ship has no Tk."""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import win32con as win
import win32gui

from xl_timetable.desktop.tasks import Outcome, attempt

READING = win.WS_TABSTOP | win.WS_BORDER | win.WS_VSCROLL | win.ES_MULTILINE | win.ES_READONLY
ONE_LINE = win.SS_NOPREFIX | win.SS_ENDELLIPSIS
FINISHED = win.WM_APP

Box = tuple[int, int, int, int]


def frame(title: str, width: int, height: int, style: int = 0, extended: int = 0) -> list[Any]:
    """The head of a template. Sizes are in dialog units, which grow with the user's font."""
    style |= win.WS_CAPTION | win.WS_SYSMENU | win.DS_CENTER | win.DS_SETFONT
    return [title, (0, 0, width, height), style, extended, (9, "Segoe UI")]


def control(kind: str, text: str, id_: int, box: Box, style: int = win.WS_TABSTOP) -> list[Any]:
    return [kind, text, int(id_), box, style | win.WS_CHILD | win.WS_VISIBLE]


def run_dialog(template: list[Any], handlers: Mapping[int, Callable[..., object]], owner: int = 0) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.SetProcessDPIAware()
    win32gui.InitCommonControls()
    win32gui.DialogBoxIndirect(0, template, owner, handlers)


class Dialog:
    """An open window, with a `headline` in bold and `details` under it."""

    def __init__(self, window: int, headline: int, details: int) -> None:
        self.window, self._headline, self._details = window, headline, details
        self.outcome = Outcome("")
        font = win32gui.GetObject(self.send(headline, win.WM_GETFONT))
        font.lfWeight = win.FW_BOLD
        self._bold = win32gui.CreateFontIndirect(font)
        self.send(headline, win.WM_SETFONT, int(self._bold))
        with suppress(win32gui.error):  # The installer brings the icon, and pip does not.
            path = str(Path(sys.prefix, "xl-timetable.ico"))
            icon = win32gui.LoadImage(0, path, win.IMAGE_ICON, 0, 0, win.LR_LOADFROMFILE | win.LR_DEFAULTSIZE)
            win32gui.SendMessage(window, win.WM_SETICON, win.ICON_BIG, icon)

    def begin(self, task: Callable[[], Outcome]) -> None:
        """On a thread of its own, so that the window goes on answering. It gets FINISHED once `outcome` is set."""

        def work() -> None:
            self.outcome = attempt(task)
            win32gui.PostMessage(self.window, FINISHED)

        threading.Thread(target=work).start()

    def tell(self, outcome: Outcome) -> None:
        self.write(self._headline, outcome.headline)
        self.write(self._details, "\n\n".join(outcome.paragraphs))

    def write(self, control: int, text: str) -> None:
        win32gui.SetDlgItemText(self.window, control, "\r\n".join(text.replace("\0", " ").splitlines()))

    def read(self, control: int) -> str:
        return str(win32gui.GetWindowText(win32gui.GetDlgItem(self.window, control)))

    def fill(self, control: int, lines: Iterable[str], chosen: int, drop_down: bool = False) -> None:
        """A list, or a `drop_down`. With -1, nothing is chosen."""
        empty, add, choose = (
            (win.CB_RESETCONTENT, win.CB_ADDSTRING, win.CB_SETCURSEL)
            if drop_down
            else (win.LB_RESETCONTENT, win.LB_ADDSTRING, win.LB_SETCURSEL)
        )
        self.send(control, empty)
        for line in lines:
            self.send(control, add, 0, " ".join(line.replace("\0", " ").split()))
        if chosen >= 0:
            self.send(control, choose, chosen)

    def enable(self, control: int, enabled: bool) -> None:
        win32gui.EnableWindow(win32gui.GetDlgItem(self.window, control), enabled)

    def focus(self, control: int) -> None:
        win32gui.PostMessage(self.window, win.WM_NEXTDLGCTL, win32gui.GetDlgItem(self.window, control), True)

    def send(self, control: int, message: int, first: int = 0, second: int | str = 0) -> int:
        return int(win32gui.SendMessage(win32gui.GetDlgItem(self.window, control), message, first, second))
