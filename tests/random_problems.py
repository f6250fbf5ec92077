"""Small random problems that use every feature, and their best timetables by trying everything."""

import random
from dataclasses import replace
from itertools import count, product

from xl_timetable.model import (
    Cell,
    Family,
    Lecture,
    Placement,
    Problem,
    Resource,
    Role,
    Room,
    Slot,
    Timetable,
    Week,
)
from xl_timetable.model.checker import check
from xl_timetable.model.rules import KINDS
from xl_timetable.model.rules.people import LongestGap, MostGapsADay, MostGapsAWeek, StartEarly, Unavailable
from xl_timetable.model.rules.placement import InRooms, StartsAt, Within
from xl_timetable.model.rules.sets import LongestBlock

LECTURERS = ("Dr Abara", "Dr Brandt", "Dr Chen")
CLASSES = ("Physics 1", "Physics 2", "Law 1", "Law 2")
GROUPS = {"Science": CLASSES[:2], "Law": CLASSES[2:], "First year": CLASSES[::2]}
_BUILDINGS = ("North", "South", "North", "South", "West", "")
WEEKLY_KINDS = tuple(kind for kind in KINDS if not kind.needs_a_term)


def week_of(days, periods, closed=()):
    """A week from Mon and 9:00, with Lunch in the `closed` (day, period) pairs."""
    names = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")[:days]
    return Week(names, tuple(f"{9 + hour}:00" for hour in range(periods)), {Slot(*at): "Lunch" for at in closed})


def random_problem(rng: random.Random, *, week=True, rules=True, preferences=True, size=4, kinds=WEEKLY_KINDS):
    """A problem of `size` lectures. Brute force is quick up to a size of 5; the week grows with the load.

    `rules` adds musts and `preferences` adds weighted rules, of the given `kinds`. Without a week the only rules are
    locks.
    """
    rooms = tuple(
        Room(
            f"Room {number}",
            rng.choice([None, 20, 23]),
            source=Cell("Rooms", number + 1, 1),
            building=rng.choice(_BUILDINGS),
        )
        for number in range(1, rng.choice([0, 0, 1, 2, 3]) + 1)
    )
    problem = Problem(_lectures(rng, size, rooms), LECTURERS, CLASSES, GROUPS, rooms)
    if week:
        problem = replace(problem, week=_week(rng, max(map(problem.load, problem.lectures_of))))
    else:
        kinds, preferences = [kind for kind in kinds if kind in (StartsAt, InRooms)], False
    kinds = [kind for kind in kinds if rooms or kind is not InRooms]
    weights = [None] * rng.randint(1, 3) * rules + [rng.randint(1, 5) for _ in range(rng.randint(1, 3) * preferences)]
    made = [
        random_rule(rng, problem, rng.choice(kinds), weight, Cell("Rules", row, 1))
        for row, weight in enumerate(weights if kinds else (), 2)
    ]
    return replace(problem, rules=tuple(made))


def _week(rng, load):
    days, periods = rng.choice([(1, 6), (2, 3), (2, 4), (3, 2), (3, 3)])
    while days * periods < load + 1:
        days, periods = min(days + 1, 6), periods + 1
    return week_of(
        days, periods, [(rng.randrange(days), rng.randrange(periods)) for _ in range(rng.choice([0, 0, 1, 2]))]
    )


def _lectures(rng, size, rooms):
    lectures, rows = [], count(2)
    while len(lectures) < size:
        row, group = next(rows), rng.choice([None, None, *GROUPS])
        needs_room = rooms and rng.random() < 0.7
        lecture = Lecture(
            tuple(rng.sample(LECTURERS, rng.choice([0, 1, 1, 1, 1, 2]))),
            GROUPS[group] if group else tuple(rng.sample(CLASSES, rng.choice([0, 1, 1, 1, 2]))),
            length=rng.choice([1] * 15 + [2] * 4 + [3]),
            course=f"Course {row}",
            audience=(group,) if group else (),
            rooms=tuple(room.name for room in _some(rng, rooms, 3)) if needs_room else (),
            students=rng.choice([0, 0, 0, 10, 10, 20, 20, 22]),
            source=Cell("Courses", row, 1),
        )
        lectures += [lecture] * rng.choice([1, 1, 2, 3])
    return tuple(lectures[:size])


