import pytest

from tests.importers.fet.cases import CASES, away, min_days, selected, starts
from tests.importers.fet.made_up import (
    ACTIVITIES,
    ROOMS,
    activity,
    constraint,
    fet_file,
    ids,
    problem_of,
    room_list,
    rows_of,
    tag,
    verdict,
    virtual_room,
)
from xl_timetable.importers.fet.activity_rules import TRANSLATORS
from xl_timetable.importers.fet.constraint import weight_of
from xl_timetable.importers.fet.room_rules import TYPES
from xl_timetable.model.rules.pairs import DaysApart, SameStart


def left_out(data):
    return [(what, must) for what, must, _ in rows_of(data, "NotCarried")]


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_the_constraint_alone_decides(case):
    data = fet_file(*case.constraints, mode=case.mode)
    assert verdict(data, case.keeps).valid
    assert not verdict(data, case.breaks).valid
    assert verdict(fet_file(), {number: place[:2] for number, place in case.breaks.items()}).valid


def test_every_translator_has_a_case():
    assert {*TRANSLATORS, *TYPES} <= set(CASES)


def test_weights_grow_with_fets_reluctance():
    assert [weight_of(percent) for percent in (1, 50, 90, 95, 99, 99.9, 100)] == [1, 3, 10, 13, 20, 30, None]


def test_a_weighted_constraint_is_a_preference_and_the_only_one():
    data = fet_file(min_days(1, 2, weight=95))
    found = verdict(data, {2: (0, 3)})
    assert (found.valid, found.cost) == (True, 13)
    assert [rule.kind for rule in problem_of(data).rules] == [DaysApart]


def test_a_weighted_room_may_be_gone_without():
    data = fet_file(constraint("StudentsSetHomeRoom", Students="S1", Room="Den", weight=90))
    assert (verdict(data, {}).valid, verdict(data, {}).cost) == (True, 10)
    assert verdict(data, {5: (3, 3, "Den")}).cost == 0


def test_a_home_room_serves_only_an_activity_that_is_its_owners_alone():
    activities = (activity(1), activity(2, teacher=["Ash", "Box"]), activity(3, teacher="Box", students="S1"))
    homes = (
        constraint("TeacherHomeRooms", tag("Teacher", "Ash"), room_list("Hall", "Lab")),
        constraint("StudentsSetHomeRooms", tag("Students", "G1"), room_list("Lab", "Den")),
    )
    lectures = problem_of(fet_file(*homes, activities=activities)).lectures
    assert [lecture.rooms for lecture in lectures] == [("Lab",), ("Lab", "Den"), ()]


def test_rooms_with_nothing_in_common_leave_no_room():
    data = fet_file(*(constraint("ActivityPreferredRoom", Activity_Id=1, Room=room) for room in ("Hall", "Lab")))
    assert not any(verdict(data, {1: (0, 0, *room)}).valid for room in (["Hall"], ["Lab"], []))


def test_no_allowed_time_leaves_no_time():
    assert not verdict(
        fet_file(constraint("ActivityPreferredStartingTimes", tag("Activity_Id", 1), starts())), {}
    ).valid


def test_what_we_cannot_say_is_listed_with_its_fields_and_the_musts_first():
    data = fet_file(
        constraint("SomethingMild", weight=80),
        constraint(
            "ActivitiesOccupyMinTimeSlotsFromSelection",
            ids(1, 2),
            selected((0, 0), (1, 0)),
            Min_Number_of_Occupied_Time_Slots=1,
        ),
        constraint("SomethingNew"),
    )
    assert left_out(data) == [
        ("Activities occupy min time slots from selection", "Yes"),
        ("Something new", "Yes"),
        ("Something mild (80%)", "No"),
    ]
    first = problem_of(data).omissions[0]
    assert first.must
    assert "Activity id: 1, 2; Selected time slot: Mon 9:00, Tue 9:00" in first.description


def test_what_is_switched_off_is_listed_and_binds_nothing():
    data = fet_file(
        constraint("ActivitiesSameStartingDay", ids(1, 2), Active="false"),
        constraint("ActivitiesSameStartingDay", ids(1, 3), weight=0),
        constraint("TwoActivitiesConsecutive", First_Activity_Id=1, Second_Activity_Id=6),
        activities=(*ACTIVITIES, activity(6, Active="false")),
    )
    problem = problem_of(data)
    assert (len(problem.lectures), problem.rules) == (5, ())
    assert left_out(data) == [
        ("Activities same starting day", "No"),
        ("Activities same starting day (0%)", "No"),
        ("Inactive activity", "No"),
    ]


