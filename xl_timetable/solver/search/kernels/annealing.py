"""Simulated annealing over valid timetables, to meet as many wishes as possible."""

from xl_timetable.solver.search.kernels.board import Board, remember
from xl_timetable.solver.search.kernels.costs import (
    commit,
    count_up,
    lectures_change,
    people_within,
    shift_people,
    shift_sets,
    unshift_people,
)
from xl_timetable.solver.search.kernels.moves import propose_chain, propose_kick
from xl_timetable.solver.search.kernels.records import BARRED, allowance


def anneal(board: Board) -> None:
    """Walk at the present temperature. The board must be complete."""
    count_up(board)
    kick_work = board.work + (board.work_limit - board.work) * board.kick_share // 100
    while board.work < board.work_limit and board.cost > 0:
        board.step += 1
        board.work += 4
        kicking = board.work < kick_work
        if propose_kick(board) if kicking else propose_chain(board):
            weigh(board, allowance(board))
    remember_if_cheapest(board)


def weigh(board: Board, allowed: int) -> None:
    """Make the proposed move if it costs no more than is allowed."""
    change = lectures_change(board) + shift_sets(board, 1)
    if change <= allowed + board.cost:
        change += shift_people(board)
        people = people_within(board, allowed - change)
        if people < BARRED:
            if change + people > 0:
                remember_if_cheapest(board)
            commit(board)
            board.cost += change + people
            return
        unshift_people(board)
    shift_sets(board, -1)


def remember_if_cheapest(board: Board) -> None:
    if board.cost < board.best_cost:
        board.best_cost = board.cost
        remember(board)
