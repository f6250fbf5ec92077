"""Each form of constraint that we carry, with a timetable that keeps it and one that breaks nothing else."""

from typing import NamedTuple

from tests.importers.fet.made_up import DAYS, HOURS, constraint, ids, room_list, tag, times

EVERY_SLOT = [(day, hour) for day in range(len(DAYS)) for hour in range(len(HOURS))]


class Case(NamedTuple):
    constraints: tuple
    keeps: dict
    breaks: dict
    mode: str = "Official"


def starts(*slots):
    return times("Preferred_Starting_Time", "Preferred_Starting_", *slots)


def within(*slots):
    return times("Preferred_Time_Slot", "Preferred_", *slots)


def away(*slots):
    return times("Not_Available_Time", "", *slots)


def selected(*slots):
    return times("Selected_Time_Slot", "Selected_", *slots)


def pause(*slots):
    return constraint("BreakTimes", times("Break_Time", "", *slots))


def min_days(*numbers, days=1, consecutive="false", weight=100):
    fields = tag("Consecutive_If_Same_Day", consecutive), ids(*numbers)
    return constraint("MinDaysBetweenActivities", *fields, MinDays=days, weight=weight)


def _one(name, keeps, breaks, *children, **fields):
    return {name: Case((constraint(name, *children, **fields),), keeps, breaks)}


def _all_forms(what, keeps, breaks, forms=("Teacher", "Teachers", "StudentsSet", "Students"), **fields):
    """Ash teaches activities 1 to 3 to G1, so moving those tests the teacher and the students alike."""
    owners = {"Teacher": {"Teacher_Name": "Ash"}, "StudentsSet": {"Students": "G1"}}
    if "Building" in what or "Tags" in what:  # FET 6 spells the field in two ways.
        owners["Teacher"] = {"Teacher": "Ash"}
    cases = {}
    for form in forms:
        cases |= _one(form + what, keeps, breaks, **owners.get(form, {}), **fields)
    return cases


_PAIR = {"First_Activity_Id": 1, "Second_Activity_Id": 2}
_NO_GAPS = {5: (3, 2)}
_EARLY = {4: (2, 0), 5: (3, 0)}
_MATHS_IN_HALL = {1: (0, 0, "Hall"), 2: (1, 0, "Hall"), 3: (2, 0, "Hall")}
_ART_IN_DEN = {4: (3, 0, "Den"), 5: (3, 3, "Den")}
_ASH_AT_HOME = constraint("TeacherHomeRoom", Teacher="Ash", Room="Hall")
_NO_GAPS_FOR_ASH = constraint("TeacherMaxGapsPerWeek", Teacher_Name="Ash", Max_Gaps=0)