def test_the_limit_of_two_a_day_is_listed_where_no_rule_says_it():
    data = fet_file(min_days(1, 2, 3, 5, weight=95))
    assert "never three on one day" in rows_of(data, "NotCarried")[0][2]
    assert verdict(data, {2: (0, 2)}).cost == 13


@pytest.mark.parametrize(
    "faulty",
    [
        constraint("TeacherNotAvailableTimes", tag("Teacher", "Nobody"), away((0, 0))),
        constraint("TeachersMaxGapsPerDay", Max_Gaps="few"),
        constraint("ActivityPreferredStartingTime", Activity_Id=1, Preferred_Day="Doomsday"),
        constraint("ActivityPreferredRoom", Activity_Id="one", Room="Hall"),
        constraint("SomethingNew", weight="nan"),
    ],
)
def test_a_constraint_that_cannot_be_read_is_listed_as_a_must(faulty):
    assert [must for _, must in left_out(fet_file(faulty))] == ["Yes"]


def test_days_that_are_halves_change_what_can_be_carried():
    daily = constraint("TeachersMaxHoursDaily", Maximum_Hours_Daily=3)
    new = fet_file(daily, min_days(1, 2), mode="Mornings_Afternoons", behaviour="Exclusive")
    assert left_out(new) == [("Min days between activities", "Yes"), ("Mornings and afternoons behaviour", "Yes")]
    assert left_out(fet_file(daily, version="5.27.3-algeria9", mode=None)) == [("Teachers max hours daily", "Yes")]
    assert left_out(fet_file(version="5.27.3-morocco8", mode=None)) == [("Mornings and afternoons behaviour", "Yes")]
    assert left_out(fet_file(daily, min_days(1, 2), version="5.42.2-mathmake", mode=None)) == []


def test_a_wish_with_a_hard_part_is_left_out_as_a_must():
    data = fet_file(min_days(1, 2, consecutive="true", weight=95), mode="Mornings_Afternoons")
    assert left_out(data) == [("Min days between activities (95%)", "Yes")]


def test_what_fet_keeps_outside_its_constraints_is_listed():
    assert left_out(fet_file(mode="Block_Planning")) == [("Block planning mode", "Yes")]


_VIRTUAL = (
    *ROOMS,
    virtual_room("Pair", ["Hall", "Lab"], ["Den"]),
    virtual_room("Trio", ["Den"], ["Hall", "Lab"], ["Hall", "Lab"]),
)


def in_rooms(*constraints):
    problem = problem_of(fet_file(*constraints, rooms=_VIRTUAL))
    together = [rule.lectures for rule in problem.rules if rule.kind is SameStart]
    return [(one.ref, one.lecturers, one.rooms) for one in problem.lectures[:2]], together, len(problem.omissions)


@pytest.mark.parametrize("rooms", [["Pair"], ["Trio", "Pair"]])
def test_a_virtual_room_is_a_lecture_in_each_real_one_and_not_in_the_home_room(rooms):
    home = constraint("TeacherHomeRoom", Teacher="Ash", Room="Hall")
    pair = constraint("ActivityPreferredRooms", tag("Activity_Id", 1), room_list(*rooms))
    assert in_rooms(home, pair) == ([("1", ("Ash",), ("Hall", "Lab")), ("1 room 2", (), ("Den",))], [(0, 1)], 0)


def test_the_real_rooms_of_a_virtual_one_may_be_given():
    pair = constraint("ActivityPreferredRoom", Activity_Id=1, Room="Pair", Real_Room=["Den", "Lab"])
    assert [rooms for *_, rooms in in_rooms(pair)[0]] == [("Lab",), ("Den",)]


def test_a_choice_between_a_virtual_room_and_a_real_one_is_listed():
    either = constraint("ActivityPreferredRooms", tag("Activity_Id", 1), room_list("Pair", "Hall"))
    assert left_out(fet_file(either, rooms=_VIRTUAL)) == [("Activity preferred rooms", "Yes")]


def test_a_field_that_a_later_fet_adds_is_not_passed_over():
    data = fet_file(constraint("TeachersMaxGapsPerDay", Max_Gaps=1, Except_On_Fridays="true", Unused="false"))
    assert (problem_of(data).rules, left_out(data)) == ((), [("Teachers max gaps per day", "Yes")])


def test_hours_a_day_within_an_interval():
    fields = {"Interval_Start_Hour": "12:00", "Interval_End_Hour": "", "Maximum_Hours_Daily": 1}
    data = fet_file(constraint("TeachersMaxHoursDailyInInterval", **fields), version="7.0.0")
    assert [verdict(data, {1: (0, hour), 2: (0, 4)}).valid for hour in (2, 3)] == [True, False]
