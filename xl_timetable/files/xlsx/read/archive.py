"""The zip package of a workbook: its parts and their relationships, or what the file is instead."""

from __future__ import annotations

import io
import zipfile
import zlib
from typing import NamedTuple
from urllib.parse import unquote

from xl_timetable import limits
from xl_timetable.files.safe_xml import Attributes, stream, too_large
from xl_timetable.files.xlsx.part_names import part_name, relationships_of, target_from
from xl_timetable.model.errors import FileError

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, NotImplementedError)


class Relationship(NamedTuple):
    """`kind` is the last word of the type, which the strict and the usual file format share."""

    kind: str
    part: str


class Archive:
    """Opens a zipped workbook within the limits, and says what to do with a zip file of another kind."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self._bytes_left = limits.MOST_XML_BYTES
        self._tags_left = limits.MOST_XML_TAGS
        if data.count(b"PK\x01\x02") > limits.MOST_PARTS:
            raise too_large(name, f"it has more than {limits.MOST_PARTS:,} parts")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS:
            raise self.damaged() from None
        self._parts = {part_name(info.filename).lower(): info for info in self._zip.infolist()}
        if sum(info.file_size for info in self._zip.infolist()) > limits.MOST_UNPACKED_BYTES:
            raise too_large(name, f"it unpacks to more than {limits.MOST_UNPACKED_BYTES // limits.MEGABYTE} MB")

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def main_part(self) -> str:
        """The workbook's own part, in XML or binary."""
        part = next((part for kind, part in self.relationships("").values() if kind == "officeDocument"), "")
        if part.startswith(("word/", "ppt/")):
            raise no_spreadsheet(self.name, "a Word document" if part.startswith("word/") else "a presentation")
        if "Index/Document.iwa" in self:
            raise FileError(f"{self.name} is from Numbers or Pages. In Numbers, choose File > Export To > Excel.")
        if not part:
            raise FileError(f"{self.name} is a zip file, not a workbook. Unpack it, and choose the files inside.")
        return part

    def workbook_part(self) -> str:
        if "content.xml" in self:
            raise _needs_a_copy(self.name, "an OpenDocument file (.ods)")
        if (part := self.main_part()).endswith(".bin"):
            raise _needs_a_copy(self.name, "a binary workbook (.xlsb)")
        return part

    def read(self, part: str) -> bytes:
        info = self._parts.get(part.lower()) or self._parts.get(unquote(part).lower())
        if info is None or info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.damaged()
        if info.flag_bits & 1:
            raise FileError(f"{self.name} is a zip file with a password. Unpack it, and choose the workbook inside.")
        self._bytes_left -= info.file_size
        if self._bytes_left < 0:
            raise too_large(self.name, f"its inputs unpack to more than {limits.MOST_XML_BYTES // limits.MEGABYTE} MB")
        try:
            with self._zip.open(info) as file:
                # With no size, zipfile unpacks all there is before it looks at the size that was declared.
                data = file.read(info.file_size)
        except _ZIP_ERRORS:
            raise self.damaged() from None
        self._tags_left -= data.count(b"<")
        if self._tags_left < 0:
            raise too_large(self.name, f"its inputs hold more than {limits.MOST_XML_TAGS:,} XML tags")
        return data

    def relationships(self, part: str) -> dict[str, Relationship]:
        """What a part points at, by id."""
        listing = relationships_of(part)
        found: dict[str, Relationship] = {}

        def start(tag: str, attributes: Attributes) -> None:
            if tag == "Relationship" and attributes.get("TargetMode") != "External":
                kind = attributes["Type"].rpartition("/")[2]
                found[attributes["Id"]] = Relationship(kind, target_from(part, attributes["Target"]))

        if listing.lower() in self._parts:
            stream(self.read(listing), self.name, start)
        return found

    def damaged(self) -> FileError:
        return damaged(self.name)


def damaged(name: str) -> FileError:
    return FileError(
        f"{name} is damaged or cut off. Copy or download it again; or open it in Excel, let Excel repair it, and save "
        "it as .xlsx."
    )


def no_spreadsheet(name: str, what: str = "") -> FileError:
    return FileError(
        f"{name} is {f'{what}, ' if what else ''}not a spreadsheet. xl-timetable opens .xlsx, .xlsm, .xls, .xlsb, .ods "
        "and CSV files, and the timetabling files that `xl-timetable import --help` lists. Choose one of those."
    )


def _needs_a_copy(name: str, what: str) -> FileError:
    return FileError(
        f"{name} is {what}, and this needs an .xlsx workbook. If it holds the teaching load or a timetable, build or "
        "import it first: that makes an .xlsx with a copy of its sheets. Then choose that one."
    )
