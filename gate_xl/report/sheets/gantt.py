"""The Gantt sheet.

A label spills only into empty cells, so the grid holds nothing but labels. Each row has a hidden text
with a letter for every time slot, and conditional formats colour the cells by that letter.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...domain.clock import DAY, HOUR
from ...domain.problem import Problem
from ..figure_formats import day_text
from ..plan_report import PlanReport
from ..sheet import BODY, GREY, HEADER, LARGE, NOTE, SMALL, WHITE, Area, Rule, Sheet, Style, row_heights, text_width
from .gantt_bars import (
    BAND,
    BUFFER,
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
    rows_of,
)

MOST_SLOTS = 2000
_STEPS = (5, 10, 15, 20, 30, 60)
_CODES, _FIRST_SLOT, _LEGEND, _FIRST_GATE = 3, 4, 3, 6
_PAPER_PIXELS, _MOST_PIXELS_A_PAGE = 840, 2100  # A4 or Letter, with room for a wider default font
_PAPER_POINTS = 500  # down a page
_SMALLEST_SHRINK = 0.7  # it is printed this much smaller, if all the gates then fit on the page
_LEAST_ZOOM = 10  # percent; Excel's limit
_LETTER_PIXELS, _LABEL_MARGIN = 6.2, 4
_REPEAT_PIXELS = 450  # between the labels of a long bar
_PIXELS_A_CHARACTER = 7  # of a column's width
_NARROWEST_SLOT, _WIDEST_SLOT, _SCREEN_PIXELS = 7, 90, 1000  # a short day is stretched to fill the screen
_NARROWEST_NAME, _WIDEST_NAME, _NARROWEST_KIND = 15, 30, 6  # characters
_BOLD_LETTER = 1.2  # characters
_ODD_ONES = 0.1  # the share of the shortest stays, and of the longest labels, that need not fit
_SLOTS_A_STAY = 6  # at least
_STEP_OF_DAYS, _STEP_OF_A_WEEK, _MOST_OF_A_WEEK = 10, 15, 5 * DAY  # the finest steps for plans of over two days
_TICKS, _TICK_PIXELS = (60, 120, 180, 240, 360, 720, DAY), 44  # minutes between time labels, and the room for one

_SHORTEST_PAGE = 8 * HOUR  # minutes; less of a day than this shares the page of the next or the last


@dataclass(frozen=True)
class Axis:
    start: int
    step: int
    slots: int
    pixels: int  # per slot
    tick: int  # minutes between time labels

    def slot(self, minute: int) -> int:
        return min(max(math.floor((minute - self.start) / self.step + 0.5), 0), self.slots)

    def room(self, label: str) -> int:
        """The slots that a label takes."""
        return math.ceil((text_width(label) * _LETTER_PIXELS + 2) / self.pixels)


def time_axis(problem: Problem) -> Axis:
    """Fine enough for the shorter stays to hold their labels."""
    turns = problem.turns
    # Of a one-sided turn, only the boarding or deboarding need be in view. The rest runs off the edge.
    start = min(turn.arrival if turn.arrives else problem.part_times(turn)[2] for turn in turns) // HOUR * HOUR
    end = -(-max(turn.departure if turn.departs else problem.part_times(turn)[1] for turn in turns) // HOUR) * HOUR
    if not problem.clock.origin and min(problem.movements) >= 0:
        start = max(start, 0)
    if problem.day[0] >= start - DAY and problem.day[1] <= end + DAY:
        start, end = min(start, problem.day[0] // HOUR * HOUR), max(end, problem.day[1])
    short = sorted(turn.departure - turn.arrival for turn in turns)[int(len(turns) * _ODD_ONES)]
    suited = max((step for step in _STEPS if _SLOTS_A_STAY * step <= short), default=_STEPS[0])
    if end - start <= DAY:
        suited = _STEPS[0]
    elif end - start > 2 * DAY:
        suited = max(suited, _STEP_OF_DAYS if end - start < _MOST_OF_A_WEEK else _STEP_OF_A_WEEK)
    step = problem.settings.gantt_step or suited
    if (end - start) / step > MOST_SLOTS:
        step = next(step for step in _STEPS if (end - start) / step <= MOST_SLOTS)
    slots = math.ceil((end - start) / step)
    letters = sorted(text_width(turn.flight) for turn in turns)[int(len(turns) * (1 - _ODD_ONES))]
    for_labels = math.ceil((letters * _LETTER_PIXELS + _LABEL_MARGIN) / max(short // step, 1))
    pixels = min(max(for_labels, math.ceil(_SCREEN_PIXELS / slots), _NARROWEST_SLOT), _WIDEST_SLOT)
    ticks = (minutes for minutes in _TICKS if minutes / step * pixels >= _TICK_PIXELS)
    return Axis(start, step, slots, pixels, next(ticks, DAY))


def sheet(report: PlanReport) -> Sheet:
    problem, axis = report.problem, time_axis(report.problem)
    page = Sheet.headed("Gantt")
    # Not in the first columns, which repeat on every page and would cut it short.
    about = f"{day_text(problem)}. A column is {axis.step} min. Made {report.when:%Y-%m-%d %H:%M}."
    page.write(1, _FIRST_SLOT, [[f"Scenario {problem.scenario}. {about}" if problem.scenario else about]], NOTE)
    colours = Colours(problem)
    rows = rows_of(report, colours)
    last_row, last_column = _FIRST_GATE + len(rows) - 1, _FIRST_SLOT + axis.slots - 1
    _time_labels(page, problem, axis)
    bands = [BAND if (axis.start + slot * axis.step) // axis.tick % 2 else "." for slot in range(axis.slots)]
    for number, row in enumerate(rows, _FIRST_GATE):
        codes = HEADING * axis.slots if row.is_heading else _draw(page, number, row.bars, axis, bands.copy(), colours)
        page.write(number, 1, [[row.name, row.kind, codes]])
    _legend(page, axis, {bar.code for row in rows for bar in row.bars}, colours)
    page.styles += [
        (Area(_LEGEND, _CODES, _LEGEND, last_column), Style(size=SMALL)),
        (Area(_FIRST_GATE - 2, 1, _FIRST_GATE - 1, last_column), replace(HEADER, size=SMALL, wrap=False)),
        (Area(_FIRST_GATE, 1, last_row, 1), replace(BODY, size=LARGE, bold=True)),
        (Area(_FIRST_GATE, 2, last_row, _CODES), replace(BODY, size=SMALL, color=GREY)),
        (Area(_FIRST_GATE, _FIRST_SLOT, last_row, last_column), replace(BODY, size=SMALL)),
    ]
    grid = Area(_LEGEND, _FIRST_SLOT, last_row, last_column)
    for code, (fill, color, bold) in colours.paints.items():
        formula = f'MID($C{_LEGEND},COLUMN()-{_CODES},1)="{code}"'
        page.rules.append(Rule(grid, formula, fill, color, bold, code not in (BAND, HEADING)))
    heading = f'LEFT($C{_FIRST_GATE},1)="{HEADING}"'
    page.rules.append(Rule(Area(_FIRST_GATE, 1, last_row, 2), heading, *colours.paints[HEADING]))
    names, kinds = max(text_width(row[0]) for row in rows), max(text_width(row[1]) for row in rows)
    page.widths = {
        1: min(max(names * _BOLD_LETTER + 2, _NARROWEST_NAME), _WIDEST_NAME),
        2: max(kinds + 1, _NARROWEST_KIND),
        _CODES: 0,
    }
    page.widths |= dict.fromkeys(range(_FIRST_SLOT, last_column + 1), axis.pixels / _PIXELS_A_CHARACTER)
    page.frozen, page.printed = (_FIRST_GATE - 1, _CODES), Area(1, 1, last_row, last_column)
    _paginate(page, axis, problem)
    return page


def _paginate(page: Sheet, axis: Axis, problem: Problem) -> None:
    """A day to a page if there are several. Else just before a time label: cut in two, 18:00 would read as 8:00."""
    clock, end = problem.clock, axis.start + axis.slots * axis.step
    midnights = (clock.elapsed(day * DAY) for day in range(axis.start // DAY, end // DAY + 1))
    breaks = [_CODES + axis.slot(at) for at in midnights if axis.start + _SHORTEST_PAGE <= at <= end - _SHORTEST_PAGE]
    pages = math.ceil(axis.slots * axis.pixels / _MOST_PIXELS_A_PAGE)
    labels = sorted(column for row, column in page.cells if row == _FIRST_GATE - 1 and column > _FIRST_SLOT)
    if end - axis.start < 2 * DAY:
        ideal = (_FIRST_SLOT + axis.slots * part / pages for part in range(1, pages if labels else 1))
        breaks = sorted({labels[int(np.abs(np.subtract(labels, at)).argmin())] - 1 for at in ideal})
    if breaks:
        page.page_breaks = tuple(breaks)
        widest = np.diff([_CODES, *breaks, _CODES + axis.slots]).max() * axis.pixels
        across = _PAPER_PIXELS / (widest + _PIXELS_A_CHARACTER * (page.widths[1] + page.widths[2]))
        down = _PAPER_POINTS / sum(row_heights(page).values())
        page.zoom = max(int(100 * (down if _SMALLEST_SHRINK * across <= down < across else across)), _LEAST_ZOOM)


def _draw(page: Sheet, row: int, bars: list[Bar], axis: Axis, codes: list[str], colours: Colours) -> str:
    """Writes the labels and returns the row's letters."""
    bars = [bar for bar in bars if bar.end > axis.start and bar.start < axis.start + axis.slots * axis.step]
    firsts = [min(axis.slot(bar.start), axis.slots - 1) for bar in bars]
    for bar, first, following in zip(bars, firsts, [*firsts[1:], axis.slots], strict=False):
        last = max(axis.slot(bar.end), first + 1)
        codes[last : axis.slot(bar.end + bar.buffer)] = BUFFER * max(axis.slot(bar.end + bar.buffer) - last, 0)
        touching = bar.code == STAY and first > 0 and codes[first - 1] == STAY
        codes[first:last] = (NEXT_STAY if touching else bar.code) * (last - first)
        label = next((label for label in bar.labels if axis.room(label) <= last - first), bar.labels[-1])
        # White text would be lost where it ran off a short bar, so such a label goes just after it.
        needed = axis.room(label)
        beside = colours.paints[bar.code].text == WHITE and needed > last - first and last + needed <= following
        cell = (row, _FIRST_SLOT + (last if beside else first))
        page.cells[cell] = f"{page.cells.get(cell, '')} {label}".strip()
        # A long stay may start off the screen, or on another page.
        again = max(_REPEAT_PIXELS // axis.pixels, 2 * needed)
        page.cells |= {(row, _FIRST_SLOT + slot): label for slot in range(first + again, last - needed, again)}
    return "".join(codes)


def _legend(page: Sheet, axis: Axis, used: set[str], colours: Colours) -> None:
    entries = {code: value for value, code in colours.codes.items()} or {STAY: "At the gate"}
    entries |= {OTHER: "Other", BUFFER: "Buffer", PARKED: "Parked", CLOSED: "Closed"}
    entries |= {CLASH: "! Breaks a rule", NO_GATE: "No gate"}
    codes = ""
    for code, label in entries.items():
        if code in (*used, BUFFER) and len(codes) < axis.slots:
            page.cells[_LEGEND, _FIRST_SLOT + len(codes)] = label
            codes += code * axis.room(f"{label}  ") + "."
    if any("»" in str(label) for label in page.cells.values()) and len(codes) < axis.slots:
        page.cells[_LEGEND, _FIRST_SLOT + len(codes)] = "» is a tow"
    page.cells[_LEGEND, _CODES] = codes


def _time_labels(page: Sheet, problem: Problem, axis: Axis) -> None:
    page.write(_FIRST_GATE - 1, 1, [["Gate", "Size" if any(gate.size for gate in problem.gates) else ""]])
    day = ""
    for minute in range(-(-axis.start // axis.tick) * axis.tick, axis.start + axis.slots * axis.step, axis.tick):
        column = _FIRST_SLOT + min(math.ceil((minute - axis.start) / axis.step), axis.slots - 1)
        page.cells[_FIRST_GATE - 1, column] = problem.clock.time(axis.start + (column - _FIRST_SLOT) * axis.step)
        if day != (day := problem.clock.date(minute)) and (problem.clock.origin or minute >= DAY):
            page.cells[_FIRST_GATE - 2, column] = day
