"""An .xlsx file as the zip package that it is: parts, their content types, and the relationships between them."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator
from io import BytesIO
from urllib.parse import unquote
from xml.etree.ElementTree import Element
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from xl_timetable.files.xlsx.part_names import part_name, relationships_of, target_from
from xl_timetable.files.xlsx.xml_part import XmlPart, damaged

_CONTENT_TYPES = "[Content_Types].xml"


def zipped(parts: Iterable[tuple[str, bytes]], packed: bool = True) -> bytes:
    """Entries carry no date, so the same parts give the same bytes. What is never saved need not be `packed`."""
    file = BytesIO()
    with ZipFile(file, "w") as package:
        for name, data in parts:
            package.writestr(ZipInfo(name), data, ZIP_DEFLATED if packed else ZIP_STORED, compresslevel=2)
    return file.getvalue()


def _unzipped(file: ZipFile) -> Iterator[tuple[str, bytes]]:
    for entry in file.infolist():
        with file.open(entry) as part:
            # Never more than the declared size, which is the one that was checked against the limits.
            yield part_name(entry.filename), part.read(entry.file_size)


class Package:
    """A package being edited. Only the parts opened by `edit` are written anew. Part names ignore letter case."""

    def __init__(self, data: bytes) -> None:
        try:
            with ZipFile(BytesIO(data)) as file:
                self._parts = {name.lower(): (name, part) for name, part in _unzipped(file)}
        except (BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
            raise damaged("it cannot be unpacked") from error
        self._edited: dict[str, XmlPart] = {}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def __getitem__(self, name: str) -> bytes:
        if name not in self:
            raise damaged(f"{name} is missing")
        return self._parts[name.lower()][1]

    def __setitem__(self, name: str, data: bytes) -> None:
        self._parts[name.lower()] = self._parts.get(name.lower(), (name,))[0], data

    def get(self, name: str) -> bytes:
        """A part's bytes, or none if it is missing."""
        return self._parts.get(name.lower(), (name, b""))[1]

    def read(self, name: str) -> XmlPart:
        return self._edited.get(name.lower()) or XmlPart(self[name], name)

    def edit(self, name: str) -> XmlPart:
        part = self._edited[name.lower()] = self.read(name)
        return part

    def add(self, name: str, data: bytes, content_type: str) -> None:
        types = self.edit(_CONTENT_TYPES)
        if name in self:
            types.root[:] = [entry for entry in types.root if entry.get("PartName", "").lower() != f"/{name.lower()}"]
        types.root.append(types.new("Override", PartName=f"/{name}", ContentType=content_type))
        self[name] = data

    def remove(self, names: Iterable[str]) -> None:
        """Remove parts with their relationships, and every content type that is left without a part."""
        for name in names:
            self._parts.pop(name.lower(), None)
            self._parts.pop(relationships_of(name).lower(), None)
        types = self.edit(_CONTENT_TYPES).root
        named = ((entry, entry.get("PartName", "").lstrip("/")) for entry in types)
        types[:] = [entry for entry, name in named if not name or name in self or unquote(name) in self]

    def related(self, source: str) -> Iterator[tuple[Element, str]]:
        """Each relationship from a part (or from the package, as "") to another part, with that part's name."""
        if relationships_of(source) not in self:
            return
        for relationship in self.read(relationships_of(source)).root:
            if relationship.get("TargetMode") != "External":
                name = target_from(source, relationship.get("Target", ""))
                yield relationship, name if name in self else unquote(name)

    def find(self, source: str, kind: str) -> str | None:
        """The part of this kind, the last word of a relationship's type, that `source` refers to."""
        return next((name for link, name in self.related(source) if kind_of(link) == kind and name in self), None)

    def reachable(self) -> set[str]:
        found, waiting = {""}, [""]
        while waiting:
            new = {name.lower() for _, name in self.related(waiting.pop())} - found
            found |= new
            waiting += new
        return found

    def to_bytes(self) -> bytes:
        edited = self._edited
        return zipped(
            (name, bytes(edited[key]) if key in edited else data) for key, (name, data) in self._parts.items()
        )


def kind_of(relationship: Element) -> str:
    return relationship.get("Type", "").rpartition("/")[2]
