import re
import unicodedata
from dataclasses import replace
from datetime import date, timedelta
from zipfile import ZipFile

import openpyxl
import pytest
from icalendar import Calendar

from tests.sharing.examples import (
    AWKWARD_NAMES,
    FACULTY,
    OPTICS,
    TERM,
    attachments_of,
    events_in,
    mail_in,
    meetings_in,
    timetable_with,
)
from xl_timetable.model import Finding, InputError, Lecture, Placement, Result, Status
from xl_timetable.model.term import Mailing
from xl_timetable.sharing.files import share

ADDRESSES = {"Dr Okafor": "okafor@example.org", "Ms Lind": "lind@example.org", "Prof Müller": "mueller@example.org"}
MAILING = Mailing(ADDRESSES, TERM)


def shared_into(folder, placed=FACULTY, mailing=MAILING, title="Science", **options):
    return share(Result(Status.FEASIBLE, timetable_with(placed, **options)), mailing, folder, title)


def file_of(folder, lecturer, suffix):
    return folder / "Science - lecturers" / f"{lecturer}.{suffix}"


def parts_of(workbook):
    with ZipFile(workbook) as package:
        return {name: package.read(name).decode() for name in package.namelist()}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shared")
    shared = shared_into(folder)
    assert shared.notes == ()
    assert set(shared.files) == {path for path in folder.rglob("[!.]*") if path.is_file()}
    assert len(shared.files) == 2 + 3 * len(ADDRESSES) + len(["Physics 1", "Maths 1", "Hall"])
    return folder


def schedule_of(folder, lecturer):
    header, *rows = openpyxl.load_workbook(folder / "Science - for everyone.xlsx")["Schedule"].values
    rows = [dict(zip(header, row, strict=True)) for row in rows]
    assert len(rows) == len(FACULTY)
    return [row for row in rows if lecturer in row["Lecturers"].split("; ")]


def test_the_copy_for_everyone_holds_only_values(folder):
    path = folder / "Science - for everyone.xlsx"
    assert {"Timetable", "Summary", "Schedule", *ADDRESSES} <= set(openpyxl.load_workbook(path).sheetnames)
    for name, text in parts_of(path).items():
        assert not re.search(r"vbaProject|<f[ >]|example\.org", name + text)


@pytest.mark.parametrize("lecturer", ADDRESSES)
def test_a_calendar_agrees_with_schedule(folder, lecturer):
    days = [TERM.first_day + timedelta(n) for n in range((TERM.last_day - TERM.first_day).days + 1)]
    expected = [
        (day, row["Period"], timedelta(minutes=60 * row["Length"] - 10), row["Course"], row["Room"] or "")
        for row in schedule_of(folder, lecturer)
        for day in days
        if f"{day:%a}" == row["Day"] and day not in TERM.holidays
    ]
    found = [
        (start.date(), f"{start.hour}:{start:%M}", end - start, what.partition(":")[0], room)
        for start, end, what, room in meetings_in(file_of(folder, lecturer, "ics").read_bytes())
    ]
    assert sorted(found) == sorted(expected) != []


@pytest.mark.parametrize("lecturer", ADDRESSES)
def test_a_draft_agrees_with_schedule_and_carries_both_files(folder, lecturer):
    mail = mail_in(file_of(folder, lecturer, "eml").read_bytes())
    assert (mail["To"], mail["Subject"]) == (ADDRESSES[lecturer], f"Timetable for {lecturer}, Autumn")
    files = [file_of(folder, lecturer, suffix) for suffix in ("xlsx", "ics")]
    assert attachments_of(mail) == {file.name: file.read_bytes() for file in files}
    lines = re.findall(r"^(\w+) (\d+:\d+).* - (\w+):", mail.get_body().get_content(), re.MULTILINE)
    assert sorted(lines) == sorted((row["Day"], row["Period"], row["Course"]) for row in schedule_of(folder, lecturer))


@pytest.mark.parametrize("lecturer", ADDRESSES)
def test_no_lecturers_files_hold_anothers_week(folder, lecturer):
    workbook = file_of(folder, lecturer, "xlsx")
    assert openpyxl.load_workbook(workbook).sheetnames == [lecturer]
    own = {row["Course"] for row in schedule_of(folder, lecturer)}
    for text in (
        "".join(parts_of(workbook).values()),
        file_of(folder, lecturer, "ics").read_text(encoding="utf-8"),
        mail_in(file_of(folder, lecturer, "eml").read_bytes()).get_body().get_content(),
    ):
        assert set(re.findall(r"\b(?:Optics|Lab|Algebra)\b", text)) == own
        assert ("Müller" in text) == (lecturer == "Prof Müller")


