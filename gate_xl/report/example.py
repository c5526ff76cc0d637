"""The example day."""

import csv
from datetime import datetime
from importlib.resources import files

from ..parsing.cells import Value
from .template import Columns

ABOUT = (
    "Published: the 20 gates and 9 of the turns, from Tables 2 and 3 of Du, Hu, Yin and Zhang, Applied Sciences "
    "12(19), 9849 (2022), doi:10.3390/app12199849. Made up: the other 79 turns, to the paper's mix of sizes, "
    "and the date."
)


def data() -> dict[str, Columns]:
    return {"Gates": _columns("example_gates.csv"), "Flights": _columns("example_flights.csv")}


def _columns(name: str) -> Columns:
    header, *rows = csv.reader(files(__package__).joinpath(name).read_text(encoding="utf-8").splitlines())
    return {title: [_value(row[column]) for row in rows] for column, title in enumerate(header)}


def _value(text: str) -> Value:
    return datetime.fromisoformat(text) if ":" in text else float(text) if text[0].isdigit() else text
