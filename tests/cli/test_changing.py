"""Options, move, lock and find from the command line, and what becomes of text typed on a sheet that is redrawn."""

import json
import os
import subprocess
import sys

import pytest

import xl_timetable
from tests.excel.workbooks import load, saved
from tests.term.by_hand import Faculty, add_column, put
from tests.three_lectures import COURSES, PLACES, copy_in, placed
from xl_timetable.cli.commands import run
from xl_timetable.files.xlsx.read.book import read_book


@pytest.fixture
def faculty(tmp_path):
    return Faculty(copy_in(tmp_path))


@pytest.fixture
def command(capsys):
    def command(name, path, *arguments, status=0):
        in_place = ("-o", path) if name not in ("options", "find") else ()
        assert run([name, *map(str, (path, *arguments, *in_place)), "--json"]) == status
        return json.loads(capsys.readouterr().out)

    return command


def places(faculty):
    return {row["Course"]: (row["Day"], row["Period"], row["Room"]) for row in faculty.rows()}


def grids(faculty):
    sheets = read_book(faculty.path.read_bytes(), "faculty", every_sheet=True).sheets
    return {name: sheet.cells for name, sheet in sheets.items() if sheet.kind not in ("summary", "history")}


def by_start(answer):
    return {f"{one['day']} {one['period']}".strip(): one for one in answer.get("options") or answer["times"]}


def test_a_swap_is_made_as_it_was_offered_and_undone(faculty, command):
    with faculty as book:
        add_column(book["Schedule"], "Remarks", lambda row: f"was row {row}")
    options = by_start(command("options", faculty.path, "--row", 2))
    assert len(options) == 15 and "Mon 9:00" not in options
    assert (options["Tue 9:00"]["kind"], options["Tue 9:00"]["room"]) == ("free", "South")
    assert options["Mon 10:00"]["kind"] == "swap" and "Waves" in options["Mon 10:00"]["reason"]

    cost = xl_timetable.check(faculty.path).cost
    report = command("move", faculty.path, "--row", 2, "--to", "mon 10:00")
    assert report["cost"] - cost == options["Mon 10:00"]["cost"] and "is now row 3" in report["explanation"]
    assert places(faculty) == PLACES | {"Optics": PLACES["Waves"], "Waves": PLACES["Optics"]}
    assert [row["Remarks"] for row in faculty.rows()] == ["was row 3", "was row 2", "was row 4"]
    assert "before Move" in command("undo", faculty.path)["notes"][0] and places(faculty) == PLACES


@pytest.mark.parametrize("edit", [None, "Schedule", "Unavailable"])
def test_after_a_move_every_sheet_is_as_a_build_would_draw_it(faculty, command, edit):
    with faculty as book:
        if edit == "Schedule":
            put(book[edit], 3, Room="South")
        elif edit:
            book[edit]["A2"], book[edit]["B2"] = "Dr Imber", "Wed"
    command("move", faculty.path, "--row", 4, "--to", "Thu 11:00", "--room", "aula")
    assert places(faculty)["Logic"] == ("Thu", "11:00", "Aula")
    moved = grids(faculty)
    faculty.build()
    assert grids(faculty) == moved


def test_a_lock_blocks_a_swap_and_a_blocked_move_writes_nothing(faculty, command):
    command("lock", faculty.path, "--row", 3, 4)
    assert [row["Locked"] for row in faculty.rows()] == [None, "Yes", "Yes"]
    before = faculty.path.read_bytes()
    report = command("move", faculty.path, "--row", 2, "--to", "Mon 10:00", status=1)
    assert (report["status"], report["output"], faculty.path.read_bytes()) == ("blocked", None, before)
    assert "locked" in report["problems"][0]
    command("unlock", faculty.path, "--row", 3)
    assert by_start(command("options", faculty.path, "--row", 2))["Mon 10:00"]["kind"] == "swap"


def test_the_room_alone_can_be_changed(faculty, command):
    rooms = command("options", faculty.path, "--row", 2, "--rooms")["options"]
    assert {one["room"]: one["kind"] for one in rooms} == {"Aula": "free", "South": "free"}
    command("move", faculty.path, "--row", 2, "--room", "South")
    assert places(faculty)["Optics"] == ("Mon", "9:00", "South")


def test_a_clash_and_a_lecture_left_out_are_mended_one_at_a_time(faculty, command):
    with faculty as book:
        put(book["Schedule"], 3, Period="9:00", Starts=None)
        put(book["Schedule"], 4, Day=None, Period=None, Room=None)
    report = command("move", faculty.path, "--row", 3, "--to", "Wed 9:00")
    assert len(report["problems"]) == 1 and "Schedule!A2" in report["problems"][0]
    assert not report["notes"]
    assert "no place" in command("lock", faculty.path, "--row", 2, status=2)["problems"][0]
    assert command("move", faculty.path, "--row", 2, "--to", "Thu 9:00")["problems"] == []


