"""Move, Lock, Unlock and Find a time, from the ribbon's callback to the sheets."""

import pytest

import xl_timetable
from tests.excel.workbooks import content, load, saved
from tests.three_lectures import PLACES, copy_in
from xl_timetable import api
from xl_timetable.model import Cell


@pytest.fixture
def path(tmp_path):
    return copy_in(tmp_path)


def select(excel, sheet, address):
    excel.do(f'ActiveWorkbook.Worksheets("{sheet}").Select\nActiveSheet.Range("{address}").Select')


def cell_with(excel, sheet, words):
    cells = sorted(excel.book.sheet_named(sheet).cells_.items())
    return next(Cell(sheet, *at).address for at, cell in cells if str(cell.value).startswith(words))


def press_on(excel, button, sheet, words):
    select(excel, sheet, cell_with(excel, sheet, words))
    excel.press(button)
    excel.wait()


def schedule(excel):
    return {row[3]: (row[0], row[1], row[6]) for row in excel.sheet("Schedule").rows()[1:]}


@pytest.mark.parametrize("system", ["win32", "darwin"])
def test_a_swap_from_a_tab_gives_the_sheets_of_the_command_line_and_is_undone(start_excel, path, system):
    expected = start_excel(api.move(path, 2, "Mon 10:00").output)
    excel = start_excel(path, system=system)
    press_on(excel, "Move", "Dr Imber", "Optics")
    assert (excel.dialogs, excel.selection, schedule(excel)) == ([], "Move!A1", PLACES)
    assert cell_with(excel, "Move", "Now here") == "B5" and cell_with(excel, "Move", "Swap") == "B6"

    press_on(excel, "Move", "Move", "Swap")
    assert "Waves (Dr Imber with Physics 2) moves from Mon 10:00" in excel.dialogs[-1]
    assert (excel.tabs, content(excel)) == (expected.tabs, content(expected))
    assert excel.selection == f"Dr Imber!{cell_with(excel, 'Dr Imber', 'Optics')}"
    excel.press("Undo")
    excel.wait()
    assert schedule(excel) == PLACES and "typed" not in excel.dialogs[-1]


def test_a_room_is_changed_from_timetable_and_text_typed_there_is_kept(start_excel, path):
    excel = start_excel(path)
    excel.sheet("Timetable").set_value("C12", "Ask the dean")
    press_on(excel, "Move", "Timetable", "Logic")
    press_on(excel, "Move", "Move", "Aula (200): Free")
    assert schedule(excel) == PLACES | {"Logic": ("Tue", "9:00", "Aula")}
    assert excel.selection == f"Timetable!{cell_with(excel, 'Timetable', 'Logic')}"
    assert "Timetable!C12" in excel.dialogs[-1] and excel.sheet("What you typed").value("C4") == "Ask the dean"


def test_locks_go_on_the_selection_and_a_blocked_or_stale_choice_changes_nothing(start_excel, path):
    excel = start_excel(path)
    select(excel, "Schedule", "B3:C4")
    excel.press("Lock")
    press_on(excel, "Unlock", "North", "Logic")
    assert [row[9] or "" for row in excel.sheet("Schedule").rows()[1:]] == ["", "Yes", ""]
    press_on(excel, "Move", "Schedule", "Optics")
    press_on(excel, "Move", "Move", "Blocked")
    assert "which is locked" in excel.dialogs[-1]
    press_on(excel, "Move", "Move", "Period")
    assert excel.dialogs[-1].startswith("Select a cell that says Free")
    excel.sheet("Schedule").set_value("G2", "South")
    press_on(excel, "Move", "Move", "Free")
    assert "have changed since" in excel.dialogs[-1]
    press_on(excel, "Move", "Courses", "Optics")
    assert "There is no lecture in Courses!A2" in excel.dialogs[-1]
    assert schedule(excel) == PLACES | {"Optics": ("Mon", "9:00", "South")}


def test_rows_that_are_hidden_are_not_locked(start_excel, path):
    excel = start_excel(path)
    excel.do('ActiveWorkbook.Worksheets("Schedule").Rows(3).Hidden = True')
    select(excel, "Schedule", "A2:A4")
    excel.press("Lock")
    assert [row[9] or "" for row in excel.sheet("Schedule").rows()[1:]] == ["Yes", "", "Yes"]


def test_with_no_week_a_lecture_moves_to_a_numbered_period(start_excel, tmp_path):
    path = saved(load(), tmp_path / "load.xlsx")
    periods = xl_timetable.build(path, path, time_limit=5).periods
    excel = start_excel(path)
    press_on(excel, "Move", "Timetable", "Cy")
    select(excel, "Move", f"B{5 + periods}")
    excel.press("Move")
    last = excel.sheet("Schedule").rows()[-1]
    assert (last[1], last[4], excel.dialogs) == (periods + 1, "Cy", [])


def test_find_a_time_starts_from_a_tab_and_answers_what_is_typed(start_excel, path):
    excel = start_excel(path)
    press_on(excel, "FindTime", "Dr Imber", "Optics")
    assert (excel.selection, excel.sheet("Find a time").value("A8")) == ("Find a time!B3", "14 starts free")
    excel.sheet("Find a time").set_value("B3", "Dr Imber; Maths 1")
    excel.sheet("Find a time").set_value("B4", "many")
    excel.press("FindTime")
    assert excel.selection == "Find a time!B4" and "number of seats" in excel.dialogs[-1]
    excel.sheet("Find a time").set_value("B4", 100)
    excel.press("FindTime")
    sheet = excel.sheet("Find a time")
    assert [sheet.value(at) for at in ("A8", "C10", "C11")] == [
        "13 starts free",
        "Not free\nMaths 1 has Logic.",
        "Free\nAula",
    ]
