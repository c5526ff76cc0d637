"""The Gantt as it is printed: the day in spells, each with only the gates that it uses.

The pages are a second drawing on the same sheet, and are its print area. They lie below and to the right of the first,
where neither its frozen gates nor its frozen hours can be read against them.
"""

import math
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ...domain.clock import DAY, HOUR
from ...domain.problem import Problem
from ...parsing.cells import column_letters
from ..printing import font_for_height, height_down_to, row_height
from ..sheet import (
    BODY,
    GREY,
    LARGE,
    NOTE_ROW,
    RED,
    SMALL,
    TITLE,
    TITLE_ROW,
    WHITE,
    Area,
    Rule,
    Sheet,
    Style,
    text_width,
)
from .gantt_bars import Colours, Row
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

SMALLEST_ZOOM = 80  # percent; labels are then 7.2 points
PAPER_PIXELS, _PAPER_POINTS = 970, 505  # across and down, a little inside the margins of both A4 and Letter
_ZOOMS = range(SMALLEST_ZOOM, 151, 10)  # past that a label is too long for its bar, more often than not
_MOST_CELLS = 1_200_000  # Excel is handed a sheet as one block, empty cells too; this is the largest chart on screen
_STEP, _NARROWEST_SLOT = 5, 5  # minutes and pixels
_SPELLS_OF_A_DAY = (12, 8, 6, 4, 3, 2, 1)  # hours
_SMALLEST_BLOCK = 3  # rows: the hours, a group and a gate
_TALLEST_ROW = 45  # points; a taller bar is no easier to read
_GAP, _STRUT = 4, 0.3  # characters: before the pages, and of the column whose font sets the height of their rows
_NARROWEST_NAME, _WIDEST_NAME, _NARROWEST_KIND, _WIDEST_MARGIN = 11, 24, 5, 14  # characters
_HOURS = "T"  # the letter of a row of time labels
_HOURS_FILL = "404040"  # not to be taken for a bar
_IF_STALE = "This line turns red once the plan is out of date."


class _Block(NamedTuple):
    """Some rows of one spell, under its hours."""

    axis: Axis
    rows: list[Row]

    @property
    def height(self) -> int:
        return len(self.rows) + 1


class _Layout(NamedTuple):
    zoom: int
    pages: list[list[_Block]]


