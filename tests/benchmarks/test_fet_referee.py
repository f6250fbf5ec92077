"""FET itself confirms what the import tests assume, and judges timetables of real faculties."""

import pytest

from benchmarks.fet_editing import strip
from benchmarks.fet_examples import measure, totals
from benchmarks.fet_referee import Place, examples, objection, run_fet, timetable_of
from tests.importers.fet.cases import CASES, min_days
from tests.importers.fet.made_up import DAYS, HOURS, USUAL, constraint, fet_file, problem_of
from tests.programs import missing, program
from xl_timetable.model.checker import check


@pytest.fixture
def fet():
    program("fet-cl")


def places(moves):
    return {
        number: Place(DAYS[day], HOURS[hour], "".join(room)) for number, (day, hour, *room) in (USUAL | moves).items()
    }


def example(name):
    return next((path for path in examples() if path.stem == name), None) or missing("fet-data is not installed")


def test_stripping_leaves_the_carried_musts_and_nothing_else():
    data = fet_file(
        min_days(1, 2),
        min_days(2, 3, weight=90),
        min_days(1, 3, weight=90, consecutive="true"),
        constraint("SomethingNew"),
    )
    before, after = problem_of(data), problem_of(strip(data))
    musts = [(rule.kind, rule.lectures) for rule in before.rules if rule.must]
    assert [(rule.kind, rule.lectures) for rule in after.rules] == musts
    assert len(musts) == 2
    assert not any(omission.must for omission in after.omissions)


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_fet_accepts_what_keeps_the_constraint(fet, case):
    mode = "Block_Planning" if "PreferredDay" in case.constraints[0] or "MaxTotal" in case.constraints[0] else case.mode
    assert objection(fet_file(*case.constraints, mode=mode), places(case.keeps)) is None


@pytest.mark.parametrize("name", ["TeacherNotAvailableTimes", "TeacherHomeRoom", "ActivityPreferredRooms", "capacity"])
def test_fet_rejects_a_wrong_time_or_room(fet, name):
    assert objection(fet_file(*CASES[name].constraints), places(CASES[name].breaks), time_limit=2)


def test_fet_rejects_a_clash_and_a_missing_activity(fet):
    assert objection(fet_file(), places({2: USUAL[1]}), time_limit=2)
    assert "Activity 5" in objection(fet_file(), {number: at for number, at in places({}).items() if number != 5})


def test_our_checker_accepts_fets_own_timetable(fet):
    data = example("ET2012-2013-S1").read_bytes()
    assert check(timetable_of(data, run_fet(strip(data)).places)).valid


@pytest.mark.parametrize("name", ["ET2012-2013-S1", "input_Lectures_40"])
def test_a_real_faculty_is_built_and_fet_accepts_it(fet, name):
    line = measure(example(name), time_limit=60)
    assert totals([line])["solved"] == 1, line
    assert line["rejected"] is None
