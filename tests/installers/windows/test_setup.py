"""The installer's whole life, in order, on one PC under Wine that has no Python and no C++ runtime."""

import json
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest

from installers.windows.program import ROOT
from tests import wine
from tests.excel.stand_in import modules_of
from tests.hard_loads import RING, saved
from tests.programs import program, until

pytestmark = pytest.mark.installer
USER = "Zoë O'Neil 李"
PROGRAMS = "AppData/Local/Programs/xl-timetable"
ADD_IN = "AppData/Roaming/Microsoft/Excel/XLSTART/xl-timetable.xlam"
SEND_TO = "AppData/Roaming/Microsoft/Windows/SendTo"
LISTING = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\xl-timetable"
FAILED, IN_USE = 2, 3
# A window of Excel's class.
EXCEL = """
import pathlib, time, win32gui
kind = win32gui.WNDCLASS()
kind.lpszClassName = "XLMAIN"
win32gui.CreateWindow(win32gui.RegisterClass(kind), "Excel", 0, 0, 0, 9, 9, 0, 0, 0, None)
pathlib.Path("C:/open").touch()
while pathlib.Path("C:/open").exists():
    win32gui.PumpWaitingMessages()
    time.sleep(0.05)
"""


class PC:
    def __init__(self, pc, setup):
        self.wine, self.run, self.setup, self.home = pc, pc.run, setup, pc.home
        self.program, self.documents = pc.home / PROGRAMS / "program", pc.home / "Documents"
        self.when_new = self.files()

    def files(self):
        skipped = self.wine.drive / "windows"
        return {path for path in self.wine.drive.rglob("*") if path.is_file() and not path.is_relative_to(skipped)}

    def named(self, path):
        return "C:\\" + str(path.relative_to(self.wine.drive)).replace("/", "\\")

    def install(self, *options):
        return self.run(self.setup, "/S", *options)[0]

    def command(self, *arguments):
        """Gives what it printed, for a command that must succeed."""
        status, said = self.run(self.program / "python.exe", "-m", "xl_timetable", *arguments, cwd=self.documents)
        assert status == 0, said
        return said

    def listed(self):
        status, said = self.run("reg", "query", LISTING)
        return "" if status else said

    @property
    def log(self):
        return (self.home / "AppData/Local/Temp/xl-timetable-setup.log").read_text("utf-16")

    @contextmanager
    def overriding(self, libraries):
        self.wine.environment["WINEDLLOVERRIDES"] += f";{libraries}"
        yield
        self.wine.environment["WINEDLLOVERRIDES"] = wine.OVERRIDES


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    program("makensis"), program("patchelf")
    setup = tmp_path_factory.mktemp("dist") / "xl-timetable-setup.exe"
    python = ["--python", wine.fetch(), "--sha256", wine.STAND_IN_SHA256]
    building = subprocess.Popen([sys.executable, "-m", "installers.windows", *python, "--quick", "-o", setup], cwd=ROOT)
    with wine.new_pc(user=USER) as new:
        assert building.wait() == 0
        assert not [*new.drive.rglob("python*"), *new.drive.rglob("msvcp140.dll"), *new.drive.rglob("vcruntime140*")]
        yield PC(new, setup)
    setup.unlink()


def test_a_silent_install(pc):
    assert pc.install() == 0, pc.log
    assert "DisplayVersion" in pc.listed() and "QuietUninstallString" in pc.listed()
    assert len(list((pc.home / "AppData/Local/xl-timetable/cache").iterdir())) == 4
    assert (pc.home / "Desktop/xl-timetable.lnk").is_file() and len(list((pc.home / SEND_TO).iterdir())) == 3
    launcher, _ = modules_of((pc.home / ADD_IN).read_bytes())["Xlwings"]
    assert r'Lib "C:\users' in launcher and "LoadLibrary" not in launcher


def test_it_carries_the_licences_and_nothing_that_it_may_not(pc):
    notices = (pc.program / "Third-party notices.txt").read_text("utf-8")
    assert all(words in notices for words in ("Visual C++ Runtime Files", "Zoomer Analytics", "LLVM Exceptions"))
    assert not [*pc.program.rglob("xlwings/pro"), *pc.program.rglob("xlwings*.xlam")]


def test_the_demo_and_share(pc):
    said = pc.command("demo")
    assert "Every lecture has a place" in said and "Preparing" not in said and "on this computer" not in said
    pc.command("share", "demo-timetable.xlsx", "--to", "shared")
    assert {".xlsx", ".html", ".ics", ".eml"} <= {path.suffix for path in (pc.documents / "shared").rglob("*")}


