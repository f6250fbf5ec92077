"""A delivery that leaves some generated sheets as they are, whatever their kind."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from xl_timetable.files.xlsx.delivery import Delivery
from xl_timetable.sheets.book import Book, Sheet
from xl_timetable.sheets.marks import Mark


@dataclass(frozen=True)
class PartialDelivery(Delivery):
    untouched: Collection[str] = ()

    def replaces(self, book: Book) -> list[Sheet]:
        return [sheet for sheet in super().replaces(book) if sheet.name not in self.untouched]

    def names(self, book: Book) -> dict[str, str]:
        staying = (sheet for name, sheet in book.sheets.items() if name in self.untouched)
        return super().names(book) | dict(Mark(one.kind, one.owner, one.name).pointer for one in staying if one.kind)
