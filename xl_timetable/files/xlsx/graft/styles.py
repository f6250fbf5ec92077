"""Add the rendered workbook's cell formats to the user's, leaving each of theirs at its number."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

from xl_timetable.files.xlsx.xml_part import XmlPart, local
from xl_timetable.model import FileError

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_REFERENCES = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}
_MOST_FORMATS = 65_490
_LAST_BUILT_IN = 163
_CELL_FORMAT = re.compile(rb'(" s=")(\d+)')
_COLUMN_FORMAT = re.compile(rb'(<col [^>]*? style=")(\d+)')
_CONDITIONAL_FORMAT = re.compile(rb'(<cfRule [^>]*?dxfId=")(\d+)')


class Renumbering(NamedTuple):
    """The new number of each of our cell formats, and of each of our conditional ones."""

    cells: Mapping[bytes, bytes]
    conditional: Mapping[bytes, bytes]


def merge_styles(theirs: XmlPart, ours: XmlPart) -> Renumbering:
    """What an earlier build added is found and used again."""
    numbers = {name: _merged(theirs, name, ours.children(name)) for name in _REFERENCES.values()}
    codes = {code.attrib["numFmtId"]: _number_format(theirs, code) for code in ours.children("numFmts")}
    if not theirs.children("cellStyleXfs"):
        _merged(theirs, "cellStyleXfs", ours.children("cellStyleXfs"))
    formats = ours.children("cellXfs")
    for cell_format in formats:
        for attribute, name in _REFERENCES.items():
            cell_format.set(attribute, str(numbers[name][int(cell_format.get(attribute, 0))]))
        if cell_format.get("numFmtId") in codes:
            cell_format.set("numFmtId", codes[cell_format.attrib["numFmtId"]])
    renumbered = _merged(theirs, "cellXfs", formats)
    if max(renumbered) >= _MOST_FORMATS:
        raise FileError(
            "The workbook has as many cell formats as Excel allows, so there is no room for the timetable's. "
            "Copy the input sheets into a new workbook, and build that."
        )
    conditional = _merged(theirs, "dxfs", wanted) if (wanted := ours.children("dxfs")) else []
    return Renumbering(
        *({b"%d" % old: b"%d" % new for old, new in enumerate(new)} for new in (renumbered, conditional))
    )


def restyled(sheet: bytes, numbers: Renumbering) -> bytes:
    """Of a sheet of ours, whose cells hold no bare quotation mark."""
    first, end = sheet.find(b"<sheetData"), sheet.rfind(b"</sheetData>")
    head, cells, tail = sheet[:first], sheet[first : max(first, end)], sheet[max(first, end) :]
    cells = _renumbered(cells, _CELL_FORMAT, numbers.cells)
    return (
        _renumbered(head, _COLUMN_FORMAT, numbers.cells)
        + cells
        + _renumbered(tail, _CONDITIONAL_FORMAT, numbers.conditional)
    )


def _renumbered(xml: bytes, pattern: re.Pattern[bytes], new: Mapping[bytes, bytes]) -> bytes:
    pieces = pattern.split(xml)
    pieces[2::3] = map(new.__getitem__, pieces[2::3])
    return b"".join(pieces)


def _number_format(theirs: XmlPart, ours: Element) -> str:
    section, code = theirs.section("numFmts", _ORDER), ours.attrib["formatCode"]
    known = {one.get("formatCode"): one.get("numFmtId", "0") for one in section}
    if code not in known:
        used = [int(one.get("numFmtId", 0)) for one in theirs.root.iter() if local(one.tag) == "numFmt"]
        known[code] = str(max(_LAST_BUILT_IN, *used, 0) + 1)
        section.append(theirs.new("numFmt", numFmtId=known[code], formatCode=code))
        section.set("count", str(len(section)))
    return known[code]


def _merged(theirs: XmlPart, name: str, wanted: list[Element]) -> list[int]:
    section = theirs.section(name, _ORDER)
    known = {_identity(element): number for number, element in reversed(list(enumerate(section)))}
    numbers = []
    for element in wanted:
        numbers.append(known.setdefault(_identity(element), len(section)))
        if numbers[-1] == len(section):
            section.append(theirs.adopt(element))
    section.set("count", str(len(section)))
    return numbers


def _identity(element: Element) -> Hashable:
    return local(element.tag), frozenset(element.attrib.items()), frozenset(map(_identity, element))
