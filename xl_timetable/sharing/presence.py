"""Who and what has a week of its own, under which name, and at which meetings it is present."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection

from xl_timetable.model import Problem, Resource, Role, Timetable
from xl_timetable.model.rules.placement import Away
from xl_timetable.model.time import Time
from xl_timetable.sharing.names import distinct
from xl_timetable.sharing.plain_text import public


def everyone_in(problem: Problem) -> list[Resource]:
    """Rooms that are used together have no week but that of each."""
    return [*problem.lectures_of, *(Resource(Role.ROOM, room.name) for room in problem.rooms if not room.parts)]


def public_names(everyone: Collection[Resource]) -> dict[Resource, str]:
    """With no email address, and still distinct within each role."""
    names = {role: distinct([who.name for who in everyone if who.role is role], public) for role in Role}
    return {who: names[who.role][who.name] for who in everyone}


def present_at(timetable: Timetable, index: int) -> list[Resource]:
    at, problem = timetable.placements[index], timetable.problem
    room = problem.room_named.get(at.room) if at and at.room else None
    people = problem.lectures[index].people_with(timetable.lecturers(index))
    return [*people, *(Resource(Role.ROOM, name) for name in (room.spaces if room else ()))]


class Presence:
    """An absence takes a meeting out of the absentee's own week only: for the others, it may be held all the same."""

    def __init__(self, timetable: Timetable) -> None:
        self._absences: dict[Resource, list[Time]] = defaultdict(list)
        for rule in (rule for rule in timetable.problem.rules if isinstance(rule, Away)):
            for who in rule.resources:
                self._absences[who] += rule.times

    def weeks(self, who: Resource, time: Time, day: int) -> int:
        weeks = time.weeks
        for away in self._absences.get(who, ()):
            if away.overlaps(time._replace(days=1 << day)):
                weeks &= ~away.weeks
        return weeks
