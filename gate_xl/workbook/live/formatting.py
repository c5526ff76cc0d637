"""Formats a sheet of the open workbook and draws its charts. Whatever Excel refuses is passed over."""

from collections.abc import Callable
from typing import Any

from ...parsing.cells import address, column_letters
from ...report.printing import pages_tall
from ...report.sheet import (
    FONT,
    LINE,
    LINK,
    RING_SIZE,
    SERIES_MARKERS,
    Area,
    Chart,
    Rule,
    Sheet,
    Style,
    Validation,
    row_heights,
    runs,
    series_color,
    width_runs,
)
from .macros import excel_colour
from .reader import LiveSource

_MARKER_POINTS = 8


def dress(source: LiveSource, sheet: Sheet) -> bool:
    """Whether Excel took all of it. Never raises."""
    dresser = _Dresser(source, sheet)
    dresser.attempt(dresser.everything)
    return dresser.complete


def paint(cells: Any, style: Style, several_rows: bool = False) -> None:
    if style.fill:  # first, or a failure could leave white on white
        cells.color = f"#{style.fill}"
    cells.font.color = f"#{style.color}"
    if style.size != Style.size:
        cells.font.size = style.size
    if style.bold:
        cells.font.bold = True
    if style.align != "right" or style.fill:  # numbers are on the right as it is
        cells.horizontal_alignment = style.align
    if style.wrap:
        cells.wrap_text = True
    if style.line:
        cells.borders.set(["edge_bottom", *["inside_horizontal"] * several_rows], color=f"#{LINE}", weight="thin")


