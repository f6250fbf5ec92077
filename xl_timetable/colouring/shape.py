"""Between the general problem and the paper's: recognise A, B and the groups in a list of lectures, and back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from xl_timetable.colouring.graphs import Colouring, Edge
from xl_timetable.colouring.requirements import Requirements
from xl_timetable.model import Cell, Finding, Lecture, Problem
from xl_timetable.model.phrases import counted, listed


@dataclass(frozen=True)
class Shape:
    """A problem in the paper's terms.

    Teachers and classes are numbered as in the problem. `lectures` gives the problem's index of each group lecture and
    then of each class lecture.
    """

    problem: Problem
    requirements: Requirements
    group_names: tuple[str, ...]
    lectures: tuple[int, ...]

    def periods(self, colouring: Colouring) -> list[int]:
        """The period of each of the problem's lectures."""
        return [colour for _, colour in sorted(zip(self.lectures, colouring.colours, strict=True))]


def misfit(problem: Problem) -> Finding | None:
    """The first lecture or must that the paper's model has no place for, as a clause. Preferences bar no timetable."""
    shared_by: dict[str, Lecture] = {}
    seen: set[tuple[str, ...]] = set()
    for lecture in problem.lectures:
        if fault := _fault(lecture):
            return _finding(f"{lecture.title} {fault}", lecture.source)
        if len(lecture.classes) > 1 and lecture.classes not in seen:
            seen.add(lecture.classes)
            members = set(lecture.classes)
            others = {id(other): (name, other) for name in lecture.classes if (other := shared_by.get(name))}
            for name, other in others.values():
                if set(other.classes) != members:
                    both = f"with {listed(other.audience)} and also with {listed(lecture.audience)}"
                    return _finding(f"{name} has lectures {both}, which are not the same classes", lecture.source)
            shared_by |= dict.fromkeys(members, lecture)
    for rule in problem.rules:
        if rule.must:
            return _finding(f"'{rule.kind.label}' is a must" if problem.week else "a lecture is locked", rule.source)
    return None


def shape_of(problem: Problem) -> Shape:
    """Read a problem that has no `misfit`.

    A class that shares no lecture with another is a group by itself, so each of its lectures could count in A or in B.
    Here they count in A if they were written for a group.
    """
    return _shape(problem, lambda lecture: lecture.audience != lecture.classes)


def shape_by_teacher(problem: Problem) -> Shape:
    """As `shape_of`, but such lectures count in A if their teacher teaches several classes at once elsewhere.

    If any way to count them gives the professor-lecturer model, this one does.
    """
    professors = {lecture.lecturers for lecture in problem.lectures if len(lecture.classes) > 1}
    return _shape(problem, lambda lecture: lecture.lecturers in professors)


def problem_of(requirements: Requirements) -> Problem:
    """The requirements as a problem with the paper's names (T1, C1, G1), its lectures in the order of a colouring."""
    groups = {f"G{n}": tuple(f"C{member + 1}" for member in group) for n, group in enumerate(requirements.groups, 1)}
    lectures = [
        Lecture((f"T{teacher + 1}",), groups[f"G{group + 1}"], audience=(f"G{group + 1}",))
        for group, teacher in requirements.group_lectures
    ]
    lectures += [Lecture((f"T{teacher + 1}",), (f"C{member + 1}",)) for member, teacher in requirements.class_lectures]
    teachers = max(requirements.teacher_loads, default=-1) + 1
    classes = max((*requirements.class_loads, *requirements.group_of), default=-1) + 1
    return Problem(
        tuple(lectures), tuple(f"T{n + 1}" for n in range(teachers)), tuple(f"C{n + 1}" for n in range(classes)), groups
    )


def _shape(problem: Problem, counts_in_a: Callable[[Lecture], bool]) -> Shape:
    teacher_number = {name: number for number, name in enumerate(problem.lecturers)}
    class_number = {name: number for number, name in enumerate(problem.classes)}
    sharing = {name for lecture in problem.lectures if len(lecture.classes) > 1 for name in lecture.classes}
    group_of: dict[str, int] = {}
    groups: list[Lecture] = []  # The first lecture of each.
    together: dict[int, Edge] = {}
    apart: dict[int, Edge] = {}
    for index, lecture in enumerate(problem.lectures):
        teacher, first = teacher_number[lecture.lecturers[0]], lecture.classes[0]
        if len(lecture.classes) > 1 or (first not in sharing and counts_in_a(lecture)):
            if first not in group_of:
                group_of |= dict.fromkeys(lecture.classes, len(groups))
                groups.append(lecture)
            together[index] = group_of[first], teacher
        else:
            apart[index] = class_number[first], teacher
    members = tuple(tuple(class_number[name] for name in lecture.classes) for lecture in groups)
    requirements = Requirements(tuple(together.values()), tuple(apart.values()), members)
    return Shape(problem, requirements, tuple(listed(lecture.audience) for lecture in groups), (*together, *apart))


def _fault(lecture: Lecture) -> str:
    if len(lecture.lecturers) != 1:
        return f"has {counted(len(lecture.lecturers), 'lecturer')}" if lecture.lecturers else "has no lecturer"
    if not lecture.classes:
        return "has no class"
    if lecture.length > 1:
        return f"lasts {counted(lecture.length, 'period')}"
    return "needs a room" if lecture.rooms else ""


def _finding(clause: str, source: Cell | None) -> Finding:
    return Finding(f"{clause} ({source})", (source,)) if source else Finding(clause)
