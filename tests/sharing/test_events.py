"""The calendars of classes and rooms, through one share after another."""

from dataclasses import replace
from datetime import date

import pytest

from tests.sharing.examples import FACULTY, OPTICS, TERM, events_in, meetings_in, timetable_with
from xl_timetable.model import Lecture, Placement, Result, Status
from xl_timetable.model.term import Mailing
from xl_timetable.sharing.files import share

LAB, LAB_AT = FACULTY[2]
IN_NOVEMBER = date(2026, 11, 2)


def shared(folder, placed=FACULTY, last=None, since=None, **options):
    result = Result(Status.FEASIBLE, timetable_with(placed))
    return share(result, Mailing(term=TERM, changes_from=since), folder, "Science", last, **options)


def calendar(folder, kind, name):
    return (folder / f"Science - {kind}" / f"{name}.ics").read_bytes()


def states(*where):
    return {str(event["uid"]): event.get("status", "live") for event in events_in(calendar(*where))}


def test_a_class_and_a_room_have_the_dates_that_the_lecturers_have(tmp_path):
    shared(tmp_path)
    theirs = {name: meetings_in(calendar(tmp_path, "lecturers", name)) for name in ("Dr Okafor", "Ms Lind")}
    for kind, name, lecturer in (("classes", "Physics 1", "Dr Okafor"), ("rooms", "Hall", "Ms Lind")):
        expected = [(start, end, what.partition(":")[0], room) for start, end, what, room in theirs[lecturer]]
        assert meetings_in(calendar(tmp_path, kind, name)) == expected != []


def test_namesakes_have_files_and_ids_of_their_own(tmp_path):
    names = ("Ada", "ADA", "A/da", "A:da")
    placed = [(Lecture((name,), (name,), course=name, rooms=(name,)), Placement(0, 0, name)) for name in names]
    files = [file for file in shared(tmp_path, placed).files if file.suffix == ".ics"]
    events = [event for file in files for event in events_in(file.read_bytes())]
    assert len({str(file).lower() for file in files}) == len({event["uid"] for event in events}) == 12
    assert sorted(event["location"] for event in events) == sorted(3 * names)
    assert all(calendar(tmp_path, kind, "Ada") for kind in ("lecturers", "classes", "rooms"))


def test_a_move_keeps_the_ids_and_only_lecturers_are_written_to(tmp_path):
    last = shared(tmp_path).record
    before = states(tmp_path, "classes", "Maths 1"), states(tmp_path, "rooms", "Hall")
    again = shared(tmp_path, [*FACULTY[:2], (LAB, Placement(1, 0, "Hall")), FACULTY[3]], last, only_changed=True)
    assert (states(tmp_path, "classes", "Maths 1"), states(tmp_path, "rooms", "Hall")) == before
    assert {f"{start:%a %H}" for start, *_ in meetings_in(calendar(tmp_path, "rooms", "Hall"))} == {"Tue 09"}
    assert [file.stem for file in again.files if file.suffix == ".eml"] == ["Dr Okafor", "Ms Lind"]


def test_a_lecture_leaves_one_room_for_another_from_a_date(tmp_path):
    lab = replace(LAB, rooms=("Hall", "Annex"))
    last = shared(tmp_path, [(lab, LAB_AT)]).record
    assert states(tmp_path, "rooms", "Annex") == {}
    shared(tmp_path, [(lab, LAB_AT._replace(room="Annex"))], last, IN_NOVEMBER)

    def days(*where):
        return [(start.day, room) for start, _, _, room in meetings_in(calendar(tmp_path, *where))]

    assert (days("rooms", "Hall"), days("rooms", "Annex")) == ([(15, "Hall"), (29, "Hall")], [(5, "Annex")])
    assert days("classes", "Maths 1") == days("rooms", "Hall") + days("rooms", "Annex")


@pytest.mark.parametrize("kind", ["classes", "rooms"])
def test_a_renamed_class_or_room_keeps_its_ids_and_loses_its_old_file(tmp_path, kind):
    def placed(name):
        class_, room = (name, "Hall") if kind == "classes" else ("Physics 1", name)
        return [(Lecture(("Dr Okafor",), (class_,), course="Optics", rooms=(room,)), Placement(0, 0, room))]

    last = shared(tmp_path, placed("Old")).record
    before = states(tmp_path, kind, "Old")
    shared(tmp_path, placed("New"), last)
    assert states(tmp_path, kind, "New") == before and not list(tmp_path.rglob("*Old*"))


def test_a_class_or_room_that_is_gone_is_sent_cancellations(tmp_path):
    last = shared(tmp_path).record
    before = {where: states(tmp_path, *where) for where in (("classes", "Maths 1"), ("rooms", "Hall"))}
    notes = shared(tmp_path, FACULTY[:2], last).notes
    for (kind, name), ids in before.items():
        assert states(tmp_path, kind, f"Cancelled - {name}") == dict.fromkeys(ids, "CANCELLED")
        assert not list(tmp_path.rglob(f"{name}.ics"))
    assert any(note.startswith("No longer a class or a room: Hall and Maths 1.") for note in notes)


def test_after_a_share_with_lecturers_calendars_only_the_others_still_cover_the_term(tmp_path):
    last = shared(tmp_path).record
    whole_term = meetings_in(calendar(tmp_path, "classes", "Physics 1"))
    last = replace(last, events=tuple(event for event in last.events if "." not in event.uid))
    again = shared(tmp_path, last=last, since=IN_NOVEMBER, only_changed=True)
    assert meetings_in(calendar(tmp_path, "classes", "Physics 1")) == whole_term
    assert not [file for file in again.files if file.suffix == ".eml"]


def test_a_lecture_that_is_in_nobodys_week_is_noted(tmp_path):
    notes = shared(tmp_path, [(OPTICS, Placement(0, 0)), (Lecture((), (), course="Reading"), Placement(0, 0))]).notes
    assert any(note.endswith("not on the web page: Reading.") for note in notes)