CASES = {
    "BreakTimes": Case((pause((0, 2)),), {}, {4: (0, 1)}),
    **_one("TeacherNotAvailableTimes", {4: (0, 1)}, {1: (0, 1)}, tag("Teacher", "Ash"), away((0, 1))),
    **_one("StudentsSetNotAvailableTimes", {4: (0, 1)}, {5: (0, 1)}, tag("Students", "G1"), away((0, 1))),
    "RoomNotAvailableTimes": Case(
        (constraint("RoomNotAvailableTimes", tag("Room", "Hall"), away((0, 1))), _ASH_AT_HOME),
        _MATHS_IN_HALL,
        _MATHS_IN_HALL | {1: (0, 1, "Hall")},
    ),
    **_one("ActivityPreferredStartingTime", {}, {1: (0, 1)}, Activity_Id=1, Preferred_Day="Mon", Preferred_Hour="9:00"),
    "a starting hour on any day": Case(
        (constraint("ActivityPreferredStartingTime", Activity_Id=1, Preferred_Hour="9:00"),), {1: (3, 0)}, {1: (0, 1)}
    ),
    **_one("ActivityPreferredStartingTimes", {}, {4: (3, 1)}, tag("Activity_Id", 4), starts((3, 0), (0, 0))),
    **_one("ActivityPreferredTimeSlots", {}, {4: (3, 1)}, tag("Activity_Id", 4), within((3, 0), (3, 1))),
    **_one(
        "ActivitiesPreferredStartingTimes", {5: (0, 3)}, {4: (3, 1)}, starts((3, 0)), Subject_Name="Art", Duration=2
    ),
    **_one("ActivitiesPreferredTimeSlots", {5: (0, 3)}, {4: (3, 1)}, within((3, 0), (3, 1)), Activity_Tag_Name="Wet"),
    "a students filter matches sets that share a student": Case(
        (constraint("ActivitiesPreferredTimeSlots", within((0, 0), (1, 0), (2, 0)), Students_Name="S2"),),
        {},
        {1: (0, 1)},
    ),
    **_one("SubactivitiesPreferredStartingTimes", {1: (0, 1)}, {2: (1, 1)}, tag("Component_Number", 2), starts((1, 0))),
    **_one(
        "SubactivitiesPreferredTimeSlots",
        {2: (1, 1)},
        {5: (3, 4)},
        tag("Component_Number", 1),
        within((3, 0), (3, 1), (3, 3)),
        Teacher_Name="Box",
    ),
    "MinDaysBetweenActivities": Case((min_days(1, 2, days=2),), {2: (3, 0)}, {}),
    "consecutive if same day": Case((min_days(1, 2, consecutive="true", weight=50),), {2: (0, 1)}, {2: (0, 2)}),
    "consecutive if same day, at 0%": Case((min_days(1, 2, consecutive="true", weight=0),), {2: (0, 1)}, {2: (0, 2)}),
    "a break is not consecutive": Case((min_days(1, 2, consecutive="true", weight=50), pause((0, 1))), {}, {2: (0, 2)}),
    "never three on one day": Case((min_days(1, 2, 3, weight=50),), {2: (0, 2)}, {2: (0, 2), 3: (0, 4)}),
    **_one("MaxDaysBetweenActivities", {2: (0, 3)}, {}, ids(1, 2), MaxDays=0),
    **_one("MinGapsBetweenActivities", {}, {5: (3, 2)}, ids(4, 5), MinGaps=1),
    "MaxGapsBetweenActivities": Case(
        (constraint("MaxGapsBetweenActivities", ids(4, 5), MaxGaps=0),), {5: (3, 2)}, {}, "Block_Planning"
    ),
    **_one("ActivityPreferredDay", {1: (0, 3)}, {1: (1, 3)}, Activity_Id=1, Preferred_Day="Mon"),
    **_one(
        "MaxTotalActivitiesFromSetInSelectedTimeSlots",
        {},
        {4: (3, 1)},
        ids(4),
        selected((3, 2)),
        Max_Total_Number_of_Activities=0,
    ),
    "MinHalfDaysBetweenActivities": Case(
        (constraint("MinHalfDaysBetweenActivities", tag("Consecutive_If_Same_Day", "false"), ids(1, 2), MinDays=1),),
        {},
        {2: (0, 2)},
        "Mornings_Afternoons",
    ),
    "MaxHalfDaysBetweenActivities": Case(
        (constraint("MaxHalfDaysBetweenActivities", ids(1, 2), MaxDays=0),), {2: (0, 2)}, {}, "Mornings_Afternoons"
    ),
    "ActivityTagsNotOverlapping": Case(
        (constraint("ActivityTagsNotOverlapping", Number_of_Activity_Tags=2, Activity_Tag=["Wet", "Long"]),),
        {1: (3, 2), 2: (3, 0)},
        {1: (3, 1)},
    ),
    **_one("ActivitiesSameStartingTime", {4: (0, 0)}, {}, ids(1, 4)),
    **_one("ActivitiesSameStartingDay", {2: (0, 3)}, {}, ids(1, 2)),
    **_one("ActivitiesSameStartingHour", {}, {2: (1, 1)}, ids(1, 2)),
    **_one("ActivitiesNotOverlapping", {1: (3, 2)}, {1: (3, 1)}, ids(1, 4)),
    "TwoActivitiesConsecutive": Case(
        (constraint("TwoActivitiesConsecutive", **_PAIR), pause((0, 1))), {2: (0, 2)}, {1: (0, 3), 2: (0, 2)}
    ),
    **_one("TwoActivitiesGrouped", {1: (1, 1)}, {1: (1, 2)}, **_PAIR),
    **_one("TwoActivitiesOrdered", {}, {1: (1, 1)}, **_PAIR),
    **_one(
        "TwoSetsOfActivitiesOrdered",
        {1: (1, 1)},
        {2: (3, 1)},
        tag("First_Activities_Ids_Set", ids(1, 2)),
        tag("Second_Activities_Ids_Set", ids(4, 5)),
    ),
    **_one(
        "ActivitiesOccupyMaxTimeSlotsFromSelection",
        {},
        {4: (3, 1)},
        ids(4),
        selected((3, 2)),
        Max_Number_of_Occupied_Time_Slots=0,
    ),
    **_one(
        "ActivitiesOccupyMinTimeSlotsFromSelection",
        {1: (3, 2)},
        {1: (3, 1)},
        ids(1, 4),
        selected((3, 0), (3, 1), (3, 2)),
        Min_Number_of_Occupied_Time_Slots=3,
    ),
    **_one(
        "ActivitiesMaxSimultaneousInSelectedTimeSlots",
        {},
        {1: (3, 1)},
        ids(1, 4),
        selected(*EVERY_SLOT),
        Max_Number_of_Simultaneous_Activities=1,
    ),
    **_all_forms("MaxGapsPerDay", {2: (0, 2)}, {2: (0, 3)}, Max_Gaps=1),
    **_all_forms("MaxGapsPerWeek", _NO_GAPS | {2: (0, 2)}, _NO_GAPS | {2: (0, 2), 3: (0, 4)}, Max_Gaps=1),
    "a break is no gap": Case((_NO_GAPS_FOR_ASH, pause((0, 1))), {2: (0, 2)}, {2: (0, 3)}),
    "an unavailable period is no gap": Case(
        (_NO_GAPS_FOR_ASH, constraint("TeacherNotAvailableTimes", tag("Teacher", "Ash"), away((0, 1)))),
        {2: (0, 2)},
        {2: (0, 3)},
    ),
    **_all_forms("MaxHoursDaily", {2: (0, 1), 4: (1, 0)}, {2: (0, 1), 3: (0, 3), 4: (1, 0)}, Maximum_Hours_Daily=2),
    **_all_forms(
        "MinHoursDaily",
        {2: (0, 1), 3: (0, 2), 4: (0, 0), 5: (0, 3)},
        {2: (0, 1), 4: (0, 0), 5: (0, 3)},
        Minimum_Hours_Daily=2,
        Allow_Empty_Days="true",
    ),
    "no empty days": Case(
        (constraint("StudentsSetMinHoursDaily", Minimum_Hours_Daily=1, Students="S1", Allow_Empty_Days="false"),),
        {},
        {5: (0, 3)},
    ),
    **_all_forms("MaxDaysPerWeek", {2: (0, 1), 5: (0, 3)}, {5: (0, 3)}, Max_Days_Per_Week=2),
    **_all_forms(
        "MinDaysPerWeek",
        {5: (0, 3)},
        {2: (0, 1), 3: (0, 2), 5: (0, 3)},
        ("Teacher", "Teachers"),
        Minimum_Days_Per_Week=2,
    ),
    **_all_forms("MaxHoursContinuously", {2: (0, 1), 3: (0, 3)}, {2: (0, 1), 3: (0, 2)}, Maximum_Hours_Continuously=2),
    **_all_forms(
        "EarlyMaxBeginningsAtSecondHour",
        _EARLY | {1: (0, 1)},
        _EARLY | {1: (0, 1), 2: (1, 1)},
        ("StudentsSet", "Students"),
        Max_Beginnings_At_Second_Hour=1,
    ),
    **_all_forms(
        "IntervalMaxDaysPerWeek",
        {},
        {1: (0, 4)},
        Interval_Start_Hour="13:00",
        Interval_End_Hour="",
        Max_Days_Per_Week=0,
    ),
    **_one("ActivityPreferredRoom", {1: (0, 0, "Lab")}, {1: (0, 0, "Hall")}, Activity_Id=1, Room="Lab"),
    **_one("ActivityPreferredRooms", {1: (0, 0, "Lab")}, {}, tag("Activity_Id", 1), room_list("Hall", "Lab")),
    "capacity": Case(
        (constraint("ActivityPreferredRooms", tag("Activity_Id", 1), room_list("Den", "Lab")),),
        {1: (0, 0, "Lab")},
        {1: (0, 0, "Den")},
    ),
    **_one("SubjectPreferredRoom", _ART_IN_DEN, {4: (3, 0, "Den")}, Subject="Art", Room="Den"),
    **_one(
        "SubjectPreferredRooms",
        _ART_IN_DEN | {5: (3, 3, "Lab")},
        _ART_IN_DEN | {5: (3, 3, "Hall")},
        tag("Subject", "Art"),
        room_list("Den", "Lab"),
    ),
    **_one("ActivityTagPreferredRoom", {4: (3, 0, "Den")}, {}, Activity_Tag="Wet", Room="Den"),
    **_one("ActivityTagPreferredRooms", {4: (3, 0, "Den")}, {}, tag("Activity_Tag", "Wet"), room_list("Den", "Lab")),
    **_one("SubjectActivityTagPreferredRoom", {5: (3, 3, "Den")}, {}, Subject="Art", Activity_Tag="Dry", Room="Den"),
    **_one(
        "SubjectActivityTagPreferredRooms",
        {5: (3, 3, "Lab")},
        {5: (3, 3, "Hall")},
        tag("Subject", "Art"),
        tag("Activity_Tag", "Dry"),
        room_list("Den", "Lab"),
    ),
    "preferred rooms intersect": Case(
        (
            constraint("ActivityTagPreferredRooms", tag("Activity_Tag", "Wet"), room_list("Den", "Lab")),
            constraint("ActivityPreferredRooms", tag("Activity_Id", 4), room_list("Hall", "Lab")),
        ),
        {4: (3, 0, "Lab")},
        {4: (3, 0, "Den")},
    ),
    "TeacherHomeRoom": Case((_ASH_AT_HOME,), _MATHS_IN_HALL, _MATHS_IN_HALL | {1: (0, 0, "Lab")}),
    **_one(
        "TeacherHomeRooms",
        _ART_IN_DEN,
        _ART_IN_DEN | {5: (3, 3, "Hall")},
        tag("Teacher", "Box"),
        room_list("Den", "Lab"),
    ),
    **_one("StudentsSetHomeRoom", _MATHS_IN_HALL, {}, Students="G1", Room="Hall"),
    **_one("StudentsSetHomeRooms", {5: (3, 3, "Lab")}, {}, tag("Students", "S1"), room_list("Den", "Lab")),
    "a preferred room wins over the home room": Case(
        (_ASH_AT_HOME, constraint("ActivityPreferredRoom", Activity_Id=1, Room="Lab")),
        _MATHS_IN_HALL | {1: (0, 0, "Lab")},
        _MATHS_IN_HALL,
    ),
    "the home room is the fallback of a wish": Case(
        (
            constraint("StudentsSetHomeRoom", Students="S1", Room="Hall"),
            constraint("ActivityPreferredRoom", Activity_Id=5, Room="Lab", weight=90),
        ),
        {5: (3, 3, "Lab")},
        {5: (3, 3, "Den")},
    ),
    "ActivitiesOccupyMaxDifferentRooms": Case(
        (
            constraint("SubjectPreferredRooms", tag("Subject", "Art"), room_list("Den", "Lab")),
            constraint("ActivitiesOccupyMaxDifferentRooms", ids(4, 5), Max_Number_of_Different_Rooms=1),
        ),
        _ART_IN_DEN,
        _ART_IN_DEN | {5: (3, 3, "Lab")},
    ),
}


