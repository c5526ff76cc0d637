"""Draws sheets into a new workbook with openpyxl."""

import io
import re
import zipfile
from collections.abc import Collection, Sequence
from copy import copy
from itertools import product
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.comments import Comment
from openpyxl.comments.comment_sheet import CommentRecord
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.writer.excel import ExcelWriter

from ...parsing.cells import address, column_letters
from ...report.printing import pages_tall
from ...report.sheet import FONT, LINE, LINK, WHITE, Sheet, Style, Validation, width_runs
from ...report.tabs import START, colour_of
from .charts import draw_chart
from .rows import StyleNumbers, escape, sheet_data

_QUICK = 3  # zip's level
_WIDE = 40  # columns; a wider area is styled by rows, which is far quicker than by cells
_NOTE_PIXELS = (120, 280)  # height and width
_NO_ROWS = re.compile(rb"<sheetData ?/>|<sheetData></sheetData>")


def render(sheets: Sequence[Sheet], date1904: bool = False, styles: Sequence[Style] = ()) -> bytes:
    """`styles` go into the first row of one more sheet, for cells that are written elsewhere."""
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "gate-xl"
    painter, rows, by_title = _Painter(), {}, {sheet.title: sheet for sheet in sheets}
    for sheet in sheets:
        page = book.create_sheet(sheet.title)
        numbers = _style_numbers(page, sheet, painter)
        rows[sheet.title] = sheet_data(sheet, numbers, date1904)
        _fill(page, sheet, sheet.cells.keys() | numbers.of_cells.keys())
        _lay_out(page, sheet, painter)
    for sheet in sheets:  # once all the sheets are there
        for chart in sheet.charts:
            source = by_title[chart.source or sheet.title]
            book[sheet.title].add_chart(draw_chart(book[source.title], source, chart, date1904), address(*chart.at))
    if START in book.sheetnames:
        book.active = book[START]
    if styles:
        spare = book.create_sheet("styles")
        for column, style in enumerate(styles, 1):
            painter.paint(spare, spare.cell(1, column), style)
    out = io.BytesIO()
    writer = _InMemory(book, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=_QUICK))
    writer.rows = rows
    writer.save()
    return out.getvalue()


class _InMemory(ExcelWriter):  # type: ignore[misc]
    """openpyxl writes each sheet to the temp folder first. A full or oddly named one must not lose a plan."""

    rows: dict[str, bytes]  # by sheet

    def write_worksheet(self, page: Any) -> None:
        page._drawing = SpreadsheetDrawing()
        page._drawing.charts, page._drawing.images = page._charts, page._images
        notes, links = page._comments, getattr(page, "_hyperlinks", [])
        writer = WorksheetWriter(page, io.BytesIO())
        page._comments, page._hyperlinks = notes, links  # which it has cleared, to collect them from its cells
        if page.title in self.rows:
            writer.rows = list  # it has none of its own to write
        writer.write()
        page._rels = writer._rels
        self._archive.writestr(
            page.path[1:], _NO_ROWS.sub(lambda empty: self.rows.get(page.title, empty[0]), writer.read(), 1)
        )
        self.manifest.append(page)


class _Painter:
    """Makes each style once: openpyxl is slow to look one up."""

    def __init__(self) -> None:
        self._known: dict[Style, Any] = {}

    def paint(self, page: Any, target: Any, style: Style) -> None:
        target._style = copy(self._model(page, style)._style)

    def number(self, page: Any, style: Style) -> int:
        return int(self._model(page, style).style_id)

    def _model(self, page: Any, style: Style) -> Any:
        if style not in self._known:
            model = Cell(page)
            model.font = Font(FONT, style.size, b=style.bold, color=f"FF{style.color}")
            model.alignment = Alignment(style.align, "center", wrap_text=style.wrap, indent=int(style.inset))
            model.number_format = style.format
            if style.fill:
                model.fill = PatternFill("solid", fgColor=f"FF{style.fill}")
            if style.line:
                model.border = Border(bottom=Side("thin", f"FF{LINE}"))
            self._known[style] = model
        return self._known[style]


