"""The options for a lecture, against trying every place with the full checker."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from tests.random_problems import random_problem, week_of
from tests.random_whole_terms import random_term
from xl_timetable.model import Lecture, Placement, Problem, Room, Slot, Timetable
from xl_timetable.model.checker import check
from xl_timetable.model.moving import Mover, Outlook
from xl_timetable.model.rules.pairs import SameStart
from xl_timetable.model.rules.people import MostPeriodsADay

MAKERS = {
    "week": lambda rng: random_problem(rng, size=5),
    "numbered periods": lambda rng: random_problem(rng, size=5, week=False),
    "term": lambda rng: random_term(rng, size=3),
}


def places(problem, index, periods):
    lecture = problem.lectures[index]
    offered = [room for rule in problem.rules if index in rule.lectures for room in rule.rooms]
    rooms = lecture.rooms or (None, *dict.fromkeys(offered))
    if problem.week is None:
        return [Placement(0, period, room) for period in range(periods) for room in rooms]
    teams = range(len(lecture.teams) or 1)
    offers = problem.offers(lecture)
    return [Placement.of(problem, lecture, one.time, room, team) for one in offers for room in rooms for team in teams]


def put(timetable, index, at):
    return replace(timetable, placements=(*timetable.placements[:index], at, *timetable.placements[index + 1 :]))


def scattered(rng, problem, tidy):
    """Each lecture takes a place at random: if `tidy`, one that breaks nothing so far, where there is one."""
    ways = problem.enrolments.ways_through
    sections = {
        name: tuple(one for course in courses for one in rng.choice(list(ways(course))))
        for name, courses in problem.enrolments.students.items()
    }
    timetable = Timetable(problem, (None,) * len(problem.lectures), sections)
    for index in range(len(problem.lectures)):
        every = places(problem, index, 6)
        tries = (put(timetable, index, at) for at in rng.sample(every, len(every)))
        if tidy or rng.random() < 0.85:
            timetable = next((one for one in tries if not tidy or check(one, partial=True).valid), timetable)
    return timetable


@pytest.mark.parametrize("kind", MAKERS)
def test_in_a_valid_timetable_every_offer_passes_and_no_free_start_is_missed(kind):
    seen = Counter()
    for seed in range(130):
        rng = random.Random(seed)
        timetable = scattered(rng, problem := MAKERS[kind](rng), tidy=True)
        if not (before := check(timetable)).valid:
            continue
        index, lock = rng.sample(range(len(problem.lectures)), 2)
        mover, now = Mover(timetable, index, {lock}), timetable.placements[index]
        free = {
            Slot(day, at.period)
            for at in places(problem, index, timetable.periods + 1)
            if at.lecturers == now.lecturers and at._replace(room=now.room) != now
            if check(moved := put(timetable, index, at)).valid
            for day in moved.held(index).days
        }
        options = {slot: mover.at(slot) for slot in mover.slots}
        assert {slot for slot, one in options.items() if one.outlook is Outlook.FREE} == free, seed
        rooms = {room: mover.in_room(room) for room in problem.room_named if room != now.room}
        for room, option in rooms.items():
            assert (option.outlook is Outlook.FREE) == check(put(timetable, index, now._replace(room=room))).valid, seed
        for wanted, option in (options | rooms).items():
            seen[option.outlook] += 1
            assert option.reason
            if option.outlook is Outlook.BLOCKED:
                continue
            after = check(moved := option.applied_to(timetable))
            assert (after.broken, after.cost - before.cost) == ((), option.cost), seed
            assert wanted in (moved.placements[index].room, *moved.slots(index))
            assert lock not in option.changes and len(option.changes) <= 4
            assert (len(option.changes) > 1) == (option.outlook is Outlook.SWAP)
            if wanted in options:
                assert Mover(timetable, index, {lock}).at(wanted) == option, seed
    assert min(seen[outlook] for outlook in Outlook) > 15, seen


@pytest.mark.parametrize("kind", MAKERS)
def test_amid_clashes_and_lectures_left_out_an_offer_adds_no_fault(kind):
    offers = 0
    for seed in range(80):
        rng = random.Random(seed)
        timetable = scattered(rng, problem := MAKERS[kind](rng), tidy=False)
        before, index = check(timetable), rng.randrange(len(problem.lectures))
        mover, now = Mover(timetable, index), timetable.placements[index]
        for at in places(problem, index, timetable.periods + 1):
            is_a_move = not now or (at.lecturers == now.lecturers and at._replace(room=now.room) != now)
            if is_a_move and check(put(timetable, index, at)).valid:
                assert mover.at(at.start).outlook is Outlook.FREE, seed
        for option in (one for one in map(mover.at, mover.slots) if one.changes):
            offers += 1
            after = check(option.applied_to(timetable))
            assert after.cost - before.cost == option.cost, seed
            assert {fault.rule for fault in after.broken} <= {fault.rule for fault in before.broken}, seed
            clashes = (fault for fault in after.broken if "at once" in fault.message)
            assert all(option.changes.keys().isdisjoint(fault.lectures) for fault in clashes), seed
    assert offers > 50


def one_day(lectures, placements, periods=3, rules=()):
    names = (
        tuple(dict.fromkeys(n for one in lectures for n in getattr(one, kind))) for kind in ("lecturers", "classes")
    )
    problem = Problem(tuple(lectures), *names, {}, (Room("East", 30), Room("West", 60)), week_of(1, periods), rules)
    return Timetable(problem, tuple(Placement(0, *at) for at in placements))


OPTICS, WAVES = (Lecture(("Ada",), (name,), course=course) for name, course in (("P1", "Optics"), ("P2", "Waves")))
LOGIC = Lecture(("Bo",), ("M1",), course="Logic")


def test_a_swap_says_what_else_moves_and_a_lock_forbids_it():
    timetable = one_day([OPTICS, WAVES], [(0,), (1,)], periods=2)
    assert Mover(timetable, 0).at(Slot(0, 1)).reason == "Waves (Ada with P2) moves from Mon 10:00 to Mon 9:00."
    blocked = Mover(timetable, 0, {1}).at(Slot(0, 1))
    assert (blocked.outlook, blocked.reason) == ("blocked", "Ada has Waves (Ada with P2), which is locked.")


def test_another_room_is_found_and_one_that_is_asked_for_is_cleared():
    lectures = [replace(one, rooms=("East", "West")) for one in (OPTICS, LOGIC)]
    mover = Mover(one_day(lectures, [(0, "East"), (1, "East")]), 0)
    assert (mover.at(Slot(0, 1)).outlook, mover.at(Slot(0, 1)).reason) == ("free", "It takes West.")
    assert mover.at(Slot(0, 1), "East").reason == "Logic (Bo with M1) moves from East to West."


def test_a_lecture_that_a_rule_ties_to_it_comes_along():
    option = Mover(one_day([OPTICS, LOGIC], [(0,), (0,)], rules=(SameStart((0, 1)),)), 0).at(Slot(0, 2))
    assert option.changes == {0: Placement(0, 2), 1: Placement(0, 2)}


def test_a_start_is_not_free_where_the_lecture_still_breaks_the_limit_that_it_broke():
    limit = MostPeriodsADay(resources=OPTICS.people[:1], limit=1)
    option = Mover(one_day([OPTICS, WAVES], [(0,), (1,)], rules=(limit,)), 0).at(Slot(0, 2))
    assert option.outlook is Outlook.BLOCKED and "Most periods a day" in option.reason
