"""How the parts of a zipped workbook are named, and name each other."""

from __future__ import annotations

import posixpath


def part_name(entry: str) -> str:
    """Some programs write a zip entry's name as a Windows path, or from the root."""
    return entry.replace("\\", "/").lstrip("/")


def relationships_of(part: str) -> str:
    folder, file = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{file}.rels")


def target_from(source: str, target: str) -> str:
    """The part that a relationship of `source` leads to."""
    return part_name(posixpath.normpath(posixpath.join("/", posixpath.dirname(source), target.replace("\\", "/"))))
