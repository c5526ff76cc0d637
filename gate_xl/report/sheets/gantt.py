"""The Gantt sheet, as it is on the screen. `gantt_pages.py` adds the pages that are printed."""

import math
import re
from dataclasses import replace

from ...domain.clock import DAY, HOUR
from ...domain.problem import Problem
from ...parsing.cells import Grid, text_of
from ..figure_formats import day_text
from ..plan_report import PlanReport
from ..sheet import BODY, GREY, LARGE, NOTE, SMALL, TITLE_ROW, Area, Sheet, Style, text_width
from .gantt_bars import BAND, BUFFER, BY_BUS, CLOSED, HEADING, Colours, rows_of
from .gantt_grid import (
    BOLD_LETTER,
    DATE_ROW,
    FROZEN,
    HOURS_ROW,
    LEGEND_ROW,
    LETTER_PIXELS,
    PIXELS_A_CHARACTER,
    Axis,
    colour_by_letters,
    draw_legend,
    draw_rows,
)
from .gantt_pages import PAPER_PIXELS, SMALLEST_ZOOM, add_pages

MOST_SLOTS = 2000
_STEPS = (5, 10, 15, 20, 30, 60)
_CODES, _FIRST_SLOT, _FIRST_GATE = 3, 4, HOURS_ROW + 1
_LABEL_MARGIN = 4  # pixels
_NARROWEST_SLOT, _WIDEST_SLOT, _SCREEN_PIXELS = 7, 90, 1000  # a short day is stretched to fill the screen
_NARROWEST_NAME, _WIDEST_NAME, _NARROWEST_KIND = 15, 30, 6  # characters
_ODD_ONES = 0.1  # the share of the shortest stays, and of the longest labels, that need not fit
_SLOTS_A_STAY = 6  # at least
_STEP_OF_DAYS, _STEP_OF_A_WEEK, _MOST_OF_A_WEEK = 10, 15, 5 * DAY  # the finest steps for plans of over two days
_SHORTEST_PRINTED = 20  # minutes; on paper, the label of a shorter stay goes beside it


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
    short = _short_stay(problem)
    suited = max((step for step in _STEPS if _SLOTS_A_STAY * step <= short), default=_STEPS[0])
    if end - start <= DAY:
        suited = _STEPS[0]
    elif end - start > 2 * DAY:
        suited = max(suited, _STEP_OF_DAYS if end - start < _MOST_OF_A_WEEK else _STEP_OF_A_WEEK)
    step = problem.settings.gantt_step or suited
    if (end - start) / step > MOST_SLOTS:
        step = next(step for step in _STEPS if (end - start) / step <= MOST_SLOTS)
    slots = math.ceil((end - start) / step)
    for_labels = math.ceil(_label_pixels(problem) / max(short // step, 1))
    pixels = min(max(for_labels, math.ceil(_SCREEN_PIXELS / slots), _NARROWEST_SLOT), _WIDEST_SLOT)
    return Axis(start, step, slots, pixels, _FIRST_SLOT)


def _short_stay(problem: Problem) -> int:
    return sorted(turn.departure - turn.arrival for turn in problem.turns)[int(len(problem.turns) * _ODD_ONES)]


def _label_pixels(problem: Problem) -> float:
    letters = sorted(text_width(turn.flight) for turn in problem.turns)[int(len(problem.turns) * (1 - _ODD_ONES))]
    return letters * LETTER_PIXELS + _LABEL_MARGIN


def sheet(report: PlanReport) -> Sheet:
    problem, axis = report.problem, time_axis(report.problem)
    page = Sheet.headed("Gantt")
    day = f"Scenario {problem.scenario}. {day_text(problem)}." if problem.scenario else f"{day_text(problem)}."
    made = f"Made {report.when:%Y-%m-%d %H:%M}."
    # Not in the first columns, which stay in view and would cut it short.
    page.write(TITLE_ROW, _FIRST_SLOT, [[f"{day} A column is {axis.step} min. {made}"]], NOTE)
    colours = Colours(problem)
    rows = rows_of(report, colours)
    body = Area(_FIRST_GATE, 1, _FIRST_GATE + len(rows) - 1, axis.last_column)
    _time_labels(page, problem, axis)
    draw_rows(page, _FIRST_GATE, rows, axis, colours)
    page.styles += [
        (Area(LEGEND_ROW, _CODES, LEGEND_ROW, body.right), Style(size=SMALL)),
        (Area(DATE_ROW, 1, HOURS_ROW, body.right), FROZEN),
        (body._replace(right=1), replace(BODY, size=LARGE, bold=True)),
        (body._replace(left=2, right=_CODES), replace(BODY, size=SMALL, color=GREY)),
        (body._replace(left=_FIRST_SLOT), replace(BODY, size=SMALL)),
    ]
    colour_by_letters(page, axis, body, colours)
    names, kinds = max(text_width(row.name) for row in rows), max(text_width(row.kind) for row in rows)
    page.widths = {
        1: min(max(names * BOLD_LETTER + 2, _NARROWEST_NAME), _WIDEST_NAME),
        2: max(kinds + 1, _NARROWEST_KIND),
        _CODES: 0,
    }
    page.widths |= dict.fromkeys(range(_FIRST_SLOT, body.right + 1), axis.pixels / PIXELS_A_CHARACTER)
    page.frozen = (HOURS_ROW, _CODES)
    pixels_a_minute = _label_pixels(problem) / max(_short_stay(problem), _SHORTEST_PRINTED)
    if not add_pages(page, problem, axis, rows, colours, pixels_a_minute, f"{day} {made}"):
        _print_in_place(page, axis, problem, body._replace(top=TITLE_ROW))
    draw_legend(page, axis, rows, colours, again=[column + 1 for column in page.page_breaks])
    return page


def bar_at(grid: Grid, row: int, column: int, problem: Problem) -> tuple[str, int] | None:
    """The flight whose bar or label is in this cell of a drawn chart, and about which minute that is."""
    cells, slot = grid.rows.get(row, {}), column - _FIRST_SLOT
    codes = text_of(cells.get(_CODES))
    if row < _FIRST_GATE or not 0 <= slot < len(codes) or codes[slot] in (CLOSED, HEADING):
        return None
    places = [column]
    if codes[slot] not in (".", BAND, BUFFER):  # its label is further left, or else just after it
        first, after = len(codes[:slot].rstrip(codes[slot])), len(codes) - len(codes[slot:].lstrip(codes[slot]))
        places = [*range(column, _FIRST_SLOT + first - 1, -1), _FIRST_SLOT + after]
    label = (
        next((text_of(cells[place]) for place in places if place in cells), "").removeprefix("! ").strip(f"»{BY_BUS}")
    )
    # A name may have a slash or spaces of its own.
    names = (turn.flight for turn in problem.turns if re.match(rf"{re.escape(turn.flight)}($|/| |»)", label))
    axis = time_axis(problem)
    return (name, axis.start + slot * axis.step) if (name := max(names, key=len, default="")) else None


def _print_in_place(page: Sheet, axis: Axis, problem: Problem, area: Area) -> None:
    """For a plan too large to draw twice. A page ends before a time label: cut in two, 18:00 would read as 8:00."""
    sides = PIXELS_A_CHARACTER * (page.widths[1] + page.widths[2])
    columns = (PAPER_PIXELS * 100 / SMALLEST_ZOOM - sides) / axis.pixels
    labels = [column for _, column, _ in axis.time_labels(problem.clock)]
    if DAY / axis.step <= columns:  # then whole days go to a page
        labels = [column for column in labels if (DATE_ROW, column) in page.cells]
    starts = [_FIRST_SLOT]
    for label, following in zip(labels, [*labels[1:], area.right + 1], strict=False):
        if following - starts[-1] > columns and label > starts[-1]:
            starts.append(label)
            page.cells[DATE_ROW, label] = problem.clock.date(axis.start + (label - _FIRST_SLOT) * axis.step)
    page.printed, page.page_breaks, page.zoom = area, tuple(start - 1 for start in starts[1:]), SMALLEST_ZOOM


def _time_labels(page: Sheet, problem: Problem, axis: Axis) -> None:
    page.write(HOURS_ROW, 1, [["Gate", "Size" if any(gate.size for gate in problem.gates) else ""]])
    day = ""
    for minute, column, text in axis.time_labels(problem.clock):
        page.cells[HOURS_ROW, column] = text
        if day != (day := problem.clock.date(minute)) and (problem.clock.origin or minute >= DAY):
            page.cells[DATE_ROW, column] = day
