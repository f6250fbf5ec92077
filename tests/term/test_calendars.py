"""Sharing again, as a lecturer's calendar program and mail see it."""

import shutil
from datetime import date
from hashlib import sha256
from pathlib import Path

import openpyxl
import pytest
from icalendar import Calendar

import xl_timetable
from tests.sharing.examples import events_in, mail_in, meetings_in
from tests.term.by_hand import Faculty, append, put, replace_text
from tests.term.test_undo import move_by_hand
from xl_timetable import InputError
from xl_timetable.cli.commands import run
from xl_timetable.sharing import records

RELEASED = Path(__file__).parent.parent / "saved_workbooks" / "format-1.xlsx"


class Diary:
    """A calendar program: a later revision of an event replaces it, and nothing else is ever removed."""

    def __init__(self, lecturer="Dr Imber"):
        self.lecturer, self.events, self.shares = lecturer, {}, 0

    def receive(self, faculty, folder=None, **options):
        """Each share goes into a new folder, unless one is given."""
        self.shares += 1
        folder = folder or faculty.path.with_name(f"share {self.shares}")
        self.files, self.notes = xl_timetable.share(faculty.path, folder, **options)
        (file,) = (file for file in self.files if file.name.endswith(f"{self.lecturer}.ics"))
        for event in events_in(file.read_bytes()):
            known = self.events.get(event["uid"])
            if known is None or event["sequence"] > known["sequence"]:
                self.events[str(event["uid"])] = event
        return self

    @property
    def live(self):
        return {uid: event for uid, event in self.events.items() if event.get("status") != "CANCELLED"}

    @property
    def meetings(self):
        calendar = Calendar()
        for event in self.live.values():
            calendar.add_component(event)
        return [(start, what.partition(":")[0]) for start, _, what, _ in meetings_in(calendar.to_ical())]

    def week(self, number):
        found = (one for one in self.meetings if (one[0].date() - date(2031, 9, 15)).days // 7 == number)
        return sorted((f"{start:%a}", f"{start.hour}:00", course) for start, course in found)

    @property
    def drafts(self):
        return {file.stem: mail_in(file.read_bytes()) for file in self.files if file.suffix == ".eml"}


def week_of(faculty, lecturer="Dr Imber"):
    return sorted((row["Day"], row["Period"], row["Course"]) for row in faculty.rows() if lecturer in row["Lecturers"])


def drop_the_first_optics(faculty):
    number = next(number for number, row in enumerate(faculty.rows(), 2) if row["Course"] == "Optics")
    with faculty as book:
        book["Schedule"].delete_rows(number)
        put(book["Courses"], {"Course": "Optics"}, Per_week=2)


def test_a_dropped_meeting_is_cancelled_and_the_others_keep_their_ids(saved):
    diary = Diary().receive(saved)
    before = {uid: event["dtstart"].dt for uid, event in diary.live.items()}
    saved.build()
    drop_the_first_optics(saved)
    saved.build()
    for _ in range(2):
        diary.receive(saved)
        assert diary.week(3) == week_of(saved) and len(diary.live) == 4 and diary.events.keys() == before.keys()
        assert all(event["dtstart"].dt == before[uid] for uid, event in diary.live.items())


def test_the_ids_that_the_first_release_gave_stay(tmp_path):
    """The number and the digest are of those that it wrote for this workbook."""
    faculty = Faculty(Path(shutil.copy(RELEASED, tmp_path)))
    data = faculty.path.read_bytes()
    for step in (lambda: None, faculty.build):
        step()
        files, _ = xl_timetable.share(faculty.path, tmp_path / step.__name__.strip("<>"))
        calendars = (file for file in files if file.match("* - lecturers/*.ics"))
        ids = sorted(str(one["uid"]) for file in calendars for one in events_in(file.read_bytes()))
        assert (len(ids), sha256("".join(ids).encode()).hexdigest()[:16]) == (130, "186c48b7069dfbff")
        assert step == faculty.build or faculty.path.read_bytes() == data


def test_a_change_takes_effect_from_a_date_and_the_past_stays(faculty):
    diary, weeks = Diary().receive(faculty), [week_of(faculty)]
    move_by_hand(faculty)
    weeks.append(week_of(faculty))
    diary.receive(faculty, changes_from=date(2031, 10, 6))
    drop_the_first_optics(faculty)
    with faculty as book:
        append(book["Term"], "Changes from", date(2031, 11, 3))
        put(book["Courses"], {"Course": "Waves"}, Per_week=3)
    faculty.build()
    weeks.append(week_of(faculty))
    for _ in range(2):
        diary.receive(faculty)
        assert [diary.week(number) for number in range(13)] == [*[weeks[0]] * 3, *[weeks[1]] * 4, *[weeks[2]] * 6]


def test_the_next_term_has_ids_of_its_own_under_the_same_name(saved):
    autumn = Diary().receive(saved)
    with saved as book:
        book["Term"]["B3"], book["Term"]["B4"] = "2031-02-03", "2031-05-16"
    spring = Diary().receive(saved)
    assert spring.live.keys() == spring.events.keys() and spring.events.keys().isdisjoint(autumn.events)


def test_only_those_whose_week_changed_get_a_draft_which_says_what(faculty, tmp_path):
    diary = Diary().receive(faculty, tmp_path / "out", only_changed=True)
    assert len(diary.drafts) == 4 and "everybody has a draft" in diary.notes[0]
    _, (day, period) = move_by_hand(faculty)
    diary.receive(faculty, tmp_path / "out", only_changed=True)
    assert [file.stem for file in (tmp_path / "out").rglob("*.eml")] == ["Dr Imber"]
    text = diary.drafts["Dr Imber"].get_body().get_content()
    assert "Was: " in text and f"Now: {day} {period} - Waves: Physics 2" in text
    assert diary.receive(faculty, only_changed=True).drafts == {}


def test_someone_who_no_longer_teaches_is_sent_cancellations_and_one_who_is_renamed_is_not(faculty):
    vance, imber = Diary("Dr Vance").receive(faculty), Diary("Imber").receive(faculty)
    with faculty as book:
        put(book["Courses"], {"Course": "Circuits"}, Lecturers="Dr Yuen")
        replace_text(book["Courses"], "Dr Imber", "Prof Imber")
    faculty.build()
    assert (
        vance.receive(faculty).live == {}
        and "No longer: " in vance.drafts["Cancelled - Dr Vance"].get_body().get_content()
    )
    assert imber.receive(faculty).week(0) == week_of(faculty, "Prof Imber")


def test_a_share_replaces_the_earlier_set_when_build_has_numbered_the_workbook(faculty, tmp_path):
    diary, folder = Diary(), tmp_path / "out"
    for seed in (1, 2):
        built = Faculty(xl_timetable.build(faculty.path, fresh=True, seed=seed, first=True).output)
        diary.receive(built, folder)
        drop_the_first_optics(faculty)
    assert built.path.stem == "faculty-timetable-2" and diary.week(0) == week_of(built)
    assert {path for path in folder.rglob("[!.]*") if path.is_file()} == set(diary.files)
    assert len(list(folder.glob("[!.]*"))) == 5


@pytest.mark.parametrize("hindrance", ["read-only", "folder read-only too"])
def test_a_workbook_that_cannot_be_written_still_remembers(faculty, tmp_path, monkeypatch, hindrance):
    write = records._write
    if "folder" in hindrance:
        monkeypatch.setattr(records, "_write", lambda path, *rest: path.parent != tmp_path and write(path, *rest))
    faculty.path.chmod(0o444)
    data = faculty.path.read_bytes()
    diary = Diary().receive(faculty)
    assert faculty.path.read_bytes() == data
    faculty.path.chmod(0o644)
    drop_the_first_optics(faculty)
    built = Faculty(xl_timetable.build(faculty.path).output)
    assert "last shared: 1 lecture removed" in built.values("Changes")[1][0]
    assert diary.receive(built).week(0) == week_of(built)


def test_no_shared_workbook_holds_the_history_or_own_columns(faculty):
    with faculty as book:
        book["Schedule"]["M1"], book["Schedule"]["M2"] = "Remarks", "confidential"
    faculty.build()
    everyone = openpyxl.load_workbook(Diary().receive(faculty).files[0])
    assert "Timetable history" not in everyone.sheetnames and everyone["Schedule"].max_column == 11


def test_a_blank_time_zone_is_warned_of(faculty):
    with faculty as book:
        book["Term"]["B5"] = None
    assert "may take the times for UTC" in Diary().receive(faculty).notes[0]


def test_the_letter_is_the_users_to_word(faculty):
    assert run(["letter", str(faculty.path), "-o", str(faculty.path)]) == 0
    as_added = Diary().receive(faculty).drafts["Dr Imber"].get_body().get_content()
    assert as_added.splitlines()[:3] == ["Dear Dr Imber,", "", "Here is your timetable for Autumn."]
    with faculty as book:
        put(book["Letter"], {"Part": "Subject"}, Text="Stundenplan für {lecturer}")
        put(book["Letter"], {"Part": "Text"}, Text="Grüezi {Lecturer}\n\n{week}")
        put(book["Letter"], {"Part": "Room"}, Text="Raum {room}")
    mail = Diary().receive(faculty).drafts["Dr Imber"]
    greeting, _, *week = mail.get_body().get_content().splitlines()
    assert (mail["Subject"], greeting) == ("Stundenplan für Dr Imber", "Grüezi Dr Imber")
    assert len(week) == 5 and all(", Raum " in line for line in week)
    with faculty as book:
        put(book["Letter"], {"Part": "Text"}, Text="{Dozent}")
    with pytest.raises(InputError, match=r"Letter!B3 .* nothing to fill in for \{Dozent\}"):
        Diary().receive(faculty)
