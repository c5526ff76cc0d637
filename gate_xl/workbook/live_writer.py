"""Writes sheets into the workbook that is open in Excel, in blocks.

Only calls that xlwings implements on both Windows and the Mac are made; a test holds us to that.
"""

from collections.abc import Iterable
from typing import Any

from ..domain.findings import refusal
from ..parsing.cells import Value, address
from ..report.pages import Pages
from ..report.sheet import (
    BANNER,
    FONT,
    LINE,
    LINK,
    SERIES_COLORS,
    SERIES_MARKERS,
    Area,
    Chart,
    Sheet,
    Style,
    stored,
    width_runs,
)
from .live_reader import LiveSource


def check_writable(source: LiveSource, names: Iterable[str]) -> None:
    for name in names:
        if name not in source.names and source.structure_locked:
            raise refusal(f"The sheet {name} cannot be added: click Review > Protect Workbook to lift the protection.")
        if name in source.names and source.macro("GateXlIsProtected", name):
            raise refusal(f"The sheet {name} is protected: select it and click Review > Unprotect Sheet.")


def write_pages(source: LiveSource, pages: Pages) -> None:
    book = source.book
    check_writable(source, [*(sheet.title for sheet in pages.sheets), *(banner[0] for banner in pages.banners)])
    with book.app.properties(screen_updating=False, calculation="manual", enable_events=False):
        for sheet in pages.sheets:
            if sheet.title not in source.names:
                book.sheets.add(sheet.title, after=book.sheets[source.names[-1]])
                source.names.append(sheet.title)
        for sheet in pages.sheets:
            _write(source, book.sheets[sheet.title], sheet)
        for name, row, column, text in pages.banners:
            cell = book.sheets[name].range(address(row, column))
            cell.value = text
            _paint(cell, BANNER)
        source.macro("GateXlShow", pages.land_on)


def _typed(value: Value, date1904: bool) -> str | float | None:
    """Excel parses what it is handed as if it were typed. The apostrophe keeps 6E123, 001 and =1+1 as text."""
    content = stored(value, date1904)
    return f"'{content}" if isinstance(content, str) else content


def _write(source: LiveSource, page: Any, sheet: Sheet) -> None:
    source.macro("GateXlUnfilter", sheet.title)
    for chart in reversed(list(page.charts)):  # the Mac finds them by position
        chart.delete()
    # Cleared, not deleted, so that users' references hold. On the Mac, Sheet.clear stops at the used range.
    page.cells.clear()
    height, width = (max(place[axis] for place in sheet.cells) for axis in (0, 1))
    block: list[list[str | float | None]] = [[None] * width for _ in range(height)]
    for (row, column), value in sheet.cells.items():
        block[row - 1][column - 1] = _typed(value, source.date1904)
    page.range("A1").value = block
    if sheet.links:
        _link(page, sheet, block)
    for area, style in sheet.styles:
        source.macro("GateXlNumberFormat", sheet.title, str(area), style.format)
    if sheet.hidden:
        page.visible = False
        return
    page.visible = True
    for first, last, size in width_runs(sheet):
        page.range(str(Area(1, first, 1, last))).column_width = _without_padding(size)
    everything = page.range(str(Area(1, 1, sheet.last_row, max(area.right for area, _ in sheet.styles))))
    everything.font.name, everything.font.size, everything.vertical_alignment = FONT, Style.size, "center"
    for area, style in sheet.styles:
        _paint(page.range(str(area)), style, area.bottom > area.top)
    if sheet.links:
        page.range(str(_linked_area(sheet))).font.color = f"#{LINK}"
    for rule in reversed(sheet.rules):  # each new rule goes to the top
        formula = source.macro("GateXlRuleFormula", sheet.title, address(*rule.area[:2]), f"={rule.formula}")
        page.range(str(rule.area)).conditional_formats.add_custom(
            formula,
            fill_color=f"#{rule.fill}",
            font_color=f"#{rule.color}",
            font_bold=rule.bold or None,
            stop_if_true=True,
        )
    insets = " ".join(str(area) for area, style in sheet.styles if style.inset)
    breaks = " ".join(address(1, column + 1) for column in sheet.page_breaks)
    printed, filtered = (str(area or "") for area in (sheet.printed, sheet.filtered))
    source.macro("GateXlLayOut", sheet.title, *sheet.frozen, breaks, sheet.zoom, printed, filtered, insets)
    for chart in sheet.charts:
        _draw(page, chart)


def _without_padding(width: float) -> float:
    """A file's widths include five pixels of padding; Excel's own do not."""
    return round(width - 5 / 7 if width >= 12 / 7 else width * 7 / 12, 2)


def _paint(cells: Any, style: Style, several_rows: bool = False) -> None:
    cells.font.color = f"#{style.color}"
    if style.size != Style.size:
        cells.font.size = style.size
    if style.bold:
        cells.font.bold = True
    if style.fill:
        cells.color = f"#{style.fill}"
    if style.align != "right" or style.fill:  # numbers are on the right as it is
        cells.horizontal_alignment = style.align
    if style.wrap:
        cells.wrap_text = True
    if style.line:
        cells.borders.set(["edge_bottom", *["inside_horizontal"] * several_rows], color=f"#{LINE}", weight="thin")


def _linked_area(sheet: Sheet) -> Area:
    return Area(*min(sheet.links), *max(sheet.links))


def _link(page: Any, sheet: Sheet, block: list[list[str | float | None]]) -> None:
    """As formulas, since real links take a call each."""
    area, formulas = _linked_area(sheet), []
    for row in range(area.top, area.bottom + 1):
        formula = block[row - 1][area.left - 1]
        if link := sheet.links.get((row, area.left)):
            name = link[0].replace("'", "''").replace('"', '""')
            formula = f'=HYPERLINK("#\'{name}\'!{link[1]}","{link[1]}")'
        formulas.append([formula])
    page.range(str(area)).formula = formulas


def _draw(page: Any, chart: Chart) -> None:
    scatter, (width, height) = chart.kind == "scatter", chart.size
    drawn = page.charts.add(width=width, height=height, anchor=page.range(address(*chart.at)), style=None)
    # As columns first: a scatter chart would take the first of them for its x values.
    drawn.set_source_data(page.range(str(chart.series)), plot_by="columns")
    drawn.chart_type = "xy_scatter" if scatter else "column_clustered"
    drawn.set_x_axis_values(page.range(str(chart.x)))
    drawn.title = chart.title
    for index, series in enumerate(drawn.series):
        color = f"#{SERIES_COLORS[index % len(SERIES_COLORS)]}"
        if scatter:
            marker = SERIES_MARKERS[index % len(SERIES_MARKERS)]
            series.set(marker_style=marker, marker_size=8, marker_foreground_color=color, marker_background_color=color)
        else:
            series.set(fill_color=color)
    if chart.series.left == chart.series.right:
        drawn.legend.visible = False
    else:
        drawn.legend.position = "bottom"
    for axis, title, number_format, scale in (
        (drawn.category_axis, chart.x_title, chart.x_format, chart.x_scale),
        (drawn.value_axis, chart.y_title, chart.y_format, chart.y_scale),
    ):
        limits = {"minimum_scale": scale[0], "maximum_scale": scale[1]} if scale else {}
        axis.set(
            title=title or None, **limits, **({} if number_format == "General" else {"number_format": number_format})
        )
