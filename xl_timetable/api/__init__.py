"""The commands as functions, from file to file."""

from xl_timetable.api.changes import Choice, FreeTime, find_time, lock, move, options
from xl_timetable.api.report import Report, with_cells
from xl_timetable.api.targets import beside
from xl_timetable.api.workbooks import (
    TEMPLATES,
    add_letter,
    build,
    check,
    demo,
    import_file,
    imported,
    new,
    share,
    undo,
)

__all__ = [
    "TEMPLATES",
    "Choice",
    "FreeTime",
    "Report",
    "add_letter",
    "beside",
    "build",
    "check",
    "demo",
    "find_time",
    "import_file",
    "imported",
    "lock",
    "move",
    "new",
    "options",
    "share",
    "undo",
    "with_cells",
]