def _style_numbers(page: Any, sheet: Sheet, painter: _Painter) -> StyleNumbers:
    of_cells: dict[tuple[int, int], int] = {}
    of_rows: dict[int, int] = {}
    for area, style in sheet.styles:
        rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
        number = painter.number(page, style)
        if len(columns) > _WIDE:
            of_rows |= dict.fromkeys(rows, number)
            of_cells |= {(row, column): number for row, column in sheet.cells if row in rows and column in columns}
        else:
            of_cells |= dict.fromkeys(product(rows, columns), number)
    of_cells |= {place: painter.number(page, sheet.column_styles.get(place[1], Style())) for place in sheet.formulas}
    for place in sheet.links:
        model = Cell(page)
        model._style = copy(page.parent._cell_styles[of_cells.get(place, 0)])
        model.font = Font(FONT, 10, color=f"FF{LINK}", u="single")
        of_cells[place] = model.style_id
    return StyleNumbers(of_cells, of_rows)


def _fill(page: Any, sheet: Sheet, places: Collection[tuple[int, int]]) -> None:
    """All but the cells themselves. `places` are those that have a value or a style."""
    for corner in (min, max) if places else ():  # from these, openpyxl works out the sheet's extent
        page.cell(*map(corner, zip(*places, strict=True)))
    page._comments, page._hyperlinks = [], []
    for place, note in sorted(sheet.notes.items()):
        page.cell(*place).comment = Comment(escape(note), "", *_NOTE_PIXELS)
        page._comments.append(CommentRecord.from_cell(page.cell(*place)))
    for place, (target, cell_name) in sorted(sheet.links.items()):
        location = "'{}'!{}".format(target.replace("'", "''"), cell_name)
        page._hyperlinks.append(Hyperlink(ref=address(*place), location=location))
    for rule in sheet.rules:
        # Excel takes a conditional fill from bgColor, LibreOffice from either.
        fill = PatternFill("solid", fgColor=f"FF{rule.fill}", bgColor=f"FF{rule.fill}")
        font = Font(color=f"FF{rule.color}", b=rule.bold or None)
        edge = Side("thin", f"FF{WHITE}")
        border = Border(top=edge, bottom=edge) if rule.bar else None
        page.conditional_formatting.add(str(rule.area), FormulaRule([rule.formula], True, font, border, fill))
    for area in sheet.merges:
        page.merged_cells.add(str(area))
    for validation in sheet.validations:
        page.add_data_validation(_validation(validation))


def _validation(check: Validation) -> Any:
    made = DataValidation(sqref=str(check.area), allow_blank=True, showErrorMessage=check.strict)
    if check.hint:
        made.showInputMessage, made.promptTitle, made.prompt = True, check.title[:32], check.hint
    if check.choices:
        made.type, made.formula1, made.error = ("list", check.choices, "Choose from the list, or leave it blank.")
    elif check.between:
        made.type, (made.formula1, made.formula2) = "decimal", map("{:.10g}".format, check.between)
        made.error = "Type a number from {:,.10g} to {:,.10g}, or leave it blank.".format(*check.between)
    return made


def _lay_out(page: Any, sheet: Sheet, painter: _Painter) -> None:
    spans = [(c, c, width) for c, width in sheet.widths.items()] if sheet.column_styles else width_runs(sheet)
    for first, last, width in spans:
        columns = page.column_dimensions[column_letters(first)]
        columns.min, columns.max, columns.width, columns.hidden = first, last, width or 9, not width
        if first in sheet.column_styles:
            painter.paint(page, columns, sheet.column_styles[first])
    rows, columns = sheet.frozen
    if rows:
        page.freeze_panes = address(rows + 1, columns + 1)
        page.print_title_rows = f"1:{rows}"
    if columns and sheet.page_breaks:
        page.print_title_cols = f"A:{column_letters(columns)}"
    if sheet.filtered:
        page.auto_filter.ref = str(sheet.filtered)
    if sheet.printed:
        page.print_area = str(sheet.printed)
    page.sheet_state = "hidden" if sheet.hidden else "visible"
    page.sheet_view.showGridLines = sheet.gridlines
    page.sheet_view.tabSelected = False  # two selected tabs would be edited as a group
    page.sheet_properties.tabColor = colour_of(sheet.title) or None
    page.sheet_properties.pageSetUpPr.fitToPage = not (sheet.page_breaks or sheet.row_breaks)
    for column in sheet.page_breaks:
        page.col_breaks.append(Break(column, max=1_048_575))
    for row in sheet.row_breaks:
        page.row_breaks.append(Break(row, max=16_383))
    setup, margins = page.page_setup, page.page_margins
    setup.orientation, setup.paperSize, setup.scale = "portrait" if sheet.portrait else "landscape", 9, sheet.zoom
    setup.fitToWidth, setup.fitToHeight = 1, pages_tall(sheet)
    margins.left = margins.right = margins.top = 0.4
    margins.bottom, margins.footer = 0.6, 0.3
    page.oddFooter.center.text = "&A, page &P of &N"
