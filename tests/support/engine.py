"""An xlwings engine over LibreOffice: it stands in for xlwings' transport to Excel, and for nothing above it.

It hands over values as Excel does, parses what is written as Excel does, and logs every call.
"""

import re
from datetime import datetime, timedelta
from functools import cache, cached_property, partial
from types import SimpleNamespace

import pytest
import xlwings as xw
from openpyxl.utils.cell import get_column_letter, range_boundaries

from .office import find_macro, import_uno, properties

CALLS = []  # (class, member) of xlwings' own engines


_LOOKS = {"color", "size", "name", "bold", "wrap_text", "horizontal_alignment", "column_width"}
_JOBS_OF_LOOKS = ("GateXlAddRule", "GateXlLayOut", "GateXlValidate")
DRAWS = SimpleNamespace(looks=True)  # LibreOffice is slow at them, so a test of contents may have them only logged


class Logged:
    """Logs the use of public members. One that is only ever set is remembered as set."""

    def __getattribute__(self, name):
        if not name.startswith("_"):
            CALLS.append((type(self).__name__, name))
        return super().__getattribute__(name)

    def __setattr__(self, name, value):
        if not name.startswith("_"):
            CALLS.append((type(self).__name__, f"{name}="))
            if name in _LOOKS and not DRAWS.looks:
                return None
            if setter := getattr(self, f"_set_{name}", None):
                return setter(value)
        super().__setattr__(name, value)


def _rgb(color):
    if isinstance(color, str):
        return int(color.lstrip("#"), 16)
    return color[0] << 16 | color[1] << 8 | color[2]


class Engine:
    name, type = "libreoffice", "desktop"

    @staticmethod
    def prepare_xl_data_element(value, options):
        assert value is None or type(value) in (str, int, float), f"{value!r} cannot be written on every platform"
        return "" if value is None else value

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        assert not err_to_str, "xlwings fails on the Mac when err_to_str meets more than one row"
        return [[empty_as if value in ("", None) else value for value in row] for row in data]


class App(Logged):
    pid = 1

    def __init__(self, document, addin, answer):
        self._document, self._addin, self._answer = document, addin, answer
        self._said, self._statuses = [], []
        self._traps = addin.BasicLibraries.getByName("VBAProject").hasByName("GateXlMacros")  # the first did not
        self._macro = cache(partial(find_macro, addin, "GateXlMacros" if self._traps else "GateXlSheets"))
        self.__dict__.update(screen_updating=True, calculation="automatic", enable_events=True, engine=Engine())

    def _set_screen_updating(self, updating):
        self.__dict__["screen_updating"] = updating
        (self._document.unlockControllers if updating else self._document.lockControllers)()

    def _set_status_bar(self, text):
        self._statuses.append(text)

    def run(self, macro, arguments):
        job, given = (arguments[0], arguments[1:]) if macro == "GateXlDo" else (macro, arguments)
        if job in _JOBS_OF_LOOKS and not DRAWS.looks:
            return "+"
        if job in ("GateXlChartSeries", "GateXlChartLook", "GateXlAxisFormat"):
            return self._chart_macro(job, *given[1:]) or "+"
        if job == "GateXlAddRule":
            return self._add_rule(*given[1:]) or "+"
        if job == "GateXlValidate":
            return self._validate(*given[1:]) or "+"
        if job == "GateXlTable":
            return f"+{self._table_on(given[1])}"
        if self._traps and macro not in ("GateXlDo", "GateXlBookFacts"):
            pytest.fail(f"{macro} traps no errors, and is not for Python to call")
        answer = self._macro(macro)(*arguments)
        if self._traps and not answer:
            pytest.fail(f"Excel would have stopped at its End/Debug box in {job}")  # no handler of ours catches this
        return answer

    def _table_on(self, sheet):
        """LibreOffice's VBA lacks Tables, rules and most validations. test_as_excel_fails.py runs those macros."""
        index, tables = self._document.Sheets.getByName(sheet).RangeAddress.Sheet, self._document.DatabaseRanges
        return next((name for name in tables.ElementNames if tables.getByName(name).DataArea.Sheet == index), "")

    def _validate(self, sheet, area, title, hint, choices, *_):
        assert len(title) <= 32
        assert max(len(hint), len(choices)) <= 255
        # Only the first cell. LibreOffice counts cells with a validation as used, and crawls over 10,000 of them.
        cells = self._document.Sheets.getByName(sheet).getCellRangeByName(area.partition(":")[0])
        validation = cells.Validation
        validation.Type = import_uno().Enum("com.sun.star.sheet.ValidationType", "LIST" if choices else "ANY")
        validation.Formula1 = choices[1:].replace("!", ".") if choices[:1] == "=" else f'"{choices}"'
        cells.Validation = validation

    def _add_rule(self, sheet, area, formula, fill, ink, bold):
        colours = (tuple(colour.to_bytes(3, "little")) for colour in (fill, ink))
        spec = dict(zip(("fill_color", "font_color"), colours, strict=True), formula=formula)
        ConditionalFormats(Book(self).sheets(sheet).range(area)).add_custom(spec)

    def _chart_macro(self, macro, sheet, chart, *arguments):
        """LibreOffice's VBA has no series or tick labels. test_vba_sheets.py runs these macros."""
        sheet = self._document.Sheets.getByName(sheet)
        drawn = sheet.Charts.getByName(chart)
        if macro == "GateXlChartSeries":
            drawn.Ranges = (sheet.getCellRangeByName(arguments[-1]).RangeAddress,)

    def alert(self, prompt, title, buttons, mode, callback):
        self._said.append(prompt)
        return self._answer if buttons == "yes_no" else "ok"

    @property
    def selection(self):
        area = self._document.CurrentSelection.RangeAddress
        sheet = Sheet(Book(self), self._document.Sheets.getByIndex(area.Sheet))
        return Range(sheet, area.StartRow + 1, area.StartColumn + 1, area.EndRow + 1, area.EndColumn + 1)


