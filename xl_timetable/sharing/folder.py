"""The folder that is shared into. It may hold an earlier share and the user's own files, and only ours are touched."""

from __future__ import annotations

import json
from collections.abc import Iterable
from contextlib import suppress
from hashlib import sha256
from itertools import count
from os.path import lexists
from pathlib import Path
from typing import NamedTuple

from xl_timetable.files.disk import write_atomically, write_hidden
from xl_timetable.model import FileError, Finding
from xl_timetable.model.phrases import listed
from xl_timetable.sharing.names import family, folded

RECORD = ".xl-timetable-shared.json"
_MOST_NAMED = 30


class _Entry(NamedTuple):
    title: str
    digest: str


class Folder:
    """A record in the folder lists what we wrote. A file is ours while it is listed there and holds the same bytes.

    Files are named by their path from the folder, with "/". `wanted` names all that this share may write. Leaving the
    `with` block removes our earlier files of this title, unless it ends in an error, and saves the record.
    """

    def __init__(self, path: Path, title: str, wanted: Iterable[str]) -> None:
        self.path, self.title = path, family(title)
        self.wanted = {folded(name): name for name in wanted}
        self.record = {name: entry for name, entry in _read_record(path).items() if self._is_inside(name)}
        self.written: list[str] = []
        self._in_the_way: list[str] = []
        self._beside: list[str] = []
        self._removed: list[str] = []

    def __enter__(self) -> Folder:
        # Where letter case counts for nothing, a lecturer's old spelling would stand in the way of the new one.
        self._remove([name for name in self.record if self.wanted.get(folded(name), name) != name])
        return self

    def __exit__(self, kind: object, failure: BaseException | None, traceback: object) -> None:
        if failure is None:
            self._remove(self._earlier())
        if self.written:
            write_hidden(self.path / RECORD, json.dumps(self.record, indent=1).encode())
        if self.written and isinstance(failure, FileError):
            halfway = Finding(
                "Sharing stopped there, so only some of the files are new. Share again before sending any."
            )
            raise FileError([*failure.problems, halfway]) from failure

    def write(self, name: str, data: bytes) -> None:
        """Write a file, under another name if that one belongs to the user."""
        free = self._free_name(name)
        if free != name:
            self._in_the_way.append(name)
            self._beside.append(free)
        target = self.path / free
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(
                f"The folder {target.parent} cannot be made ({error.strerror}). Choose another folder."
            ) from error
        write_atomically(target, data)
        self.record[free] = _Entry(self.title, sha256(data).hexdigest())
        self.written.append(free)

    def notes(self) -> list[str]:
        """What became of the files that were there before."""
        # For another timetable's files it is enough to name the folder that holds them.
        left = dict.fromkeys(
            name if self.record[name].title == self.title else name.partition("/")[0]
            for name in self._earlier()
            if name not in self._in_the_way
        )
        notes = []
        if self._in_the_way:
            notes.append(
                f"Left untouched, because you made or changed them: {listed(self._in_the_way, _MOST_NAMED)}. "
                f"They may be out of date. The new files are beside them: {listed(self._beside)}."
            )
        if self._removed:
            notes.append(f"Removed, because they were shared earlier and are now out of date: {listed(self._removed)}.")
        if left:
            notes.append(
                f"Still in the folder from an earlier share, and not part of this one: {listed(left, _MOST_NAMED)}. "
                "Delete them if they are out of date."
            )
        return notes

    def _earlier(self) -> list[str]:
        return sorted(self.record.keys() - self.written)

    def _remove(self, names: list[str]) -> None:
        """A file that cannot be removed stays in the record, and so in the notes."""
        for name in names:
            if self.record[name].title == self.title and self._is_ours(name):
                with suppress(OSError):
                    (self.path / name).unlink()
                    del self.record[name]
                    self._removed.append(name)
                    if "/" in name:
                        (self.path / name).parent.rmdir()  # Only if that was its last file.

    def _free_name(self, name: str) -> str:
        stem, _, suffix = name.rpartition(".")
        candidate, numbers = name, count(2)
        while self._is_taken(candidate) or (candidate != name and folded(candidate) in self.wanted):
            candidate = f"{stem} ({next(numbers)}).{suffix}"
        return candidate

    def _is_taken(self, name: str) -> bool:
        return lexists(self.path / name) and not self._is_ours(name)

    def _is_ours(self, name: str) -> bool:
        path = self.path / name
        try:
            listed_here = name in self.record and not path.is_symlink()
            return listed_here and sha256(path.read_bytes()).hexdigest() == self.record[name].digest
        except OSError:
            return False

    def _is_inside(self, name: str) -> bool:
        """Anyone can edit the record, so it is believed only about files that are in the folder."""
        if name.startswith("/") or ".." in name.split("/") or any(mark in name for mark in "\\:"):
            return False
        try:
            path = self.path / name
            return path.is_file() and path.resolve().is_relative_to(self.path.resolve())
        except (OSError, ValueError):
            return False


def _read_record(folder: Path) -> dict[str, _Entry]:
    """With no record that can be read, no file is ours."""
    try:
        return {
            name: _Entry(family(title), digest)
            for name, (title, digest) in json.loads((folder / RECORD).read_bytes()).items()
        }
    except (OSError, ValueError, TypeError, AttributeError):
        return {}
