"""FET's virtual rooms. An activity in one becomes a lecture for each of its real rooms, and these start together."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from xl_timetable.importers.fet.constraint import Inexpressible
from xl_timetable.importers.fet.file import FetFile


def smallest(file: FetFile, rooms: Sequence[str]) -> str:
    """The one of some virtual rooms that is free whenever any of the others is."""
    needs = {name: Counter(map(frozenset, file.rooms[name].sets)) for name in rooms}
    found = next((name for name in rooms if all(needs[name] <= other for other in needs.values())), None)
    if found is None or not all(needs.values()):
        raise Inexpressible("It offers a choice between a virtual room and other rooms")
    for real in needs[found]:
        if not real or any(name not in file.rooms or file.rooms[name].sets for name in real):
            raise Inexpressible(f'The virtual room "{found}" is not made of real rooms')
    if len({file.rooms[name].capacity for name in rooms}) > 1:
        raise Inexpressible("It offers a choice between virtual rooms of different sizes")
    return found


def ref_of(activity: int, part: int) -> int | str:
    return f"{activity} room {part + 1}" if part else activity
