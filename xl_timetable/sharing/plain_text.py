"""Users' words as they appear in calendars and mail, where a line break or a control character has a meaning."""

from __future__ import annotations

import re

from xl_timetable.model import Lecture
from xl_timetable.model.phrases import listed

_BREAKS_AND_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+")
_LOCAL = r"[^\s<>()\[\],;:@＠]"
_ADDRESS = rf"(?<!{_LOCAL})(?:mailto:)?({_LOCAL}+)[@＠](?:[\w-]+\.)+[^\W\d_][\w-]*"
_BRACKETED_ADDRESS, _BARE_ADDRESS = re.compile(rf"(?<=\S) ?[<(\[]{_ADDRESS}[>)\]]"), re.compile(_ADDRESS)


def one_line(text: str) -> str:
    return _BREAKS_AND_CONTROLS.sub(" ", text).strip()


def without_addresses(text: str) -> str:
    """For what anyone may read. "Dr Ames <ja@example.org>" becomes "Dr Ames", and "jo.ames@example.org" "jo ames"."""
    while ("@" in text or "＠" in text) and _BARE_ADDRESS.search(text):
        text = _BARE_ADDRESS.sub(lambda found: found[1].replace(".", " "), _BRACKETED_ADDRESS.sub("", text))
    return text


def public(text: str) -> str:
    return without_addresses(one_line(text))


def what_is_taught(lecture: Lecture) -> str:
    """A lecture as its own lecturer would name it: "Optics: Physics 1"."""
    return ": ".join(filter(None, (lecture.course, listed(lecture.audience)))) or "Lecture"
