"""The commands as functions, from file to file."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xl_timetable.files.disk import check_writable, read_file, write_atomically
from xl_timetable.model import FileError, Finding, Problem, Progress, Result, Slot, Status
from xl_timetable.resources import bundled
from xl_timetable.sources import Source, open_files

if TYPE_CHECKING:
    from xl_timetable.files.xlsx.delivery import Delivery
    from xl_timetable.workflow import Outcome

AnyPath = str | os.PathLike[str]

_BUILT_NAME = r"-timetable(-\d+)?$"
TEMPLATES = {
    "blank": "blank.xlsx",
    "week": "full-week.xlsx",
    "paper": "paper-example.xlsx",
    "faculty": "faculty.xlsx",
    "button": "with-button.xlsm",
}


@dataclass(frozen=True)
class Report:
    """What `build` or `check` found. The fields are those of the command line's JSON."""

    status: str
    periods: int | None
    lower_bound: int
    explanation: str
    problems: tuple[str, ...] = ()
    cost: int = 0
    unmet: tuple[str, ...] = ()
    not_carried: tuple[str, ...] = ()
    output: Path | None = None
    questions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    way_out: tuple[str, ...] = ()

    @property
    def valid(self) -> bool:
        return self.status in ("optimal", "feasible")


@dataclass(frozen=True)
class Choice:
    """One start or room for a lecture. The fields are those of the command line's JSON."""

    day: str
    period: str
    kind: str
    cost: int
    reason: str
    room: str | None


@dataclass(frozen=True)
class FreeTime:
    """A start at which all are free, with the free rooms, the smallest first."""

    day: str
    period: str
    rooms: tuple[str, ...]
    dates: tuple[str, ...]
    note: str