def add_pages(
    page: Sheet, problem: Problem, screen: Axis, rows: list[Row], colours: Colours, pixels_a_minute: float, about: str
) -> bool:
    """Whether they were added. `pixels_a_minute` is the scale at which the shorter stays hold their labels."""
    top, left = page.last_row + 2, screen.last_column + 2
    widths = _side_widths(rows)
    first = replace(screen, first_column=left + len(widths) - 1, is_spell=True)
    first = (
        first if problem.settings.gantt_step else replace(first, step=_STEP, slots=(screen.end - screen.start) // _STEP)
    )
    layouts = [_lay_out(page, first, rows, sum(widths), pixels_a_minute, zoom) for zoom in _ZOOMS]
    layout = min(layouts, key=lambda one: (len(one.pages), -one.zoom))
    if not layout.pages:
        return False
    axis = layout.pages[0][0].axis
    body = Area(top, left, top - 1 + sum(map(_height, layout.pages)), axis.last_column + 1)
    if body.bottom * body.right > _MOST_CELLS:
        return False

    ends = [top - 1]
    for blocks in layout.pages:
        ends.append(ends[-1])
        for block in blocks:
            _draw_hours(page, ends[-1] + 1, block.axis, problem)
            draw_rows(page, ends[-1] + 2, block.rows, block.axis, colours)
            ends[-1] += block.height
    draw_legend(page, axis, rows, colours)
    page.cells[DATE_ROW, left + 1] = about
    _dress(page, body, axis, _room(page, layout.zoom) / max(map(_height, layout.pages)))
    colour_by_letters(page, axis, body, colours)
    *sides, margin = widths
    page.widths |= {left - 1: _GAP, **dict(enumerate(sides, left)), body.right: margin}
    page.widths |= dict.fromkeys(range(axis.first_column, body.right), axis.pixels / PIXELS_A_CHARACTER)
    page.printed, page.zoom, page.row_breaks = body, layout.zoom, tuple(ends[1:])
    return True


def _side_widths(rows: list[Row]) -> list[float]:
    """Of the strut, the names, the kinds, the hidden letters and the margin on the right."""
    name = max(text_width(row.name) for row in rows) * BOLD_LETTER + 2
    kind = max(text_width(row.kind) for row in rows) + 1
    label = max((text_width(bar.labels[-1]) for row in rows for bar in row.bars), default=0) * LETTER_PIXELS
    margin = min(label / PIXELS_A_CHARACTER + 1, _WIDEST_MARGIN)
    return [_STRUT, min(max(name, _NARROWEST_NAME), _WIDEST_NAME), max(kind, _NARROWEST_KIND), 0, margin]


def _height(blocks: list[_Block]) -> int:
    return sum(block.height for block in blocks)


def _room(page: Sheet, zoom: int) -> float:
    """Points down a page, under the rows that repeat on each."""
    return _PAPER_POINTS * 100 / zoom - height_down_to(page, HOURS_ROW)


def _lay_out(page: Sheet, whole: Axis, rows: list[Row], sides: float, pixels_a_minute: float, zoom: int) -> _Layout:
    """At this zoom or, as slots are whole pixels, a little more."""
    sides *= PIXELS_A_CHARACTER
    across = PAPER_PIXELS * 100 / zoom - sides
    starts = _spells(whole, across / max(pixels_a_minute, _NARROWEST_SLOT / whole.step))
    slots = math.ceil(starts.step / whole.step)
    pixels = max(int(across / slots), 1)
    zoom = int(100 * PAPER_PIXELS / (sides + slots * pixels))
    most = max(int(_room(page, zoom) / row_height(page, LARGE)), _SMALLEST_BLOCK)
    pages: list[list[_Block]] = []
    for start in starts:
        for block in _blocks(replace(whole, start=start, slots=slots, pixels=pixels), rows, most):
            same_day = pages and not (_is_of_days(whole) and pages[-1][0].axis.start // DAY < start // DAY)
            if same_day and _height(pages[-1]) + block.height <= most:
                pages[-1].append(block)
            else:
                pages.append([block])
    return _Layout(zoom, pages)


def _is_of_days(whole: Axis) -> bool:
    """Then each day has pages of its own. A shorter plan is one working day, though it may pass midnight."""
    return whole.end - whole.start >= 2 * DAY


def _spells(whole: Axis, longest: float) -> range:
    """When each begins. They are equal, and in a plan of several days one begins at each midnight."""
    hours = next((hours for hours in _SPELLS_OF_A_DAY if hours * HOUR <= longest), 1)
    if _is_of_days(whole):
        return range(whole.start // (hours * HOUR) * hours * HOUR, whole.end, hours * HOUR)
    in_all = math.ceil((whole.end - whole.start) / HOUR)
    spells = math.ceil(in_all / min(max(int(longest / HOUR), 1), _SPELLS_OF_A_DAY[0]))
    return range(whole.start, whole.end, math.ceil(in_all / spells) * HOUR)


def _blocks(axis: Axis, rows: list[Row], most: int) -> list[_Block]:
    """The rows that this spell uses, in blocks of about equal height. Each block names the groups of its gates."""
    used: list[tuple[int | None, Row]] = []
    heading = None
    for number, row in enumerate(rows):
        heading = number if row.is_heading else heading
        if bars := [bar for bar in row.bars if axis.shows(bar)]:
            used.append((heading if row.is_gate else None, row._replace(bars=bars)))

    def block(part: list[tuple[int | None, Row]]) -> _Block:
        lines: list[Row] = []
        for heading, group in groupby(part, key=lambda line: line[0]):
            lines += [*([] if heading is None else [rows[heading]]), *(row for _, row in group)]
        return _Block(axis, lines)

    for parts in range(len(used) // most + 1, len(used) + 1):
        blocks = [block(used[len(used) * n // parts : len(used) * (n + 1) // parts]) for n in range(parts)]
        if all(one.height <= most for one in blocks):
            return blocks
    return []


def _draw_hours(page: Sheet, row: int, axis: Axis, problem: Problem) -> None:
    day = problem.clock.date(axis.start) if problem.clock.origin or axis.start >= DAY else ""
    cells = [day or "Gate", "", _HOURS]
    page.write(row, axis.first_column - len(cells), [cells])
    page.cells |= {(row, column): text for _, column, text in axis.time_labels(problem.clock)}


def _dress(page: Sheet, body: Area, axis: Axis, height: float) -> None:
    """`height` is that of a row which would fill the fullest page."""
    strut, name, kind = range(body.left, axis.first_column - 1)
    page.write(TITLE_ROW, name, [["Gate plan"]], TITLE)
    page.cells[HOURS_ROW, name] = _IF_STALE
    page.styles += [
        (Area(LEGEND_ROW, axis.first_column, LEGEND_ROW, body.right), Style(size=SMALL)),
        (Area(DATE_ROW, strut, HOURS_ROW, body.right), FROZEN),
        (body._replace(right=strut), replace(BODY, size=font_for_height(page, min(height, _TALLEST_ROW)))),
        (body._replace(left=name, right=name), replace(BODY, size=LARGE, bold=True)),
        (body._replace(left=kind, right=axis.first_column - 1), replace(BODY, size=SMALL, color=GREY)),
        (body._replace(left=axis.first_column), replace(BODY, size=SMALL)),
    ]
    # A later run that fails puts its banner in the first column, which is not printed.
    page.rules.append(Rule(Area(HOURS_ROW, strut, HOURS_ROW, body.right), f'$A${NOTE_ROW}<>""', RED, WHITE, True))
    is_hours = f'${column_letters(axis.first_column - 1)}{body.top}="{_HOURS}"'
    page.rules.append(Rule(body, is_hours, _HOURS_FILL, WHITE, True))