class _Dresser:
    page: Any

    def __init__(self, source: LiveSource, sheet: Sheet) -> None:
        self.source, self.sheet, self.complete = source, sheet, True

    def attempt(self, step: Callable[..., object], *arguments: object) -> None:
        try:
            step(*arguments)
        except Exception:
            self.complete = False

    def everything(self) -> None:
        sheet, self.page = self.sheet, self.source.book.sheets[self.sheet.title]
        self.attempt(self._delete_charts)
        if sheet.links:
            self.attempt(self._link)
        for first, last, code in runs([style.format for _, style in sorted(sheet.column_styles.items())], 1):
            self.attempt(self._macro, "GateXlNumberFormat", f"{column_letters(first)}:{column_letters(last)}", code)
        for area, style in sheet.styles:
            self.attempt(self._macro, "GateXlNumberFormat", str(area), style.format)
        if sheet.hidden:
            return
        if not self.page.visible:
            self.attempt(setattr, self.page, "visible", True)
        self.attempt(self._set_widths)
        self.attempt(self._set_font)
        for area, style in sheet.styles:
            self.attempt(paint, self.page.range(str(area)), style, area.bottom > area.top)
        if sheet.links:
            self.attempt(self._colour_links)
        for rule in reversed(sheet.rules):  # each new rule goes to the top
            self.attempt(self._add_rule_by_xlwings if self.source.macro.are_first else self._add_rule, rule)
        self.attempt(self._lay_out)
        if sheet.merges:
            self.attempt(self._merge)
        for validation in sheet.validations:
            self.attempt(self._validate, validation)
        for chart in sheet.charts:
            self.attempt(self._draw, chart)

    def _macro(self, name: str, *arguments: object) -> Any:
        return self.source.macro(name, self.sheet.title, *arguments)

    def _delete_charts(self) -> None:
        for chart in reversed(list(self.page.charts)):  # the Mac finds them by position
            chart.delete()

    def _set_widths(self) -> None:
        for first, last, size in width_runs(self.sheet):
            self.page.range(str(Area(1, first, 1, last))).column_width = _without_padding(size)

    def _set_font(self) -> None:
        right = max(area.right for area, _ in self.sheet.styles)
        cells = self.page.range(str(Area(1, 1, self.sheet.last_row, right)))
        cells.font.name, cells.font.size, cells.vertical_alignment = FONT, Style.size, "center"

    def _link(self) -> None:
        """As formulas, since real links take a call each."""
        area, formulas = _linked_area(self.sheet), []
        for row in range(area.top, area.bottom + 1):
            text = self.sheet.cells.get((row, area.left))
            formula = None if text is None else f"'{text!s}"
            if link := self.sheet.links.get((row, area.left)):
                name = link[0].replace("'", "''").replace('"', '""')
                formula = f'=HYPERLINK("#\'{name}\'!{link[1]}","{link[1]}")'
            formulas.append([formula])
        self.page.range(str(area)).formula = formulas

    def _colour_links(self) -> None:
        self.page.range(str(_linked_area(self.sheet))).font.color = f"#{LINK}"

    def _add_rule(self, rule: Rule) -> None:
        look = excel_colour(rule.fill), excel_colour(rule.color), rule.bold
        self._macro("GateXlAddRule", str(rule.area), f"={rule.formula}", *look)

    def _add_rule_by_xlwings(self, rule: Rule) -> None:
        formula = self._macro("GateXlRuleFormula", address(*rule.area[:2]), f"={rule.formula}")
        self.page.range(str(rule.area)).conditional_formats.add_custom(
            formula,
            fill_color=f"#{rule.fill}",
            font_color=f"#{rule.color}",
            font_bold=rule.bold or None,
            stop_if_true=True,
        )

    def _lay_out(self) -> None:
        sheet = self.sheet
        insets = " ".join(str(area) for area, style in sheet.styles if style.inset)
        down = () if self.source.macro.are_first else sheet.row_breaks
        breaks = " ".join([*(address(1, c + 1) for c in sheet.page_breaks), *(address(r + 1, 1) for r in down)])
        printed, filtered = (str(area or "") for area in (sheet.printed, sheet.filtered))
        paper = sheet.portrait, pages_tall(sheet)
        self._macro(
            "GateXlLayOut", *sheet.frozen, breaks, sheet.zoom, printed, filtered, insets, sheet.gridlines, *paper
        )

    def _merge(self) -> None:
        heights = row_heights(self.sheet)
        self._macro("GateXlMerge", " ".join(f"{area}={heights[area.top]:.0f}" for area in self.sheet.merges))

    def _validate(self, check: Validation) -> None:
        choices = check.choices.strip('"') if check.choices[:1] in '"' else f"={check.choices}"
        least, most = check.between or (0, 0)
        self._macro("GateXlValidate", str(check.area), check.title[:32], check.hint, choices, least, most, check.strict)

    def _draw(self, chart: Chart) -> None:
        width, height = chart.size
        drawn = self.page.charts.add(width=width, height=height, anchor=self.page.range(address(*chart.at)), style=None)
        try:
            figures = chart.source or self.sheet.title, str(chart.x), str(chart.series)
            self._macro("GateXlChartSeries", drawn.name, chart.kind, chart.lines, *figures)
        except Exception:
            drawn.delete()  # it may hold whatever Excel guessed, and a wrong chart is worse than none
            raise
        self.attempt(setattr, drawn, "title", chart.title)
        self.attempt(_style_series, drawn, chart)
        self.attempt(_place_legend, drawn, chart)
        self.attempt(_label_axis, drawn.category_axis, chart.x_title, chart.x_scale, chart.x_step)
        self.attempt(_label_axis, drawn.value_axis, chart.y_title, chart.y_scale, chart.y_step)
        if chart.kind != "column":
            look = chart.kind == "stacked", chart.label_every, chart.kind == "scatter" and chart.marks_last
            self.attempt(self._macro, "GateXlChartLook", drawn.name, *look)
        for upright, code in ((False, chart.x_format), (True, chart.y_format)):
            if code != "General":
                self.attempt(self._macro, "GateXlAxisFormat", drawn.name, upright, code)


def _without_padding(width: float) -> float:
    """A file's widths include five pixels of padding; Excel's own do not."""
    return round(width - 5 / 7 if width >= 12 / 7 else width * 7 / 12, 2)


def _linked_area(sheet: Sheet) -> Area:
    return Area(*min(sheet.links), *max(sheet.links))


def _style_series(drawn: Any, chart: Chart) -> None:
    last = chart.series.right - chart.series.left
    for index, series in enumerate(drawn.series):
        color, is_ring = f"#{series_color(chart, index)}", chart.marks_last and index == last
        if chart.kind == "scatter":
            series.set(
                marker_style="circle" if is_ring else SERIES_MARKERS[index % len(SERIES_MARKERS)],
                marker_size=RING_SIZE if is_ring else _MARKER_POINTS,
                marker_foreground_color=color,
                marker_background_color=color,
            )
        elif index > last - chart.lines:
            series.set(line_color=color)
        else:
            series.set(fill_color=color)


def _place_legend(drawn: Any, chart: Chart) -> None:
    if chart.series.left == chart.series.right:
        drawn.legend.visible = False
    else:
        drawn.legend.position = "bottom"


def _label_axis(axis: Any, title: str, scale: tuple[float, float] | None, step: float) -> None:
    limits = {"minimum_scale": scale[0], "maximum_scale": scale[1]} if scale else {}
    axis.set(title=title or None, **limits, **({"major_unit": step} if step else {}))
