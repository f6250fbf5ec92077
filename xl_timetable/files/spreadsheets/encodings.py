"""A file's bytes as text: by its mark, as Unicode if it is that, and otherwise in the likeliest code page."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from xl_timetable.files.spreadsheets.code_pages import CODE_PAGES, unlikeliness

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = re.compile("iso-8859-1|latin-?1|us-ascii|windows-1252|cp1252", re.IGNORECASE)
_START = 20_000
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b]")
# No code page has any other byte inside a character.
_WORD = re.compile(rb"(?<![0-9@-\xff])[0-9@-\x7f]*+[\x80-\xff][0-9@-\xff]*+")
_WORDS_SEEN, _WORDS_JUDGED, _LONGEST_WORD = 50_000, 150, 60
_RIVALS = 4
# The best reading is sure once it is e to this power times as likely as the next.
_SURE = 12
# A byte that means nothing becomes the Western character of that byte, so that different names stay different.
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0x100)}


class Decoded(NamedTuple):
    text: str
    encoding: str
    guesses: tuple[str, ...] = ()
    doubtful: bool = False


def decoded(data: bytes, encoding: str | None = None, declared: str = "") -> Decoded | None:
    """None where it is not text. `encoding` is that of the files around it, and `declared` what it says of itself.

    Neither overrules a byte-order mark or sound UTF-8.
    """
    if certain := next((marked for mark, marked in _MARKS.items() if data.startswith(mark)), None) or _wide(data):
        text = forced(data, certain).lstrip("\ufeff")
        return Decoded(text.rstrip("\0\x1a"), certain) if _is_text(text[:_START].rstrip("\0")) else None
    data = data.rstrip(b"\0\x1a")
    if not _is_text(data[:_START].decode("latin-1")):
        return None
    with suppress(UnicodeDecodeError):
        return Decoded(data.decode("utf-8"), "utf-8")
    # Files that claim Latin-1 or UTF-8 often do so only because a template did.
    claims_western = bool(_WESTERN.fullmatch(declared))
    if not encoding and not claims_western and not declared.lower().startswith("utf"):
        with suppress(LookupError, ValueError):
            declared = "gb18030" if declared.lower() == "gb2312" else declared
            return Decoded(data.decode(declared), declared)
    costs = _best(_words(data), claims_western)
    ranked = tuple(dict.fromkeys([encoding, *costs] if encoding else costs))[: 1 + _RIVALS]
    is_close = sum(cost - min(costs.values()) < _SURE for cost in costs.values()) > 1
    doubtful = not encoding and (is_close or ranked[0] == "utf-8")
    return Decoded(forced(data, ranked[0]), ranked[0], ranked, doubtful)


def _is_text(start: str) -> bool:
    return len(_CONTROL.findall(start)) <= 1 + len(start) // 100


def _wide(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark: the one in which the zero bytes belong to separators, digits and the like."""
    start = data[:_START]
    if start.rstrip(b"\0").count(0) <= 1 + len(start) // 100:
        return None
    texts = {wide: start.decode(wide, "replace") for wide in _MARKS.values() if wide != "utf-8"}
    plain = {
        wide: sum(map(text.count, ",;|\t\n<"))
        for wide, text in texts.items()
        if "\ufffd" not in text[:-1] and _is_text(text)
    }
    return max(plain, key=plain.__getitem__) if any(plain.values()) else None


def forced(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        if encoding.startswith(("utf-16", "utf-32")):
            return data.decode(encoding, "replace")
        return data.decode(encoding, "surrogateescape").translate(_STRAYS)


def _words(data: bytes) -> list[bytes]:
    """The different words that are not ASCII."""
    return list(dict.fromkeys(match[0][:_LONGEST_WORD] for match in islice(_WORD.finditer(data), _WORDS_SEEN)))


def _some(words: list[bytes]) -> list[bytes]:
    return words[:: 1 + len(words) // _WORDS_JUDGED]


def _best(words: list[bytes], claims_western: bool) -> dict[str, float]:
    """The encodings that give different texts, each with its unlikeliness, best first."""
    together, costs = b" ".join(words), {}
    for encoding, page in CODE_PAGES.items():
        costs[encoding] = unlikeliness([word.decode(encoding, "replace") for word in _some(words)], page)
    costs["cp1252"] -= 2 * _SURE * claims_western
    # UTF-8 that was cut off, or has a few lines from elsewhere.
    as_utf8 = together.decode("utf-8", "replace")
    if 4 * as_utf8.count("\ufffd") < len(as_utf8) - len(as_utf8.encode("ascii", "ignore")):
        costs["utf-8"] = min(costs.values()) - _SURE
    different: dict[int, str] = {}
    for encoding in sorted(costs, key=costs.__getitem__):
        if len(different) <= _RIVALS:
            different.setdefault(hash(together.decode(encoding, "replace")), encoding)
    return {encoding: costs[encoding] for encoding in different.values()}
