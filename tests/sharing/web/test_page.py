"""The web page, in headless Chromium, as the one file that an email would bring."""

import random
import re
import shutil
from dataclasses import replace
from datetime import UTC, date, datetime, time
from urllib.parse import quote

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.programs import program
from tests.sharing.examples import AWKWARD_NAMES, FACULTY, OPTICS, TERM, WEEK, events_in, meetings_in, timetable_with
from xl_timetable.model import Lecture, Placement, Resource, Result, Role, Room, Slot, Status, Week
from xl_timetable.model.rules.placement import Away
from xl_timetable.model.students import Enrolments, Section
from xl_timetable.model.term import Mailing
from xl_timetable.model.time import EVEN_WEEKS, EVERY_WEEK, ODD_WEEKS, Time
from xl_timetable.sharing.edition import Edition
from xl_timetable.sharing.files import share
from xl_timetable.sharing.ics import Calendars
from xl_timetable.sharing.web.page import web_page

PHONE, DESKTOP = 360, 1280
OFFLINE = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
FOLDERS = {"class": "classes", "lecturer": "lecturers", "room": "rooms"}
CLOCKED = replace(WEEK, closed={Slot(0, 2): "Sport"}, clock=((540, 590), (600, 650), (660, 710)))
# One Thursday and one Saturday have the timetable of another day.
AUTUMN = replace(TERM, follows={date(2026, 10, 29): 0, date(2026, 11, 7): 1})
expect.set_options(timeout=30_000)


def meeting(course, lecturer, day, start, minutes=50, weeks=EVERY_WEEK, room=None, **more):
    lecture = Lecture((lecturer,), ("Arts 2",), 1, course, (), (room,) if room else (), weeks=(weeks,), minutes=minutes)
    return replace(lecture, **more), Placement(
        day, start // 60 - 9, room, Time(1 << day, start, start + minutes, weeks)
    )


ARTS = (
    meeting("French", "Mme Zoé Groß", 0, 540, option="Language"),
    meeting("Arabic", "د. أَمل (2)", 0, 540, option="Language"),
    meeting("Drama", "Ms Lind", 1, 540, weeks=ODD_WEEKS),
    meeting("Music", "Ms Lind", 1, 540, weeks=EVEN_WEEKS),
    meeting("Logic", "Prof Müller", 2, 565, 90, weeks=0b1100, room="East + West", ref="L1"),
)


def faculty(placed=(*FACULTY, *ARTS)):
    timetable = timetable_with(placed, CLOCKED, idle=["Dr Idle"])
    rooms = (Room("Hall"), Room("East"), Room("West"), Room("East + West", parts=("East", "West")))
    away = Away(resources=(Resource(Role.LECTURER, "Dr Okafor"),), times=(Time(0b111, 0, 1440, 0b1000),), weight=5)
    students = Enrolments((Section("Logic", "L1", (len(placed) - 1,), ""),), {"Quentin Pupil": ("Logic",)})
    problem = replace(timetable.problem, rooms=rooms, rules=(away,), enrolments=students)
    return replace(timetable, problem=problem, sections={"Quentin Pupil": (0,)})


def shared(folder, timetable, term=AUTUMN, last=None, since=None, title="Science"):
    mailing = Mailing({"Dr Okafor": "okafor@example.org"}, term, changes_from=since)
    return share(Result(Status.FEASIBLE, timetable), mailing, folder, title, last)


@pytest.fixture(scope="module")
def science(tmp_path_factory):
    """Shared twice: from 2 November one lecture has moved, and another is dropped."""
    folder = tmp_path_factory.mktemp("shared")
    last = shared(folder, faculty()).record
    changed = faculty([(OPTICS, Placement(2, 0)), *FACULTY[1:3], *ARTS])
    return shared(folder, changed, last=last, since=date(2026, 11, 2)).files[1]


@pytest.fixture(scope="module")
def tab():
    path = program("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--no-first-run", *OFFLINE])
        yield browser.new_page(offline=True, timezone_id="America/Los_Angeles")
        browser.close()


