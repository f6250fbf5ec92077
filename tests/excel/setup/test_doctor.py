import sys
from dataclasses import replace
from pathlib import Path

import pytest

from xl_timetable.excel.places import ADD_IN, places
from xl_timetable.excel.setup import doctor, install, interpreter, mac_access, office_settings
from xl_timetable.excel.setup.harden import xlwings_version
from xl_timetable.excel.setup.interpreter import failure_of

OFFICE, POLICY = r"Software\Microsoft\Office\16.0", r"Software\Policies\Microsoft\Office\16.0"
DEFENDER = r"Software\Policies\Microsoft\Windows Defender"
RULE = office_settings.NO_CHILD_PROCESSES
WIN32_RULE = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"


class Computer:
    """A computer with the add-in installed. `complaints` says which trial runs of Python fail, and how."""

    def __init__(self, patch, folder, system):
        self.where = replace(places(system), interpreter=folder / "venv" / "Scripts" / "python.exe")
        self.registry, self.complaints = {}, {}
        self.where.interpreter.parent.mkdir(parents=True)
        for bits in (32, 64):
            (folder / "venv" / f"xlwings{bits}-{xlwings_version()}.dll").touch()
        for module in (doctor, install):
            patch.setattr(module, "places", lambda: self.where)
        patch.setattr(office_settings, "registry_values", lambda hive, key: self.registry.get(key, {}))
        for module in (doctor, interpreter):
            patch.setattr(module, "failure_of", self.complaint)
        install.install()

    def complaint(self, code, *_):
        return "".join(said for part, said in self.complaints.items() if part in code)

    def faults(self):
        checks = doctor.diagnose()
        assert all(check.detail and bool(check.mend) != check.ok for check in checks)
        return {check.name: f"{check.detail} {check.mend}" for check in checks if not check.ok}


@pytest.fixture
def windows(monkeypatch, tmp_path):
    return Computer(monkeypatch, tmp_path, "win32")


@pytest.fixture
def mac(monkeypatch, tmp_path):
    return Computer(monkeypatch, tmp_path, "darwin")


def test_a_missing_damaged_or_stale_add_in(windows):
    assert windows.faults() == {}
    windows.where = replace(windows.where, interpreter=windows.where.interpreter.with_name("moved.exe"))
    assert "another Python" in windows.faults()["Add-in"]
    (windows.where.startup / ADD_IN).write_text("cut off")
    assert "damaged" in windows.faults()["Add-in"]
    (windows.where.startup / ADD_IN).unlink()
    assert "xl-timetable install" in windows.faults()["Add-in"]


def test_settings_that_bar_the_add_in(windows):
    for key, values, check, words in [
        (rf"{POLICY}\Common", {"vbaoff": 1}, "Macros", "switched off"),
        (rf"{OFFICE}\Excel\Security", {"requireaddinsig": 1}, "Macros", "signed"),
        (rf"{POLICY}\Excel\Security\Trusted Locations", {"alllocationsdisabled": 1}, "Macros", "Trust Center"),
        (rf"{OFFICE}\Excel\Resiliency\DisabledItems", {"1": ADD_IN.encode("utf-16-le")}, "Disabled items", "Enable"),
        (rf"{DEFENDER}\Windows Defender Exploit Guard\ASR\Rules", {RULE: "1"}, "Microsoft Defender", "build FILE"),
        (rf"{DEFENDER}\Policy Manager", {"asrrules": f"other=2|{RULE.upper()}=1"}, "Microsoft Defender", RULE),
        (rf"{DEFENDER}\Policy Manager", {"asrrules": f"{WIN32_RULE}=6"}, "Microsoft Defender", WIN32_RULE),
    ]:
        windows.registry = {key: values}
        faults = windows.faults()
        assert list(faults) == [check] and words in faults[check]


def test_settings_that_do_not(windows):
    windows.registry = {
        rf"{OFFICE}\Excel\Security": {"requireaddinsig": 1},
        rf"{POLICY}\Excel\Security": {"requireaddinsig": 0},
        rf"{DEFENDER}\Policy Manager": {"asrrules": f"other=1|{RULE}=2"},  # It only audits.
    }
    assert windows.faults() == {}


def test_an_add_in_that_came_by_email(windows):
    Path(f"{windows.where.startup / ADD_IN}:Zone.Identifier").write_text("[ZoneTransfer]\nZoneId=3")
    assert list(windows.faults()) == ["Downloaded add-in"]


def test_a_function_server_that_cannot_start(windows, tmp_path):
    windows.complaints = {"com_server": "ImportError: DLL load failed"}
    assert "pywin32" in windows.faults()["Worksheet functions"]
    next((tmp_path / "venv").glob("xlwings64*")).unlink()
    assert "xlwings64" in windows.faults()["Worksheet functions"]


def test_a_missing_module_and_a_busy_excel(windows):
    windows.complaints = {"xlwings.apps": "There was no answer in 20 seconds."}
    assert "press Esc" in windows.faults()["Excel"]
    windows.complaints = {"xlwings.apps": "module 'win32com.gen_py.0002' has no attribute 'CLSIDToClassMap'"}
    assert r"Delete the folder %TEMP%\gen_py" in windows.faults()["Excel"]
    windows.complaints["buttons"] = "ModuleNotFoundError: No module named 'numba'"
    assert list(windows.faults()) == ["Python"] and "numba" in windows.faults()["Python"]


def test_an_engine_that_does_not_run(windows):
    windows.complaints = {"try_search": "Python ended with status 3.", "try_exact_solver": "DLL load failed"}
    faults = windows.faults()
    assert list(faults) == ["Search", "Exact solver"] and "DLL load failed" in faults["Exact solver"]
    windows.complaints = {"try_term_search": "Python ended with status 3."}
    assert list(windows.faults()) == ["Search"]


def test_a_mac_that_denies_access_is_told_which_setting_to_change(mac, monkeypatch):
    monkeypatch.setattr(mac_access, "_is_closed", lambda folder: folder.name == "UBF8T346G9.Office")
    (said,) = mac.faults().values()
    assert "UBF8T346G9.Office." in said and "Privacy & Security > Files & Folders" in said


def test_a_macs_launcher_and_permission(mac):
    assert mac.faults() == {}
    mac.where.apple_script.unlink()
    mac.complaints = {"xlwings.apps": "OSERROR: -1743 MESSAGE: The user has declined permission."}
    faults = mac.faults()
    assert "applescript" in faults["Launcher and templates"] and "Automation" in faults["Excel"]


@pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="Excel may be here")
def test_where_there_is_no_excel_python_is_still_tried():
    *engines, excel = doctor.diagnose()
    assert [check.name for check in engines if check.ok] == ["Python", "Search", "Exact solver"]
    assert not excel.ok and "xl-timetable build" in excel.mend


def test_a_trial_run_reports_what_went_wrong(tmp_path):
    assert failure_of("import json", places()) == ""
    assert failure_of("import absent", places()) == "ModuleNotFoundError: No module named 'absent'"
    assert failure_of("raise SystemExit('Zoë 李')", places()) == "Zoë 李"
    assert "-1743" in failure_of("raise OSError('Command failed:\\n\\tOSERROR: -1743\\n\\tCOMMAND: get')", places())
    assert "no answer" in failure_of("import time; time.sleep(60)", places(), 0.2)
    assert failure_of("pass", replace(places(), interpreter=tmp_path / "gone"))
