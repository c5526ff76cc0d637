"""The workbook's tabs: their order, their colours, and which are in view.

Only a sheet that we add gets a place, or starts hidden. One that is there is never moved or hidden.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..domain.findings import Findings
from ..intake.schema import FLIGHTS, GATES, INPUTS, SETTINGS
from ..intake.sheets import is_ours, open_tables
from ..parsing.cells import Source
from .sheet import NAVY, Sheet
from .sheet_set import SheetSet

START = "Start"
OPTIONAL_INPUTS = tuple(layout.name for layout in INPUTS if layout not in (GATES, FLIGHTS, SETTINGS))
_ROWS_OF_AN_EMPTY_OUTPUT = 3  # its title, a note and its headers


class Kind(NamedTuple):
    colour: str
    titles: tuple[str, ...]


KINDS = (
    Kind("2E7D32", ("Summary", "Results", "Gantt", "Moves", "Tows", "Connections", "Changes", "Problems")),
    Kind(NAVY, (START, GATES.name, FLIGHTS.name, SETTINGS.name)),
    Kind("6FA8DC", OPTIONAL_INPUTS),
    Kind("F0C040", ("Demand", "Utilization", "Objectives", "Clusters", "Weights", "Capacity", "Scenarios")),
    Kind(
        "A6A6A6",
        ("Import", "History", "Replaced flights", "Replaced gates", "Replaced transfers", "Replaced distances"),
    ),
)
_ORDER = [title for kind in KINDS for title in kind.titles]


def _title(name: str) -> str:
    """Ours steps round a user's sheet of the same name."""
    return name.partition(" (gate-xl")[0]


def _kind(name: str) -> Kind | None:
    return next((kind for kind in KINDS if _title(name) in kind.titles), None)


def colour_of(name: str) -> str:
    return kind.colour if (kind := _kind(name)) else ""


def arranged(sheets: Iterable[Sheet]) -> list[Sheet]:
    """For a new workbook."""
    in_order = sorted(sheets, key=lambda sheet: _ORDER.index(sheet.title) if sheet.title in _ORDER else len(_ORDER))
    return [replace(sheet, hidden=sheet.hidden or sheet.empty) for sheet in in_order]


def goes_after(name: str, names: Sequence[str]) -> str:
    """The sheet that a new one follows: the nearest before it of its own kind, or else the last."""
    kind = _kind(name)
    earlier = kind.titles[: kind.titles.index(_title(name))] if kind else ()
    return next((one for title in reversed(earlier) for one in reversed(names) if _title(one) == title), names[-1])


def brought_into_view(sheet_set: SheetSet, hidden: Iterable[str], source: Source) -> set[str]:
    """Of the `hidden` sheets, those that have something to show after this write.

    One of ours that already had rows was hidden by the user. A sheet of rules binds the plan, so it must be seen.
    """
    filled = {sheet.title for sheet in sheet_set.sheets if not sheet.hidden and not sheet.empty}
    filled |= {edit.sheet for edit in sheet_set.edits if edit.sheet in OPTIONAL_INPUTS}

    def comes_out(name: str) -> bool:
        if name in OPTIONAL_INPUTS:
            return name in filled or (len(source.grid(name).rows) > 1 and name in open_tables(source, Findings()))
        return name in filled and is_ours(source, name) and len(source.grid(name).rows) <= _ROWS_OF_AN_EMPTY_OUTPUT

    return {name for name in hidden if name == sheet_set.land_on or comes_out(name)}