@pytest.fixture
def visit(tab, tmp_path):
    """Opens a copy of a page, far from its calendars. No visit may fail in a script, or ask for any other file."""
    faults = []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "request": lambda request: request.is_navigation_request() or faults.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def visit(file, link="", width=DESKTOP, today="2026-09-01"):
        tab.set_viewport_size({"width": width, "height": 800})
        tab.clock.set_fixed_time(f"{today}T20:00:00Z")
        tab.goto("about:blank")
        tab.goto(shutil.copy(file, tmp_path / "attached.html").as_uri() + link)
        expect(tab.locator("#unread")).to_be_hidden()
        return tab

    yield visit
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert faults == []


def follow(page, link):
    page.evaluate("link => new Promise((done) => { onhashchange = () => done(); location.hash = link; })", link)


def days_on(page):
    """Each day's heading, and its lectures' hours and first lines."""
    return dict(
        page.locator(".day").evaluate_all("""days => days.map((day) => [
            day.querySelector("h2").textContent.trim(),
            [...day.querySelectorAll(".when, .what")].map((line) => line.textContent).join(" "),
        ])""")
    )


def calendar_on(page):
    with page.expect_download() as download:
        page.locator("#calendar").click()
    return download.value.path().read_bytes()


def sheets_of(page, paper="A4"):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper, landscape=True)))


def spills(page):
    return page.evaluate("""() => [document.documentElement, ...document.querySelectorAll(".lecture")]
        .some((box) => box.scrollWidth > box.clientWidth || (box.className && box.scrollHeight > box.clientHeight))""")


@pytest.mark.parametrize(
    ("role", "name"),
    [
        ("class", "Arts 2"),
        ("class", "Maths 1"),
        ("lecturer", "Dr Okafor"),
        ("lecturer", "Prof Müller"),
        ("room", "West"),
    ],
)
def test_every_week_and_the_calendar_agree_with_the_calendar_file(visit, science, role, name):
    file = (science.parent / f"Science - {FOLDERS[role]}" / f"{name}.ics").read_bytes()
    page, shown = visit(science), []
    for week in range(1, 6):
        follow(page, f"#{role}/{quote(name)}/{week}")
        for heading, lectures in days_on(page).items():
            shown += [(*heading.split()[1:3], *one) for one in re.findall(r"([\d:]+)–([\d:]+) (\w+)", lectures)]
    expected = [
        (str(start.day), f"{start:%b}", f"{start.hour}:{start:%M}", f"{end.hour}:{end:%M}", what.partition(":")[0])
        for start, end, what, _ in meetings_in(file)
        if not what.startswith("Cancelled")
    ]
    assert sorted(shown) == sorted(expected) != []
    assert calendar_on(page) == file


def test_days_say_why_they_differ_and_an_absence_is_the_absentees_alone(visit, science):
    page = visit(science, "#class/Physics%201/1")
    assert list(days_on(page)) == ["Mon 12 Oct Before term", "Tue 13 Oct Holiday", "Thu 15 Oct"]
    follow(page, "#class/Physics%201/3")
    assert days_on(page)["Thu 29 Oct Monday’s timetable"] == "9:00–9:50 Optics"
    follow(page, "#class/Physics%201/4")
    assert days_on(page) == {
        "Mon 2 Nov": "",
        "Tue 3 Nov": "11:00–11:50 Optics",
        "Thu 5 Nov": "9:00–9:50 Optics 10:00–11:50 Lab",
        "Saturday 7 Nov Tuesday’s timetable": "11:00–11:50 Optics",
    }
    follow(page, "#lecturer/Dr%20Okafor/4")
    assert set(days_on(page).values()) == {""}


def test_it_opens_on_this_week_during_the_term_and_else_on_all(visit, science):
    for today, week in (("2026-10-20", "2"), ("2026-10-25", "3"), ("2026-09-01", "all"), ("2027-01-01", "all")):
        page = visit(science, "#class/Arts%202/99", today=today)
        assert page.get_by_role("combobox", name="Week").input_value() == week
        assert ("Tue 20 Oct Today" in days_on(page)) == (week == "2")


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
def test_lectures_are_side_by_side_on_a_desktop_and_a_list_on_a_phone(visit, science, width):
    page = visit(science, "#class/Arts%202", width)
    cards = page.get_by_role("listitem")
    french, arabic, drama, music, logic = (card.bounding_box() for card in cards.all())
    for one, other in ((french, arabic), (drama, music)):
        if width == DESKTOP:
            assert one["y"] == other["y"] and one["x"] + one["width"] <= other["x"]
        else:
            assert one["x"] == other["x"] and one["y"] + one["height"] <= other["y"] and one["width"] > 300
    assert logic["y"] > drama["y"] and not spills(page)
    tags = ["Option: Language", "Option: Language", "odd weeks", "even weeks", "weeks 3-4", "Section L1"]
    assert page.locator(".tag").all_inner_texts() == tags
    assert cards.last.get_by_role("link").all_inner_texts() == ["Prof Müller", "East", "West"]
    assert sheets_of(page) == 1
    assert page.get_by_role("listitem").first.bounding_box() == french