class Book(Logged):
    def __init__(self, app):
        self._app, self._document = app, app._document

    app = property(lambda self: self._app)
    name = property(lambda self: self._document.Title)
    sheets = property(lambda self: Sheets(self))


class Sheets(Logged):
    def __init__(self, book):
        self._book, self._sheets = book, book._document.Sheets

    def __call__(self, name):
        return Sheet(self._book, self._sheets.getByName(name))

    def __iter__(self):
        return map(self, self._sheets.ElementNames)

    active = property(lambda self: Sheet(self._book, self._book._document.CurrentController.ActiveSheet))

    def add(self, before, after, name):
        self._sheets.insertNewByName(name, after._sheet.RangeAddress.Sheet + 1)
        return self(name)


class Sheet(Logged):
    def __init__(self, book, sheet):
        self._book, self._sheet = book, sheet

    book = property(lambda self: self._book)
    name = property(lambda self: self._sheet.Name)
    cells = property(lambda self: Range(self, 1, 1, self._sheet.Rows.Count, self._sheet.Columns.Count))
    charts = property(lambda self: Charts(self))

    visible = property(lambda self: self._sheet.IsVisible)

    def _set_visible(self, visible):
        self._sheet.IsVisible = visible

    def range(self, first, last=None):
        if isinstance(first, Range):
            return Range(self, *first._box[:2], *last._box[2:])
        left, top, right, bottom = range_boundaries(first)
        return Range(self, top, left, bottom, right)


class Range(Logged):
    max_cells_per_read = max_cells_per_write = None
    api = property(lambda self: Api(self._cells))

    def __init__(self, sheet, top, left, bottom, right):
        self._sheet, self._box, self._document = sheet, (top, left, bottom, right), sheet._book._document

    @cached_property
    def _cells(self):
        top, left, bottom, right = self._box
        return self._sheet._sheet.getCellRangeByPosition(left - 1, top - 1, right - 1, bottom - 1)

    sheet = property(lambda self: self._sheet)
    row = property(lambda self: self._box[0])
    column = property(lambda self: self._box[1])
    shape = property(lambda self: (self._box[2] - self._box[0] + 1, self._box[3] - self._box[1] + 1))
    font = property(lambda self: Font(self._cells if DRAWS.looks else None))
    borders = property(lambda self: Borders())
    conditional_formats = property(lambda self: ConditionalFormats(self))

    def __call__(self, row, column):
        top, left = self._box[0] + row - 1, self._box[1] + column - 1
        return Range(self._sheet, top, left, top, left)

    def clear(self):
        sheet = self._sheet._sheet
        assert not sheet.isProtected()
        self._cells.clearContents(1 + 2 + 4 + 8 + 16 + 32 + 64)
        for rules in sheet.ConditionalFormats.ConditionalFormats:
            sheet.ConditionalFormats.removeByID(rules.ID)

    def __len__(self):
        return self.shape[0] * self.shape[1]

    @property
    def raw_value(self):
        """Cells formatted as dates come as datetimes, times of day as floats, errors as nothing. As in Excel, a
        number that is too large for a date fails the whole block."""
        rows = [list(row) for row in self._cells.getDataArray()]
        for area in self._cells.queryContentCells(2).RangeAddresses:
            for row in range(area.StartRow, area.EndRow + 1):
                for column in range(area.StartColumn, area.EndColumn + 1):
                    cells, at = rows[row + 1 - self._box[0]], column + 1 - self._box[1]
                    if cells[at] >= 1:
                        cells[at] = datetime(1899, 12, 30) + timedelta(seconds=round(cells[at] * 86400))
        return rows

    def _set_raw_value(self, rows):
        rows = rows if isinstance(rows, list) else [[rows]]
        self._cells.setDataArray([[_as_typed(value) for value in row] for row in rows])
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                if isinstance(value, str) and value.startswith("="):
                    self._cells.getCellByPosition(column, row).Formula = value.replace('","', '";"')

    _set_formula = _set_raw_value

    @property
    def formula(self):
        """As in Excel, text that starts with = cannot be told from a formula here."""
        return [[text.removeprefix("'").replace(";", ",") for text in row] for row in self._cells.getFormulaArray()]

    def _set_color(self, color):
        self._cells.CellBackColor = _rgb(color)

    def _set_wrap_text(self, wrap):
        self._cells.IsTextWrapped = wrap

    def _set_horizontal_alignment(self, side):
        self._cells.HoriJustify = {"left": 1, "center": 2, "right": 3}[side]

    def _set_column_width(self, width):
        self._cells.Columns.IsVisible = width > 0
        if width:
            self._cells.Columns.Width = round((width * 7 + 5 if width >= 1 else width * 12) * 26.46)