def _with_rooms(cases):
    """Maths may be in either building."""
    either = constraint("SubjectPreferredRooms", tag("Subject", "Maths"), room_list("Hall", "Lab"))
    return {name: case._replace(constraints=(*case.constraints, either)) for name, case in cases.items()}


def _maths(*places):
    return dict(enumerate(places, 1))


_HALL_LAB_HALL = _maths((0, 0, "Hall"), (0, 2, "Lab"), (0, 4, "Hall"))
_HALL_LAB_LAB = _maths((0, 0, "Hall"), (0, 2, "Lab"), (0, 3, "Lab"))
_AFTERNOON = {"Interval_Start_Hour": "13:00", "Interval_End_Hour": ""}
_SHORT = _NO_GAPS | {4: (2, 0)}

CASES |= _with_rooms(
    {
        **_all_forms("MaxBuildingChangesPerDay", _HALL_LAB_LAB, _HALL_LAB_HALL, Max_Building_Changes_Per_Day=1),
        **_all_forms("MaxBuildingChangesPerWeek", _HALL_LAB_LAB, _HALL_LAB_HALL, Max_Building_Changes_Per_Week=1),
        **_all_forms(
            "MinGapsBetweenBuildingChanges",
            _HALL_LAB_LAB,
            _HALL_LAB_LAB | {2: (0, 1, "Lab")},
            Min_Gaps_Between_Building_Changes=1,
        ),
        **_one("ActivitiesSameRoomIfConsecutive", _HALL_LAB_LAB, _HALL_LAB_HALL | {2: (0, 1, "Lab")}, ids(1, 2, 3)),
    }
)
CASES |= {
    **{
        f"{name} of 1": case
        for name, case in _all_forms(
            "IntervalMaxDaysPerWeek", {1: (0, 4)}, {1: (0, 4), 2: (1, 4)}, **_AFTERNOON, Max_Days_Per_Week=1
        ).items()
    },
    **_all_forms(
        "ActivityTagMaxHoursDaily",
        {2: (0, 1)},
        {3: (1, 3)},
        Activity_Tag="Hard",
        Activity_Tag_Name="Hard",
        Maximum_Hours_Daily=1,
    ),
    **_all_forms(
        "ActivityTagMaxHoursContinuously",
        {2: (0, 1), 3: (0, 3)},
        {3: (1, 1)},
        Activity_Tag="Hard",
        Activity_Tag_Name="Hard",
        Maximum_Hours_Continuously=1,
    ),
    **_all_forms("MaxSpanPerDay", _SHORT | {2: (0, 2)}, _SHORT | {2: (0, 3)}, Max_Span=3),
    "a span with one exception": Case(
        (
            constraint(
                "TeacherMaxSpanPerDay", Teacher_Name="Ash", Max_Span=3, Allow_One_Day_Exception_of_Plus_One="true"
            ),
        ),
        {2: (0, 3)},
        {2: (0, 4)},
    ),
    **_all_forms("MinRestingHours", {1: (0, 2)}, {1: (0, 3)}, Minimum_Resting_Hours=2, Circular="false"),
    "circular rest": Case(
        (constraint("TeacherMinRestingHours", Teacher_Name="Ash", Minimum_Resting_Hours=2, Circular="true"),),
        {3: (3, 2)},
        {3: (3, 4)},
    ),
    **_all_forms(
        "MinGapsBetweenOrderedPairOfActivityTags",
        {1: (1, 1)},
        {2: (0, 1)},
        First_Activity_Tag="Long",
        Second_Activity_Tag="Hard",
        MinGaps=1,
    ),
    **_one("ActivityEndsStudentsDay", {1: (1, 2), 4: (1, 3)}, {2: (0, 4)}, Activity_Id=1),
    **_one("ActivitiesEndStudentsDay", {1: (1, 2)}, {2: (0, 4)}, Activity_Tag_Name="Long"),
    **_one("ActivityEndsTeachersDay", {1: (3, 2), 4: (2, 0)}, {2: (0, 4)}, Activity_Id=1),
    **_one("ActivitiesEndTeachersDay", {1: (3, 2), 4: (2, 0)}, {2: (0, 4)}, Activity_Tag_Name="Long"),
    **_one("ActivityBeginsStudentsDay", {2: (0, 4)}, {1: (1, 2)}, Activity_Id=1),
    **_one("ActivitiesBeginStudentsDay", {2: (0, 4)}, {1: (1, 2)}, Activity_Tag_Name="Long"),
    **_one("ActivityBeginsTeachersDay", {1: (3, 4)}, {1: (1, 2)}, Activity_Id=1),
    **_one("ActivitiesBeginTeachersDay", {1: (3, 4)}, {1: (1, 2)}, Activity_Tag_Name="Long"),
    **_one("TwoActivitiesOrderedIfSameDay", {1: (2, 2)}, {1: (1, 2)}, **_PAIR),
    "ThreeActivitiesGrouped": Case(
        (constraint("ThreeActivitiesGrouped", **_PAIR, Third_Activity_Id=3), pause((0, 2))),
        _maths((0, 3), (0, 0), (0, 1)),
        _maths((0, 4), (0, 0), (0, 1)),
    ),
    "max days of 1": Case((constraint("MaxDaysBetweenActivities", ids(1, 2), MaxDays=1),), {}, {2: (2, 1)}),
    "at most one slot of some": Case(
        (
            constraint(
                "ActivitiesOccupyMaxTimeSlotsFromSelection",
                ids(1, 2, 5),
                selected((0, 0), (1, 0)),
                Max_Number_of_Occupied_Time_Slots=1,
            ),
        ),
        {2: (1, 1)},
        {},
    ),
    "one at once in some slots": Case(
        (
            constraint(
                "ActivitiesMaxSimultaneousInSelectedTimeSlots",
                ids(1, 4),
                selected((3, 1)),
                Max_Number_of_Simultaneous_Activities=1,
            ),
        ),
        {1: (3, 0)},
        {1: (3, 1)},
    ),
    "two rooms at most": Case(
        (
            constraint("SubjectPreferredRooms", tag("Subject", "Maths"), room_list("Hall", "Lab")),
            constraint("ActivityPreferredRoom", Activity_Id=5, Room="Den"),
            constraint("ActivitiesOccupyMaxDifferentRooms", ids(1, 2, 3, 5), Max_Number_of_Different_Rooms=2),
        ),
        _MATHS_IN_HALL | {5: (3, 3, "Den")},
        _HALL_LAB_LAB | {5: (3, 3, "Den")},
    ),
}
