"""How a sheet goes onto paper."""

import math

from .sheet import PLAIN_WIDTH, Area, Sheet, Style, row_heights

_PAPER = (780, 520)  # points inside the margins of A4, the long side first
_POINTS_A_CHARACTER = 5.25
_PLAIN_ROW = 15.0  # points
_STUB = 0.35  # a last page with less than this on it is saved, by printing a little smaller


def pages_tall(sheet: Sheet) -> int:
    """The most pages down that a sheet may take when it is fitted to one page wide; 0 for no limit."""
    if sheet.column_styles or sheet.page_breaks or sheet.row_breaks:  # an input sheet grows; breaks go with a zoom
        return 0
    heights = row_heights(sheet)
    bottom = sheet.printed.bottom if sheet.printed else sheet.last_row
    right = sheet.printed.right if sheet.printed else max((area.right for area, _ in sheet.styles), default=1)

    def down_to(row: int) -> float:
        return sum(heights.get(number, _PLAIN_ROW) for number in range(1, row + 1))

    def across_to(column: int) -> float:
        return sum(sheet.widths.get(number, PLAIN_WIDTH) for number in range(1, column + 1)) * _POINTS_A_CHARACTER

    charts = () if sheet.printed else sheet.charts
    height = max([down_to(bottom), *(down_to(chart.at[0] - 1) + chart.size[1] for chart in charts)])
    width = max([across_to(right), *(across_to(chart.at[1] - 1) + chart.size[0] for chart in charts)])
    paper_width, paper_height = reversed(_PAPER) if sheet.portrait else _PAPER
    repeated = down_to(sheet.frozen[0])
    room = paper_height / min(paper_width / width, 1) - repeated
    return 1 if sheet.one_page else max(math.ceil((height - repeated) / room - _STUB), 1)


def height_down_to(sheet: Sheet, row: int) -> float:
    """Points, from the top of the sheet to the bottom of this row."""
    heights = row_heights(
        Sheet("", sheet.cells, [one for one in sheet.styles if one[0].top <= row], padding=sheet.padding)
    )
    return sum(heights.get(number, _PLAIN_ROW) for number in range(1, row + 1))


def row_height(sheet: Sheet, size: int) -> float:
    """Points, for one line in a font of this size."""
    return row_heights(Sheet("", styles=[(Area(1, 1, 1, 1), Style(size=size))], padding=sheet.padding))[1]


def font_for_height(sheet: Sheet, points: float) -> int:
    """The largest font that makes a row no taller. A row's height follows from its fonts."""
    return max(size for size in range(1, int(points)) if row_height(sheet, size) <= points)
