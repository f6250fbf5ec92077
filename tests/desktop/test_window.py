"""The real window, driven by the messages that Windows sends for a user's clicks."""

import ctypes
import struct
import threading

import pytest

from tests.hard_loads import HEADER, RING, saved
from tests.programs import until

win32gui = pytest.importorskip("win32gui", reason="the window is for Windows")

import win32con as win  # noqa: E402

from xl_timetable.desktop import change_window, window  # noqa: E402
from xl_timetable.desktop.controls import TITLE, Id  # noqa: E402
from xl_timetable.solver.exact import deciding  # noqa: E402

COURSES = [HEADER, ["Optics", "Dr 李", "Year 1", 2]]


class At:
    def __init__(self, title):
        self.window = until(lambda: win32gui.FindWindow(None, title))

    def read(self, control):
        text = ctypes.create_unicode_buffer(10_000)
        ctypes.windll.user32.GetDlgItemTextW(self.window, int(control), text, len(text))
        return text.value

    def sees(self, words, control=Id.HEADLINE):
        return until(lambda: words in self.read(control))

    def may_press(self, button):
        return bool(win32gui.IsWindowEnabled(win32gui.GetDlgItem(self.window, button)))

    def press(self, button):
        until(lambda: self.may_press(button))
        win32gui.PostMessage(self.window, win.WM_COMMAND, button)

    def lines(self, control):
        listing, text = win32gui.GetDlgItem(self.window, control), ctypes.create_unicode_buffer(1000)
        send = ctypes.windll.user32.SendMessageW
        count = send(listing, win.LB_GETCOUNT, 0, 0)
        return [send(listing, win.LB_GETTEXT, at, text) and text.value for at in range(count)]

    def choose(self, control, words):
        until(lambda: self.may_press(change_window.Id.DONE) and any(words in line for line in self.lines(control)))
        at = next(at for at, line in enumerate(self.lines(control)) if words in line)
        win32gui.SendMessage(win32gui.GetDlgItem(self.window, control), win.LB_SETCURSEL, at)
        win32gui.PostMessage(self.window, win.WM_COMMAND, control | win.LBN_SELCHANGE << 16)


class User(At):
    def __init__(self, files, task):
        self.thread = threading.Thread(target=window.Window(files, task).run, daemon=True)
        self.thread.start()
        super().__init__(TITLE)

    def drop(self, path):
        data = struct.pack("<I12xI", 20, 1) + f"{path}\0\0".encode("utf-16-le")
        allocate = ctypes.WINFUNCTYPE(ctypes.c_void_p, ctypes.c_uint, ctypes.c_size_t)
        memory = allocate(("GlobalAlloc", ctypes.windll.kernel32))(0, len(data))
        ctypes.memmove(memory, data, len(data))
        win32gui.PostMessage(self.window, win.WM_DROPFILES, memory)

    def close(self):
        if self.thread.is_alive():
            win32gui.PostMessage(self.window, win.WM_CLOSE)
            until(lambda: not self.thread.is_alive())


@pytest.fixture
def opened(monkeypatch):
    paths = []
    monkeypatch.setattr(window.win32api, "ShellExecute", lambda _, __, path, *rest: paths.append(path))
    return paths


@pytest.fixture
def start(opened):
    users = []
    yield lambda files=(), task="build": users.append(User(list(files), task)) or users[-1]
    for user in users:
        user.close()


def test_a_dropped_workbook_is_built_and_opened_then_checked_and_shared(start, opened, tmp_path):
    user = start([saved(COURSES, tmp_path, "Факультет 李.xlsx")])
    built = tmp_path / "Факультет 李-timetable.xlsx"
    assert until(lambda: opened) == [str(built)]
    assert user.read(Id.HEADLINE) == "The timetable is built." and str(built) in user.read(Id.DETAILS)
    user.press(Id.CHECK)
    user.sees("Schedule is valid.")
    user.press(Id.SHARE)
    assert until(lambda: opened[1:]) == [str(tmp_path / "Факультет 李 - shared")]


def test_a_lecture_is_moved_and_locked_and_a_time_is_found(start, opened, tmp_path):
    user, ids = start([saved([*COURSES, ["Tides", "Dr Orr", "Year 2", 1]], tmp_path)]), change_window.Id
    until(lambda: opened)
    user.press(Id.CHANGE)
    change = At(change_window.TITLE)
    change.choose(ids.LECTURES, "Tides")
    change.choose(ids.PLACES, "Free: period 3")
    change.press(ids.MOVE)
    change.sees("Moved.", ids.HEADLINE)
    change.choose(ids.LECTURES, "period 3: Tides")
    change.sees("Choose a place", ids.HEADLINE)
    change.press(ids.LOCK)
    until(lambda: "period 3, locked: Tides (Dr Orr with Year 2)" in change.lines(ids.LECTURES))
    ctypes.windll.user32.SetDlgItemTextW(change.window, int(ids.WHO), "Dr 李")
    change.press(ids.FIND)
    change.sees("Period 3", ids.DETAILS)
    assert "Period 1" not in change.read(ids.DETAILS) and len(opened) == 1
    change.press(ids.DONE)
    assert until(lambda: opened[1:]) == [str(tmp_path / "load-timetable-2.xlsx")]
    user.sees("load-timetable-2.xlsx", Id.FILES)


def test_a_workbook_dropped_on_the_window_shows_its_mistakes(start, opened, tmp_path):
    user = start()
    user.sees("Drop a workbook")
    user.drop(saved([HEADER, ["Optics", "Dr Ames", "Year 1", "много"]], tmp_path, "李.xlsx"))
    user.sees("李.xlsx", Id.FILES)
    user.press(Id.BUILD)
    user.sees("много", Id.DETAILS)
    assert "D2" in user.read(Id.DETAILS) and opened == []


@pytest.mark.parametrize("closing", [False, True])
def test_stop_or_close_ends_the_search_and_keeps_its_best(start, opened, tmp_path, monkeypatch, closing):
    monkeypatch.setattr(deciding, "or_tools_loads", lambda: False)  # With no proof, the search does not end.
    user = start([saved(RING, tmp_path)])
    user.sees("Trying")
    assert not user.may_press(Id.BUILD)
    if closing:
        user.close()
    else:
        user.press(Id.STOP)
        user.sees("The search was stopped", Id.DETAILS)
        until(lambda: opened)
    assert (tmp_path / "load-timetable.xlsx").is_file() and len(opened) == (not closing)
