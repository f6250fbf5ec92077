"""Members of Excel that pyOpenVBA's model lacks, added as plainly as the tests allow."""

import copy
import re
from dataclasses import replace
from html import unescape
from pathlib import Path
from unittest import mock

from pyopenvba._a1 import quote_sheet
from pyopenvba.apps.excel import _hyperlinks, _io, _sheet_copy, _tables
from pyopenvba.apps.excel import _model as model
from pyopenvba.interpreter import EMPTY, MISSING, VBAArray, VBAObject
from pyopenvba.interpreter._objects import MemberSpec

NO_COLOUR = -4142


class Bag(VBAObject):
    """An object that only holds its properties."""

    def __init__(self, type_name, library="excel", **values):
        self.vba_type_name, self.vba_library, self.values = type_name, library, values

    def vba_member(self, name):
        if name not in self.values:
            return None
        if callable(self.values[name]):
            return MemberSpec(name, "method", lambda _, *given: self.values[name](*given), varargs=True)
        return MemberSpec(name, "property", lambda _: self.values[name], lambda _, new: self.values.update({name: new}))


class Printing:
    """A sheet's tab colour and page setup, first as its file has them."""

    def __init__(self, sheet):
        xml = sheet.book.package.read(sheet.part_name).decode() if sheet.book.package and sheet.part_name else ""

        def found(pattern, default=""):
            return unescape(match[1]) if (match := re.search(pattern, xml)) else default

        colour = found(r'<tabColor rgb="FF(\w+)"')
        self.tab = {"Color": float(int(colour or "0", 16)), "ColorIndex": 1.0 if colour else NO_COLOUR}
        self.setup = {
            "LeftHeader": found(r"<oddHeader>&amp;L(.*?)<"),
            "Orientation": 2.0 if found(r'orientation="(landscape)"') else 1.0,
            "Zoom": False if found(r'fitToPage="(1)"') else float(found(r'<pageSetup[^>]* scale="(\d+)"', 100)),
            **dict.fromkeys(("PrintTitleRows", "PrintTitleColumns"), ""),
            **dict.fromkeys(("FitToPagesWide", "FitToPagesTall"), 1.0),
        }
        self.breaks = {
            axis: [int(last) + 1 for last in re.findall(r'id="(\d+)"', found(rf"<{tag}(.*?)</{tag}>"))]
            for axis, tag in (("Row", "rowBreaks"), ("Column", "colBreaks"))
        }


def printing(sheet):
    if "printing" not in vars(sheet):
        sheet.printing = Printing(sheet)
    return sheet.printing


def _view(type_name, values):
    bag = Bag(type_name)
    bag.values = values
    return bag


def _page_breaks(sheet, axis, type_name):
    starts = printing(sheet).breaks[axis]
    return Bag(f"{type_name}s", Add=lambda cell: starts.append(int(cell.vba_get(axis))))


def _copy_sheet(sheet, before=MISSING, after=MISSING):
    """The model refuses a sheet with drop-downs or conditional formats, so it is copied without them."""
    settings = copy.deepcopy(printing(sheet))
    with mock.patch.multiple(sheet, part_name="", validations=[]):
        _sheet_copy.copy_sheet(sheet, before, after)
    copied = sheet.book.application.active_book.active_sheet
    copied.printing = settings
    if sheet.AutoFilterMode():
        copied.Range(sheet.AutoFilter().Range().Address()).AutoFilter()
    return EMPTY


def _some_sheets(sheets, index, items, one=model.Sheets.vba_lookup):
    """Given an array of names, the sheets that can be copied together."""
    if not isinstance(index, VBAArray):
        return one(sheets, index, items)

    def copy_all(_, after):
        for name in reversed(index.elements()):
            _copy_sheet(sheets.book.sheet_named(name), after=after)

    group = Bag("Sheets")
    group.vba_member = {"Copy": MemberSpec("Copy", "method", copy_all, parameters=("After",))}.get
    return group


def _copy_cells(source, destination=MISSING):
    """Every cell of one sheet onto another, with merges, widths and links. References to the cells stay as they are."""
    if not (source.first.whole_rows and source.first.whole_columns):
        # The model will not paste beside a table, which may make it grow. The add-in sets the table's size afterwards.
        with mock.patch.object(_tables, "refuse_growth"):
            return source.Copy(destination)
    old, new = source.sheet, destination.sheet
    assert not new.merged_areas and not old.FilterMode(), "Excel would refuse, or copy visible rows only"
    new.cells_ = {at: replace(cell) for at, cell in old.cells_.items()}
    new.dims = old.dims.copied(new)
    new.merged_areas = [replace(area, sheet=new.name) for area in old.merged_areas]
    _hyperlinks.sheet_copied(old, new)
    new.shape_changed()
    return EMPTY