def test_search_is_blind_to_case_and_accents(visit, science):
    page = visit(science, width=PHONE)
    for typed, found in {
        "MULLER": ["Prof Müller"],
        "gross zoe": ["Mme Zoé Groß"],
        "امل": ["د. أَمل (2)"],
        "st": ["East", "West"],
        "e": ["Dr Idle", "Mme Zoé Groß", "Prof Müller", "East", "West"],
        "(.*": [],
    }.items():
        page.get_by_role("searchbox").fill(typed)
        assert page.locator("#lists a").all_inner_texts() == found
    assert "No class, lecturer or room" in page.get_by_role("status").inner_text()
    page.get_by_role("searchbox").fill("e")
    page.keyboard.press("Enter")
    expect(page).to_have_title("East – Science")


def test_by_keyboard_alone_and_back_again(visit, science):
    page = visit(science)
    focus = page.locator(":focus")
    for key in ("Tab", "Tab", *"hall", "Enter"):
        page.keyboard.press(key)
    expect(focus).to_match_aria_snapshot('- heading "Hall" [level=1]')
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("status")).to_have_text("Week 1: 12 Oct – 15 Oct 2026")
    expect(focus).to_have_accessible_name("Next week")
    expect(page.locator("#week")).to_match_aria_snapshot("""
        - heading "Thu 15 Oct" [level=2]
        - list:
          - listitem:
            - paragraph: 10:00–11:50
            - paragraph: Lab
    """)
    assert "9:00" in page.locator("#week").inner_text() and "9:00" not in page.locator("#week").aria_snapshot()
    page.get_by_role("link", name="Ms Lind").press("Enter")
    expect(page).to_have_title("Ms Lind – Science")
    assert page.url.endswith("#lecturer/Ms%20Lind/1")
    for title in ("Hall – Science", "Hall – Science", "Science"):
        page.go_back()
        expect(page).to_have_title(title)


@pytest.mark.parametrize("link", ["#class/Nobody", "#class/%E0%A4", "#__proto__/constructor"])
def test_a_link_to_nobody_says_so_and_offers_the_list(visit, science, link):
    page = visit(science, link)
    assert "does not have" in page.get_by_role("status").inner_text()
    assert page.get_by_role("link", name="Dr Idle").is_visible()


def test_the_file_holds_no_address_and_no_student(science):
    text = science.read_text(encoding="utf-8")
    assert "Dr Okafor" in text and not re.search(r"example\.org|Quentin|Pupil", text)


def test_names_stay_text_and_lose_their_addresses(visit, tmp_path):
    markup = ("</script><script>alert(1)</script>", "<img src=x onerror=alert(1)>", "<!--<script>", "$data ${x}")
    plain = (*markup, "__proto__", "constructor", "50%/#?", "..", "שלום (א)")
    names = (*plain, "Ames <ames@example.org>", "Ames <other@example.org>", "jo.b@example.org", *AWKWARD_NAMES[-6:])
    placed = [(Lecture((name,), (name,), 1, name, (), (name,), option=name), Placement(0, 0, name)) for name in names]
    term = replace(TERM, name="<b>me@example.org")
    files = shared(tmp_path / "out", timetable_with(placed), term, title="</title><i> me@example.org").files
    for file in (files[1], *(file for file in files if file.parent.name.endswith(("classes", "rooms")))):
        assert "example.org" not in file.read_text(encoding="utf-8").replace("\n ", "")
    page = visit(files[1], width=PHONE)
    links = page.locator("#lists a").evaluate_all("links => links.map((link) => [link.hash, link.textContent])")
    assert len(dict(links)) == 3 * len(names) and not spills(page)
    assert {*plain, "Ames", "Ames (2)", "jo b"} <= {name for _, name in links}
    for link, name in links[: len(names)]:
        follow(page, link)
        assert page.locator("#name").text_content() == name and not spills(page)
        assert page.locator(".lecture").count() == 1 and page.locator("img, b, i, main script").count() == 0
    assert page.title().endswith("</title><i> me")
    calendars = {file.read_bytes() for file in files if file.parent.name.endswith("classes")}
    for link, name in links[: len(names)]:
        if name.startswith(("$", "𠀀", "Ames (", "</")):
            follow(page, link)
            assert calendar_on(page) in calendars


