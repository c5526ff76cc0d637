"""The Gantt sheet.

A label spills only into empty cells, so the grid holds nothing but labels. Each row has a hidden text
with a letter for every time slot, and conditional formats colour the cells by that letter.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..domain.clock import DAY
from ..domain.plan import Stay, stays_by_gate
from ..domain.problem import Problem
from .account import Account
from .figures import day_text
from .sheet import (
    AMBER,
    BODY,
    GREY,
    HEADER,
    INK,
    LIGHT_BLUE,
    NAVY,
    NOTE,
    PALE,
    RED,
    WHITE,
    Area,
    Rule,
    Sheet,
    Style,
    text_width,
)

MOST_SLOTS = 2000
_STEPS = (5, 10, 15, 20, 30, 60)
_CODES, _FIRST_SLOT, _LEGEND, _FIRST_GATE = 3, 4, 3, 6
_PAPER_PIXELS, _MOST_PIXELS_A_PAGE = 840, 2100  # A4 or Letter, with room for a wider default font
_LETTER_PIXELS, _REPEAT_PIXELS = 7, 350

STAY, NEXT_STAY, PARKED, BUFFER, CLOSED, CLASH, NO_GATE, BAND = "optbcxu,"
_PAINT = {
    CLASH: (RED, WHITE),
    STAY: (NAVY, WHITE),
    NEXT_STAY: ("35689B", WHITE),  # tells apart two stays that touch
    PARKED: ("6FA8DC", INK),
    BUFFER: (LIGHT_BLUE, INK),
    CLOSED: ("A6A6A6", INK),
    NO_GATE: (AMBER, INK),
    BAND: (PALE, INK),
}


class Bar(NamedTuple):
    start: int
    end: int
    code: str
    label: str
    buffer: int = 0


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
    start = min(turn.arrival if turn.arrives else problem.part_times(turn)[2] for turn in turns) // 60 * 60
    end = -(-max(turn.departure if turn.departs else problem.part_times(turn)[1] for turn in turns) // 60) * 60
    if not problem.clock.origin and min(min(turn.movements) for turn in turns) >= 0:
        start = max(start, 0)
    if problem.day[0] >= start - DAY and problem.day[1] <= end + DAY:
        start, end = min(start, problem.day[0] // 60 * 60), max(end, problem.day[1])
    short = sorted(turn.departure - turn.arrival for turn in turns)[len(turns) // 10]
    suited = max((step for step in _STEPS if 6 * step <= short), default=_STEPS[0])
    if end - start <= DAY:
        suited = _STEPS[0]
    elif end - start > 2 * DAY:
        suited = max(suited, 10 if end - start < 5 * DAY else 15)
    step = problem.settings.gantt_step or suited
    if (end - start) / step > MOST_SLOTS:
        step = next(step for step in _STEPS if (end - start) / step <= MOST_SLOTS)
    slots = math.ceil((end - start) / step)
    label = sorted(text_width(turn.flight) for turn in turns)[len(turns) * 9 // 10] * _LETTER_PIXELS + 4
    pixels = min(max(math.ceil(label / max(short // step, 1)), math.ceil(1000 / slots), 7), 90)
    ticks = (minutes for minutes in (60, 120, 180, 240, 360, 720, DAY) if minutes / step * pixels >= 44)
    return Axis(start, step, slots, pixels, next(ticks, DAY))


def sheet(account: Account) -> Sheet:
    problem, axis = account.problem, time_axis(account.problem)
    page = Sheet.headed("Gantt")
    # Not in the first columns, which repeat on every page and would cut it short.
    about = f"{day_text(problem)}. A column is {axis.step} min. Made {account.when:%Y-%m-%d %H:%M}."
    page.write(1, _FIRST_SLOT, [[about]], NOTE)
    rows = _rows(account)
    last_row, last_column = _FIRST_GATE + len(rows) - 1, _FIRST_SLOT + axis.slots - 1
    _legend(page, axis, {bar.code for _, _, bars in rows for bar in bars})
    _time_labels(page, problem, axis)
    bands = [BAND if (axis.start + slot * axis.step) // axis.tick % 2 else "." for slot in range(axis.slots)]
    for row, (name, kind, bars) in enumerate(rows, _FIRST_GATE):
        page.write(row, 1, [[name, kind, _draw(page, row, bars, axis, bands.copy())]])
    page.styles += [
        (Area(_LEGEND, _CODES, _LEGEND, last_column), Style(size=9)),
        (Area(_FIRST_GATE - 2, 1, _FIRST_GATE - 1, last_column), replace(HEADER, size=9, wrap=False)),
        (Area(_FIRST_GATE, 1, last_row, 1), replace(BODY, size=11, bold=True)),
        (Area(_FIRST_GATE, 2, last_row, _CODES), replace(BODY, size=9, color=GREY)),
        (Area(_FIRST_GATE, _FIRST_SLOT, last_row, last_column), replace(BODY, size=9)),
    ]
    grid = Area(_LEGEND, _FIRST_SLOT, last_row, last_column)
    for code, (fill, color) in _PAINT.items():
        page.rules.append(
            Rule(grid, f'MID($C{_LEGEND},COLUMN()-{_CODES},1)="{code}"', fill, color, code == CLASH, code != BAND)
        )
    names, kinds = max(text_width(row[0]) for row in rows), max(text_width(row[1]) for row in rows)
    page.widths = {1: min(max(names * 1.2 + 2, 15), 30), 2: max(kinds + 1, 6), _CODES: 0}
    page.widths |= dict.fromkeys(range(_FIRST_SLOT, last_column + 1), axis.pixels / 7)
    page.frozen, page.printed = (_FIRST_GATE - 1, _CODES), Area(1, 1, last_row, last_column)
    _paginate(page, axis)
    return page


def _paginate(page: Sheet, axis: Axis) -> None:
    """Breaks just before a time label: cut in two, 18:00 would read as 8:00."""
    pages = math.ceil(axis.slots * axis.pixels / _MOST_PIXELS_A_PAGE)
    labels = sorted(column for row, column in page.cells if row == _FIRST_GATE - 1 and column > _FIRST_SLOT)
    if pages > 1 and labels:
        ideal = (_FIRST_SLOT + axis.slots * part / pages for part in range(1, pages))
        page.page_breaks = tuple(sorted({labels[int(np.abs(np.subtract(labels, at)).argmin())] - 1 for at in ideal}))
        widest = np.diff([_CODES, *page.page_breaks, _CODES + axis.slots]).max() * axis.pixels
        page.zoom = max(int(100 * _PAPER_PIXELS / (widest + 7 * (page.widths[1] + page.widths[2]))), 10)


def _rows(account: Account) -> list[tuple[str, str, list[Bar]]]:
    problem = account.problem
    broken = {(stay.turn, stay.gate) for breach in account.breaches for stay in breach.stays}
    rows = []
    for position, (gate, stays) in enumerate(zip(problem.gates, stays_by_gate(problem, account.shown), strict=True)):
        kind = " ".join(filter(None, (gate.size.label if gate.size else "", "remote" * gate.remote)))
        closures = [
            Bar(closure.start, closure.end, CLOSED, f"Closed: {closure.reason}" if closure.reason else "Closed")
            for closure in problem.closures
            if closure.gate == position
        ]
        bars = [_bar(problem, stay, (stay.turn, position) in broken) for stay in stays]
        rows += [(gate.name, kind, lane) for lane in _lanes(closures + bars) or [[]]]
    waiting = [turn for turn, place in zip(problem.turns, account.shown, strict=True) if not place]
    bars = [Bar(turn.arrival, turn.departure, NO_GATE, turn.flight) for turn in waiting]
    return rows + [("No gate", "", lane) for lane in _lanes(bars, 15)]


def _bar(problem: Problem, stay: Stay, broken: bool) -> Bar:
    label = f"{'»' * (stay.parts[0] > 0)}{problem.turns[stay.turn].flight}{'»' * (stay.parts[-1] < 2)}"
    if broken:  # the mark is for print in grey, where red and dark blue look alike
        return Bar(stay.start, stay.end, CLASH, f"! {label}", problem.buffer_after(problem.turns[stay.turn]))
    return Bar(
        stay.start,
        stay.end,
        PARKED if stay.parked(problem.turns[stay.turn]) else STAY,
        label,
        problem.buffer_after(problem.turns[stay.turn]),
    )


def _lanes(bars: list[Bar], apart: int = 0) -> list[list[Bar]]:
    """Bars that overlap go on further rows, so that none hides another."""
    lanes: list[list[Bar]] = []
    for bar in sorted(bars):
        lane = next((lane for lane in lanes if lane[-1].end + apart <= bar.start), None)
        if lane is None:
            lanes.append(lane := [])
        lane.append(bar)
    return lanes


def _draw(page: Sheet, row: int, bars: list[Bar], axis: Axis, codes: list[str]) -> str:
    """Writes the labels and returns the row's letters."""
    bars = [bar for bar in bars if bar.end > axis.start and bar.start < axis.start + axis.slots * axis.step]
    firsts = [min(axis.slot(bar.start), axis.slots - 1) for bar in bars]
    for bar, first, following in zip(bars, firsts, [*firsts[1:], axis.slots], strict=False):
        last = max(axis.slot(bar.end), first + 1)
        if bar.code not in (CLOSED, NO_GATE):
            codes[last : axis.slot(bar.end + bar.buffer)] = BUFFER * max(axis.slot(bar.end + bar.buffer) - last, 0)
        touching = bar.code == STAY and first > 0 and codes[first - 1] == STAY
        codes[first:last] = (NEXT_STAY if touching else bar.code) * (last - first)
        # White text would be lost where it ran off a short bar, so such a label goes just after it.
        needed = axis.room(bar.label)
        beside = _PAINT[bar.code][1] == WHITE and needed > last - first and last + needed <= following
        cell = (row, _FIRST_SLOT + (last if beside else first))
        page.cells[cell] = f"{page.cells.get(cell, '')} {bar.label}".strip()
        # A long stay may start off the screen, or on another page.
        again = max(_REPEAT_PIXELS // axis.pixels, 2 * needed)
        page.cells |= {(row, _FIRST_SLOT + slot): bar.label for slot in range(first + again, last - needed, again)}
    return "".join(codes)


def _legend(page: Sheet, axis: Axis, used: set[str]) -> None:
    entries = {STAY: "At the gate", BUFFER: "Buffer", PARKED: "Parked; » is a tow", CLOSED: "Closed"}
    entries |= {CLASH: "! Breaks a rule", NO_GATE: "No gate"}
    codes = ""
    for code, label in entries.items():
        if (code != PARKED or code in used) and len(codes) < axis.slots:
            page.cells[_LEGEND, _FIRST_SLOT + len(codes)] = label
            codes += code * axis.room(label) + "."
    page.cells[_LEGEND, _CODES] = codes


def _time_labels(page: Sheet, problem: Problem, axis: Axis) -> None:
    page.write(_FIRST_GATE - 1, 1, [["Gate", "Size" if any(gate.size for gate in problem.gates) else ""]])
    day = ""
    for minute in range(-(-axis.start // axis.tick) * axis.tick, axis.start + axis.slots * axis.step, axis.tick):
        column = _FIRST_SLOT + min(math.ceil((minute - axis.start) / axis.step), axis.slots - 1)
        page.cells[_FIRST_GATE - 1, column] = problem.clock.time(axis.start + (column - _FIRST_SLOT) * axis.step)
        if day != (day := problem.clock.date(minute)) and (problem.clock.origin or minute >= DAY):
            page.cells[_FIRST_GATE - 2, column] = day
