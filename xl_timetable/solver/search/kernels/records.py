"""What both searches' boards are made of.

A board is one flat record of integers and tables, which inherits a part for each concern. A kernel's signature names
the least part that it needs, and so shows what it may touch. A table named `x_from` has an entry for each owner and
one more: owner i has the entries x_from[i] to x_from[i + 1].
"""

from __future__ import annotations

from array import array
from functools import cache
from typing import TYPE_CHECKING

from xl_timetable.solver.search.kernels.primitives import next_random

if TYPE_CHECKING:
    Table = array[int]

NONE = -1
BARRED = 1 << 48  # The cost of breaking a must.
# `temperature`, and `luck`, which holds -log(u) at LUCK_STEPS evenly spaced u, are in units of 1 / SCALE.
SCALE_BITS = 10
SCALE = 1 << SCALE_BITS
LUCK_STEPS = 4096


class Run:
    """A kernel returns once `work`, a count of its inner steps, reaches `work_limit`."""

    random: int
    work: int
    work_limit: int
    step: int
    stamp: int  # A fresh value for a table of marks, so that it needs no clearing.
    temperature: int
    luck: Table
    cost: int
    best_cost: int


class Days:
    """The week. A *slot* is day * per_day + period, and a person's day is a word with a bit for each period."""

    days: int
    per_day: int
    next_open: Table  # The first slot from this one on that is not closed.
    open: Table  # For each person and day, the periods in which they could be busy.
    open_before: Table  # How many slots before this one are not closed.
    windows: Table  # For some sets of times, the periods of each day. The first is the whole week.
    # The distinct rules on a person's days.
    day_kind: Table
    day_limit: Table
    day_window: Table
    day_leeway: Table
    # One person's week in buildings, in order. See `visit_of`.
    visits: int
    visit: Table
    building: Table  # By room, and NONE for one that has none. They are numbered in the order of their names.


def fields_of(board: type[Run]) -> dict[str, bool]:
    """Every field in order, and whether it is a table."""
    return _fields_in(board.__mro__)


@cache
def _fields_in(parts: tuple[type, ...]) -> dict[str, bool]:
    declared = (vars(part).get("__annotations__", {}) for part in reversed(parts))
    return {name: kind == "Table" for fields in declared for name, kind in fields.items()}


def below(run: Run, bound: int) -> int:
    """A random number from 0 to bound - 1."""
    run.random = next_random(run.random)
    return ((run.random >> 32) * bound) >> 31


def fresh_stamp(run: Run) -> int:
    run.stamp += 1
    return run.stamp


def allowance(run: Run) -> int:
    """How much the next move may cost, at the present temperature."""
    return run.temperature * run.luck[below(run, LUCK_STEPS)] >> 2 * SCALE_BITS
