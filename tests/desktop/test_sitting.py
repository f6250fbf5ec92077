import pytest
from openpyxl import load_workbook

from benchmarks.fet_command import read_schedule
from tests.three_lectures import copy_in
from xl_timetable import api
from xl_timetable.desktop import tasks
from xl_timetable.desktop.sitting import Sitting


@pytest.fixture
def workbook(tmp_path):
    return copy_in(tmp_path)


def optics(sitting):
    lectures = sitting.lectures_of(sitting.people["Dr Imber (lecturer)"])
    return next(one for one, label in lectures.items() if "Optics" in label)


def move(sitting, words):
    places = sitting.places_for(optics(sitting))
    return sitting.move(optics(sitting), next(place for place in places if words in place.label))


def where(path, course="Optics"):
    return next((row["Day"], row["Period"], row["Room"]) for row in read_schedule(path) if row["Course"] == course)


def test_the_places_are_those_of_the_command_with_the_free_ones_first(workbook):
    sitting = Sitting(workbook)
    assert len(sitting.lectures_of(sitting.people["Everyone"])) == 3
    assert [*sitting.lectures_of(sitting.people["Physics 1 (class)"]).values()] == [
        "Mon 9:00, North: Optics (Dr Imber with Physics 1)"
    ]
    labels = [place.label.partition(",")[0] for place in sitting.places_for(optics(sitting))]
    options = [f"{one.kind.title()}: {one.day} {one.period}" for one in api.options(workbook, 2)[1]]
    assert sorted(label for label in labels if "same time" not in label) == sorted(options)
    assert [*dict.fromkeys(label.partition(":")[0] for label in labels)][:2] == ["Free", "Swap"]


def test_all_changes_go_into_one_copy(workbook):
    built = workbook.read_bytes()
    sitting = Sitting(workbook)
    assert "Waves" in move(sitting, "Swap: Mon 10:00").paragraphs[0]
    assert where(sitting.copy)[1] == "10:00" and where(sitting.copy, "Waves")[:2] != ("Mon", "10:00")
    move(sitting, "in South")
    assert sitting.switch_lock(optics(sitting)).headline == "Locked." and sitting.is_locked(optics(sitting))
    sitting.undo(), sitting.undo()
    assert where(sitting.copy) == ("Mon", "10:00", "North") and not sitting.is_locked(optics(sitting))
    sitting.undo(redo=True)
    assert where(sitting.copy) == ("Mon", "10:00", "South") and api.check(sitting.copy).valid
    assert workbook.read_bytes() == built and set(workbook.parent.iterdir()) == {workbook, sitting.copy}


def test_what_was_saved_in_excel_meanwhile_is_not_lost(workbook):
    sitting = Sitting(workbook)
    book = load_workbook(workbook)
    book.create_sheet("Minutes")["A1"] = "Agreed"
    book.save(workbook)
    assert move(sitting, "Thu 9:00").headline == "Nothing was changed." and sitting.copy is None
    move(sitting, "Thu 9:00")
    assert load_workbook(sitting.copy)["Minutes"]["A1"].value == "Agreed" and where(sitting.copy)[0] == "Thu"


def test_find_a_time(workbook):
    found = Sitting(workbook).find("Dr Imber; Dr Yuen", "", "", "")
    assert "Mon 11:00" in found.paragraphs[0] and "Tue 9:00" not in found.paragraphs[0]
    assert "Did you mean" in tasks.attempt(lambda: Sitting(workbook).find("Dr Imbre", "", "", "")).paragraphs[0]


def test_sharing_again_after_a_sitting_keeps_the_folder_and_the_page_and_writes_to_those_with_news(workbook):
    folder = tasks.share([workbook]).made
    pages = list(folder.glob("*.html"))
    sitting = Sitting(workbook)
    move(sitting, "Thu 9:00")
    assert tasks.share([sitting.copy], only_changed=True).made == folder and list(folder.glob("*.html")) == pages
    assert [draft.stem for draft in folder.rglob("*.eml")] == ["Dr Imber"]