def _repoint(sheet, prefix):
    """As in Excel, formulas and names follow a sheet that is renamed, and become #REF! when it is deleted."""
    spellings = "|".join(map(re.escape, (quote_sheet(sheet.name), f"'{sheet.name}'")))
    book, old = sheet.book, re.compile(rf"(?<![\w'])(?:{spellings})!")
    for name in book.names_.entries:
        name.name, name.refers_to = (old.sub(lambda _: prefix, text) for text in (name.name, name.refers_to))
    book.names_.entries[:] = [name for name in book.names_.entries if not name.name.startswith("#REF!")]
    for cell in (cell for other in book.sheets_ for cell in other.cells_.values() if cell.formula):
        cell.formula = old.sub(lambda _: prefix, cell.formula)


def _rename(sheet, name):
    _repoint(sheet, f"{quote_sheet(name)}!")
    sheet._set_name(name)


def _delete(sheet):
    assert not sheet.book.application.display_alerts, "Excel would ask the user"
    _repoint(sheet, "#REF!")
    return sheet.Delete()


def _save_copy(book, path):
    """A twin is saved, since saving changes the model. It has no formats, which the model loses between workbooks."""
    same = {id(book.application): book.application}
    for sheet in book.sheets_:
        cells = {at: cell for at, cell in sheet.cells_.items() if cell.formula or cell.value is not EMPTY}
        same[id(sheet.cells_)] = {at: replace(cell, style=None, xf=-1) for at, cell in cells.items()}
    twin = copy.deepcopy(book, same)
    for sheet in twin.sheets_:
        for record in (*sheet.dims.columns.values(), *sheet.dims.rows.values()):
            record.style = None
    _io.save_workbook(twin, Path(path))
    return EMPTY


def _add(owner, name, getter, *parameters, kind="property", setter=None):
    owner._vba_members[name.lower()] = MemberSpec(name, kind, getter, setter, parameters=parameters)


def _open(books, path, *_):
    return books.Open(path)


def hide_as_saved(book):
    for name in re.findall(r'<sheet name="([^"]*)"[^>]* state="hidden"', book.package.read("xl/workbook.xml").decode()):
        book.sheet_named(unescape(name)).visible = 0


model.Sheets.vba_lookup = _some_sheets
_add(model.Application, "Hwnd", lambda _: 1)
_add(model.Application, "EnableCancelKey", lambda _: 1, setter=lambda _, mode: None)
_add(model.Application, "CopyObjectsWithCells", lambda _: True, setter=lambda _, mode: None)
_add(model.Workbook, "MultiUserEditing", lambda book: vars(book).get("is_shared", False))
_add(model.Workbook, "SaveCopyAs", _save_copy, "Filename", kind="method")
_add(model.Worksheet, "PivotTables", lambda sheet: Bag("PivotTables", Count=vars(sheet).get("pivot_tables", 0)))
_add(_tables.ListObject, "AutoFilter", lambda table: Bag("AutoFilter", ShowAllData=lambda: EMPTY))
_add(model.Workbooks, "Open", _open, "Filename", "UpdateLinks", "AddToMru", kind="method")
_add(model.Worksheet, "Copy", _copy_sheet, "Before", "After", kind="method")
_add(model.Range, "Copy", _copy_cells, "Destination", kind="method")
_add(model.Worksheet, "Name", lambda sheet: sheet.name, setter=_rename)
_add(model.Worksheet, "Delete", _delete, kind="method")
_add(model.Worksheet, "Tab", lambda sheet: _view("Tab", printing(sheet).tab))
_add(model.Worksheet, "PageSetup", lambda sheet: _view("PageSetup", printing(sheet).setup))
_add(model.Worksheet, "HPageBreaks", lambda sheet: _page_breaks(sheet, "Row", "HPageBreak"))
_add(model.Worksheet, "VPageBreaks", lambda sheet: _page_breaks(sheet, "Column", "VPageBreak"))
_add(
    model.Worksheet,
    "ResetAllPageBreaks",
    lambda sheet: printing(sheet).breaks.update(Row=[], Column=[]),
    kind="method",
)
