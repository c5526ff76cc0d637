"""Which sides of a row are cancelled, by its status, its remarks, or the word typed in place of a time."""

import re
from collections.abc import Iterable
from contextlib import suppress

from ..parsing.cells import Cell, Unreadable, fold, key, text_of
from ..parsing.headers import Heading
from ..parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, cancelled_sides, mentions_cancellation
from ..parsing.table import Table
from ..parsing.values import parse_flag
from ..parsing.vocabulary import meaning_of

_OTHER_THINGS = frozenset(["other", "pax", "taxi", "seats"])
_FLIGHT_STATE = re.compile(
    r"sched|time|land|arriv|depart|delay|board|activ|operat|confirm|divert|route|\bok\b|^\w{1,3}$"
)


def status_headings(table: Table) -> list[Heading]:
    used = {heading.number for heading in table.header.used.values()}
    return [
        heading
        for heading in table.header.headings
        if heading.number not in used and meaning_of(heading.text).known & {"status", "cancelled"}
    ]


def is_flight_status(heading: Heading, cells: Iterable[Cell]) -> bool:
    """Whether a column that says 'cancelled' says it of the flight, and not of its catering or its bus."""
    known, unknown = meaning_of(heading.text)
    if "cancelled" in known:
        return not known & _OTHER_THINGS or "reason" in key(heading.text)
    others = [fold(text_of(cell)) for cell in cells if not mentions_cancellation(cell)]
    of_flights = not (known and unknown and others) or any(map(_FLIGHT_STATE.search, others))
    return of_flights and not known & _OTHER_THINGS


def _sides_of(heading: Heading, table: Table) -> tuple[str, ...]:
    """Those that its header names. A header that comes twice is once for each side, in the order of their times."""
    known = meaning_of(heading.text).known
    if named := tuple(side for side in SIDES if side.casefold() in known):
        return named
    twins = [other for other in table.header.headings if other.text == heading.text]
    if len(twins) == len(SIDES) and heading in twins and all(map(table.heading, SIDES)):
        return (sorted(SIDES, key=lambda side: table.header.used[side].number)[twins.index(heading)],)
    return SIDES


class Cancellations:
    def __init__(self, table: Table, headings: Iterable[Heading]) -> None:
        self._table = table
        self._remarks = list(headings)
        own = (heading for heading in self._remarks if is_flight_status(heading, table.distinct(heading)))
        self._statuses = [(heading, _sides_of(heading, table)) for heading in own]
        in_place = [
            (heading, sides)
            for name, sides in (
                (ARRIVAL, (ARRIVAL,)),
                (DEPARTURE, (DEPARTURE,)),
                *((name, SIDES) for name in ("Time", "Skip", "Direction")),
            )
            if (heading := table.heading(name))
        ]
        # 'Arrival cancelled' holds yes or no. 'Cancellation reason' does not.
        self._flags = [
            (heading, sides)
            for heading, sides in self._statuses
            if meaning_of(heading.text).known - {"arrival", "departure"} == {"cancelled"}
        ]

        # Most columns never say it, and need not be looked at again for each row.
        self._telling = [
            (heading, sides)
            for heading, sides in (*self._statuses, *in_place)
            if any(map(cancelled_sides, table.distinct(heading)))
        ]
        self.headings = [heading for heading, _ in (*self._telling, *self._flags)]

    def sides(self, row: int) -> set[str]:
        found: set[str] = set()
        for heading, sides in self._telling:
            if said := cancelled_sides(self._table.cell(row, heading)):
                found.update(sides if said == SIDES else said)
        for heading, sides in self._flags:
            with suppress(Unreadable):
                if (cell := self._table.cell(row, heading)) is not None and parse_flag(cell):
                    found.update(sides)
        return found

    def mention(self, row: int) -> Heading | None:
        """The column of a remark that speaks of a cancellation without being one."""
        cells = ((heading, self._table.cell(row, heading)) for heading in self._remarks)
        mentions = ((heading, cell) for heading, cell in cells if mentions_cancellation(cell))
        return next((h for h, cell in mentions if not (h in self.headings and cancelled_sides(cell))), None)
