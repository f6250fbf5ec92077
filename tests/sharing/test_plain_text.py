import pytest

from xl_timetable.sharing.plain_text import without_addresses


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("Dr Ames <j.ames@example.org>", "Dr Ames"),
        ("Dr Ames (mailto:ja@example.org); Dr Brill", "Dr Ames; Dr Brill"),
        ("jo.ames@mail.example.org", "jo ames"),
        ("<jo@example.org>", "<jo>"),
        ("zoë＠bücher.example", "zoë"),
        ("a@example.org@example.org", "a"),
        ("Lab@Annex, Seminar@10.30, Talk @ St. Mary", "Lab@Annex, Seminar@10.30, Talk @ St. Mary"),
    ],
)
def test_an_address_goes_and_the_name_stays(typed, shown):
    assert without_addresses(typed) == shown
