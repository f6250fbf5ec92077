import errno
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_timetable.files import disk as files
from xl_timetable.files.disk import read_file, safe_file_name, write_atomically
from xl_timetable.model import FileError

posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows has other links, permissions and locks")

# Dies, with no chance to tidy up, just before the nth call that the write makes to anything built in.
DYING_WRITE = """
import itertools, os, sys
from xl_timetable.files.disk import write_atomically
calls = itertools.count(int(sys.argv[2]), -1)
steps = {"open", "write", "flush", "fsync", "replace", "unlink"}
sys.setprofile(lambda _, event, call: event == "c_call" and call.__name__ in steps and not next(calls) and os._exit(9))
write_atomically(sys.argv[1], b"new" * 100_000)
"""


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "Café & co's.xlsx"
    path.write_bytes(b"old")
    return path


def failing(*error):
    def fail(*_):
        raise OSError(*error)

    return fail


def assert_refused(path, words):
    before = set(path.parent.iterdir())
    with pytest.raises(FileError, match=words):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"
    assert set(path.parent.iterdir()) == before


def test_a_write_replaces_the_file_and_leaves_nothing_else(old):
    write_atomically(old, b"new")
    assert read_file(old) == b"new"
    assert list(old.parent.iterdir()) == [old]


def test_a_write_killed_at_any_step_leaves_the_old_file_or_the_new(old):
    survivors = []
    while subprocess.run([sys.executable, "-c", DYING_WRITE, old, str(len(survivors))]).returncode == 9:
        survivors.append(old.read_bytes())
        old.write_bytes(b"old")
    assert set(survivors) == {b"old", b"new" * 100_000}


def test_a_full_disk(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC, "No space left on device"))
    assert_refused(old, "disk is full")


def test_a_read_only_file(old):
    old.chmod(0o444)
    assert_refused(old, "is read-only")


def test_a_file_that_another_program_holds(old, monkeypatch):
    monkeypatch.setattr(files, "_PAUSES", (0,))
    monkeypatch.setattr(Path, "replace", failing(errno.EACCES, "Access is denied", "from", None, "to"))
    assert_refused(old, "open in Excel")


@posix_only
@pytest.mark.parametrize(("lock", "program"), [("~${}", "Excel"), (".~lock.{}#", "LibreOffice")])
def test_a_workbook_that_is_open(old, lock, program):
    old.with_name(lock.format(old.name)).touch()
    assert_refused(old, f"open in {program}")


@posix_only
def test_links_and_permissions_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link.xlsx")
    link.symlink_to(old)
    write_atomically(link, b"new")
    assert (link.is_symlink(), old.read_bytes(), old.stat().st_mode & 0o777) == (True, b"new", 0o640)


def test_paths_that_are_not_files(tmp_path):
    with pytest.raises(FileError, match="no folder"):
        write_atomically(tmp_path / "missing" / "a.xlsx", b"")
    with pytest.raises(FileError, match="is a folder"):
        write_atomically(tmp_path, b"")
    with pytest.raises(FileError, match="no file"):
        read_file(tmp_path / "a.xlsx")
    with pytest.raises(FileError, match="is a folder"):
        read_file(tmp_path)


@pytest.mark.parametrize(
    ("text", "name"),
    [("Dr Müller & co", "Dr Müller & co"), ("../x", "x"), ("a\nb: c.", "a b- c"), ("Con", "_Con"), ("..", "unnamed")],
)
def test_safe_file_names(text, name):
    assert safe_file_name(text) == name


@given(st.text() | st.text("./\\ ~$山", min_size=60))
def test_any_text_gives_one_short_visible_name(text):
    name = safe_file_name(text)
    assert 0 < len(name.encode()) <= 101
    assert not set(name) & set('<>:"/\\|?*\0\n')
    assert name == name.strip(". ")


@pytest.mark.skipif(os.name != "nt", reason="elsewhere the dot hides it")
def test_a_hidden_file_can_be_written_again_and_stays_hidden(tmp_path):
    for data in (b"old", b"new"):
        files.write_hidden(tmp_path / ".record", data)
        assert (tmp_path / ".record").stat().st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN
    assert read_file(tmp_path / ".record") == b"new"