def test_a_row_that_would_be_lost_stops_a_move_unless_it_is_the_one_that_moves(faculty, command):
    with faculty as book:
        put(book["Schedule"], 4, Day="Someday")
    assert "Schedule!A4" in command("move", faculty.path, "--row", 2, "--to", "Wed 9:00", status=1)["problems"][1]
    assert command("move", faculty.path, "--row", 4, "--to", "Wed 9:00")["problems"] == []


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("move", "--row", 1, "--to", "Mon 9:00"), "a row from 2 to 4"),
        (("move", "--row", 2, "--to", "Mon 19:00"), 'no period "19:00"'),
        (("move", "--row", 2, "--to", "Sun 9:00"), "Give a day and a period"),
        (("move", "--row", 2, "--room", "Nort"), 'Did you mean "North"'),
        (("move", "--row", 2), "Say where"),
        (("find", "--who", "Dr Imbre"), 'Did you mean "Dr Imber"'),
        (("find", "--seats", 201), "largest room has 200 seats"),
        (("find", "--date", "2031-01-01"), "term runs from 2031-09-15"),
        (("find", "--date", "2031-09-20"), "no teaching on that day"),
    ],
)
def test_bad_input_says_what_to_mend(faculty, command, arguments, said):
    assert said in command(arguments[0], faculty.path, *arguments[1:], status=2)["problems"][0]


def test_with_no_week_the_periods_are_numbers(tmp_path, command):
    path = saved(load(), tmp_path / "load.xlsx")
    periods = xl_timetable.build(path, path, time_limit=5).periods
    options = by_start(command("options", path, "--row", 2))
    assert list(options) == [str(period) for period in range(2, periods + 2)]
    assert "1 period longer" in options[str(periods + 1)]["reason"]
    assert command("move", path, "--row", 2, "--to", periods + 1)["periods"] == periods + 1


def test_in_a_term_a_lecture_keeps_its_weeks_and_may_start_within_a_period(tmp_path, command):
    courses = [COURSES[0], [*COURSES[1][:6], "1-6"], [*COURSES[2][:6], "7-12"], [*COURSES[3][:4], "90 min", "Any"]]
    faculty = placed(tmp_path / "term.xlsx", courses)
    assert by_start(command("options", faculty.path, "--row", 2))["Mon 10:00"]["kind"] == "free"
    assert "already" in command("move", faculty.path, "--row", 4, "--to", "Tue 9:00", status=1)["problems"][0]
    assert command("move", faculty.path, "--row", 4, "--to", "Wed 10:30")["problems"] == []
    assert (faculty.rows()[-1]["Starts"], faculty.rows()[-1]["Ends"]) == ("10:30", "12:00")
    for week, busy in ((3, "Mon 9:00"), (8, "Mon 10:00")):
        free = by_start(command("find", faculty.path, "--who", "Dr Imber", "--week", week))
        assert len(free) == 15 and busy not in free


def test_find_gives_the_times_when_all_are_free_and_the_rooms_then(faculty, command):
    with faculty as book:
        book["Unavailable"]["A2"], book["Unavailable"]["B2"] = "Dr Yuen", "Thu"
    free = by_start(command("find", faculty.path, "--who", "Optics", "Dr Yuen", "--length", 2, "--seats", 30))
    assert list(free) == ["Mon 11:00", "Tue 10:00", "Tue 11:00", "Wed 9:00", "Wed 10:00", "Wed 11:00"]
    tuesday = by_start(command("find", faculty.path, "--seats", 30, "--date", "2031-09-23"))
    assert len(tuesday) == 4 and tuesday["Tue 9:00"]["dates"] == ["2031-09-23"]
    assert (tuesday["Tue 9:00"]["rooms"], tuesday["Tue 10:00"]["rooms"]) == (
        ["South", "Aula"],
        ["North", "South", "Aula"],
    )
    assert command("find", faculty.path, "--who", "Dr Yuen", "--date", "2031-09-25", status=1) == {"times": []}


def test_text_typed_on_a_redrawn_sheet_is_kept_until_its_sheet_is_deleted(faculty, command):
    with faculty as book:
        book["Dr Imber"].insert_rows(1)
        book["Dr Imber"]["H3"], book["Timetable"]["K30"], book["Dr Yuen"]["H3"] = "Ring first", "007", "Stays"
    (note,) = command("move", faculty.path, "--row", 2, "--to", "Thu 9:00")["notes"]
    assert "What you typed" in note and "'Dr Imber'!H3" in note and faculty.values("Dr Yuen")[2][7] == "Stays"
    kept = [("Timetable", "K30", "007"), ("Dr Imber", "H3", "Ring first")]
    assert faculty.values("What you typed")[3:] == kept
    assert "Stays" in faculty.build().notes[-1]
    assert not any("typed" in note for note in faculty.build().notes)
    assert faculty.values("What you typed")[3:] == [*kept, ("Dr Yuen", "H3", "Stays")]
    with faculty as book:
        del book["What you typed"]
    faculty.build()
    assert "What you typed" not in faculty.tabs


def test_a_reader_that_has_left_causes_no_traceback(faculty):
    reading, writing = os.pipe()
    os.close(reading)
    check = [sys.executable, "-m", "xl_timetable", "check", str(faculty.path)]
    done = subprocess.run(check, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
