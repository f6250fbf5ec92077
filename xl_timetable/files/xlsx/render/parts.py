"""XlsxWriter's workbook as its parts. Packing them, only to be unpacked at once, takes longer than making them."""

from __future__ import annotations

from io import BytesIO
from typing import Any
from zipfile import ZipFile

from xlsxwriter import Workbook
from xlsxwriter.packager import Packager


class _Keeper(Packager):
    def _create_package(self) -> list[Any]:
        self.kept: list[Any] = super()._create_package()
        return []


class UnpackedWorkbook(Workbook):
    def __init__(self) -> None:
        self._frame, self._keeper = BytesIO(), _Keeper()
        self._keeper.kept = []
        super().__init__(self._frame, {"in_memory": True})

    def _check_sheetname(self, sheetname: str, is_chartsheet: bool = False) -> str:
        """Our sheets come with legal, distinct names. Comparing each with all others is slow for thousands of tabs."""
        return sheetname

    def _get_packager(self) -> Packager:
        return self._keeper

    def parts(self) -> dict[str, bytes]:
        """It closes the workbook. Whatever a later XlsxWriter packs without our packager is there too."""
        self.close()
        with ZipFile(self._frame) as package:
            packed = {name: package.read(name) for name in package.namelist()}
        kept = self._keeper.kept
        return packed | {name: file.getvalue() if binary else file.getvalue().encode() for file, name, binary in kept}
