"""Ways to build the board's tables."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from types import ModuleType
from typing import TYPE_CHECKING, TypeVar

from xl_timetable.model import Rule
from xl_timetable.solver.search.kernels.records import BARRED, Run, fields_of

if TYPE_CHECKING:
    from xl_timetable.solver.search.kernels.records import Table

_Board = TypeVar("_Board", bound=Run)


def table(values: Iterable[int] = ()) -> Table:
    return array("q", values)


def filled(size: int, value: int = 0) -> Table:
    return array("q", [value]) * size


def offsets(lists: Iterable[Sequence[object]]) -> Table:
    """The `x_from` table of some lists."""
    return table(accumulate(map(len, lists), initial=0))


def flat(lists: Iterable[Iterable[int]]) -> Table:
    return table(chain.from_iterable(lists))


def columns(lists: Iterable[Iterable[Sequence[int]]], width: int) -> list[Table]:
    """One table for each field of some lists of records."""
    records = list(chain.from_iterable(lists))
    return [table([record[field] for record in records]) for field in range(width)]


def memberships(sets: Sequence[Sequence[int]], members: int) -> tuple[Table, Table]:
    """For each member, the sets that hold it: an `x_from` table and its entries."""
    found: list[list[int]] = [[] for _ in range(members)]
    for number, held in enumerate(sets):
        for member in held:
            found[member].append(number)
    return offsets(found), flat(found)


def weight_of(rule: Rule) -> int:
    return BARRED if rule.weight is None else rule.weight


def code_of(rule: Rule, kernel: ModuleType) -> int:
    """A kernel has a code for each kind of rule that it knows, named after it."""
    return int(getattr(kernel, rule.name.upper()))


def blank(kind: type[_Board]) -> _Board:
    board = kind()
    vars(board).update({name: table() if is_table else 0 for name, is_table in fields_of(kind).items()})
    return board
