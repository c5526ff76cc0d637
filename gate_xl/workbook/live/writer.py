"""Writes sheets into the workbook that is open in Excel, in blocks.

Excel cannot take several sheets in one step, so a write may end half way. Every sheet is therefore marked as
incomplete before any is changed, and loses the mark only by being replaced. Looks come last, and cannot fail it.

Only calls that xlwings implements on both Windows and the Mac are made; a test holds us to that.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import groupby
from typing import Any

from ...domain.findings import refusal
from ...intake.annotations import ByCell
from ...intake.sheets import MARK
from ...parsing.cells import Fault, Value, address
from ...report.sheet import BANNER, NOTE_ROW, TEXT, Area, Edit, Sheet, stored
from ...report.sheet_set import SheetSet
from ...report.tabs import OPTIONAL_INPUTS, brought_into_view, colour_of, goes_after
from .formatting import dress, paint
from .macros import excel_colour
from .reader import LiveSource

INCOMPLETE = "INCOMPLETE. gate-xl did not finish writing the sheets. Click the button again."
_NO_COLOUR = -1
_QUIET = {"screen_updating": False, "calculation": "manual", "enable_events": False}


def check_writable(source: LiveSource, names: Iterable[str]) -> None:
    for name in names:
        if name not in source.names and source.macro.structure_locked:
            raise refusal(f"The sheet {name} cannot be added: click Review > Protect Workbook to lift the protection.")
        if name in source.names and source.macro("GateXlIsProtected", name):
            raise refusal(f"The sheet {name} is protected: select it and click Review > Unprotect Sheet.")


def write_pages(source: LiveSource, sheet_set: SheetSet) -> list[str]:
    """Returns the sheets that have their contents, but not all of their looks."""
    check_writable(
        source, [*(sheet.title for sheet in sheet_set.sheets), *dict.fromkeys(edit.sheet for edit in sheet_set.edits)]
    )
    _spare_tables(source, sheet_set)
    with _undisturbed(source):
        # Excel takes the user's typing while we work.
        if source.changed():
            raise refusal("The workbook was changed while gate-xl was working, so nothing was written: try again.")
        in_view = _to_be_in_view(source, sheet_set)
        _write_contents(source, sheet_set)
        plain = [sheet.title for sheet in sheet_set.sheets if not dress(source, sheet)]
        for name, visible in in_view.items():
            with suppress(Exception):  # a protected workbook's tabs stay as they are
                source.book.sheets[name].visible = visible
        with suppress(Exception):
            source.macro("GateXlShow", sheet_set.land_on)
    return plain


def _to_be_in_view(source: LiveSource, sheet_set: SheetSet) -> dict[str, bool]:
    """For the sheets that are hidden or new. Each is shown while it is formatted, as Excel selects only those."""
    ours = {sheet.title: sheet for sheet in sheet_set.sheets}
    concerned = (name for name in source.names if name in ours or name in OPTIONAL_INPUTS)
    hidden = [name for name in concerned if not source.book.sheets[name].visible]
    shown = brought_into_view(sheet_set, hidden, source)
    added = {name: not sheet_set.starts_hidden(sheet) for name, sheet in ours.items() if name not in source.names}
    return added | {name: name in shown for name in hidden if name in ours or name in shown}


def _spare_tables(source: LiveSource, sheet_set: SheetSet) -> None:
    """Clearing a Table would turn every formula that names it into #REF!."""
    for sheet in () if source.macro.are_first else sheet_set.sheets:
        if sheet.title in source.names and (table := source.macro("GateXlTable", sheet.title)):
            fault = f"The table {table} is on the sheet {sheet.title}, which gate-xl rewrites."
            raise refusal(fault, "Select it and click Table Design > Convert to Range.")


@contextmanager
def _undisturbed(source: LiveSource) -> Iterator[None]:
    """The write is right without any of these, only slower, or open to a stray click."""

    def ask(job: str) -> None:
        with suppress(Exception):
            source.macro(job)

    with ExitStack() as restore:
        for name, value in _QUIET.items():
            with suppress(Exception):
                restore.enter_context(source.book.app.properties(**{name: value}))
        if not source.macro.are_first:
            restore.callback(ask, "GateXlLetIn")
            ask("GateXlShutOut")
            ask("GateXlUngroup")
        yield


def _add_sheet(source: LiveSource, sheet: Sheet) -> None:
    after, colour = goes_after(sheet.title, source.names), colour_of(sheet.title)
    if source.macro.are_first:
        source.book.sheets.add(sheet.title, after=source.book.sheets[after])
    else:
        source.macro("GateXlAddSheet", sheet.title, after, excel_colour(colour) if colour else _NO_COLOUR)
    source.names.insert(source.names.index(after) + 1, sheet.title)


