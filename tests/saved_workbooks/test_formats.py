"""A workbook that a release has saved opens, whole, in every later one. These files are never remade."""

import shutil
from pathlib import Path

import pytest

import xl_timetable
from benchmarks.fet_command import read_schedule


@pytest.mark.parametrize("name", ["format-1.xlsx"])
def test_it_checks_rebuilds_and_shares_as_it_did(name, tmp_path):
    saved = Path(shutil.copy(Path(__file__).with_name(name), tmp_path / f"saved {name}"))
    assert xl_timetable.check(saved).valid
    rebuilt = xl_timetable.build(saved, tmp_path / name)
    before, after = read_schedule(saved), read_schedule(rebuilt.output)
    assert [{column: row[column] for column in before[0]} for row in after] == before
    files, _ = xl_timetable.share(saved, tmp_path / "shared")
    assert {path.suffix for path in files} == {".xlsx", ".html", ".ics", ".eml"}
