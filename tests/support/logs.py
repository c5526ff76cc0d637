"""A made-up airport's log of past gates, whose rules are known."""

import csv
from copy import deepcopy
from datetime import datetime, timedelta
from random import Random

from gate_xl.commands.command import Options
from gate_xl.commands.import_ import run_import
from gate_xl.commands.import_order import Order
from gate_xl.commands.learn import run_learn
from gate_xl.commands.optimize import OPTIMIZE
from gate_xl.parsing.cells import Grid, Grids
from gate_xl.schedules.request import Request
from gate_xl.schedules.sources.documents import Document

from .books import gates_of, rows

FIRST_DAY = datetime(2026, 3, 2)
# Airline, sector, type and gates. Each flies four turns a day, of which no two overlap.
FLEETS = (
    ("ZQ", "Dom", "320", ("A1", "A2")),
    ("ZQ", "Int", "320", ("B1", "B2")),
    ("YX", "Dom", "AT7", ("A3", "A4")),
    ("QZ", "Int", "788", ("C1", "C2")),
)
SETTINGS = "Setting | Value\nFormat | 3\nRegularity allowance | 1"
GATES = sorted(gate for *_, gates in FLEETS for gate in gates)


def turns(days=14, fleets=FLEETS, seed=0):
    """The first of a fleet's gates is its favourite."""
    random, found = Random(seed), []
    for day in range(days):
        for position, (airline, sector, aircraft, gates) in enumerate(fleets):
            for wave in range(4):
                arrival = FIRST_DAY + timedelta(days=day, hours=6 + 3 * wave, minutes=20 * position)
                departure = arrival + timedelta(minutes=100)
                number = 100 * (position + 1) + 2 * wave
                found.append(
                    {
                        "Flight": f"{airline}{number}",
                        "Departure flight": f"{airline}{number + 1}",
                        "Airline": airline,
                        "STA": arrival,
                        "STD": departure,
                        "ATA": arrival + timedelta(minutes=round(random.gauss(0, 15))),
                        "ATD": departure + timedelta(minutes=round(random.expovariate(1 / 9))),
                        "Aircraft": aircraft,
                        "Sector": sector,
                        "Gate": gates[0] if random.random() < 0.6 else gates[-1],
                    }
                )
    return found


def movements(listed=None):
    return [
        {"Flight": turn[flight], "A/D": side, "Scheduled": turn[f"ST{side}"], "Actual": turn[f"AT{side}"]}
        | {name: turn[name] for name in ("Airline", "Aircraft", "Sector", "Gate")}
        for turn in (turns() if listed is None else listed)
        for side, flight in (("A", "Flight"), ("D", "Departure flight"))
    ]


def without(listed, *columns):
    return [{name: cell for name, cell in row.items() if name not in columns} for row in listed]


def untimed(listed=None):
    """Movements without actual times, which are slow to read and to fit."""
    return without(movements(listed), "Actual")


def write(path, listed):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(listed[0]))
        writer.writeheader()
        writer.writerows(listed)
    return path


def _order(lines, **request):
    document = Document("log", Grids([Grid.of("Log", lines)]))
    return Order([lambda *_: document], request=Request(**request))


class Book:
    """A workbook in memory, which takes what is learned."""

    def __init__(self, **tables):
        tables = {"Gates": "Gate", "Flights": "Flight | Arrival | Departure", "Settings": SETTINGS} | tables
        self.grids = {
            name.replace("_", " "): Grid.of(name.replace("_", " "), rows(one)) for name, one in tables.items()
        }

    @property
    def source(self):
        return Grids(self.grids.values())

    def learn(self, listed=None, **request):
        listed = untimed() if listed is None else listed
        self.learned = run_learn(self.source, _order([list(listed[0]), *(row.values() for row in listed)], **request))
        return self._write(self.learned.sheets)

    def take(self, schedule):
        """Imports it."""
        return self._write(run_import(self.source, _order(rows(schedule))).sheets)

    def plan(self):
        return gates_of(OPTIMIZE.run(self.source, Options()))

    def copy(self):
        book = Book()
        book.grids = deepcopy(self.grids)
        return book

    def _write(self, sheets):
        self.grids |= {sheet.title: sheet.grid() for sheet in sheets.sheets}
        for edit in sheets.edits:
            self._put(edit.sheet, edit.row, edit.column, edit.value)
        return self

    def _put(self, sheet, row, column, value):
        grid = self.grids[sheet]
        cells = grid.rows.pop(row, {}) | {column: value}
        grid.add_row(row, sorted(cells.items()))
        grid.rows = dict(sorted(grid.rows.items()))

    def table(self, sheet):
        header, *body = self.grids[sheet].rows.values()
        return [{header[column]: cell for column, cell in row.items()} for row in body]

    def column(self, sheet, header):
        """Its filled cells, by the first cell of their rows."""
        return {next(iter(row.values())): row[header] for row in self.table(sheet) if header in row}

    def type(self, sheet, row_with, **cells):
        """Into the first row that has this cell. With no `cells`, the row is deleted."""
        grid = self.grids[sheet]
        number = next(number for number, row in grid.rows.items() if row_with in row.values())
        places = {header: column for column, header in grid.rows[1].items()}
        for header, value in cells.items():
            self._put(sheet, number, places[header.replace("_", " ")], value)
        if not cells:
            del grid.rows[number]

    @property
    def said(self):
        return "\n".join(map(str, self.learned.findings))

    @property
    def history(self):
        return "\n".join(" | ".join(map(str, row.values())) for row in self.grids["History"].rows.values())

    @property
    def lessons(self):
        return self.learned.outcome.lessons