def _write_contents(source: LiveSource, sheet_set: SheetSet) -> None:
    try:
        for sheet in sheet_set.sheets:
            if sheet.title not in source.names:
                _add_sheet(source, sheet)
                _claim(source, sheet)
            _mark_incomplete(source, sheet)
        # AutoSave may save at any moment, so a copy of the user's rows goes before whatever replaces them.
        for sheet in (sheet for sheet in sheet_set.sheets if sheet.is_copy):
            _replace(source, sheet)
        _edit_cells(source, sheet_set.edits)
        # The sheet that the user lands on goes last, so it is current only when all are.
        for sheet in sorted(sheet_set.sheets, key=lambda sheet: sheet.title == sheet_set.land_on):
            if not sheet.is_copy:
                _replace(source, sheet)
    except Exception:
        for sheet in sheet_set.sheets:
            with suppress(Exception):
                _mark_incomplete(source, sheet)
        raise


def _replace(source: LiveSource, sheet: Sheet) -> None:
    page = source.book.sheets[sheet.title]
    source.macro("GateXlUnfilter", sheet.title)
    # Cleared, not deleted, so that users' references hold. On the Mac, Sheet.clear stops at the used range.
    page.cells.clear()
    try:
        _fill(source, page, sheet.cells, sheet.formulas)
    except Exception:
        with suppress(Exception):
            _put_back(source, page, sheet)
        raise
    for place, note in sheet.notes.items():
        source.macro("GateXlAddNote", sheet.title, address(*place), note)


def _put_back(source: LiveSource, page: Any, sheet: Sheet) -> None:
    """What was read from a sheet, such as the plan with its hand edits, is not lost to a failed write."""
    before = source.as_read(sheet.title)
    if before and before.rows:
        cells = {(row, column): cell for row, line in before.rows.items() for column, cell in line.items()}
        _fill(source, page, {place: cell for place, cell in cells.items() if not isinstance(cell, Fault)})
    else:
        _claim(source, sheet)


def _fill(source: LiveSource, page: Any, cells: Mapping[tuple[int, int], Any], formulas: ByCell | None = None) -> None:
    height, width = (max(place[axis] for place in (*cells, *(formulas or ()))) for axis in (0, 1))
    block: list[list[str | float | None]] = [[None] * width for _ in range(height)]
    for (row, column), value in cells.items():
        block[row - 1][column - 1] = _typed(value, source.date1904)
    for (row, column), formula in (formulas or {}).items():
        block[row - 1][column - 1] = formula  # Excel takes these in English, as it gave them
    page.range("A1").value = block


def _typed(value: Value, date1904: bool) -> str | float | None:
    """Excel parses what it is handed as if it were typed. The apostrophe keeps 6E123, 001 and =1+1 as text."""
    content = stored(value, date1904)
    return f"'{content}" if isinstance(content, str) else float(content) if isinstance(content, float) else content


def _claim(source: LiveSource, sheet: Sheet) -> None:
    """Gives an empty sheet its first row. Without our mark in it, the next run would take it for the user's."""
    first_row = {place: value for place, value in sheet.cells.items() if place[0] == 1}
    if first_row:
        _fill(source, source.book.sheets[sheet.title], first_row)


def _mark_incomplete(source: LiveSource, sheet: Sheet) -> None:
    """Under a sheet's title or, where the first row has headers instead, in the header of the notes."""
    first_row = {value: column for (row, column), value in sheet.cells.items() if row == 1}
    if sheet.hidden or not any(str(value).startswith(MARK) for value in first_row):
        return
    if notes := [column for header, column in first_row.items() if str(header).startswith("Note")]:
        _edit_cells(source, [Edit(sheet.title, 1, notes[0], f"Note: {INCOMPLETE}", BANNER)])
    else:
        _edit_cells(source, [Edit(sheet.title, NOTE_ROW, 1, INCOMPLETE, BANNER)])


def _edit_cells(source: LiveSource, edits: Iterable[Edit]) -> None:
    """Cells that lie one under another go in one call, unless a filter would make Excel skip some."""

    def run_of(numbered: tuple[int, Edit]) -> object:
        position, edit = numbered
        as_read = source.as_read(edit.sheet)
        alone = position if as_read and as_read.hidden_rows else None
        return edit.sheet, edit.column, edit.row - position, edit.style, alone

    in_order = sorted(edits, key=lambda edit: (edit.sheet, edit.column, edit.row))
    for _, numbered in groupby(enumerate(in_order), run_of):
        run = [edit for _, edit in numbered]
        first, area = run[0], Area(run[0].row, run[0].column, run[-1].row, run[0].column)
        cells = source.book.sheets[first.sheet].range(str(area))
        cells.value = [[_typed(edit.value, source.date1904)] for edit in run]
        with suppress(Exception):
            if first.style and first.style.format != TEXT:
                source.macro("GateXlNumberFormat", first.sheet, str(area), first.style.format)
            if first.style:
                paint(cells, first.style)
