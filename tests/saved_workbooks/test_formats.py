"""A workbook that a release has saved opens, whole, in every later one. These files are never remade."""

import shutil
from pathlib import Path

import pytest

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
