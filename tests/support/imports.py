"""A workbook in memory that texts are imported into, which is far quicker than one on disk."""

from functools import cache

from gate_xl.commands.import_ import Mode, run_import
from gate_xl.commands.import_draft import Draft
from gate_xl.commands.import_order import Order
from gate_xl.intake.reader import read_problem
from gate_xl.intake.schema import DISTANCES, GATES, TRANSFERS
from gate_xl.parsing.cells import Grids
from gate_xl.report.template import new_workbook
from gate_xl.schedules.request import Request, parse_assignments
from gate_xl.schedules.sources.documents import Document


@cache
def _blank():
    return [sheet.grid() for sheet in new_workbook.workbook({})]


def _opener(name, text):
    return lambda *_: Document(f"{name}.csv", text, str(hash(text)))


class Book:
    def __init__(self, flights=None, **files):
        self.source = Grids(_blank())
        if flights or files:
            self.load(flights, **files)

    def load(
        self, flights=None, gates=None, transfers=None, distances=None, either=(), columns=(), update=False, **request
    ):
        texts = {GATES: gates, TRANSFERS: transfers, DISTANCES: distances}
        order = Order(
            [_opener("flights", flights)] if flights else [],
            {layout: _opener(layout.name.lower(), text) for layout, text in texts.items() if text},
            Request(columns=parse_assignments(columns), **request),
            either=[_opener(f"file {n}", text) for n, text in enumerate(either)],
        )
        self.imported = run_import(self.source, order, Mode.UPDATE if update else Mode.PLAIN)
        written = Draft(self.source, order)
        written.inputs, written.edits = self.imported.sheets.sheets, self.imported.sheets.edits
        self.source = Grids(map(written.grid, written.names))
        return self

    @property
    def problem(self):
        return read_problem(self.source).problem

    @property
    def said(self):
        return "\n".join(map(str, self.imported.findings))

    def rows(self, sheet):
        """Each with its filled cells, by header."""
        header, *body = self.source.grid(sheet).rows.values()
        return [{header[column]: cell for column, cell in row.items()} for row in body]

    def answer(self, header, read_as):
        """On the Import sheet."""
        next(row for row in self.source.grid("Import").rows.values() if row.get(1) == header)[3] = read_as