@pytest.mark.parametrize(
    ("options", "mend"),
    [
        ({"week": None}, "Add a Week table"),
        ({"mailing": Mailing(ADDRESSES)}, "Add a Term table"),
        ({"mailing": Mailing(ADDRESSES, no_term="Say what time 'First' is.")}, "Say what time 'First' is."),
        ({"mailing": Mailing(ADDRESSES, replace(TERM, last_day=date(2026, 10, 16)))}, "no lectures for Mon"),
    ],
)
def test_without_dates_there_is_no_calendar_and_a_note_says_what_to_add(tmp_path, options, mend):
    shared = shared_into(tmp_path, FACULTY[:1], **options)
    files = [file for file in shared.files if file.parent.name != "Science - classes"]
    assert [file.suffix for file in files] == [".xlsx", ".html", ".xlsx", ".eml"]
    assert len(shared.notes) == 1 and mend in shared.notes[0]
    mail = mail_in(files[-1].read_bytes())
    assert list(attachments_of(mail)) == ["Dr Okafor.xlsx"]
    assert "calendar" not in mail.get_body().get_content()


def test_lecturers_without_an_address_or_a_lecture_are_noted(tmp_path):
    addresses = {"Dr Okafor": "okafor@example.org", "Ms Lind": "room 12"}
    missing, wrong, idle = shared_into(tmp_path, mailing=Mailing(addresses, TERM), idle=["Dr Away"]).notes
    assert "no email address for Prof Müller," in missing
    assert wrong.startswith('"room 12" is not an email address') and "Ms Lind" in wrong
    assert "Dr Away" in idle
    assert [mail_in(file_of(tmp_path, name, "eml").read_bytes())["To"] for name in ADDRESSES] == [
        "okafor@example.org",
        None,
        None,
    ]


def test_sharing_again_clears_away_a_lecturer_who_left(tmp_path):
    shared_into(tmp_path)
    (tmp_path / "Science.xlsx").write_text("the input")
    (note,) = shared_into(tmp_path, FACULTY[:3]).notes
    assert note.startswith("Removed") and note.count("Prof Müller") == 3
    assert list(tmp_path.rglob("Prof*")) == []
    assert (tmp_path / "Science.xlsx").read_text() == "the input"


def test_awkward_names_are_safe_and_distinct(tmp_path):
    placed = [(Lecture((name,), (), course=f"Course{n}"), Placement(0, 0)) for n, name in enumerate(AWKWARD_NAMES)]
    addresses = {name: f"lecturer{n}@example.org" for n, name in enumerate(AWKWARD_NAMES)}
    shared = shared_into(tmp_path / "out", placed, Mailing(addresses, TERM), title="../" + "𠀀" * 300)
    assert shared.notes == ()
    assert set(shared.files) == {path for path in tmp_path.rglob("*.*") if path.is_file() and path.suffix != ".json"}
    everyone, _, *files = shared.files
    assert {everyone.parent} == {file.parent.parent for file in files} == {tmp_path / "out"}
    assert len({unicodedata.normalize("NFC", file.name.lower()) for file in files}) == 3 * len(AWKWARD_NAMES)
    for file in shared.files:
        assert not re.search(r'(?i)[\x00-\x1f<>:"/\\|?*]|^\.|^(con|nul)\.', file.name)
        assert len(file.name.encode()) <= 255

    calendars = [file.read_bytes() for file in files if file.suffix == ".ics"]
    mails = [mail_in(file.read_bytes()) for file in files if file.suffix == ".eml"]
    for n, (calendar, mail) in enumerate(zip(calendars, mails, strict=True)):
        assert [event["summary"] for event in events_in(calendar)] == [f"Course{n}"]
        assert (mail["To"], mail["Bcc"]) == (f"lecturer{n}@example.org", None)
        assert attachments_of(mail) == {file.name: file.read_bytes() for file in files[3 * n : 3 * n + 2]}
    for labels in (
        {events_in(calendar)[0]["uid"] for calendar in calendars},
        {Calendar.from_ical(calendar)["x-wr-calname"] for calendar in calendars},
        {mail["Subject"] for mail in mails},
    ):
        assert len(labels) == len(AWKWARD_NAMES)


def test_a_timetable_that_is_not_valid_is_not_shared(tmp_path):
    result = Result(Status.TIMEOUT, timetable_with([(OPTICS, None)]), problems=(Finding("Optics has no place."),))
    with pytest.raises(InputError, match=r"(?s)Only a valid timetable.*Optics has no place"):
        share(result, MAILING, tmp_path, "Science")
    assert list(tmp_path.iterdir()) == []
