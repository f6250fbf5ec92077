"""The preferences that a week has without being asked: few gaps, even days, and courses spread over the week."""

from __future__ import annotations

from collections import defaultdict

from xl_timetable.model.problem import Lecture, Problem
from xl_timetable.model.rules import Role, Rule
from xl_timetable.model.rules.pairs import Adjacent, InOneBlock, SameDay, SameStart, StraightAfter
from xl_timetable.model.rules.people import EvenDays, MostDays, MostGapsAWeek
from xl_timetable.model.rules.sets import Spread
from xl_timetable.model.rules.students import StudentClashes

_STUDENT_CLASH = 10
_KEEP_LECTURES_TOGETHER = {Spread, SameDay, SameStart, StraightAfter, Adjacent, InOneBlock}


def standard_preferences(problem: Problem) -> tuple[Rule, ...]:
    """The standard preferences, less those that the problem's own rules speak against."""
    if problem.week is None:
        return ()
    busy = [person for person, lectures in problem.lectures_of.items() if lectures]
    classes = tuple(person for person in busy if person.role is Role.CLASS)
    lecturers = tuple(person for person in busy if person.role is Role.LECTURER)
    on_few_days = {who for rule in problem.rules if rule.kind is MostDays and rule.is_plain for who in rule.resources}
    weighs_students = any(rule.kind is StudentClashes for rule in problem.rules)
    return (
        MostGapsAWeek(resources=classes, weight=3),
        MostGapsAWeek(resources=lecturers, weight=1),
        EvenDays(resources=tuple(person for person in classes if person not in on_few_days), weight=2),
        *[StudentClashes(weight=_STUDENT_CLASH)] * (bool(problem.enrolments.students) and not weighs_students),
        *_spread_courses(problem, len({slot.day for slot in problem.week.open_slots})),
    )


def _spread_courses(problem: Problem, days: int) -> list[Rule]:
    arranged = {index for rule in problem.rules if rule.kind in _KEEP_LECTURES_TOGETHER for index in rule.lectures}
    courses: dict[Lecture, list[int]] = defaultdict(list)
    for index, lecture in enumerate(problem.lectures):
        if index not in arranged and not lecture.offers:
            courses[Lecture(lecture.lecturers, lecture.classes, course=lecture.course, weeks=lecture.weeks)].append(
                index
            )
    return [
        Spread(lectures=tuple(indices), limit=min(len(indices), days), weight=4)
        for indices in courses.values()
        if len(indices) > 1
    ]
