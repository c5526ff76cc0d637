"""Single cells of an input sheet that otherwise stays as its user has it."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta

from ...parsing.cells import Value
from ...parsing.table import Table
from ...schedules.carry.lines import Lines, column_key
from ..sheet import HEADER, INK, LARGE, LIGHT_BLUE, TEXT, Edit, Style

_FORMATS = {datetime: "yyyy-mm-dd hh:mm", timedelta: "[hh]:mm", str: TEXT}
_NEW_HEADER = replace(HEADER, fill=LIGHT_BLUE, color=INK)


def edits_of(
    table: Table, sheet: Lines, rows: Mapping[int, Mapping[str, Value]], headers: Mapping[str, str]
) -> list[Edit]:
    """`rows` have their cells by column key. A column that the sheet lacks is added, under its name in `headers`."""
    places, edits = {column_key(header): column for column, header in sheet.headers.items()}, []
    for row, cells in rows.items():
        for column, value in cells.items():
            if column not in places and value is not None:
                places[column] = max(places.values()) + 1
                edits.append(Edit(table.sheet, table.header.row, places[column], headers[column], _NEW_HEADER))
            if column in places:
                old = table.grid.rows.get(row, {}).get(places[column])
                edits.append(Edit(table.sheet, row, places[column], value, _style(value, old)))
    return edits


def _style(value: Value, old: object) -> Style | None:
    """A cell keeps its look, unless its format would not show the new value."""
    kind = next((kind for kind in _FORMATS if isinstance(value, kind)), None)
    if value is None or isinstance(old, kind or float) or (kind is str and old is not None):
        return None
    return Style(_FORMATS[kind] if kind else "General", LARGE, align="left" if kind is str else "right")
