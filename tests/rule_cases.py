"""For every kind of rule, tiny problems that it alone decides. The answers follow from the rules' meanings.

`IMPOSSIBLE` holds a case for each kind that is possible `without` the rule, and impossible with it.
`FORCED` holds one that has several timetables `without` the rule, and only `outcome` with it.
"""

from dataclasses import dataclass, replace

from tests.random_problems import week_of
from xl_timetable.model import Cell, Family, Lecture, Placement, Problem, Resource, Role, Room, Rule, Slot
from xl_timetable.model.rules.buildings import (
    MostBuildingChangesADay,
    MostBuildingChangesAWeek,
    PeriodsToChangeBuilding,
)
from xl_timetable.model.rules.pairs import (
    Adjacent,
    AdjacentIfSameDay,
    DaysApart,
    InOneBlock,
    InOrder,
    InOrderIfSameDay,
    NotOverlapping,
    PeriodsAfter,
    PeriodsApart,
    SameDay,
    SameHour,
    SameRoomIfAdjacent,
    SameStart,
    StraightAfter,
    WithinDays,
)
from xl_timetable.model.rules.people import (
    BreakDuring,
    EvenDays,
    FewestDays,
    FewestPeriodsADay,
    LongestDay,
    LongestGap,
    LongestRun,
    MostDays,
    MostGapsADay,
    MostGapsAWeek,
    MostPeriodsADay,
    MostPeriodsAWeek,
    NoLoneLectures,
    RestOvernight,
    RestOverTheWeekend,
    StartEarly,
    Unavailable,
)
from xl_timetable.model.rules.placement import EnoughSeats, InRooms, Outside, StartsAt, Within
from xl_timetable.model.rules.sets import MostAtOnce, MostPeriodsUsed, MostRooms, SameRoom, Spread

ADA = Resource(Role.LECTURER, "Ada")
ROOMS = (Room("Attic", 10, building="North"), Room("Hall", 50, building="South"))


@dataclass(frozen=True)
class RuleCase:
    """`cost` is the least that `as_preference` can cost."""

    without: Problem
    rule: Rule
    outcome: tuple[Placement, ...] | None = None
    cost: int = 0

    def __str__(self):
        return self.rule.kind.name + "_narrowed" * (not self.rule.is_plain)

    @property
    def problem(self):
        return replace(self.without, rules=(*self.without.rules, self.rule))

    @property
    def as_preference(self):
        """The problem with the rule as a preference of weight 1."""
        return replace(self.without, rules=(*self.without.rules, replace(self.rule, weight=1)))


def slots(*pairs):
    return frozenset(Slot(*pair) for pair in pairs)


def ada(*starts, **fields):
    """A lecture of Ada's, which may start only at `starts` if any are given."""
    return Lecture(("Ada",), (), **fields), starts


def bo(*starts, **fields):
    return Lecture(("Bo",), (), **fields), starts


def problem_of(week, *lectures, rules=()):
    """A problem of lectures made by `ada` and `bo`, each in a row of its own."""
    made = [replace(lecture, source=Cell("Courses", row, 1)) for row, (lecture, _) in enumerate(lectures, 2)]
    locks = [
        StartsAt((index,), slots=slots(*starts), source=Cell("Courses", index + 2, 8))
        for index, (_, starts) in enumerate(lectures)
        if starts
    ]
    return Problem(tuple(made), ("Ada", "Bo"), (), rooms=ROOMS, week=week, rules=(*locks, *rules))


def rule_on_all(kind, size, **fields):
    """A rule for Ada, or for the first `size` lectures."""
    targets = {"resources": (ADA,)} if kind.family is Family.PERSON else {"lectures": tuple(range(size))}
    return kind(source=Cell("Rules", 2, 1), **targets, **fields)


def _case(kind, week, lectures, answer, rules=(), **fields):
    without, rule = problem_of(week_of(*week), *lectures, rules=rules), rule_on_all(kind, len(lectures), **fields)
    if isinstance(answer, int):
        return RuleCase(without, rule, cost=answer)
    return RuleCase(without, rule, tuple(Placement(*place) for place in answer))


