from dataclasses import replace

import pytest

from tests.colouring.instances import FIGURE_1, random_requirements
from xl_timetable.colouring.bounds import is_professor_lecturer, parameters, w1
from xl_timetable.colouring.shape import misfit, problem_of, shape_by_teacher, shape_of
from xl_timetable.model import Cell, Lecture, Problem, Room, Slot, Week
from xl_timetable.model.rules.placement import StartsAt

ROW = Cell("Courses", 7, 1)


def requirements_of(problem):
    assert misfit(problem) is None
    return shape_of(problem).requirements


def problem_with(*lectures, **more):
    return Problem(lectures, ("Ada", "Ben"), ("X", "Y", "Z"), rooms=(Room("Hall"),), **more)


def test_requirements_come_back_from_their_lectures():
    assert requirements_of(problem_of(FIGURE_1)) == FIGURE_1
    for requirements in random_requirements(200):
        found = requirements_of(problem_of(requirements))
        assert (parameters(found), w1(found)) == (parameters(requirements), w1(requirements))


def test_groups_are_the_audiences_whatever_the_groups_table_says():
    lectures = Lecture(("Ada",), ("X", "Y")), Lecture(("Ben",), ("Z",)), Lecture(("Ben",), ("Y", "X"), course="Optics")
    found = requirements_of(problem_with(*lectures, groups={"All": ("X", "Y", "Z"), "Some": ("Y", "Z")}))
    assert (found.groups, found.group_lectures, found.class_lectures) == (((0, 1),), ((0, 0), (0, 1)), ((2, 1),))


def test_a_one_class_group_inside_a_larger_group_is_its_class():
    found = requirements_of(problem_with(Lecture(("Ada",), ("X",), audience=("Solo",)), Lecture(("Ben",), ("X", "Y"))))
    assert (found.groups, found.class_lectures) == (((0, 1),), ((0, 0),))


def test_a_class_on_its_own_can_be_a_professors_group():
    problem = problem_with(Lecture(("Ada",), ("X", "Y")), Lecture(("Ada",), ("Z",)), Lecture(("Ben",), ("Z",)))
    assert not is_professor_lecturer(shape_of(problem).requirements)
    assert is_professor_lecturer(shape_by_teacher(problem).requirements)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"lecturers": ("Ada", "Ben")}, "has 2 lecturers"),
        ({"lecturers": ()}, "has no lecturer"),
        ({"classes": ()}, "has no class"),
        ({"length": 2}, "lasts 2 periods"),
        ({"rooms": ("Hall",)}, "needs a room"),
        ({"classes": ("Z", "Y"), "audience": ("Arts",)}, "Y has lectures with X and Y and also with Arts"),
        ({"classes": ("X", "Y", "Z")}, "not the same classes"),
    ],
)
def test_a_lecture_outside_the_model_is_named_with_its_cell(change, reason):
    problem = problem_with(Lecture(("Ada",), ("X", "Y")), replace(Lecture(("Ben",), ("Z",), source=ROW), **change))
    assert reason in misfit(problem).message
    assert misfit(problem).message.endswith("(Courses!A7)")
    assert misfit(problem).cells == (ROW,)


def test_only_a_must_is_a_misfit():
    lecture, must = Lecture(("Ada",), ("X",)), StartsAt((0,), slots=frozenset({Slot(0, 0)}))
    assert misfit(problem_with(lecture, rules=(must,))).message == "a lecture is locked"
    weekly = problem_with(lecture, week=Week(("Mon",), ("9:00",)), rules=(must,))
    assert misfit(weekly).message == "'Starts at' is a must"
    wishing = replace(weekly, rules=(replace(must, weight=1),))
    assert misfit(wishing) is None
