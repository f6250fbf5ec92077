import random
from dataclasses import replace

import pytest

from tests.random_problems import random_problem, week_of
from tests.rule_cases import ADA, FORCED, ada, bo, problem_of, rule_on_all, slots
from xl_timetable.model import Cell, Lecture, Placement, Problem, Room, Slot, Timetable
from xl_timetable.model.checker import check
from xl_timetable.model.openings import Openings
from xl_timetable.model.rules.pairs import SameDay
from xl_timetable.model.rules.people import MostPeriodsADay, Unavailable


def moved(timetable, index, place):
    return replace(timetable, placements=(*timetable.placements[:index], place, *timetable.placements[index + 1 :]))


def placed(problem, *places):
    return Timetable(problem, tuple(place and Placement(*place) for place in places))


def accepted(timetable, index, within):
    everywhere = (Placement(*slot, room) for slot in within for room in (None, *timetable.problem.room_named))
    return (place for place in everywhere if check(moved(timetable, index, place), partial=True).valid)


def test_free_places_are_those_that_the_checker_accepts():
    sizes = set()
    for seed in range(400):
        rng = random.Random(seed)
        problem = random_problem(rng, week=seed % 5 > 0, preferences=seed % 3 == 0)
        within = problem.week.slots if problem.week else [Slot(0, period) for period in range(6)]
        timetable = placed(problem, None, None, None, None)
        if not check(timetable, partial=True).valid:
            continue
        for index in range(4):
            timetable = moved(timetable, index, next(accepted(timetable, index, rng.sample(within, len(within))), None))
        index = rng.randrange(4)
        if not problem.week:
            within = [Slot(0, period) for period in range(timetable.periods - problem.lectures[index].length + 1)]
        found, expected = Openings(timetable).free_places(index), set(accepted(timetable, index, within))
        assert set(found) <= expected, seed
        assert [place.start for place in found] == sorted({place.start for place in expected}), seed
        sizes.add(len(found))
    assert sizes >= {0, 1, 2, 3}


@pytest.mark.parametrize("case", FORCED, ids=str)
def test_a_forced_lecture_has_one_place(case):
    timetable = Timetable(case.problem, case.outcome)
    for index, place in enumerate(case.outcome):
        assert Openings(moved(timetable, index, None)).free_places(index) == [place]


def test_it_keeps_its_room_where_it_can_and_else_takes_the_smallest():
    rooms = (Room("Aula", 90), Room("Hall", 50), Room("Attic", 10), Room("Field"))
    lectures = tuple(Lecture((name,), (), rooms=("Field", "Aula", "Hall", "Attic"), students=20) for name in "AB")
    problem = Problem(lectures, ("A", "B"), (), rooms=rooms, week=week_of(1, 2))
    assert Openings(placed(problem, (0, 0, "Aula"), (0, 1, "Aula"))).free_places(0) == [
        Placement(0, 0, "Aula"),
        Placement(0, 1, "Hall"),
    ]


def test_a_limit_passed_on_another_day_does_not_hide_the_free_places():
    problem = problem_of(week_of(2, 3), ada(length=2), ada(), rules=[rule_on_all(MostPeriodsADay, 2, limit=1)])
    assert Openings(placed(problem, (0, 0), (0, 0))).free_places(1) == [Placement(1, period) for period in range(3)]


def test_blockers_account_for_every_period():
    optics = Lecture(("Ada",), ("Physics 1",), course="Optics", rooms=("Lab",), source=Cell("Courses", 2, 1))
    others = (Lecture(("Ada",), (), 2), Lecture((), ("Physics 1",)), Lecture((), (), rooms=("Lab",)))
    away = Unavailable(resources=(ADA,), slots=slots((1, 0), (1, 1), (1, 2)), source=Cell("Away", 2, 1))
    week = week_of(2, 4, [(1, 3)])
    problem = Problem((optics, *others), ("Ada",), ("Physics 1",), rooms=(Room("Lab"),), week=week, rules=(away,))
    found = Openings(placed(problem, None, (0, 0), (0, 2), (0, 3, "Lab"))).blockers(0)
    assert found.message == (
        "Optics (Ada with Physics 1) is left out (see Courses!A2). Of the 7 periods, Ada is unavailable in 3 and "
        "teaching in 2, Physics 1 is busy in 1, and no suitable room is free in 1. The rules in its way are in Away!A2."
    )
    assert (found.cells, found.who, found.lectures) == ((optics.source, away.source), ("Ada", "Physics 1"), (0,))


def test_blockers_name_rules_and_admit_to_free_periods():
    problem = problem_of(week_of(2, 2), ada(), bo(), rules=[rule_on_all(SameDay, 2)])
    found = Openings(placed(problem, None, (0, 0))).blockers(0)
    assert '"Same day" is in the way in 2, and nothing is in the way in 2 (Mon 9:00 and Mon 10:00).' in found.message
    assert Cell("Rules", 2, 1) in found.cells


def test_blockers_of_a_lecture_longer_than_any_day():
    found = Openings(placed(problem_of(week_of(2, 2), ada(length=3)), None)).blockers(0)
    assert found.message.endswith("No day has 3 open periods in a row.")