_EITHER = ("Attic", "Hall")
# Seats are a must unless a preference says otherwise, so the cases for seats start from such a preference.
_MAY_OVERFLOW = (EnoughSeats((0,), weight=1),)
_LUNCH = [(0, 1)]
_ATTIC, _HALL = {"rooms": ("Attic",)}, {"rooms": ("Hall",)}

IMPOSSIBLE = (
    _case(StartsAt, (1, 3), [ada(length=2)], 1, slots=slots((0, 2))),
    _case(Within, (1, 3), [ada(length=3)], 2, slots=slots((0, 0))),
    _case(Outside, (1, 3), [ada(length=2)], 1, slots=slots((0, 1))),
    _case(InRooms, (1, 1), [ada(), bo()], 1, rooms=("Hall",)),
    _case(EnoughSeats, (1, 1), [ada(rooms=("Attic",), students=13)], 6, _MAY_OVERFLOW),
    _case(DaysApart, (4, 1), [ada(), ada(), ada()], 1, limit=2),
    _case(PeriodsApart, (1, 4), [ada(length=2), bo()], 1, limit=2),
    _case(SameStart, (2, 2), [ada(), ada()], 1),
    _case(SameDay, (2, 2), [ada(), ada(), ada()], 2),
    _case(SameHour, (2, 2), [ada(), ada(), ada()], 2),
    _case(NotOverlapping, (1, 3), [ada(length=2), bo(length=2)], 1),
    _case(AdjacentIfSameDay, (1, 3, _LUNCH), [ada(), bo()], 1),
    _case(InOrder, (2, 2), [ada((1, 0), length=2), bo()], 1),
    _case(StraightAfter, (2, 2), [ada((0, 1)), bo()], 1),
    _case(Adjacent, (2, 2), [ada(length=2), bo()], 1),
    _case(Spread, (3, 2), [ada((0, 0)), ada((0, 1)), bo()], 1, limit=3),
    _case(SameRoom, (1, 1), [ada(rooms=_EITHER), bo(rooms=_EITHER)], 1),
    _case(Unavailable, (1, 3), [ada(), ada(), ada()], 2, slots=slots((0, 0), (0, 2))),
    _case(MostGapsADay, (1, 5), [ada((0, 0)), ada((0, 4)), ada()], 1, limit=1),
    _case(MostGapsAWeek, (2, 3), [ada((0, 0)), ada((0, 2)), ada((1, 0)), ada((1, 2))], 1, limit=1),
    _case(MostPeriodsADay, (2, 3), [ada(length=2), ada(length=2), ada()], 1, limit=2),
    _case(LongestGap, (1, 5), [ada((0, 0)), ada((0, 4))], 1, limit=2),
    _case(BreakDuring, (1, 3), [ada(), ada(), ada()], 1, slots=slots((0, 1), (0, 2))),
    _case(MostPeriodsAWeek, (2, 2), [ada(length=2), ada()], 1, limit=2),
    _case(FewestPeriodsADay, (2, 2), [ada(), ada(), ada()], 1, limit=2),
    _case(MostDays, (3, 3), [ada(length=2), ada(length=2), ada(length=2)], 1, limit=2),
    _case(FewestDays, (3, 2), [ada(length=2), ada()], 1, limit=3),
    _case(LongestRun, (1, 4), [ada(), ada(), ada(), ada()], 2, limit=2),
    _case(StartEarly, (2, 2), [ada((0, 1)), ada((1, 1))], 1, limit=1),
    _case(NoLoneLectures, (1, 3, _LUNCH), [ada(), ada()], 2),
    _case(EvenDays, (2, 3), [ada(length=3), ada()], 1),
    _case(WithinDays, (3, 1), [ada(), ada(), ada()], 1, limit=1),
    _case(InOneBlock, (1, 4), [ada((0, 0)), bo((0, 3)), ada()], 1, limit=3),
    _case(InOrderIfSameDay, (1, 2), [ada((0, 1)), bo()], 1),
    _case(PeriodsAfter, (1, 2), [ada((0, 0)), ada()], 1, limit=1),
    _case(SameRoomIfAdjacent, (1, 2), [ada(**_ATTIC), ada(**_HALL)], 1),
    _case(MostRooms, (1, 2), [ada(**_ATTIC), bo(**_HALL)], 1, limit=1),
    _case(MostAtOnce, (1, 3), [ada(length=2), bo(length=2)], 1, limit=1),
    _case(MostPeriodsUsed, (1, 3), [ada(), ada(), bo()], 1, limit=1),
    _case(LongestDay, (1, 3, _LUNCH), [ada(), ada()], 1, limit=2),
    _case(RestOvernight, (2, 2), [ada(length=2), ada()], 1, limit=2),
    _case(RestOverTheWeekend, (3, 2), [ada((2, 1)), ada((0, 0))], 1, limit=1),
    _case(MostBuildingChangesADay, (1, 3), [ada(**_ATTIC), ada(**_HALL)], 1, limit=0),
    _case(MostBuildingChangesAWeek, (2, 2), [ada(**_ATTIC), ada(**_HALL), ada(**_HALL), ada(**_HALL)], 1, limit=0),
    _case(PeriodsToChangeBuilding, (1, 3), [ada(**_ATTIC), ada(**_HALL), ada()], 1, limit=2),
    _case(MostDays, (2, 2), [ada(), ada(), ada(), ada()], 1, limit=1, slots=slots((0, 1), (1, 1))),
    _case(MostPeriodsADay, (1, 4), [ada(), ada(), ada(), ada()], 1, limit=1, among=frozenset({0, 1})),
    _case(LongestDay, (2, 3), [ada(length=3), ada(length=3)], 1, limit=2, leeway=1),
)

