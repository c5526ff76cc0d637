"""A workbook open in LibreOffice, with the add-in and its user."""

import re

from gate_xl.addin import ribbon

from ..support import engine


class Desk:
    def __init__(self, office, addin, path, answer="yes"):
        self.addin, self.document = addin, office.open(path)
        self.book, self.seen = engine.attach(self.document, addin, answer)

    def click(self, action, failing=False, stop=None):
        assert ribbon.perform(action, self.book, stop) == ""
        assert failing or not any(re.search("failed|refused", alert) for alert in self.seen.alerts), self.seen.alerts
        return self

    def __getitem__(self, place):
        sheet, _, address = place.partition("!")
        assert self.document.Sheets.hasByName(sheet), self.seen.alerts
        found = self.document.Sheets.getByName(sheet)
        return found.getCellRangeByName(address) if address else found

    def cells(self, name):
        cursor = self[name].createCursor()
        cursor.gotoEndOfUsedArea(True)
        data = self[name].getCellRangeByPosition(0, 0, cursor.RangeAddress.EndColumn, cursor.RangeAddress.EndRow)
        numbered = enumerate(data.getDataArray(), 1)
        return {(r, c): value for r, row in numbered for c, value in enumerate(row, 1) if value != ""}

    def text(self, name):
        return " | ".join(map(str, self.cells(name).values()))

    def select(self, place):
        self.document.CurrentController.select(self[place])

    @property
    def active(self):
        return self.document.CurrentController.ActiveSheet.Name
