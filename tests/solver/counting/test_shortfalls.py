import random
from dataclasses import replace

import pytest

from tests.random_problems import brute_force, random_problem, week_of
from tests.rule_cases import ADA, FORCED, IMPOSSIBLE, ada, bo, problem_of, rule_on_all, slots
from xl_timetable.model import Cell, Lecture, Problem, Resource, Role
from xl_timetable.model.rules.pairs import (
    DaysApart,
    InOrder,
    NotOverlapping,
    SameDay,
    SameHour,
    SameStart,
    StraightAfter,
)
from xl_timetable.model.rules.people import (
    FewestDays,
    FewestPeriodsADay,
    LongestRun,
    MostDays,
    MostPeriodsADay,
    MostPeriodsAWeek,
    Unavailable,
)
from xl_timetable.model.rules.placement import EnoughSeats, InRooms, Outside, StartsAt, Within
from xl_timetable.model.rules.sets import SameRoom, Spread
from xl_timetable.solver.counting.shortfalls import MOST_FINDINGS, count_shortfalls

# The other kinds need a search, not a count.
COUNTED = {
    StartsAt,
    Within,
    Outside,
    InRooms,
    EnoughSeats,
    DaysApart,
    SameStart,
    SameDay,
    NotOverlapping,
    InOrder,
    StraightAfter,
    Unavailable,
    MostPeriodsADay,
    MostPeriodsAWeek,
    FewestPeriodsADay,
    MostDays,
    FewestDays,
    LongestRun,
}


def away(resource, row, *times):
    return Unavailable(resources=(resource,), slots=slots(*times), source=Cell("Unavailable", row, 1))


def only_finding(problem):
    (finding,) = count_shortfalls(problem)
    assert all(str(cell) in finding.message for cell in finding.cells)
    return finding


def test_never_a_false_alarm():
    alarms = 0
    for seed in range(600):
        problem = random_problem(random.Random(seed), week=seed % 5 > 0, preferences=seed % 4 == 0, size=3)
        if count_shortfalls(problem):
            assert brute_force(problem) is None, seed
            alarms += 1
    assert alarms > 100


@pytest.mark.parametrize("case", FORCED, ids=str)
def test_one_timetable_is_enough(case):
    assert count_shortfalls(case.problem) == []


@pytest.mark.parametrize(
    "case", [case for case in IMPOSSIBLE if case.rule.kind in COUNTED and case.rule.is_plain], ids=str
)
def test_the_rule_that_decides_is_named(case):
    assert case.rule.source in only_finding(case.problem).cells
    assert count_shortfalls(case.as_preference) == []


def test_a_load_over_the_available_periods_names_only_what_matters():
    rules = [away(ADA, 2, (1, 0), (1, 1)), away(Resource(Role.LECTURER, "Bo"), 3, (0, 0)), away(ADA, 4, (1, 1))]
    finding = only_finding(problem_of(week_of(2, 2), ada(length=2), ada(), bo(), rules=rules))
    assert finding.message == (
        "Ada has 3 periods of lectures, but only 2 periods can hold them (see Courses!A2 and Courses!A3). "
        "Ada is unavailable for all of Tue (see Unavailable!A2). "
        "Make some of those times available, or take away 1 period of these lectures."
    )
    assert finding.who == ("Ada",)


def test_most_days_times_most_periods():
    rules = [
        kind(resources=(ADA, Resource(Role.LECTURER, "Bo")), limit=2, source=Cell("Rules", row, 1))
        for row, kind in enumerate([MostDays, MostPeriodsADay, LongestRun], 2)
    ]
    finding = only_finding(problem_of(week_of(5, 8), *[ada()] * 5, bo(), rules=rules))
    assert finding.message.startswith("Ada has 5 lectures, but the days allowed hold only 4 periods")
    assert ([cell.row for cell in finding.cells if cell.sheet == "Rules"], finding.who) == ([2, 3], ("Ada",))