class Api:
    def __init__(self, cells):
        self._cells = cells

    Value2 = property(lambda self: [[None if one == "" else one for one in row] for row in self._cells.getDataArray()])


def _as_typed(value):
    if not isinstance(value, str):
        return float(value)
    if value.startswith("'"):
        return value[1:]
    return float(value) if re.fullmatch(r"[\d.]+(E\d+)?", value) else value


class Font(Logged):
    def __init__(self, cells):
        self._cells = cells

    def _set_color(self, color):
        self._cells.CharColor = _rgb(color)

    def _set_size(self, size):
        self._cells.CharHeight = size

    def _set_name(self, name):
        self._cells.CharFontName = name

    def _set_bold(self, bold):
        self._cells.CharWeight = 150 if bold else 100


class Borders(Logged):
    def set(self, *sides, **look):
        pass


class ConditionalFormats(Logged):
    def __init__(self, cells):
        self._range = cells

    def add_custom(self, spec):
        assert len(spec["formula"]) <= 255
        if not DRAWS.looks:
            return
        document, cells = self._range._document, self._range._cells
        styles, name = document.StyleFamilies.getByName("CellStyles"), f"rule {spec['fill_color']} {spec['font_color']}"
        if not styles.hasByName(name):
            styles.insertByName(name, style := document.createInstance("com.sun.star.style.CellStyle"))
            style.CellBackColor, style.CharColor = _rgb(spec["fill_color"]), _rgb(spec["font_color"])
        rules = cells.ConditionalFormat
        operator = import_uno().Enum("com.sun.star.sheet.ConditionOperator", "FORMULA")
        formula = re.sub(r',(?=(?:[^"]*"[^"]*")*[^"]*$)', ";", spec["formula"][1:])
        first = cells.getCellByPosition(0, 0).CellAddress
        rules.addNew(properties(Operator=operator, Formula1=formula, StyleName=name, SourcePosition=first))
        cells.ConditionalFormat = rules


class Charts(Logged):
    def __init__(self, sheet):
        self._sheet, self._charts = sheet, sheet._sheet.Charts

    def __len__(self):
        return self._charts.Count

    def __iter__(self):
        return (Chart(self._charts, name) for name in self._charts.ElementNames)

    def add(self, left, top, width, height, anchor, **defaults):
        corner, box = anchor.impl._cells.Position, import_uno().createUnoStruct("com.sun.star.awt.Rectangle")
        box.X, box.Y, box.Width, box.Height = corner.X, corner.Y, round(width * 35.3), round(height * 35.3)
        name = f"{self._sheet._sheet.Name} {get_column_letter(anchor.impl._box[1])}{anchor.impl._box[0]}"
        self._charts.addNewByName(name, box, (), True, False)
        return Chart(self._charts, name)


class Chart(Logged):
    def __init__(self, charts, name):
        self._charts, self._name = charts, name

    name = property(lambda self: self._name)
    legend = property(lambda self: ChartLegend())
    category_axis = value_axis = property(lambda self: ChartAxis())

    @property
    def series(self):
        areas = self._charts.getByName(self._name).Ranges
        return [ChartSeries() for area in areas for _ in range(area.StartColumn, area.EndColumn + 1)]

    def delete(self):
        self._charts.removeByName(self._name)


class ChartLegend(Logged):
    pass


class ChartAxis(Logged):
    def set(self, **look):
        CALLS.extend((type(self).__name__, f"{name}=") for name, value in look.items() if value is not UNSET)


class ChartSeries(ChartAxis):
    pass


UNSET = xw.base_classes._UNSET


def attach(document, addin, answer="yes"):
    """The document as an xlwings Book, and what its user has seen."""
    if Engine.name not in xw.engines.engines_by_name:
        xw.engines.add(xw.Engine(impl=Engine()))
    app = App(document, addin, answer)
    return xw.Book(impl=Book(app)), SimpleNamespace(alerts=app._said, statuses=app._statuses)
