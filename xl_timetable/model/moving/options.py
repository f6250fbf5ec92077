"""For one lecture, each start and each room: free, possible by a swap, or blocked."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto

from xl_timetable.model.moving.choices import Choices
from xl_timetable.model.moving.judge import Broken, Changes, Judge
from xl_timetable.model.moving.swaps import MOST_SWAPPED, Swaps
from xl_timetable.model.phrases import counted, listed
from xl_timetable.model.rules import Resource, Role
from xl_timetable.model.timetable import Placement, Timetable, when_of
from xl_timetable.model.week import Slot

# The work that the search for swaps may do over all of a lecture's starts, and the least for one start.
_EFFORT, _LEAST_EFFORT = 21_000, 200
_MOST_TIMES_CLEARED = 5


class Outlook(StrEnum):
    FREE = auto()
    SWAP = auto()
    BLOCKED = auto()


@dataclass(frozen=True)
class Option:
    """`changes` has the new place of the lecture, and then of those that give way. `cost` is the change in cost."""

    outlook: Outlook
    reason: str
    changes: Mapping[int, Placement] = field(default_factory=dict)
    cost: int = 0

    @property
    def rank(self) -> tuple[int, int]:
        """The free come first, then the swaps, then the blocked; and of each, the cheapest."""
        return [*Outlook].index(self.outlook), self.cost

    def room_of(self, index: int) -> str | None:
        return self.changes[index].room if self.changes else None

    def applied_to(self, timetable: Timetable) -> Timetable:
        placements = (self.changes.get(index, at) for index, at in enumerate(timetable.placements))
        return replace(timetable, placements=tuple(placements))


class Mover:
    """After a free move or a swap, the moved lectures clash with nothing and no must is broken by more than it was.

    So a valid timetable stays valid. Every free start is found; a swap may exist where none is found.
    """

    def __init__(self, timetable: Timetable, index: int, locked: Collection[int] = ()) -> None:
        self.timetable, self.index, self._locked = timetable, index, locked
        self._problem = problem = timetable.problem
        self._lecture, self._now = problem.lectures[index], timetable.placements[index]
        self._judge, self._choices = Judge(timetable), Choices(timetable)
        self.slots = problem.week.slots if problem.week else [Slot(0, at) for at in range(timetable.periods + 1)]
        self._effort = max(_LEAST_EFFORT, _EFFORT // len(self.slots))
        self._starts: dict[Slot, list[Placement]] = defaultdict(list)
        for start in sorted(self._choices.starts(index), key=self._unlikeness):
            for day in self._judge.held_at(index, start).days:
                self._starts[Slot(day, start.period)].append(start)

    def at(self, slot: Slot, room: str | None = None, minute: int | None = None) -> Option:
        """To start in that period, at that `minute` if one is given. With no `room`, it keeps its own if it can."""
        starts = [at for at in self._starts[slot] if minute in (None, self._judge.held_at(self.index, at).time.start)]
        if not starts:
            return _blocked(self._why_no_start(slot))
        return self._among(starts, room)

    def in_room(self, room: str) -> Option:
        """To keep its time."""
        if self._now is None:
            return _blocked("It has no time yet. Give it one first.")
        if self._now not in self._starts[self._now.start]:
            return _blocked("It does not fit the week where it is. Give it another time first.")
        return self._among([self._now], room)

    def _among(self, starts: Sequence[Placement], room: str | None) -> Option:
        rooms = [room] if room else self._choices.rooms(self.index)
        if unfit := self._why_not_in(room) if room else "" if rooms else "No room suits it.":
            return _blocked(unfit)
        if not room and self._now in starts:
            starts = [start for start in starts if start != self._now]
        if not starts or [start._replace(room=room) for start in starts] == [self._now]:
            return _blocked("It is there already.")
        if free := next(self._free(starts, rooms), None):
            return self._option(Outlook.FREE, {self.index: free})
        places, hopeless = self._worth_clearing(starts, rooms)
        if hopeless and not places:
            return _blocked(self._would(hopeless))
        # To change places with its own twin would change nothing.
        here = {start[:2] for start in starts}
        placed = enumerate(zip(self._problem.lectures, self.timetable.placements, strict=True))
        twins = {one for one, (lecture, at) in placed if at and at[:2] in here and lecture == self._lecture}
        swaps = Swaps(self._judge, self._choices, {*self._locked, *twins}, self._effort)
        if changes := swaps.making_room(self.index, places):
            return self._option(Outlook.SWAP, changes)
        return _blocked(self._why_blocked(places[0], twins, any_room=len(rooms) > 1))

    def _free(self, starts: Sequence[Placement], rooms: Sequence[str | None]) -> Iterator[Placement]:
        judge, index, broken = self._judge, self.index, None
        for start in starts:
            # With no room there is no way to travel, so these clashes are there in every room.
            if judge.clashes(index, start._replace(room=None), {}):
                continue
            for at in (start._replace(room=room) for room in rooms):
                if not (at == self._now or self._in_the_way(at)):
                    broken = judge.broken({index: at}, broken.rule if broken else None)
                    if broken is None:
                        yield at

    def _worth_clearing(
        self, starts: Sequence[Placement], rooms: Sequence[str | None]
    ) -> tuple[list[Placement], Broken | None]:
        """The places with the fewest lectures in the way, and a must that rules out another whatever else moves."""
        judge, index = self._judge, self.index
        every = [at for start in starts for room in rooms if (at := start._replace(room=room)) != self._now]
        places: list[Placement] = []
        hopeless, ruled_out = None, set()
        open_ = [at for at in every if self._choices.room_is_open(index, at)]
        for at in sorted(open_ or every, key=self._hindrance):
            if (time := at._replace(room=None)) in ruled_out:
                continue
            if broken := judge.broken_alone(index, at):
                hopeless = hopeless or broken
                if broken == judge.broken_alone(index, time):  # The room has no part in it.
                    ruled_out.add(time)
            else:
                places.append(at)
                if len(places) > min(len(starts), _MOST_TIMES_CLEARED):
                    break
        return places, hopeless

    def _hindrance(self, at: Placement) -> tuple[bool, int]:
        others = self._in_the_way(at)
        return any(one in self._locked for one in others), len(others)

    def _in_the_way(self, at: Placement) -> dict[int, Resource]:
        judge = self._judge
        people = judge.clashes(self.index, at if self._problem.travel else at._replace(room=None), {})
        in_room = judge.clashes(self.index, at, {}, of_room=True)
        return people | {one: who for one, who in in_room.items() if one not in people}

    def _unlikeness(self, start: Placement) -> tuple[int, ...]:
        """It keeps its weeks if it can, and starts with the period."""
        time = self._judge.held_at(self.index, start).time
        was = self._judge.held_at(self.index, self._now).time if self._now else time
        return time.weeks != was.weeks, time.start, (time.days ^ was.days).bit_count()

    def _option(self, outlook: Outlook, changes: Changes) -> Option:
        placed = {index: at for index, at in changes.items() if at}
        at, said = placed[self.index], []
        if at.time:
            said.append(f"It meets {when_of(self._problem, at)}.")
        if at.room != (self._now.room if self._now else None):
            said.append(f"It takes {at.room}." if at.room else "It has no room then.")
        if at.lecturers and not self._now:
            said.append(f"It is given to {listed(at.lecturers)}.")
        said += [self._gives_way(index, there) for index, there in placed.items() if index != self.index]
        if not self._problem.week and (more := at.period + self._lecture.length - self.timetable.periods) > 0:
            said.append(f"The timetable gets {counted(more, 'period')} longer.")
        if left := self._judge.still_broken(changes):
            said.append(f"Still to mend: {self._judge.complaint(left)}")
        return Option(outlook, " ".join(said) or "Nothing is in the way.", placed, self._judge.cost(changes))

    def _gives_way(self, index: int, at: Placement) -> str:
        was, title = self.timetable.placements[index], self.timetable.as_taught(index).title
        assert was
        if at._replace(room=was.room) == was:
            return f"{title} moves from {was.room or 'no room'} to {at.room or 'no room'}."
        room = f", {at.room or 'with no room'}" if at.room != was.room else ""
        return f"{title} moves from {when_of(self._problem, was)} to {when_of(self._problem, at)}{room}."

    def _why_no_start(self, slot: Slot) -> str:
        week, length = self._problem.week, self._lecture.length
        if week is None:
            return f"That would leave an empty period: the timetable ends with period {self.timetable.periods}."
        periods = (Slot(slot.day, period) for period in range(slot.period, slot.period + length))
        if closed := next((one for one in periods if one in week.closed), None):
            return f"{week.label(closed)} is closed ({week.closed[closed]})."
        if self._lecture.offers or self._starts[slot]:
            return "That is not one of its times."
        if self._lecture.minutes:
            return "It would run into a closed period, or past the end of the day."
        return "It would run past the end of the day."

    def _why_not_in(self, room: str) -> str:
        lecture = self._lecture
        short = self._problem.room_named[room].seats_short(lecture.students)
        if short and self.index not in self._problem.may_overflow:
            return f"{room} is {counted(short, 'seat')} short."
        return f"It needs one of: {listed(lecture.rooms)}." if lecture.rooms and room not in lecture.rooms else ""

    def _why_blocked(self, at: Placement, twins: Collection[int], any_room: bool) -> str:
        others = self._in_the_way(at)
        if not others:
            broken = self._judge.broken({self.index: at})
            return self._would(broken) if broken else "No suitable room is free."
        said = [self._holds(who, other, at) for other, who in others.items()][: MOST_SWAPPED + 1]
        if any_room and all(who.role is Role.ROOM for who in others.values()):
            said.insert(0, "No suitable room is free.")
        if len(others) > MOST_SWAPPED:
            said.append(f"{len(others)} lectures would have to move.")
        elif not any(other in self._locked or other in twins for other in others):
            said.append("No swap was found.")
        return " ".join(said)

    def _holds(self, who: Resource, other: int, at: Placement) -> str:
        title = self.timetable.as_taught(other).title + ", which is locked" * (other in self._locked)
        theirs = self.timetable.held(other)
        if self._problem.travel and theirs and not theirs.time.overlaps(self._judge.held_at(self.index, at).time):
            return f"{who.name} has no time to cross between {at.room} and {theirs.room}, for {title}."
        return f"{who.name} has {title}."

    def _would(self, broken: Broken) -> str:
        return f'It breaks "{broken.rule.label}": {self._judge.complaint(broken)}'


def _blocked(reason: str) -> Option:
    return Option(Outlook.BLOCKED, reason)
