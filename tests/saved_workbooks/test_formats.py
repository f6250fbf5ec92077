"""A workbook that a release has saved opens, whole, in every later one. These files are never remade."""

import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

import xl_timetable
from benchmarks.fet_command import read_schedule


@pytest.mark.parametrize("name", ["format-1.xlsx", "format-2.xlsx"])
def test_it_checks_rebuilds_and_shares_as_it_did(name, tmp_path):
    saved = Path(shutil.copy(Path(__file__).with_name(name), tmp_path / f"saved {name}"))
    assert xl_timetable.check(saved).valid
    rebuilt = xl_timetable.build(saved, tmp_path / name)
    before, after = read_schedule(saved), read_schedule(rebuilt.output)
    assert [{column: row[column] for column in before[0]} for row in after] == before
    files, _ = xl_timetable.share(saved, tmp_path / "shared")
    assert {path.suffix for path in files} == {".xlsx", ".html", ".ics", ".eml"}


def test_format_2_keeps_its_term_its_locks_its_history_and_what_was_shared(tmp_path):
    saved = Path(shutil.copy(Path(__file__).with_name("format-2.xlsx"), tmp_path))
    rows = read_schedule(xl_timetable.build(saved).output)
    assert {row["Weeks"] for row in rows} == {"", "odd", "even", "1-5"}
    assert [(row["Course"], row["Remarks"]) for row in rows if row["Locked"]] == [("Tides", "Agreed with the harbour")]
    assert not any(row["Locked"] for row in read_schedule(xl_timetable.undo(saved).output))
    files, _ = xl_timetable.share(saved, tmp_path / "shared", only_changed=True)
    assert ".eml" not in {path.suffix for path in files}


TYPED = [
    ("Timetable", "B5", "Ask the dean"),
    ("Timetable", "C5", "Dr Birch, Dr Cedar"),
    ("Timetable", "A19", "Physics and Chemistry"),
    ("Summary", "A4", "Approved by the senate."),
    ("Summary", "C17", "on leave"),
    ("Summary", "K17", 4),
    ("Dr Birch", "H5", "Room 101"),
    ("Physics", "B5", "Optics"),
    ("South Hall", "B5", 12),
]


def test_text_typed_on_format_1_is_kept_and_none_of_ours_is_taken_for_it(tmp_path):
    saved = Path(shutil.copy(Path(__file__).with_name("format-1.xlsx"), tmp_path))
    assert "What you typed" not in load_workbook(xl_timetable.build(saved).output)
    book = load_workbook(saved)
    for sheet, cell, value in TYPED:
        book[sheet][cell] = value
    # What was drawn is then neither what Schedule says nor what will be drawn.
    for sheet, old, new in (("Schedule", "Room 104", "Room 106"), ("Courses", "Genetics", "Heredity")):
        for cell in (cell for row in book[sheet] for cell in row if cell.value == old):
            cell.value = new
    book.save(saved)
    report = xl_timetable.build(saved)
    kept = list(load_workbook(report.output)["What you typed"].values)[3:]
    assert sorted(kept) == sorted((sheet, cell, str(value)) for sheet, cell, value in TYPED)
    assert any("Ask the dean" in note for note in report.notes)


def test_so_it_is_where_the_history_was_deleted(tmp_path):
    book = load_workbook(Path(__file__).with_name("format-2.xlsx"))
    del book["Timetable history"]
    book["Timetable"]["B30"] = "Ask the dean"
    book.save(tmp_path / "saved.xlsx")
    kept = load_workbook(xl_timetable.build(tmp_path / "saved.xlsx").output)["What you typed"]
    assert list(kept.values)[3:] == [("Timetable", "B30", "Ask the dean")]
