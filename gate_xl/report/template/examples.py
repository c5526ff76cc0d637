"""The examples: the published day, and a made-up regional airport."""

import csv
from datetime import datetime
from importlib.resources import files

from ...parsing.cells import Value
from ..sheet import Field, Sheet
from .new_workbook import Columns

ABOUT = (
    "Published: the 20 gates and 9 of the turns, from Tables 2 and 3 of Du, Hu, Yin and Zhang, Applied Sciences "
    "12(19), 9849 (2022), doi:10.3390/app12199849. Made up: the other 79 turns, to the paper's mix of sizes, "
    "and the date."
)


REGIONAL_ABOUT = (
    "A made-up regional airport with made-up airlines. Flights was imported from the raw list on the sheet Movements: "
    "try it yourself with Import. Then try Capacity, and Compare for the two scenarios marked on Gates."
)
REGIONAL_SETTINGS: dict[str, Value] = {"buffer": 15.0, "tow_over": 240.0, "colour_by": "Airline"}
MOVEMENTS = "Movements"
_COLUMN_WIDTH = 11


def data() -> dict[str, Columns]:
    return {"Gates": _columns("example_gates.csv"), "Flights": _columns("example_flights.csv")}


def regional_data() -> dict[str, Columns]:
    """Without the flights, which an import makes of `regional_movements`."""
    return {
        "Gates": _columns("regional_gates.csv"),
        "Closures": {
            "Gate": ["B3"],
            "From": [datetime(2026, 6, 15, 8, 30)],
            "To": [datetime(2026, 6, 15, 11, 30)],
            "Reason": ["Bridge service"],
        },
        "Lanes": {"Gates": ["A1, A2, A3"], "Apart (min)": [5.0], "Applies to": ["departures"]},
        "Buffers": {"Column": ["Size"], "Value": ["E"], "Buffer (min)": [30.0]},
    }


def regional_movements() -> str:
    """As an airport's own system might export them."""
    return _text("regional_movements.csv")


def movements_sheet() -> Sheet:
    page = Sheet(MOVEMENTS, frozen=(1, 0), gridlines=True, portrait=True)
    header, *rows = csv.reader(regional_movements().splitlines())
    page.table(1, [Field(title, _COLUMN_WIDTH) for title in header], rows)
    return page


def _text(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _columns(name: str) -> Columns:
    header, *rows = csv.reader(_text(name).splitlines())
    return {title: [_value(row[column]) for row in rows] for column, title in enumerate(header)}


def _value(text: str) -> Value:
    return datetime.fromisoformat(text) if ":" in text else float(text) if text[:1].isdigit() else text or None
