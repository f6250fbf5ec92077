"""Something to tell the user, and the cells that it is about."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

_BARE_SHEET_NAME = re.compile(r"[A-Za-z_]{2,}")


@cache
def column_letters(column: int) -> str:
    """A for 1, and AA for 27."""
    before, last = divmod(column - 1, 26)
    return column_letters(before) + chr(ord("A") + last) if column > 0 else ""


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


class Cell(NamedTuple):
    """A cell of the user's workbook. Rows and columns count from 1."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return address(self.row, self.column)

    def __str__(self) -> str:
        if _BARE_SHEET_NAME.fullmatch(self.sheet):
            return f"{self.sheet}!{self.address}"
        quoted = self.sheet.replace("'", "''")
        return f"'{quoted}'!{self.address}"


@dataclass(frozen=True)
class Finding:
    """A mistake in the input, a broken rule or an unmet wish.

    `message` stands alone, in the user's words. The other fields let a program select the cells, or group findings
    by person: `lectures` and `rule` index the problem's lectures and rules, and `cost` is what an unmet wish weighs.
    """

    message: str
    cells: tuple[Cell, ...] = ()
    who: tuple[str, ...] = ()
    lectures: tuple[int, ...] = ()
    rule: int | None = None
    cost: int = 0

    def __str__(self) -> str:
        return self.message