FORCED = (
    _case(StartsAt, (2, 3), [ada(length=2)], [(1, 1)], slots=slots((0, 2), (1, 1))),
    _case(Within, (2, 3), [ada(length=2)], [(1, 1)], slots=slots((0, 0), (1, 1), (1, 2))),
    _case(Outside, (2, 3), [ada(length=2)], [(1, 1)], slots=slots((0, 1), (1, 0))),
    _case(InRooms, (1, 1), [ada(rooms=_EITHER)], [(0, 0, "Hall")], rooms=("Hall",)),
    _case(EnoughSeats, (1, 1), [ada(rooms=_EITHER, students=13)], [(0, 0, "Hall")], _MAY_OVERFLOW),
    _case(DaysApart, (4, 1), [ada((1, 0)), bo()], [(1, 0), (3, 0)], limit=2),
    _case(PeriodsApart, (1, 5), [ada((0, 0), length=2), bo()], [(0, 0), (0, 4)], limit=2),
    _case(SameStart, (2, 2), [ada((1, 1)), bo()], [(1, 1), (1, 1)]),
    _case(SameDay, (2, 2), [ada((1, 0)), ada()], [(1, 0), (1, 1)]),
    _case(SameHour, (2, 2), [ada((0, 1)), ada()], [(0, 1), (1, 1)]),
    _case(NotOverlapping, (1, 3), [ada((0, 0), length=2), bo()], [(0, 0), (0, 2)]),
    _case(AdjacentIfSameDay, (1, 4), [ada((0, 3)), bo()], [(0, 3), (0, 2)]),
    _case(InOrder, (2, 2, [(0, 1)]), [ada(), bo(), ada()], [(0, 0), (1, 0), (1, 1)]),
    _case(StraightAfter, (1, 4, _LUNCH), [ada((0, 0)), bo()], [(0, 0), (0, 2)]),
    _case(Adjacent, (2, 4), [ada((0, 3)), bo(length=2)], [(0, 3), (0, 1)]),
    _case(Spread, (2, 1), [ada((0, 0)), bo()], [(0, 0), (1, 0)], limit=2),
    _case(
        SameRoom,
        (1, 2),
        [ada((0, 0), rooms=("Hall",)), bo(rooms=_EITHER)],
        [(0, 0, "Hall"), (0, 1, "Hall")],
    ),
    _case(Unavailable, (2, 2), [ada(length=2)], [(1, 0)], slots=slots((0, 1))),
    _case(MostGapsADay, (1, 4, _LUNCH), [ada((0, 0)), ada()], [(0, 0), (0, 2)], limit=0),
    _case(MostGapsAWeek, (2, 3), [ada((1, 0)), ada((1, 2)), ada()], [(1, 0), (1, 2), (1, 1)], limit=0),
    _case(MostPeriodsADay, (2, 3, [(1, 0)]), [ada((0, 0)), ada(length=2)], [(0, 0), (1, 1)], limit=2),
    _case(LongestGap, (1, 5), [ada((0, 0)), ada((0, 4)), ada()], [(0, 0), (0, 4), (0, 2)], limit=1),
    _case(BreakDuring, (1, 3), [ada((0, 1)), ada()], [(0, 1), (0, 0)], slots=slots((0, 1), (0, 2))),
    _case(FewestPeriodsADay, (2, 2), [ada((1, 0)), ada()], [(1, 0), (1, 1)], limit=2),
    _case(MostDays, (2, 2), [ada((1, 0)), ada()], [(1, 0), (1, 1)], limit=1),
    _case(FewestDays, (2, 2, [(1, 0)]), [ada((0, 0)), ada()], [(0, 0), (1, 1)], limit=2),
    _case(LongestRun, (1, 4), [ada((0, 0), length=2), ada()], [(0, 0), (0, 3)], limit=2),
    _case(StartEarly, (1, 4, [(0, 0)]), [ada((0, 3)), ada()], [(0, 3), (0, 1)], limit=0),
    _case(NoLoneLectures, (2, 3), [ada((1, 2)), ada()], [(1, 2), (1, 1)]),
    _case(EvenDays, (2, 2, [(1, 0)]), [ada((0, 0)), ada()], [(0, 0), (1, 1)]),
    _case(WithinDays, (3, 1), [ada((0, 0)), ada()], [(0, 0), (1, 0)], limit=1),
    _case(InOneBlock, (2, 5, _LUNCH), [ada((0, 0)), bo((0, 3)), ada()], [(0, 0), (0, 3), (0, 2)], limit=3),
    _case(InOrderIfSameDay, (1, 3), [ada((0, 1)), bo()], [(0, 1), (0, 2)]),
    _case(PeriodsAfter, (1, 3), [ada((0, 0)), ada()], [(0, 0), (0, 2)], limit=1),
    _case(SameRoomIfAdjacent, (1, 3), [ada((0, 0), **_ATTIC), ada(**_HALL)], [(0, 0, "Attic"), (0, 2, "Hall")]),
    _case(MostRooms, (1, 2), [ada((0, 0), **_HALL), bo(rooms=_EITHER)], [(0, 0, "Hall"), (0, 1, "Hall")], limit=1),
    _case(MostAtOnce, (1, 2), [ada((0, 0)), bo()], [(0, 0), (0, 1)], limit=1),
    _case(MostPeriodsUsed, (2, 2), [ada((1, 0)), bo()], [(1, 0), (1, 0)], limit=1),
    _case(LongestDay, (1, 4), [ada((0, 0)), ada()], [(0, 0), (0, 1)], limit=2),
    _case(RestOvernight, (2, 2, [(0, 0)]), [ada((0, 1)), ada()], [(0, 1), (1, 1)], limit=1),
    _case(RestOverTheWeekend, (2, 2, [(1, 0)]), [ada((1, 1)), ada()], [(1, 1), (0, 1)], limit=1),
    _case(
        MostBuildingChangesADay,
        (1, 2),
        [ada((0, 0), **_HALL), ada(rooms=_EITHER)],
        [(0, 0, "Hall"), (0, 1, "Hall")],
        limit=0,
    ),
    _case(
        MostBuildingChangesAWeek,
        (2, 2, [(1, 0)]),
        [ada((0, 0), **_HALL), ada(**_ATTIC)],
        [(0, 0, "Hall"), (1, 1, "Attic")],
        limit=0,
    ),
    _case(
        PeriodsToChangeBuilding,
        (1, 3),
        [ada((0, 0), **_HALL), ada(**_ATTIC)],
        [(0, 0, "Hall"), (0, 2, "Attic")],
        limit=1,
    ),
    _case(MostDays, (2, 2, [(0, 0)]), [ada((0, 1)), ada()], [(0, 1), (1, 0)], limit=1, slots=slots((0, 1), (1, 1))),
    _case(LongestRun, (1, 3), [ada((0, 0)), ada(), ada()], [(0, 0), (0, 2), (0, 1)], limit=1, among=frozenset({0, 1})),
)
