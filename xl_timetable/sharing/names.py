"""Names that stay apart after they are made safe, also where letter case and Unicode form count for nothing."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from hashlib import sha256

# What `build` adds to the name of its result.
BUILT_NAME = r"-timetable(-\d+)?$"


def folded(name: str) -> str:
    """Equal for names that Windows or macOS would take for one file."""
    return unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", name).upper().casefold())


def family(title: str) -> str:
    """Equal for a workbook and those that `build` has named after it."""
    return re.sub(BUILT_NAME, "", folded(title))


def digest(text: str) -> str:
    """A short name for a text. Records and event ids hold these, so it must never change."""
    return sha256(text.encode(errors="replace")).hexdigest()[:12]


def distinct(names: Iterable[str], make_safe: Callable[[str], str]) -> dict[str, str]:
    """A safe form of each name. Where two would be alike, the later becomes "Name (2)"."""
    safe = {name: make_safe(name) for name in names}
    reserved = set(map(folded, safe.values()))
    number: Counter[str] = Counter()
    # A name that needed no change has the first claim to it.
    for name in sorted(safe, key=lambda name: safe[name] != name):
        stem, key = safe[name], folded(safe[name])
        number[key] += 1
        if number[key] > 1:
            while folded(f"{stem} ({number[key]})") in reserved:
                number[key] += 1
            safe[name] = f"{stem} ({number[key]})"
    return safe