def _some(rng, items, most, fewest=1):
    items = list(items)
    return tuple(rng.sample(items, min(len(items), rng.randint(fewest, most))))


def random_rule(rng, problem, kind, weight, source):
    fields = {}
    if kind.family is Family.PERSON:
        resources = [person for person, lectures in problem.lectures_of.items() if lectures or rng.random() < 0.1]
        if kind is Unavailable:
            resources += [Resource(Role.ROOM, room.name) for room in problem.rooms]
        fields["resources"] = _some(rng, resources, 3)
    else:
        fewest = 1 if kind.family is Family.PLACEMENT else 2
        fields["lectures"] = _some(rng, range(len(problem.lectures)), 3, fewest)
    if "among" in kind.narrowed_by and rng.random() < 0.25:
        fields["among"] = frozenset(index for index in range(len(problem.lectures)) if rng.random() < 0.7)
    if "leeway" in kind.narrowed_by and rng.random() < 0.2:
        fields["leeway"] = 1
    if "slots" in kind.narrowed_by and rng.random() < 0.3:
        fields["slots"] = frozenset(_some(rng, problem.week.slots, 7, 3))
    if "slots" in kind.needs:
        slots = problem.week.slots if problem.week else [Slot(0, period) for period in range(5)]
        fewest = len(slots) // 2 if kind is Within else 1
        fields["slots"] = frozenset(_some(rng, slots, fewest + 3, fewest))
    elif "rooms" in kind.needs:
        fields["rooms"] = _some(rng, problem.room_named, 2)
    if "limit" in kind.needs:
        may_be_zero = kind in (MostGapsADay, MostGapsAWeek, StartEarly, LongestGap) or "changes" in kind.name
        fields["limit"] = rng.choice([0, 0, 1] if may_be_zero else [0, 1, 1, 1, 2, 2, 2, 3])
    if "minutes" in kind.needs:
        fields["minutes"] = rng.choice([0, 30, 60, 120, 150])
        fields |= {"limit": rng.choice([90, 150])} if kind is LongestBlock else {}
    return kind(weight=weight, source=source, **fields)


def brute_force(problem):
    """The valid timetable with the fewest periods (without a week) or the least cost (with one), or None."""
    if problem.week:
        return _cheapest(problem, problem.week.slots)
    last_lock = max((slot.period for rule in problem.rules for slot in rule.slots), default=0)
    best, periods = None, last_lock + sum(lecture.length for lecture in problem.lectures)
    while periods >= 0 and (found := _cheapest(problem, [Slot(0, period) for period in range(periods)])):
        best, periods = found, found.periods - 1
    return best


def valid_timetables(problem, slots=None, worth_it=lambda cost: True, sections=None):
    """Every valid timetable within `slots` (the week), with its cost.

    Placing one more lecture never mends what the checker holds against a partial timetable, so that prunes safely.
    """
    slots = problem.week.slots if slots is None else slots
    size = len(problem.lectures)

    def judged(placed):
        timetable = Timetable(problem, tuple(placed.get(index) for index in range(size)), sections or {})
        return timetable, check(timetable, partial=True)

    def extend(placed):
        timetable, verdict = judged(placed)
        if not verdict.valid or not worth_it(verdict.cost):
            return
        if len(placed) == size:
            yield timetable, verdict.cost
            return
        index = order[len(placed)]
        for place in places[index]:
            yield from extend({**placed, index: place})

    places = [
        [place for place in _places(problem, index, slots) if judged({index: place})[1].valid] for index in range(size)
    ]
    order = sorted(range(size), key=lambda index: len(places[index]))
    return extend({})


def _places(problem, index, slots):
    lecture = problem.lectures[index]
    offered = any(rule.kind is InRooms and index in rule.lectures for rule in problem.rules)
    rooms = lecture.rooms or (None, *(problem.room_named if offered else ()))
    if problem.is_term:
        times, teams = {offer.time for offer in problem.offers(lecture)}, range(len(lecture.teams) or 1)
        return [Placement.of(problem, lecture, *place) for place in product(sorted(times), rooms, teams)]
    starts = [(day, period) for day, period in slots if (day, period + lecture.length - 1) in slots]
    return [Placement(*start, room) for start in starts for room in rooms]


def _cheapest(problem, slots):
    found = []
    for better in valid_timetables(problem, slots, lambda cost: not found or cost < found[-1][1]):
        found.append(better)
    return found[-1][0] if found else None
