"""Whether Excel can start this Python, and whether the product runs in it."""

from __future__ import annotations

import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from xl_timetable.excel.places import Places
from xl_timetable.excel.setup.harden import PYTHON_FLAGS

REINSTALL = "Install xl-timetable again. If that does not help, an antivirus program or a policy may be blocking it."
_PATIENCE_TO_COMPILE = 900
_ENGINES = ("search", "term_search", "exact_solver")


class Trials(NamedTuple):
    """What went wrong with each part, or nothing."""

    start: str
    search: str
    exact_solver: str


def trials(where: Places) -> Trials:
    """Each in a process of its own, which may crash. The search is compiled here if it has not been."""
    codes = [
        "import xl_timetable.excel.buttons, xl_timetable.workflow, xlwings",
        *(f"from xl_timetable.solver import trial; trial.try_{one}()" for one in _ENGINES),
    ]
    with ThreadPoolExecutor() as pool:
        start, week, term, exact_solver = pool.map(lambda code: failure_of(code, where, _PATIENCE_TO_COMPILE), codes)
    return Trials(start, week or term, exact_solver)


def unusable(where: Places) -> str:
    """Why the add-in could not work with this interpreter, and the mend; or nothing."""
    if where.windows and "\\WindowsApps\\" in sys.base_prefix:
        return (
            "This Python is from the Microsoft Store, which hides the files that it writes from Excel. Install Python "
            "from python.org, then install xl-timetable with it."
        )
    # cmd.exe expands %NAME% even inside quotes, and xlwings' Mac script splits its parameter at "|".
    barred = "%" if where.windows else "|"
    if barred in str(where.interpreter):
        return (
            f"Excel cannot start {where.interpreter}, because of the {barred} in its path. Install xl-timetable in a "
            "folder with a plainer name."
        )
    return ""


def failure_of(code: str, where: Places, patience: float = 120) -> str:
    """Run some Python as Excel would start it. Gives its complaint, or nothing if it ran."""
    # Leaving by os._exit skips xlwings' clean-up, which would end any Excel that has no window.
    script = f"import os, sys; sys.stderr.reconfigure(encoding='utf-8')\n{code}\nos._exit(0)"
    try:
        done = subprocess.run(
            [str(where.interpreter), *PYTHON_FLAGS, "-c", script],
            cwd=sys.prefix,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=patience,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        return f"There was no answer in {patience} seconds."
    except OSError as error:
        return str(error)
    if done.returncode == 0:
        return ""
    complaint = re.split(r"(?m)^  .*\n", done.stderr)[-1]  # What follows the traceback's frames.
    return " ".join(complaint.split()) or f"Python ended with status {done.returncode}."
