import math
import random

import pytest

from tests.random_whole_terms import TERM_KINDS, least_cost, random_term
from xl_timetable.model import Status
from xl_timetable.model.checker import check
from xl_timetable.model.openings import Openings
from xl_timetable.solver import solve
from xl_timetable.solver.clock import Clock
from xl_timetable.solver.counting import count_shortfalls
from xl_timetable.solver.exact import decide
from xl_timetable.solver.search import team
from xl_timetable.solver.search.cooling import luck_table
from xl_timetable.solver.search.kernels.term.walking import walk
from xl_timetable.solver.search.term.layout import TermLayout


@pytest.mark.parametrize("kind", TERM_KINDS, ids=lambda kind: kind.name)
def test_both_engines_agree_with_brute_force(kind):
    rng = random.Random(kind.name)
    for _ in range(2):
        problem = random_term(rng, [kind])
        least = least_cost(problem)
        if not count_shortfalls(problem):
            answer = decide(problem, time_limit=30)
            assert (answer.impossible, answer.timetable is None) == (least == math.inf,) * 2
        result = solve(problem, time_limit=30)
        if least == math.inf:
            assert result.status is Status.IMPOSSIBLE and result.problems
        else:
            assert result.valid and result.cost == least


@pytest.mark.parametrize("seed", range(8))
def test_the_search_keeps_the_checkers_cost(seed):
    rng, compared = random.Random(seed), 0
    while compared < 5:
        problem = random_term(rng, size=5)
        if count_shortfalls(problem) or (layout := TermLayout(problem)).hopeless:
            continue
        (board,) = layout.boards([seed], None)
        board.heeds_wishes, board.least_pressure, board.press, board.relief_work = 1, 8, 4, 5000
        board.chain_share = board.student_share = board.mending_share = board.depth_share = 25
        board.luck = luck_table()
        team.advance(team.load(walk, Clock(60)), [board], 50_000)
        verdict = check(layout.timetable(board))
        assert verdict.valid == (board.best_broken == 0)
        if verdict.valid:
            assert verdict.cost == board.best_cost
            compared += 1


@pytest.mark.parametrize("seed", range(10))
def test_a_free_place_in_a_term_passes_the_checker(seed):
    rng = random.Random(seed)
    while not (result := solve(random_term(rng), time_limit=30, first=True)).valid:
        pass
    timetable = result.timetable
    for index, at in enumerate(timetable.placements):
        places = Openings(timetable).free_places(index)
        assert (at.start, at.time) in [(place.start, place.time) for place in places]
        for place in places:
            moved = (*timetable.placements[:index], place, *timetable.placements[index + 1 :])
            assert check(type(timetable)(timetable.problem, moved, timetable.sections)).valid
