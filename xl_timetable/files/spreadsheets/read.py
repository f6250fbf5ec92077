"""Any spreadsheet as a Book. The format is told by the content, because exports often bear the wrong suffix."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterable

from xl_timetable import limits
from xl_timetable.files.safe_xml import too_large
from xl_timetable.files.spreadsheets.compound import SIGNATURE, CompoundFile
from xl_timetable.files.spreadsheets.encodings import decoded
from xl_timetable.files.spreadsheets.joining import check_size
from xl_timetable.files.spreadsheets.ods import read_ods
from xl_timetable.files.spreadsheets.spreadsheet import Spreadsheet, identify_ours
from xl_timetable.files.spreadsheets.text import read_text
from xl_timetable.files.spreadsheets.xls import read_xls
from xl_timetable.files.spreadsheets.xlsb import read_xlsb
from xl_timetable.files.xlsx.read.archive import Archive, damaged, no_spreadsheet
from xl_timetable.files.xlsx.read.book import read_book
from xl_timetable.model.errors import FileError

# Excel 2 to 4, and many exports, write the records with no compound file around them.
_BARE_XLS = re.compile(rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00")
_SPREADSHEET = re.compile(rb":spreadsheet[\s/>]")


def read_all(files: Iterable[tuple[bytes, str]]) -> list[Spreadsheet]:
    """Several files, each given as its bytes and its name, within the limits on one.

    A code page that is in doubt is judged by all the files together, or one lecturer could be spelt in two ways.
    """
    books: list[Spreadsheet] = []
    guessed: dict[int, bytes] = {}
    for data, name in files:
        books.append(book := read_any(data, name))
        check_size(books)
        if book.guesses and book.kind != "xls":
            guessed[len(books) - 1] = data
    doubts = [place for place in guessed if books[place].doubtful and books[place].guesses[0] != "utf-8"]
    share = limits.MOST_TEXT_BYTES // max(1, len(guessed))
    if doubts and (whole := decoded(b"\n".join(data[:share] for data in guessed.values()))):
        for place in doubts:
            alone, books[place] = books[place], read_any(guessed[place], books[place].file, whole.encoding)
            books[place].doubtful = whole.doubtful or books[place].sheets != alone.sheets
    return books


def read_any(data: bytes, name: str, encoding: str | None = None) -> Spreadsheet:
    """Every sheet of a file. `encoding` replaces a guess. Raises FileError, with `name`, for what cannot be read."""
    try:
        book = _read(data, name, encoding)
    except (struct.error, LookupError, ValueError, OverflowError):
        raise damaged(name) from None
    except MemoryError:
        raise too_large(name, "it does not fit in this computer's memory") from None
    if not book.sheets:
        raise damaged(name)
    identify_ours(book)
    return book


def _read(data: bytes, name: str, encoding: str | None) -> Spreadsheet:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_archive(data, name)
    if not data.strip(b" \t\r\n\xef\xbb\xbf\xff\xfe"):
        raise FileError(f"{name} is empty. If it is kept online, wait until it has downloaded; or else save it again.")
    if not (data.startswith(SIGNATURE) or _BARE_XLS.match(data)):
        return read_text(data, name, encoding)
    if len(data) > limits.MOST_XML_BYTES:
        raise too_large(name, f"it has more than {limits.MOST_XML_BYTES // limits.MEGABYTE} MB")
    return read_xls(_workbook_stream(CompoundFile(data), name) if data.startswith(SIGNATURE) else data, name, encoding)


def _workbook_stream(file: CompoundFile, name: str) -> bytes:
    if "encryptedpackage" in file.streams:
        raise FileError(
            f"{name} is protected by a password. Open it in Excel, choose File > Info > Protect Workbook > Encrypt "
            "with Password, clear the password, and save it."
        )
    for stream in ("workbook", "book"):
        if stream in file.streams:
            return file.read(stream)
    if not file.streams:
        raise damaged(name)
    raise no_spreadsheet(name, "a Word document" if "worddocument" in file.streams else "")


def _read_archive(data: bytes, name: str) -> Spreadsheet:
    archive = Archive(data, name)
    manifest = archive.read("META-INF/manifest.xml") if "META-INF/manifest.xml" in archive else b""
    if b"encryption-data" in manifest:
        raise FileError(
            f"{name} is protected by a password. Open it in LibreOffice, choose File > Save As, and clear "
            '"Save with password".'
        )
    if "content.xml" in archive:
        content = archive.read("content.xml")
        if not _SPREADSHEET.search(content):
            raise no_spreadsheet(name, "an OpenDocument file of another kind")
        return read_ods(content, name)
    if (part := archive.main_part()).endswith(".bin"):
        return read_xlsb(archive, part)
    book = read_book(data, name, every_sheet=True)
    return Spreadsheet(book.sheets, book.names, name, "xlsx")
