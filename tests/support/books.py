"""Small workbooks, written inline."""

import json
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from io import StringIO

import openpyxl
import pytest

from gate_xl import cli
from gate_xl.commands.command import Options
from gate_xl.commands.optimize import OPTIMIZE
from gate_xl.commands.replan import REPLAN
from gate_xl.domain.findings import InputError
from gate_xl.domain.plan import describe
from gate_xl.intake.reader import read_problem
from gate_xl.parsing.cells import Grid, Grids
from gate_xl.workbook.file.book import FileBook

GATES = """
    Gate | Size | Remote | Taxi-in (min) | Taxi-out (min) | Arrival walk (m) | Departure walk (m)
    G1   | M    | no     | 12            | 14             | 100              | 150
    G2   | L    | no     | 8             | 9              | 400              | 450
    G3   | L    | yes    | 15            | 16             | 900              | 950
"""
FLIGHTS = """
    Flight | Size | Arrival | Departure | Arriving pax | Departing pax
    F1     | S    | 08:00   | 09:00     | 100          | 110
    F2     | M    | 08:30   | 09:40     | 200          | 190
    F3     | L    | 10:30   | 12:00     | 300          | 310
    F4     | S    | 11:00   | 12:00     | 150          | 90
"""


def rows(table):
    """Rows from text with | between cells, in which numbers become numbers. Lists pass through."""
    if not isinstance(table, str):
        return [list(row) for row in table]
    return [[_cell(cell.strip()) for cell in line.split("|")] for line in table.strip().splitlines()]


def _cell(text):
    return float(text) if text.replace(".", "", 1).isdigit() else text or None


def sheets(gates=GATES, flights=FLIGHTS, settings=None, **others):
    found = {"Gates": rows(gates), "Flights": rows(flights)}
    if settings:
        found["Settings"] = [["Setting", "Value"], *map(list, settings.items())]
    return found | {name.capitalize(): rows(table) for name, table in others.items()}


def source(*arguments, **tables):
    return Grids(Grid.of(name, table) for name, table in sheets(*arguments, **tables).items())


def read(*arguments, **tables):
    return read_problem(source(*arguments, **tables))


def errors(*arguments, **tables):
    """The message of each error, by 'Sheet!Cell'."""
    with pytest.raises(InputError) as caught:
        read(*arguments, **tables)
    return {f"{f.sheet}!{f.cell}": f.message for f in caught.value.problems if f.level == "error"}


def warned(reading):
    return {f"{finding.sheet}!{finding.cell}": finding.message for finding in reading.warnings}


def optimize(*arguments, **tables):
    return OPTIMIZE.run(source(*arguments, **tables), Options())


def replan(*arguments, **tables):
    return REPLAN.run(source(*arguments, **tables), Options())


def gates_of(account):
    problem = account.problem
    return {turn.flight: describe(problem, place) for turn, place in zip(problem.turns, account.plan, strict=True)}


def save(path, *arguments, **tables):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, table in sheets(*arguments, **tables).items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    book.save(path)
    return path


def edit(path, sheet, **cells):
    book = openpyxl.load_workbook(path)
    for address, value in cells.items():
        book[sheet][address] = value
    book.save(path)


def table(path, sheet, header_row=1):
    header, *body = openpyxl.load_workbook(path)[sheet].iter_rows(min_row=header_row, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in body]


def text_on(path, sheet):
    rows_ = FileBook(path).source.grid(sheet).rows.values()
    return "\n".join(" | ".join(map(str, row.values())) for row in rows_)


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def gates(self):
        return {row["flight"]: row["gate"] for row in self.json["assignments"]}


def gate_xl(*arguments):
    out, err = StringIO(), StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        code = cli.run([str(argument) for argument in arguments])
    return Ran(code, out.getvalue(), err.getvalue())