def test_a_group_and_a_lecturer_who_do_not_fit_the_week():
    lectures = (*[Lecture(("Ada",), ("a", "b"))] * 2, Lecture(("Bo",), ("a",)), Lecture(("Bo",), ("b",)))
    finding = only_finding(Problem(lectures, ("Ada", "Bo"), ("a", "b"), {"Arts": ("a", "b")}, week=week_of(1, 3)))
    assert "They need 4 periods, but the week has only 3 open periods" in finding.message
    assert finding.who == ("Arts", "Bo")


def test_identical_classes_are_reported_once():
    lectures = tuple(Lecture((name,), ("a", "b", "c")) for name in "XYZ")
    assert only_finding(Problem(lectures, tuple("XYZ"), tuple("abc"), week=week_of(1, 2))).who == ("a", "b", "c")


def test_double_periods_in_days_of_three():
    finding = only_finding(problem_of(week_of(2, 3), *[ada(length=2)] * 3))
    assert "room for only 2 that long" in finding.message


def test_a_lecture_longer_than_any_morning():
    assert "no day has that many open" in only_finding(problem_of(week_of(1, 4, [(0, 2)]), ada(length=3))).message


def test_a_lecture_fixed_at_a_closed_period():
    assert "Week closes Mon 10:00" in only_finding(problem_of(week_of(1, 3, [(0, 1)]), ada((0, 1)))).message


def test_an_oversubscribed_room():
    lectures = [make(rooms=("Attic", "Hall"), students=30) for make in (ada, ada, bo, bo)]
    finding = only_finding(problem_of(week_of(1, 4), *lectures, rules=[away(Resource(Role.ROOM, "Hall"), 2, (0, 0))]))
    assert "4 lectures can be held only in Hall (other rooms have too few seats), which has 3" in finding.message
    assert finding.who == ("Hall",)


@pytest.mark.parametrize("week", [None, week_of(2, 4)])
class TestWithOrWithoutAWeek:
    def test_too_few_seats(self, week):
        finding = only_finding(problem_of(week, ada(rooms=("Attic", "Hall"), students=60), bo()))
        assert "60 students, but the largest of its rooms, Hall, has 50 seats" in finding.message
        assert finding.who == ("Ada", "Hall")

    def test_locks_that_overlap(self, week):
        finding = only_finding(problem_of(week, ada((0, 0), length=3), ada((0, 2), length=2), ada(), bo((0, 2))))
        assert {Cell("Courses", 2, 8), Cell("Courses", 3, 8)} < set(finding.cells)
        assert (finding.who, finding.lectures) == (("Ada",), (0, 1))

    def test_locks_in_one_room(self, week):
        lectures = ada((0, 1), rooms=("Hall",)), bo((0, 1), rooms=("Hall",)), bo((0, 3), length=1, rooms=("Hall",))
        assert "Hall" in only_finding(problem_of(week, *lectures)).who


@pytest.mark.parametrize(
    ("kind", "limit", "words"),
    [
        (Spread, 3, "2 lectures can fill only 2 days"),
        (SameHour, 0, "no hour suits them all"),
        (SameDay, 0, "no day suits them all"),
        (SameStart, 0, "no start suits them all"),
        (SameRoom, 0, "no room suits them all"),
        (DaysApart, 2, "the days allow only 1"),
    ],
)
def test_lectures_that_cannot_be_brought_together_or_kept_apart(kind, limit, words):
    lectures = ada((0, 0), rooms=("Hall",)), bo((1, 1), rooms=("Attic",))
    assert (
        words in only_finding(problem_of(week_of(4, 2), *lectures, rules=[rule_on_all(kind, 2, limit=limit)])).message
    )


def test_a_long_list_is_cut_short():
    problem = problem_of(week_of(1, 1), *[ada(length=2)] * 50)
    assert len(count_shortfalls(problem)) == MOST_FINDINGS
    assert len(count_shortfalls(replace(problem, lectures=problem.lectures[:1] * 50))) == 1
