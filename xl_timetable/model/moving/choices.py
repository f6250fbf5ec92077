"""The times, lecturers and rooms among which a lecture that moves may choose, the likeliest first."""

from __future__ import annotations

from functools import cache

from xl_timetable.model.places import Places
from xl_timetable.model.timetable import Placement, Timetable


class Choices:
    def __init__(self, timetable: Timetable) -> None:
        self._timetable, self._problem = timetable, timetable.problem
        self._places = Places(self._problem)
        self._room_is_open = cache(self._places.room_is_open)
        self.rooms = cache(self._rooms)
        self.open_starts = cache(self._open_starts)

    def starts(self, index: int) -> list[Placement]:
        """Every start that the week has for it, in its own room. Without a week, up to one period past the last."""
        problem, lecture, now = self._problem, self._problem.lectures[index], self._timetable.placements[index]
        room = now.room if now else None
        if problem.week is None:
            return [Placement(0, period, room) for period in range(self._timetable.periods + 1)]
        times = dict.fromkeys(offer.time for offer in problem.offers(lecture))
        return [Placement.of(problem, lecture, time, room, team) for team in self._teams(index) for time in times]

    def room_is_open(self, index: int, at: Placement) -> bool:
        length = self._problem.lectures[index].length
        return self._room_is_open(at.room, at.time or self._problem.ground.week.time_of(at.start, length))

    def _open_starts(self, index: int) -> list[Placement]:
        """For a lecture that gives way: those that its own musts allow, and that make the timetable no longer."""
        week, length = self._problem.week, self._problem.lectures[index].length
        if week is None:
            return [at for at in self.starts(index) if at.period + length <= self._timetable.periods]
        times = set(self._places.times(index))
        return [at for at in self.starts(index) if (at.time or week.time_of(at.start, length)) in times]

    def _teams(self, index: int) -> list[int]:
        """It keeps the lecturers of its row."""
        lectures, placements = self._problem.lectures, self._timetable.placements
        lecture = lectures[index]
        if not lecture.teams:
            return [0]
        row = (placements[one] for one in (index, *range(len(lectures))) if lectures[one].row == lecture.row)
        chosen = [lecture.teams.index(at.lecturers) for at in row if at and at.lecturers in lecture.teams]
        return chosen[:1] or list(range(len(lecture.teams)))

    def _rooms(self, index: int) -> list[str | None]:
        """Its own, then those that it wishes for or that its course uses, then the smallest. None is no room."""
        problem, placements = self._problem, self._timetable.placements
        lecture, own = problem.lectures[index], (now := placements[index]) and now.room
        rooms = self._places.rooms(index)
        if own and not lecture.rooms:  # It was given a room by hand, so it gets another before it goes without.
            rooms += [room.name for room in problem.rooms if not room.seats_short(lecture.students)]
        wished = {room for rule in problem.rules if rule.rooms and index in rule.lectures for room in rule.rooms}
        alike = zip(problem.lectures, placements, strict=True)
        usual = {at.room for one, at in alike if at and one.source == lecture.source and one.course == lecture.course}

        def rank(name: str | None) -> tuple[float, ...]:
            if name is None:
                return (2 if own else 0,)
            room = problem.room_named[name]
            liking = room.seats_short(lecture.students), lecture.room_weight(name), name not in wished
            return name != own, *liking, name not in usual, room.seats or float("inf")

        return sorted(dict.fromkeys(rooms), key=rank)
