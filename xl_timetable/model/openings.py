"""Where one lecture could go while all others stay, and what stands in its way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from xl_timetable.model.findings import Cell, Finding
from xl_timetable.model.moving.choices import Choices
from xl_timetable.model.moving.judge import Broken, Judge
from xl_timetable.model.phrases import counted, listed
from xl_timetable.model.problem import Problem
from xl_timetable.model.rules import Family, Role
from xl_timetable.model.rules.people import Unavailable
from xl_timetable.model.rules.placement import Away, InRooms
from xl_timetable.model.timetable import Placement, Timetable, when_of


class _Obstacle(NamedTuple):
    """Reads "{subject} is {state}"."""

    subject: str
    state: str
    source: Cell | None = None
    is_person: bool = False


_NO_ROOM = _Obstacle("no suitable room", "free")


class Openings:
    def __init__(self, timetable: Timetable) -> None:
        self._timetable, self._judge, self._choices = timetable, Judge(timetable), Choices(timetable)

    def free_places(self, index: int) -> list[Placement]:
        """One placement for each time at which the lecture clashes with nothing and breaks no must, its own included.

        It keeps its room where it can, and else takes the smallest that serves. Without a week it stays within the
        timetable's length. A limit that the other lectures already pass counts only where this one makes it worse.
        """
        return [place for place in self._outcomes(index) if isinstance(place, Placement)]

    def blockers(self, index: int) -> Finding:
        """What keeps a lecture out of the timetable. Each period is counted once, for the first thing in its way."""
        return _in_words(self._timetable.problem, index, list(self._outcomes(index)))

    def _outcomes(self, index: int) -> Iterator[Placement | _Obstacle]:
        problem, judge, starts = self._timetable.problem, self._judge.without(index), self._choices.starts(index)
        for start in starts:
            fits = problem.week or start.period + problem.lectures[index].length <= self._timetable.periods
            if fits and start.lecturers == starts[0].lecturers:
                yield _in_any_room(judge, index, start._replace(room=None)) or _housed(
                    judge, self._choices, index, start
                )


def _in_any_room(judge: Judge, index: int, at: Placement) -> _Obstacle | None:
    """First what no move of another lecture would mend, then clashes, then the other musts."""
    if broken := judge.broken_alone(index, at, unless=InRooms):
        return _held_back(broken)
    if people := judge.clashes(index, at, {}).values():
        who = min(people, key=lambda who: who.role is not Role.LECTURER)
        return _Obstacle(who.name, "teaching" if who.role is Role.LECTURER else "busy", None, True)
    broken = judge.broken({index: at}, unless=InRooms)
    return broken and _held_back(broken)


def _housed(judge: Judge, choices: Choices, index: int, start: Placement) -> Placement | _Obstacle:
    obstacle = _NO_ROOM
    for at in (start._replace(room=room) for room in choices.rooms(index)):
        if choices.room_is_open(index, at) and not judge.clashes(index, at, {}, of_room=True):
            if too_far := [*judge.clashes(index, at, {}).values()]:
                obstacle = _Obstacle(too_far[0].name, "too far away", None, True)
            elif (broken := judge.broken({index: at})) is None:
                return at
            elif broken.rule.family is not Family.SET:
                obstacle = _held_back(broken)
    return obstacle


def _held_back(broken: Broken) -> _Obstacle:
    rule, who = broken.rule, broken.breach.resource
    if who is None:
        return _Obstacle("its lock" if rule.is_lock else f'"{rule.label}"', "in the way", rule.source)
    state = "unavailable" if isinstance(rule, Unavailable | Away) else f'held back by "{rule.label}"'
    return _Obstacle(who.name, state, rule.source, True)


def _in_words(problem: Problem, index: int, outcomes: list[Placement | _Obstacle]) -> Finding:
    lecture = problem.lectures[index]
    obstacles = [outcome for outcome in outcomes if isinstance(outcome, _Obstacle)]
    counts = Counter((obstacle.subject, obstacle.state) for obstacle in obstacles)
    states: dict[str, list[str]] = {}
    for (subject, state), times in counts.most_common():
        states.setdefault(subject, []).append(f"{state} in {times}")
    clauses = [f"{subject} is {listed(found)}" for subject, found in states.items()]
    if free := [when_of(problem, one) for one in outcomes if isinstance(one, Placement)]:
        clauses.append(f"nothing is in the way in {len(free)} ({listed(free)})")
    own, length = lecture.source, lecture.length
    said = f"{lecture.title} is left out{f' (see {own})' if own else ''}."
    if clauses:
        periods = counted(len(outcomes), "period") + (" at which it could start" if length > 1 else "")
        joined = clauses[0] if len(clauses) == 1 else f"{', '.join(clauses[:-1])}, and {clauses[-1]}"
        said += f" Of the {periods}, {joined}."
    else:
        has_times = lecture.has_own_times
        said += (
            " Week has none of its times." if has_times else f" No day has {counted(length, 'open period')} in a row."
        )
    sources = tuple(dict.fromkeys(obstacle.source for obstacle in obstacles if obstacle.source))
    if sources:
        said += f" The rules in its way are in {listed(sources)}."
    people = (obstacle.subject for obstacle in obstacles if obstacle.is_person)
    who = tuple(dict.fromkeys([*(lecture.lecturers or lecture.audience), *people]))
    return Finding(said, tuple(dict.fromkeys([own, *sources])) if own else sources, who, (index,))