def build(
    source: AnyPath | Sequence[AnyPath],
    output: AnyPath | None = None,
    *,
    time_limit: float = 60.0,
    seed: int = 0,
    first: bool = False,
    fresh: bool = False,
    improve: bool = False,
    anyway: bool = False,
    method: str = "shortest",
    progress: Callable[[str, float], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Report:
    """Build the timetable of a workbook, or of any files that can be imported, into `output` or a new file.

    `progress` gets a line for the user and the share of the time limit spent. Once `cancelled` returns True, the best
    timetable so far is written. Where there is none, `anyway` writes the one that breaks the musts least.
    Raises InputError, which lists every mistake.
    """
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "seed": seed,
        "first": first,
        "fresh": fresh,
        "improve": improve,
        "anyway": anyway,
    }
    return _build(_paths(source), output, progress=progress, cancelled=cancelled, method=method, **options)


def _build(
    paths: Sequence[Path],
    output: AnyPath | None,
    *,
    open_on_result: bool = False,
    progress: Callable[[str, float], None] | None = None,
    **options: Any,
) -> Report:
    from xl_timetable import workflow
    from xl_timetable.files.xlsx.graft.workbook import check_graftable

    def report(step: Progress) -> None:
        if progress:
            progress(step.message, step.spent)

    opened = open_files(paths)
    target = _target(paths[0], output, opened.suffix)
    if opened.own:
        check_graftable(opened.own)
    outcome = workflow.build(opened.book, progress=report, **options)
    if not outcome.pages:
        return _report(outcome.problem, outcome.result)
    report(Progress("Writing the workbook", 1.0))
    _write(outcome.delivery(opened.book), opened, paths, target, open_on_result)
    return _report(outcome.problem, outcome.result, target, outcome.notes)


def undo(source: AnyPath, output: AnyPath | None = None, *, redo: bool = False) -> Report:
    """Bring back the timetable from before the last change, into `output` or a new file beside the workbook.

    With `redo`, bring back the one that was undone. The report judges it against the inputs as they are now.
    """
    from xl_timetable import workflow

    opened = open_files(paths := [Path(source)])
    target = _target(paths[0], output, opened.suffix)
    outcome = workflow.undo(opened.book, redo=redo)
    _write(outcome.delivery(opened.book), opened, paths, target)
    return _report(outcome.problem, outcome.result, target, outcome.notes)


def options(source: AnyPath, row: int, *, rooms: bool = False) -> tuple[str, list[Choice]]:
    """The lecture in that row of Schedule, and what would come of each other start or, with `rooms`, room."""
    from xl_timetable.changing import Changing

    changing = Changing(open_files([Path(source)]).book)
    picked, timetable = changing.in_row(row), changing.timetable
    offered = changing.offered(picked, starts=not rooms, rooms=rooms)
    every = [(slot, option.room_of(picked.lecture), option) for slot, option in offered.starts.items()]
    every += [(offered.here, room, option) for room, option in offered.rooms.items() if offered.here]
    return f"{timetable.as_taught(picked.lecture).title}: {timetable.where(picked.lecture) or 'left out'}", [
        Choice(*_labels(changing.problem, slot), option.outlook.value, option.cost, option.reason, room)
        for slot, room, option in every
    ]


def move(
    source: AnyPath, row: int, to: str | None = None, output: AnyPath | None = None, *, room: str | None = None
) -> Report:
    """Move the lecture in that row of Schedule to a start, a room or both. If that is blocked, nothing is written."""
    from xl_timetable.changing import Changing

    opened = open_files(paths := [Path(source)])
    target = _target(paths[0], output, opened.suffix)
    changing = Changing(opened.book, to_redraw=True)
    picked = changing.in_row(row)
    option = changing.asked_for(picked, to, room)
    if not option.changes:
        said = f"{changing.timetable.as_taught(picked.lecture).title} cannot go there, so nothing was written."
        return Report("blocked", None, 0, said, (option.reason,))
    return _changed(*changing.moved(picked.lecture, option), opened, paths, target)


def lock(source: AnyPath, rows: Sequence[int], output: AnyPath | None = None, *, unlock: bool = False) -> Report:
    """Keep the lectures in those rows of Schedule where they are, through builds and swaps."""
    from xl_timetable.changing import Changing

    opened = open_files(paths := [Path(source)])
    target = _target(paths[0], output, opened.suffix)
    changing = Changing(opened.book, to_redraw=True)
    lectures = dict.fromkeys(changing.in_row(row).lecture for row in rows)
    return _changed(*changing.locked(lectures, lock=not unlock), opened, paths, target)


def find_time(
    source: AnyPath,
    who: Sequence[str] = (),
    *,
    seats: str | None = None,
    length: str | None = None,
    when: str | None = None,
) -> list[FreeTime]:
    """The starts at which those people are free, with a room if `seats` are given. `when` is a week or a date."""
    from xl_timetable.changing import Changing
    from xl_timetable.model.vacancies import vacancies
    from xl_timetable.sheets.schedule.asking import Asked

    changing = Changing(open_files([Path(source)]).book)
    wanted = Asked("; ".join(who), seats, length, when).wanted(changing.problem)
    return [
        FreeTime(*_labels(changing.problem, one.slot), one.rooms, tuple(map(str, one.dates)), one.note)
        for one in vacancies(changing.timetable, wanted)
        if one.free
    ]


def _labels(problem: Problem, slot: Slot) -> tuple[str, str]:
    week = problem.week
    return (week.days[slot.day], week.periods[slot.period]) if week else ("", str(slot.period + 1))


def _changed(outcome: Outcome, said: str, opened: Source, paths: Sequence[Path], target: Path) -> Report:
    _write(outcome.delivery(opened.book), opened, paths, target)
    report = _report(outcome.problem, outcome.result, target, outcome.notes)
    return replace(report, explanation=f"{said}\n{report.explanation}".strip())


def _write(
    delivery: Delivery, opened: Source, paths: Sequence[Path], target: Path, open_on_result: bool = False
) -> None:
    from xl_timetable.files.xlsx.graft.workbook import graft

    for path in (path for path in paths if target.exists() and target.samefile(path)):
        if opened.own is None:
            raise FileError(f"The result would replace {path} by a copy of its cells. Give it another name.")
        if read_file(path) != opened.own:
            raise FileError(f"{path} was changed during the build, so it was left alone. Build it again.")
    is_new = open_on_result or opened.own is None or bool(delivery.inputs)
    write_atomically(target, graft(opened.workbook(), delivery, open_on_result=is_new))


def check(source: AnyPath) -> Report:
    """Judge a workbook's Schedule sheet as it stands. The file is not changed."""
    from xl_timetable import workflow

    return _report(*workflow.judge(open_files([Path(source)]).book))


def share(
    source: AnyPath, folder: AnyPath, *, only_changed: bool = False, changes_from: date | None = None
) -> tuple[list[Path], list[str]]:
    """Write a copy for everyone, and each lecturer's workbook, calendar and draft. Returns the files, and notes.

    With `only_changed`, only those whose week differs from the last share get a draft. In the calendars, changes take
    effect on `changes_from`. What was shared is recorded in the workbook's hidden history, or else beside it.
    """
    from xl_timetable import workflow
    from xl_timetable.sharing import records
    from xl_timetable.sheets.book import PageKind

    path = Path(source)
    opened = open_files([path])
    shared, outcome = workflow.share(
        opened.book, Path(folder), path.stem, only_changed=only_changed, changes_from=changes_from
    )
    # A workbook that keeps no history yet is left as it is, as the release that made it would leave it.
    if opened.book.generated(PageKind.HISTORY):
        with suppress(FileError):
            _write(outcome.delivery(opened.book), opened, [path], path)
            return list(shared.files), list(shared.notes)
    return list(shared.files), [*shared.notes, *records.keep_beside(opened.book, shared.record)]


def add_letter(source: AnyPath, output: AnyPath | None = None) -> Path:
    """Add the sheet on which to reword the mail to lecturers."""
    from xl_timetable import workflow

    opened = open_files(paths := [Path(source)])
    target = _target(paths[0], output, opened.suffix)
    _write(workflow.letter(opened.book), opened, paths, target)
    return target


def import_file(source: AnyPath | Sequence[AnyPath], output: AnyPath) -> list[str]:
    """Turn a faculty's own sheets, or another program's file, into a workbook. Returns what could not be carried."""
    return list(imported(source, output).not_carried)


def imported(source: AnyPath | Sequence[AnyPath], output: AnyPath) -> Report:
    """As `import_file`, with all that there is to say."""
    from xl_timetable import workflow

    paths, target = _paths(source), Path(output)
    opened = open_files(paths, as_copy=target.suffix.lower() != paths[0].suffix.lower())
    _check_target(target, opened.suffix)
    outcome = workflow.bring_in(opened.book)
    if opened.own and not outcome.new_inputs:
        raise FileError(f"{paths[0]} is a timetable workbook already, and needs no import: build it as it is.")
    if outcome.pages:
        _write(outcome.delivery(opened.book), opened, paths, target)
    else:
        write_atomically(target, opened.workbook())
    return replace(
        _report(outcome.problem, outcome.result, target), status="imported", explanation=outcome.what_came_in
    )


def new(path: AnyPath, template: str | None = None) -> Path:
    """Copy a template to fill in. An existing file is never replaced."""
    path = Path(path)
    template = template or ("button" if path.suffix.lower() == ".xlsm" else "blank")
    if template not in TEMPLATES:
        raise FileError(f'There is no template "{template}". Choose one of: {", ".join(TEMPLATES)}.')
    original = bundled("workbook_templates") / TEMPLATES[template]
    path = path if path.suffix else path.with_name(path.name + original.suffix)
    _check_target(path, original.suffix)
    if path.exists():
        raise FileError(f"{path} already exists, and was left alone. Choose another name.")
    write_atomically(path, read_file(original))
    return path


def demo(**options: Any) -> Report:
    """Build the fictional faculty into the current folder."""
    faculty = bundled("workbook_templates") / TEMPLATES["faculty"]
    return _build([faculty], _unused(Path("demo-timetable.xlsx")), open_on_result=True, **options)


def _paths(source: AnyPath | Sequence[AnyPath]) -> list[Path]:
    return [Path(source)] if isinstance(source, str | os.PathLike) else [Path(one) for one in source]


def beside(source: Path, suffix: str = ".xlsx") -> Path:
    """A name for the result that no file has."""
    return _unused(source.with_name(f"{re.sub(_BUILT_NAME, '', source.stem)}-timetable{suffix}"))


def _target(source: Path, output: AnyPath | None, suffix: str) -> Path:
    _check_target(target := Path(output) if output else beside(source, suffix), suffix)
    return target


def _unused(path: Path) -> Path:
    number, candidate = 1, path
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate


def _check_target(target: Path, suffix: str) -> None:
    check_writable(target)
    if target.suffix.lower() != suffix.lower():
        raise FileError(f"Excel would not open the result as {target.name}. Give it a name that ends in {suffix}.")


def _not_carried(problem: Problem) -> tuple[str, ...]:
    ordered = sorted(problem.omissions, key=lambda omission: not omission.must)
    return tuple(f"{'Must' if one.must else 'Wish'}: {one.description}" for one in ordered)


def with_cells(finding: Finding) -> str:
    """The message, with its cell where it does not name one already."""
    named = not finding.cells or any(str(cell) in finding.message for cell in finding.cells)
    return finding.message if named else f"{finding.message} See {finding.cells[0]}."


def _report(problem: Problem, result: Result, output: Path | None = None, notes: tuple[str, ...] = ()) -> Report:
    from xl_timetable.sheets.pages.banners import omitted_musts, way_out_in_words

    return Report(
        # To `check`, Schedule is the input.
        status="bad-input" if result.status is Status.INVALID else result.status.value,
        periods=result.periods,
        lower_bound=result.lower_bound,
        explanation=f"{omitted_musts(problem)}\n{result.explanation}".strip(),
        problems=tuple(map(with_cells, result.problems)),
        cost=result.cost,
        unmet=tuple(wish.message for wish in result.unmet),
        not_carried=_not_carried(problem),
        output=output,
        questions=tuple(str(question) for question in problem.questions if question.open),
        notes=notes,
        way_out=tuple(way_out_in_words(result)),
    )
