"""Reading and writing files, with errors that say what to do."""

from __future__ import annotations

import errno
import os
import re
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path

from xl_timetable.model import FileError
from xl_timetable.patterns import lazy_pattern

_MOST_NAME_BYTES = 100
_UNSAFE = lazy_pattern('[<>:"/\\\\|?*\u202a-\u202e\u2066-\u2069]')
_BLANKS = lazy_pattern("[\\s\x00-\x1f\x7f-\x9f\ud800-\udfff]+")
_WINDOWS_DEVICE = lazy_pattern(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_OPEN_ELSEWHERE = "it is open in Excel or another program. Close it and try again, or choose another name"
# Virus scanners and sync clients hold a new file for a moment.
_PAUSES = (0.05, 0.2, 0.5)


def read_file(path: Path | str) -> bytes:
    path = Path(path)
    _refuse_a_device(path)
    try:
        if path.is_dir():
            raise FileError(f"{path} is a folder. Name a file inside it.")
        return path.read_bytes()
    except FileNotFoundError as error:
        raise FileError(f"There is no file {path}. Check its name and its folder.") from error
    except PermissionError as error:
        raise FileError(f"{path} cannot be read. Close it in other programs, or ask for access to it.") from error
    except OSError as error:
        raise FileError(f"{path} cannot be read: {error.strerror}.") from error


def check_writable(path: Path | str) -> None:
    """Raise the FileError that a write can be seen to be heading for, so that nobody waits for it."""
    path = Path(path)
    _refuse_a_device(path)
    try:
        if path.is_dir():
            raise FileError(f"{path} is a folder. Give the name of a file to write.")
        if not path.parent.is_dir():
            raise FileError(f"There is no folder {path.parent}. Create it, or choose another place for {path.name}.")
        if not path.exists():
            return
        if not path.is_file():
            raise FileError(f"{path} is not an ordinary file. Give the name of a file to write.")
        if not path.stat().st_mode & 0o222 or not os.access(path, os.W_OK):
            raise FileError(f"{path} is read-only. Allow changes to it, or choose another name for the result.")
        _refuse_if_open(path)
    except OSError as error:
        raise _cannot_write(path, error) from error


def write_atomically(path: Path | str, data: bytes) -> None:
    """Whenever this is stopped, the file is the old one or the new one, whole. A link is followed, not replaced."""
    path = Path(path)
    check_writable(path)
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".xl-timetable-{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            with suppress(OSError):  # There may be no old file, and some drives have no permissions to copy.
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _replace(temporary, target)
    except OSError as error:
        raise _cannot_write(path, error) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_hidden(path: Path, data: bytes) -> None:
    """For a name that starts with a dot, which hides a file everywhere but on Windows."""
    write_atomically(path, data)
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetFileAttributesW(str(path), stat.FILE_ATTRIBUTE_HIDDEN)


def safe_file_name(text: str) -> str:
    """A name, without its extension, that is legal on Windows, macOS and Linux and stays inside its folder."""
    name = _BLANKS.sub(" ", _UNSAFE.sub("-", text)).lstrip(" .-~")
    name = name.encode()[:_MOST_NAME_BYTES].decode(errors="ignore").rstrip(" .")
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name or "unnamed"


def _refuse_a_device(path: Path) -> None:
    if os.name == "nt" and (device := _WINDOWS_DEVICE.match(path.name)):
        raise FileError(
            f'Windows keeps the name "{device[1]}" for a device, so {path.name} cannot be a file. Choose another name.'
        )


def _refuse_if_open(path: Path) -> None:
    """Only Windows stops us replacing an open workbook. Elsewhere the next Save would undo the build, unnoticed."""
    if os.name == "nt":
        try:
            return path.open("r+b").close()
        except PermissionError as error:
            raise FileError(f"{path} cannot be written: {_OPEN_ELSEWHERE}.") from error
    for program, lock in (("Excel", f"~${path.name}"), ("LibreOffice", f".~lock.{path.name}#")):
        if os.path.lexists(path.with_name(lock)):
            raise FileError(
                f"{path} is open in {program}. Close it and try again, or choose another name for the result. "
                f"If it is not open, delete the hidden file {lock} beside it."
            )


def _replace(temporary: Path, target: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    temporary.replace(target)


def _cannot_write(path: Path, error: OSError) -> FileError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        why = "the disk is full. Free some space, or choose another drive"
    elif isinstance(error, PermissionError) and error.filename2:
        why = _OPEN_ELSEWHERE
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        why = "its folder is read-only. Choose a folder that you may write to"
    else:
        why = f"{error.strerror or error}. Choose another name or folder"
    return FileError(f"{path} cannot be written: {why}. Nothing was changed.")