def test_a_build_that_needs_cp_sat(pc):
    saved(RING, pc.documents)
    report = json.loads(pc.command("build", "load.xlsx", "--json", "--time-limit", "600").splitlines()[-1])
    assert (report["status"], report["periods"]) == ("optimal", 3) and "ruled out" in report["explanation"]


def test_doctor_finds_all_well(pc):
    said = pc.command("doctor")
    assert all(f"ok    {part}:" in said for part in ("Search", "Exact solver", "Add-in", "Worksheet functions"))


def test_doctor_notices_a_missing_cpp_runtime_and_a_rule_in_the_registry(pc):
    rules = r"HKLM\Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
    pc.run("reg", "add", rules, "/v", "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B", "/d", "1")
    (pc.program / "msvcp140.dll").rename(pc.program / "hidden")
    status, said = pc.run("cmd", "/c", "xl-timetable", "doctor", cwd=pc.home / PROGRAMS)
    (pc.program / "hidden").rename(pc.program / "msvcp140.dll")
    assert status == 1 and "FAIL  Exact solver" in said and "FAIL  Microsoft Defender" in said, said


def test_send_to_builds_and_opens_the_result_and_setup_waits_for_the_window(pc):
    python = pc.named(pc.program / "python.exe")
    opener = f'''"{python}" -c "import shutil, sys; shutil.copy(sys.argv[1], 'C:/opened.xlsx')" "%1"'''
    pc.run("reg", "add", r"HKCR\.xlsx", "/ve", "/d", "Workbook", "/f")
    pc.run("reg", "add", r"HKCR\Workbook\shell\open\command", "/ve", "/d", opener, "/f")
    load = shutil.copy(ROOT / "workbook_templates/paper-example.xlsx", pc.documents / "Весна 2027.xlsx")
    send = "import os, sys; os.startfile(sys.argv[1], arguments=sys.argv[2])"
    pc.run(python, "-c", send, pc.named(pc.home / SEND_TO / "xl-timetable (build).lnk"), f'"{pc.named(load)}"')
    built, opened = pc.documents / "Весна 2027-timetable.xlsx", pc.wine.drive / "opened.xlsx"
    until(lambda: opened.exists() and opened.read_bytes() == built.read_bytes())
    assert pc.install() == IN_USE and "xl-timetable is running" in pc.log
    pc.wine.shut_down()
    opened.unlink()


def test_with_excel_open_it_says_so_and_changes_nothing(pc):
    excel = pc.wine.start(pc.program / "python.exe", "-c", EXCEL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    until((pc.wine.drive / "open").exists)
    before = pc.files()
    assert pc.install() == IN_USE and "Excel is open" in pc.log and pc.files() == before
    (pc.wine.drive / "open").unlink()
    excel.wait(60)


def test_an_upgrade_that_cannot_run_leaves_the_earlier_version(pc):
    before = pc.files()
    with pc.overriding("python313=d"):
        assert pc.install() == FAILED and "did not start" in pc.log
    assert pc.files() == before


def test_a_second_install_upgrades_in_place(pc):
    add_in = (pc.home / ADD_IN).read_bytes()
    (pc.home / ADD_IN).write_text("of the earlier version")
    (pc.program / "of the earlier version").touch()
    pc.run("reg", "add", LISTING, "/v", "DisplayVersion", "/d", "0.0.1", "/f")
    assert pc.install("/NODESKTOP") == 0, pc.log
    assert (pc.home / ADD_IN).read_bytes() == add_in and "0.0.1" not in pc.listed()
    assert not [*pc.home.rglob("of the earlier version"), *(pc.home / "Desktop").iterdir()]
    assert json.loads(pc.command("check", "demo-timetable.xlsx", "--json"))["problems"] == []


def test_uninstalling_leaves_only_the_users_workbooks(pc):
    beside = shutil.copy(pc.documents / "load.xlsx", pc.home / PROGRAMS / "kept here.xlsx")
    theirs = {beside, *(path for path in pc.documents.rglob("*") if path.is_file())}
    assert pc.run(pc.home / PROGRAMS / "uninstall.exe", "/S")[0] == 0
    pc.wine.shut_down("--wait")
    # The uninstaller works from a copy of itself, which is left to Windows to clear away.
    left = {path for path in pc.files() - pc.when_new if not path.parent.name.startswith("~nsu")}
    assert left == theirs and len(theirs) > 5 and pc.listed() == ""
