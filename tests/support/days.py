"""An airport's workbook through a day or several: import, plan, update."""

from datetime import datetime

import openpyxl

from .books import edit, gate_xl, table

GATES = "Gate,Size,Walk\nA,C,100\nB,C,200\nC,E,300\nR,E,900"


class Airport:
    def __init__(self, folder, flights, *options, gates=GATES, **settings):
        self.book = folder / "airport.xlsx"
        (stands := folder / "gates.csv").write_text(gates)
        assert gate_xl("new", self.book, "--gates", stands, "--flights", self._file(flights), *options).code == 0
        self.set(**settings)

    def _file(self, text):
        (file := self.book.with_name("day.csv")).write_text(text.replace("\n ", "\n"), encoding="utf-8")
        return file

    def set(self, **settings):
        rows = {row["Setting"].partition(" (")[0]: n for n, row in enumerate(table(self.book, "Settings"), 2)}
        if settings:
            edit(
                self.book, "Settings", **{f"B{rows[name.replace('_', ' ')]}": value for name, value in settings.items()}
            )

    def run(self, command, *options):
        return gate_xl(command, self.book, "--in-place", *options)

    def plan(self, command="optimize", *options):
        return self.run(command, "--json", *options)

    def load(self, flights, *options):
        return self.run("import", "--flights", self._file(flights), *options)

    def update(self, news, *options):
        return self.load(news, "--update", *options)

    def rows(self, sheet="Flights"):
        """By flight."""
        return {row["Flight"] or row["Departure flight"]: row for row in table(self.book, sheet) if any(row.values())}

    def times(self, flight):
        row = self.rows()[flight]
        return tuple(f"{at:%H:%M}" if isinstance(at, datetime) else at for at in (row["Arrival"], row["Departure"]))

    def cell(self, book, flight, header, sheet="Flights"):
        """Of an open workbook. A flight or a header that the sheet lacks is added."""
        page = book[sheet]
        headers = [cell.value for cell in page[1]]
        column = headers.index(header) + 1 if header in headers else len(headers) + 1
        page.cell(1, column, header)
        names = [row[0] or row[1] for row in page.iter_rows(values_only=True)]
        if flight not in names:
            page.cell(len(names) + 1, 1, flight)
        return page.cell((names.index(flight) if flight in names else len(names)) + 1, column)

    def type(self, flight, sheet="Flights", **cells):
        book = openpyxl.load_workbook(self.book)
        for header, value in cells.items():
            self.cell(book, flight, header.replace("_", " "), sheet).value = value
        book.save(self.book)

    def note(self, flight, header, text):
        book = openpyxl.load_workbook(self.book)
        self.cell(book, flight, header).comment = openpyxl.comments.Comment(text, "me")
        book.save(self.book)

    def note_on(self, flight, header):
        comment = self.cell(openpyxl.load_workbook(self.book), flight, header).comment
        return comment and comment.text

    def delete(self, flight):
        book = openpyxl.load_workbook(self.book)
        book["Flights"].delete_rows(self.cell(book, flight, "Flight").row)
        book.save(self.book)


def movements(*rows, day=1):
    """Rows like 'ZQ1 A 08:00', then a type and a registration if need be. A time may have its own day: 2/06:00."""
    lines = ["Flight,Direction,Scheduled,Aircraft,Registration,Pax"]
    for flight, side, time, *rest in map(str.split, rows):
        own_day, _, time = time.rpartition("/")
        aircraft, tail = (*rest, *("320", "")[len(rest) :])
        lines.append(f"{flight},{side},2026-06-{int(own_day or day):02d} {time},{aircraft},{tail},100")
    return "\n".join(lines)


def at(time, day=1):
    return datetime.fromisoformat(f"2026-06-{day:02d} {time}")
