"""FET's preferred rooms and home rooms, which only together decide where an activity may meet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from xl_timetable.importers.fet.constraint import Carried, Constraint, Inexpressible, weight_of
from xl_timetable.importers.fet.file import Activity, FetFile
from xl_timetable.importers.fet.virtual_rooms import smallest
from xl_timetable.model.rules.placement import InRooms

_PREFERRED = ("Activity", "Subject", "ActivityTag", "SubjectActivityTag")
TYPES = {
    f"{kind}{rooms}"
    for kind in (*(f"{about}Preferred" for about in _PREFERRED), "TeacherHome", "StudentsSetHome")
    for rooms in ("Room", "Rooms")
}


class _Wish(NamedTuple):
    rooms: Sequence[str]
    percent: float


class RoomChoices:
    """Collects the constraints, then gives each activity its rooms.

    Preferred rooms at 100% intersect, and shut out home rooms. A home room serves an activity whose only teacher,
    or only students set, is its owner; two of them intersect, at the higher weight. Beside preferred rooms below
    100%, the home rooms are the fallback. `virtual` has the virtual room of each activity that needs one, and `parts`
    the choices for each of its real rooms.
    """

    def __init__(self, file: FetFile) -> None:
        self.file = file
        self._preferred: dict[int, list[_Wish]] = defaultdict(list)
        self.virtual: dict[int, str] = {}
        self.parts: dict[int, Sequence[Sequence[str]]] = {}
        self._away_from_home: set[int] = set()
        self._teacher_homes: dict[tuple[str, ...], list[_Wish]] = defaultdict(list)
        self._students_homes: dict[tuple[str, ...], list[_Wish]] = defaultdict(list)

    def add(self, constraint: Constraint) -> None:
        wish = _Wish(constraint.rooms(), constraint.percent)
        if not wish.rooms:
            raise Inexpressible("It names no room")
        activities: Sequence[Activity] = ()
        if "Home" not in constraint.type:
            by_id = constraint.type.startswith("ActivityPreferred")
            activities = constraint.listed() if by_id else constraint.matching()
        owner = constraint.teacher() if "TeacherHome" in constraint.type else ""
        owner = constraint.students() if "StudentsSetHome" in constraint.type else owner
        real_rooms = constraint.texts("Real_Room")
        constraint.check_all_is_read()
        if any(self.file.rooms[room].sets for room in wish.rooms):
            self._add_virtual(constraint, activities, wish, real_rooms)
            return
        if any(activity.id in self.virtual for activity in activities) and wish.percent == 100:
            raise Inexpressible("It names a real room for an activity that has a virtual one")
        if constraint.type.startswith("TeacherHome"):
            self._teacher_homes[owner,].append(wish)
        elif constraint.type.startswith("StudentsSetHome"):
            self._students_homes[owner,].append(wish)
        for activity in activities:
            self._preferred[activity.id].append(wish)

    def _add_virtual(
        self, constraint: Constraint, activities: Sequence[Activity], wish: _Wish, chosen: Sequence[str]
    ) -> None:
        # Even where it is not carried, a home room must not take its place.
        self._away_from_home.update(activity.id for activity in activities)
        if wish.percent < 100 or "Home" in constraint.type:
            raise Inexpressible("It names a virtual room as a wish or a home")
        name = smallest(self.file, wish.rooms)
        room = self.file.rooms[name]
        if any(self.virtual.get(one.id, name) != name or self._has_a_must(one) for one in activities):
            raise Inexpressible("It names a virtual room for an activity that has other preferred rooms")
        if room.capacity is not None and any(one.students > room.capacity for one in activities):
            raise Inexpressible("Its virtual room is too small")
        parts = [tuple(real for real in some if not chosen or real in chosen) for some in room.sets]
        if not all(parts):
            raise Inexpressible("Its real rooms are not those of its virtual room")
        for activity in activities:
            self.virtual[activity.id] = name
            if chosen or activity.id not in self.parts:
                self.parts[activity.id] = parts

    def resolve(self) -> tuple[dict[int, Sequence[str]], list[Carried]]:
        """The rooms of each activity that must have one, and the "In room" rules for everything else."""
        needed: dict[int, Sequence[str]] = {}
        alike: dict[tuple[tuple[str, ...], int | None], list[Activity]] = defaultdict(list)
        for activity in self.file.activities.values():
            wishes = [] if activity.id in self.virtual else self._wishes(activity)
            musts = [wish for wish in wishes if wish.percent == 100]
            if musts and (rooms := _common(musts)):
                needed[activity.id] = rooms
                wishes = [wish for wish in wishes if wish.percent < 100 and not set(wish.rooms).issuperset(rooms)]
            elif musts:
                # Musts with no room in common stay apart, so that the build can point at them.
                needed[activity.id] = musts[0].rooms
            for wish in wishes:
                if wish.percent and wish.rooms:
                    alike[tuple(wish.rooms), weight_of(wish.percent)].append(activity)
        rules = [
            Carried(InRooms, list(dict.fromkeys(activities)), weight, rooms=rooms)
            for (rooms, weight), activities in alike.items()
        ]
        return needed, rules

    def _has_a_must(self, activity: Activity) -> bool:
        return any(wish.percent == 100 for wish in self._preferred.get(activity.id, ()))

    def _wishes(self, activity: Activity) -> list[_Wish]:
        preferred = self._preferred.get(activity.id, [])
        homes = [*self._teacher_homes.get(activity.teachers, ()), *self._students_homes.get(activity.sets, ())]
        if not homes or activity.id in self._away_from_home or self._has_a_must(activity):
            return preferred
        instead = [room for wish in preferred for room in wish.rooms]
        percent = max(wish.percent for wish in homes)
        return [*preferred, *(_Wish(list(dict.fromkeys([*home.rooms, *instead])), percent) for home in homes)]


def _common(wishes: Sequence[_Wish]) -> list[str]:
    return [room for room in wishes[0].rooms if all(room in wish.rooms for wish in wishes[1:])]