def test_a_week_in_arabic_runs_from_right_to_left(visit, tmp_path):
    week = Week(("الأحد", "الاثنين", "الثلاثاء"), ("1", "2", "3"))
    page = visit(shared(tmp_path / "out", timetable_with(FACULTY, week), None).files[1], "#class/Physics%201")
    assert list(days_on(page).values()) == ["Period 1 Optics", "Period 3 Optics", "Periods 2–3 Lab"]
    first, second, third = (day.bounding_box()["x"] for day in page.locator(".day h2").all())
    assert first > second > third
    assert page.locator("#weeks").is_hidden() and page.locator("#calendar").is_hidden()


def test_without_a_term_weeks_have_numbers_and_without_a_clock_they_still_have_dates(visit, tmp_path):
    timetable = faculty()
    page = visit(shared(tmp_path / "out", timetable, None).files[1], "#class/Arts%202/2")
    assert days_on(page) == {"Mon": "9:00–9:50 French 9:00–9:50 Arabic", "Tue": "9:00–9:50 Music", "Thu": ""}
    timetable = timetable_with(FACULTY, replace(WEEK, periods=("First", "Second", "Third")))
    timetable = replace(timetable, problem=replace(timetable.problem, term=replace(TERM, times=())))
    page = visit(shared(tmp_path / "out", timetable, None).files[1], "#class/Maths%201/2")
    assert days_on(page) == {"Mon 19 Oct": "Second Algebra", "Tue 20 Oct": "", "Thu 22 Oct Holiday": ""}


def test_without_a_week_there_is_a_list_of_periods_on_one_sheet(visit, tmp_path):
    placed = [(Lecture(("Ada",), (f"Class {n % 3}",)), Placement(0, n)) for n in range(120)]
    page = visit(shared(tmp_path / "out", timetable_with(placed, None)).files[1], "#lecturer/Ada")
    lines = page.locator(".lecture").all_text_contents()
    assert lines == [f"Period {n + 1}Class {n % 3}" for n in range(120)]
    assert sheets_of(page, "Letter") == 1


def test_ten_thousand_lectures_stay_under_two_megabytes(visit, tmp_path):
    chance = random.Random(1)

    def word():
        return "".join(chance.choices("aeioubcdfghklmnprstvéü", k=chance.randint(4, 9))).title()

    def names(count, words):
        return [" ".join(word() for _ in range(words)) for _ in range(count)]

    courses, lecturers, classes, rooms = names(5000, 3), names(1000, 2), names(600, 2), names(300, 1)
    placed = []
    for number in range(10_000):
        first, room = chance.randrange(595), chance.choice(rooms)
        taught = tuple(classes[first : first + chance.choice((1, 1, 1, 5))])
        lecture = Lecture((chance.choice(lecturers),), taught, 1, courses[number // 2], rooms=(room,))
        placed.append((lecture, Placement(chance.randrange(5), chance.randrange(10), room)))
    week = Week(("Mon", "Tue", "Wed", "Thu", "Fri"), tuple(f"{hour}:00" for hour in range(8, 18)))
    term = replace(TERM, weekdays=(0, 1, 2, 3, 4), times=tuple((time(at), time(at, 50)) for at in range(8, 18)))
    timetable, now = timetable_with(placed, week), datetime(2026, 9, 1, tzinfo=UTC)
    events, calendars = Edition(timetable, Mailing(term=term), None, now).calendars, Calendars(term, now)
    file = tmp_path / "large.html"
    assert file.write_bytes(web_page(timetable, "Large", now, term, events, calendars)) < 2_000_000

    who = Resource(Role.CLASS, classes[300])
    page = visit(file, f"#class/{quote(who.name)}")
    assert page.locator(".lecture").count() == len(events_in(calendar_on(page))) == len(timetable.users[who])
    assert calendar_on(page) == calendars.of(events[who], f"{who.name}, Autumn")
    assert sheets_of(page) == 1
