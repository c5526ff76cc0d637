"""What a list of stands says of its bridges, as our Remote and Bridge for columns."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress

from ...domain.words import count, listing
from ...parsing.cells import Cell, Unreadable, fold, key, quoted, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import SIDES
from ...parsing.table import Table, code_text
from ...parsing.values import parse_remote
from ...parsing.vocabulary import meaning_of
from ..log import Log
from ..rotations.flights_sheet import Columns

BOTH = ""  # in place of a side
BRIDGE_FOR = {BOTH: "Bridge for Sector", **{side: f"Bridge for {side} sector" for side in SIDES}}
Served = tuple[str, ...] | None  # the sectors of one bridge: none if there is no bridge, and None for all

_BRIDGE = re.compile(r"(?i)(?:(?:jet|air|aero|boarding|loading)[ _-]?)?bridges?|jet ?ways?|pbbs?")
_FILLERS = re.compile(r"(?i)(?<![a-z])(?:for|has|with|y(?:es)?/no?|\(s\))(?![a-z])")
_NO_BRIDGE = ("none", "nil", "nobridge", "walk", "walkin", "stairs")
_EVERY_SECTOR = ("all", "any", "both", "mixed", "swing")
_SPELLINGS = (
    ("d", "dom", "domestic", "国内"),
    ("i", "int", "intl", "international", "国际"),
    ("s", "sch", "schengen"),
    ("ns", "nonschengen"),
)
_NOT_SCHENGEN = "n"  # as well as no


def bridge_side(header: str) -> str | None:
    """The side that a header such as 'Jet bridge on arrival' is about; None if it is not about bridges."""
    known, unknown = meaning_of(_FILLERS.sub(" ", _BRIDGE.sub(" bridge ", header)))
    sides = [side for side in SIDES if side.lower() in known]
    if unknown or known - {"arrival", "departure", "sector", "type", "pax", "gate", "number"} != {"contact"}:
        return None
    return sides[0] if len(sides) == 1 else BOTH


def split_values(cell: Cell | None, known: Collection[str] = ()) -> list[str]:
    """Other people also part values with a slash, a plus or 'and'. A `known` one, folded, stays whole."""
    text = code_text(cell)
    parts = [text] if fold(text) in known else re.split(r"(?i)[,;，；、/|+&]|\band\b", text)
    return [part.strip() for part in parts if key(part)]


class Bridges:
    def __init__(self, table: Table, sectors: Collection[str], log: Log, source: str) -> None:
        """`sectors` are those that the flights have."""
        self._table, self._log, self._source = table, log, source
        self._flown = {key(sector): sector for sector in sectors}

    def strangers(self, heading: Heading) -> list[str]:
        """The column's values that are neither yes, no nor a sector."""
        known = {*self._flown, *(word for words in _SPELLINGS for word in words)}
        listed = (sector for cell in self._table.distinct(heading) for sector in self._served(cell) or ())
        return sorted({sector for sector in listed if key(sector) not in known})

    def columns(self, headings: Mapping[str, Heading], remote: list[bool] | None) -> Columns:
        """`headings` go by side. `remote` is what another column says; without one, a stand with no bridge is."""
        read = {side: self._column(heading) for side, heading in headings.items()}
        unsaid: list[Served] = [None] * len(self._table.rows)
        sides = {side: read.get(side, read.get(BOTH, unsaid)) for side in SIDES}
        found: Columns = {}
        if remote is None:
            remote = [pair == ((), ()) for pair in zip(*sides.values(), strict=True)]
            found["Remote"] = ["yes" if one else "no" for one in remote]
        lists = {
            side: [
                None if far or one is None else ", ".join(one) or "none" for one, far in zip(own, remote, strict=True)
            ]
            for side, own in sides.items()
        }
        arriving, departing = lists.values()
        # Flights need not have a Sector for the two sides' columns to say none.
        if arriving == departing and set(arriving) - {None, "none"}:
            lists = {BOTH: arriving}
        return found | {BRIDGE_FOR[side]: list(cells) for side, cells in lists.items() if any(cells)}

    def _column(self, heading: Heading) -> list[Served]:
        table, name = self._table, f"{self._source}: under {quoted(heading.text)}"
        served = {cell: self._served(cell) for cell in table.distinct(heading)}
        blank = [str(row) for row in table.rows if table.cell(row, heading) is None]
        if blank and any(served.values()):
            fault = f"{name}, a blank was read as no bridge, in {count(len(blank), 'row')}: {listing(blank)}."
            self._log.warn(fault, "If it means a bridge for all, type yes there and import again.")
        words = {key(text_of(cell)) for cell in served}
        if _NOT_SCHENGEN in words and ("s" in words or _NOT_SCHENGEN in self._flown):
            meant = "the sector that Flights has" if _NOT_SCHENGEN in self._flown else "no bridge"
            self._log.warn(f"{name}, “N” was read as {meant}.", "If that is wrong, spell it out and import again.")
        return [served.get(cell, ()) if (cell := table.cell(row, heading)) is not None else () for row in table.rows]

    def _served(self, cell: Cell) -> Served:
        text = fold(text_of(cell))
        if key(text) not in self._flown:
            if re.fullmatch(r"\d(\.0)?", text):  # how many bridges it has
                return None if float(text) else ()
            if key(text) in _NO_BRIDGE:
                return ()
            if key(text) in _EVERY_SECTOR:
                return None
            with suppress(Unreadable):
                return () if parse_remote(cell, inverted=True) else None
        elif text in map(fold, self._flown.values()):
            return (self._flown[key(text)],)
        return tuple(sorted(set(map(self._as_flown, split_values(cell)))))

    def _as_flown(self, sector: str) -> str:
        """A rule matches only the flights' own spelling."""
        alike = next((words for words in _SPELLINGS if key(sector) in words), ())
        return next((self._flown[word] for word in (key(sector), *alike) if word in self._flown), sector)
