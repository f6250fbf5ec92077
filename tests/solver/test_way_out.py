"""The least that must give, against brute force, and as the user meets it."""

import random
from dataclasses import replace

import openpyxl
import pytest

from tests.random_problems import brute_force, random_problem, week_of
from tests.rule_cases import IMPOSSIBLE, ada, problem_of, rule_on_all, slots
from xl_timetable import build, check
from xl_timetable.desktop import tasks
from xl_timetable.files.xlsx.inputs.workbook import write_inputs
from xl_timetable.importers.imported import rule_row, table, week_table
from xl_timetable.model import Earlier, Placement, Status, Timetable
from xl_timetable.model.checker import check as checked
from xl_timetable.model.rules.people import MostDays, MostGapsADay, Unavailable
from xl_timetable.solver import solve


def all_bent(problem):
    rules = (replace(rule, weight=1, is_bent=True) for rule in problem.rules if rule.must)
    return replace(problem, rules=tuple(rules))


@pytest.mark.parametrize("case", IMPOSSIBLE[::4], ids=str)
def test_each_kind_of_must_can_give_way(case):
    found = solve(case.problem, way_out=True).way_out
    assert found.is_least
    assert found.broken == checked(found.timetable).broken
    assert all(finding.rule is not None for finding in found.broken)


def test_what_is_called_least_is_least():
    rng, seen = random.Random(5), 0
    for _ in range(120):
        problem = random_problem(rng, size=3, preferences=False)
        problem = replace(problem, rooms=tuple(replace(room, seats=None) for room in problem.rooms))
        if brute_force(problem) is None and (best := brute_force(all_bent(problem))):
            found = solve(problem, way_out=True).way_out
            verdict = checked(replace(found.timetable, problem=best.problem))
            assert (verdict.valid, verdict.cost, found.is_least) == (True, checked(best).cost, True)
            seen += 1
    assert seen > 15


def test_time_off_that_gives_way_still_makes_no_gaps():
    rules = rule_on_all(Unavailable, 0, slots=slots((0, 1), (0, 2))), rule_on_all(MostGapsADay, 0)
    found = solve(problem_of(week_of(1, 4), ada(), ada(), ada(), rules=rules), way_out=True).way_out
    assert ([finding.rule for finding in found.broken], found.is_least) == ([0], True)


def test_seats_can_give_way():
    found = solve(problem_of(week_of(1, 1), ada(rooms=("Attic",), students=13)), way_out=True).way_out
    assert "3 seats short" in found.broken[0].message


def test_a_clash_never_gives_way():
    result = solve(problem_of(week_of(1, 1), ada((0, 0)), ada()), way_out=True)
    assert (result.status, result.way_out) == (Status.IMPOSSIBLE, None)


def test_a_lock_never_gives_way():
    problem = problem_of(week_of(2, 2), ada(), ada(), rules=[rule_on_all(MostDays, 0, limit=1)])
    places = Placement(0, 0), Placement(1, 1)
    earlier = Earlier(Timetable(problem, places), (None, None), frozenset({0, 1}))
    assert solve(problem, earlier=earlier, anyway=True).way_out.timetable.placements == places


def workbook(folder, weight=None):
    tables = [
        week_table(["Mon", "Tue", "Wed"], ["9:00", "10:00"]),
        table("Courses", [["Optics", "Dr Ames", "Physics 1", 3], ["Logic", "Dr Brill", "Physics 1", 2]]),
        table("Rules", [rule_row(MostDays, "Dr Ames", 1, weight=weight)]),
    ]
    (path := folder / "load.xlsx").write_bytes(write_inputs(tables))
    return path


def texts(path, sheet):
    return " ".join(str(cell) for row in openpyxl.load_workbook(path)[sheet].values for cell in row if cell)


def test_a_failed_build_offers_the_way_out(tmp_path):
    report = build(workbook(tmp_path))
    lead, breach = report.way_out
    assert report.status == "impossible"
    assert "Nothing less would do" in lead
    assert "Build anyway" in lead
    assert "Dr Ames comes in on 1 day more than the limit of 1 day (see Rules!A2)" in breach
    assert breach in texts(report.output, "Summary")
    assert "Schedule" not in openpyxl.load_workbook(report.output).sheetnames


def test_built_anyway_it_is_marked_and_a_weight_keeps_it(tmp_path):
    report = build(workbook(tmp_path), anyway=True)
    assert not report.valid
    for sheet in ("Timetable", "Summary", "Dr Ames"):
        assert "Built anyway: this timetable breaks 1 must." in texts(report.output, sheet)
    assert len(check(report.output).problems) == 1
    book = openpyxl.load_workbook(report.output)
    book["Rules"]["F2"] = 5
    book.save(report.output)
    again = build(report.output)
    assert again.valid
    assert texts(again.output, "Schedule") == texts(report.output, "Schedule")


def test_anyway_changes_nothing_where_the_musts_can_be_kept(tmp_path):
    report = build(workbook(tmp_path, weight=5), anyway=True, first=True)
    assert (report.valid, report.way_out) == (True, ())


def test_the_window_tells_the_way_out(tmp_path):
    assert any("Nothing less would do" in said for said in tasks.build([workbook(tmp_path)]).paragraphs)
