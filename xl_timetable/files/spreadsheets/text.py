"""A file of text, by what it turns out to hold: a web page, a spreadsheet in XML, or rows with a separator."""

from __future__ import annotations

import re
from html import unescape

from xl_timetable import limits
from xl_timetable.files.safe_xml import too_large
from xl_timetable.files.spreadsheets.delimited import read_delimited
from xl_timetable.files.spreadsheets.encodings import Decoded, decoded
from xl_timetable.files.spreadsheets.ods import read_ods
from xl_timetable.files.spreadsheets.sheet_names import stem_of
from xl_timetable.files.spreadsheets.spreadsheet import Filler, Spreadsheet
from xl_timetable.files.spreadsheets.web_archive import is_web_archive, pages_of, sheet_titles
from xl_timetable.files.spreadsheets.web_page import fill_from_page
from xl_timetable.files.spreadsheets.xml_2003 import read_xml_2003
from xl_timetable.files.xlsx.read.archive import no_spreadsheet
from xl_timetable.model.errors import FileError

_START = 5_000
_DECLARED = re.compile(rb"""<(?:\?xml|meta)[^<>]*?(?:encoding|charset)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_XML_DECLARATION = re.compile(r"\s*+(?:<\?xml\s[^>]*+>)?")
_ROOT = re.compile(r"<(?![!?])(?:[\w.-]+:)?([\w.-]+)")
_HTML = re.compile("html|head|body|meta|title|style|script|link|table|div|span|font|center|form|img|h[1-6r]|br?|p")
_OTHER_TEXTS = {
    "a PDF document": r"%PDF-",
    "a Word document": r"\{\\rtf",
    "a JSON file": r'(\[\s*)*\{\s*"[^"]*"\s*:|\[\s*\[',
    "a calendar": "BEGIN:VCALENDAR",
}


def read_text(data: bytes, name: str, encoding: str | None) -> Spreadsheet:
    if data.startswith(b"%PDF-"):
        raise no_spreadsheet(name, "a PDF document")
    if len(data) > limits.MOST_TEXT_BYTES:
        raise too_large(name, f"it is no workbook, and has more than {limits.MOST_TEXT_BYTES // limits.MEGABYTE} MB")
    if is_web_archive(data):
        return _read_pages([_decoded(page, name, encoding) for page in pages_of(data)], name)
    whole = _decoded(data, name, encoding)
    start = whole.text[:_START].lstrip()
    root = found[1] if start.startswith("<") and (found := _ROOT.search(start)) else ""
    if _HTML.fullmatch(root.lower()) or (start.lower().startswith(("<!doctype html", "<!--")) and not root):
        return _read_pages([whole], name)
    if root == "Workbook" and "urn:schemas-microsoft-com:office:spreadsheet" in start:
        book = read_xml_2003(_as_utf8(whole.text), name)
    elif root == "document" and "opendocument.spreadsheet" in start:
        book = read_ods(_as_utf8(whole.text), name)
    elif start.startswith(("<?xml", "<!")) or (root and whole.text[-_START:].rstrip().endswith(">")):
        raise no_spreadsheet(name, "an XML file of another kind")
    elif other := next((what for what, pattern in _OTHER_TEXTS.items() if re.match(pattern, start)), None):
        raise no_spreadsheet(name, other)
    else:
        book = read_delimited(whole.text, name)
    book.guesses, book.doubtful = whole.guesses, whole.doubtful
    return book


def _decoded(data: bytes, name: str, encoding: str | None) -> Decoded:
    declared = _DECLARED.search(data[:_START])
    if text := decoded(data, encoding, declared[1].decode() if declared else ""):
        return text
    raise no_spreadsheet(name)


def _as_utf8(text: str) -> bytes:
    """Expat knows few encodings, and refuses the blank lines that exports put first."""
    return _XML_DECLARATION.sub("", text, count=1).encode()


def _read_pages(pages: list[Decoded], name: str) -> Spreadsheet:
    filler = Filler(name, "html")
    titles = iter(sheet_titles(pages[0].text) if pages else [])
    has_table = False
    for page in pages:
        if "<frameset" not in page.text:
            sheet = filler.add_sheet(unescape(next(titles, "")) or stem_of(name))
            has_table |= fill_from_page(filler, sheet, page.text)
            if page.guesses and not filler.book.doubtful:
                filler.book.guesses, filler.book.doubtful = page.guesses, page.doubtful
    if has_table:
        return filler.book
    if pages and "<frameset" in pages[0].text and sheet_titles(pages[0].text):
        raise FileError(
            f"{name} is a web page whose sheets are kept in a folder beside it. Choose sheet001.htm and the like in "
            "that folder, or the workbook that the page was made from."
        )
    raise no_spreadsheet(name, "a web page with no table")
