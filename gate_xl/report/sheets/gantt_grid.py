"""Draws bars on a grid of time slots, for the screen and for paper.

A label spills only into empty cells, so the grid holds nothing but labels. Each row has a hidden text
with a letter for every time slot, and conditional formats colour the cells by that letter.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ...domain.clock import DAY, Clock
from ...parsing.cells import column_letters
from ..sheet import HEADER, SMALL, WHITE, Area, Rule, Sheet, text_width
from .gantt_bars import (
    BAND,
    BUFFER,
    BY_BUS,
    CLASH,
    CLOSED,
    HEADING,
    NEXT_STAY,
    NO_GATE,
    OTHER,
    PARKED,
    STAY,
    Bar,
    Colours,
    Row,
)

LEGEND_ROW, DATE_ROW, HOURS_ROW = 3, 4, 5  # these stay in view, and repeat on every printed page
FROZEN = replace(HEADER, size=SMALL, wrap=False)  # of the last two
LETTER_PIXELS = 6.2
PIXELS_A_CHARACTER = 7  # of a column's width
BOLD_LETTER = 1.2  # characters
_REPEAT_PIXELS = 450  # between the labels of a long bar
_TICKS, _TICK_PIXELS = (60, 120, 180, 240, 360, 720, DAY), 44  # minutes between time labels, and the room for one


@dataclass(frozen=True)
class Axis:
    start: int
    step: int
    slots: int
    pixels: int  # per slot
    first_column: int  # the hidden letters are in the column before it
    is_spell: bool = False  # it goes on from another page, and has a margin on its right for labels

    @property
    def end(self) -> int:
        return self.start + self.slots * self.step

    @property
    def last_column(self) -> int:
        return self.first_column + self.slots - 1

    @property
    def tick(self) -> int:
        """Minutes between time labels."""
        return next((minutes for minutes in _TICKS if minutes / self.step * self.pixels >= _TICK_PIXELS), DAY)

    def slot(self, minute: int) -> int:
        return min(max(math.floor((minute - self.start) / self.step + 0.5), 0), self.slots)

    def room(self, label: str) -> int:
        """The slots that a label takes."""
        return math.ceil((text_width(label) * LETTER_PIXELS + 2) / self.pixels)

    def shows(self, bar: Bar) -> bool:
        return bar.end > self.start and bar.start < self.end

    def time_labels(self, clock: Clock) -> list[tuple[int, int, str]]:
        """The minute, column and text of each."""
        minutes = range(-(-self.start // self.tick) * self.tick, self.end, self.tick)
        slots = ((minute, min(math.ceil((minute - self.start) / self.step), self.slots - 1)) for minute in minutes)
        return [(at, self.first_column + slot, clock.time(self.start + slot * self.step)) for at, slot in slots]

    def bands(self) -> str:
        """The letters of an empty row."""
        tick = self.tick
        return "".join(BAND if minute // tick % 2 else "." for minute in range(self.start, self.end, self.step))


def draw_rows(page: Sheet, top: int, rows: list[Row], axis: Axis, colours: Colours) -> None:
    """Their names and kinds go in the two columns before the letters."""
    bands = axis.bands()
    for number, row in enumerate(rows, top):
        codes = HEADING * axis.slots if row.is_heading else _draw(page, number, row.bars, axis, [*bands], colours)
        cells = [row.name, row.kind, codes]
        page.write(number, axis.first_column - len(cells), [cells])


def _draw(page: Sheet, row: int, bars: list[Bar], axis: Axis, codes: list[str], colours: Colours) -> str:
    """Writes the labels and returns the row's letters."""
    bars = [bar for bar in bars if axis.shows(bar)]
    firsts = [min(axis.slot(bar.start), axis.slots - 1) for bar in bars]
    edge = math.inf if axis.is_spell else axis.slots
    for bar, first, following in zip(bars, firsts, [*firsts[1:], edge], strict=False):
        last = max(axis.slot(bar.end), first + 1)
        codes[last : axis.slot(bar.end + bar.buffer)] = BUFFER * max(axis.slot(bar.end + bar.buffer) - last, 0)
        touching = bar.code == STAY and first > 0 and codes[first - 1] == STAY
        codes[first:last] = (NEXT_STAY if touching else bar.code) * (last - first)
        label = next((label for label in bar.labels if axis.room(label) <= last - first), bar.labels[-1])
        # White text would be lost where it ran off a short bar, so such a label goes just after it.
        needed = axis.room(label)
        beside = colours.paints[bar.code].text == WHITE and needed > last - first and last + needed <= following
        if axis.is_spell and bar.start < axis.start and needed > last - first and last + needed > following:
            continue  # half a flight number is another flight's, and the page before has it whole
        cell = (row, axis.first_column + (last if beside else first))
        page.cells[cell] = f"{page.cells.get(cell, '')} {label}".strip()
        # A long stay may start off the screen.
        again = max(_REPEAT_PIXELS // axis.pixels, 2 * needed)
        page.cells |= {(row, axis.first_column + slot): label for slot in range(first + again, last - needed, again)}
    return "".join(codes)


def draw_legend(page: Sheet, axis: Axis, rows: list[Row], colours: Colours, again: Sequence[int] = ()) -> None:
    """It is drawn from the first slot, and `again` from each of these columns."""
    bars = [bar for row in rows for bar in row.bars]
    used = {BUFFER, *(bar.code for bar in bars)}
    entries = {code: value for value, code in colours.codes.items()} or {STAY: "At the gate"}
    entries |= {OTHER: "Other", BUFFER: "Buffer", PARKED: "Parked", CLOSED: "Closed"}
    entries |= {CLASH: "! Breaks a rule", NO_GATE: "No gate"}
    entries = {code: label for code, label in entries.items() if code in used}
    marks = {"»": "» is a tow", BY_BUS: f"{BY_BUS} before: arrives by bus; after: leaves by bus"}
    if meanings := [text for mark, text in marks.items() if any(mark in bar.labels[-1] for bar in bars)]:
        entries["."] = "     ".join(meanings)
    codes = ""
    for start, end in pairwise([axis.first_column, *again, axis.last_column + 1]):
        codes = codes[: start - axis.first_column].ljust(start - axis.first_column, ".")
        for code, label in entries.items():
            if (column := axis.first_column + len(codes)) < end:
                page.cells[LEGEND_ROW, column] = label
                codes += code * axis.room(f"{label}  ") + "."
    page.cells[LEGEND_ROW, axis.first_column - 1] = codes


def colour_by_letters(page: Sheet, axis: Axis, body: Area, colours: Colours) -> None:
    """The conditional formats for the legend, and for the rows of `body`."""
    codes = axis.first_column - 1
    grid, letters = Area(LEGEND_ROW, axis.first_column, body.bottom, axis.last_column), column_letters(codes)
    for code, (fill, color, bold) in colours.paints.items():
        formula = f'MID(${letters}{LEGEND_ROW},COLUMN()-{codes},1)="{code}"'
        page.rules.append(Rule(grid, formula, fill, color, bold, code not in (BAND, HEADING)))
    heading = f'LEFT(${letters}{body.top},1)="{HEADING}"'
    page.rules.append(Rule(body._replace(right=codes - 1), heading, *colours.paints[HEADING]))
