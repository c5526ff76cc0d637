"""Native Excel charts, through openpyxl."""

from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun

from ...report.sheet import LINE, RING_SIZE, SERIES_MARKERS, WHITE, Chart, Sheet, series_color, stored
from .rows import escape

_CM_PER_POINT = 2.54 / 72
_ALL_BUT_LEVEL = 1  # in 60,000ths of a degree. At 0, LibreOffice breaks a label to the width of its column.
_LINE_WIDTH = 19_050  # one and a half points


def draw_chart(page: Any, sheet: Sheet, chart: Chart, date1904: bool) -> Any:
    """`sheet` has the figures, and `page` is openpyxl's for it."""
    drawn = ScatterChart(scatterStyle="lineMarker") if chart.kind == "scatter" else BarChart(gapWidth=60)
    if chart.kind == "stacked":
        drawn.grouping, drawn.overlap, drawn.gapWidth = "stacked", 100, 0
    over = LineChart(varyColors=False)
    x, area = Reference(page, chart.x.left, chart.x.top, chart.x.right, chart.x.bottom), chart.series
    for index, column in enumerate(range(area.left, area.right + 1)):
        values, color = Reference(page, column, area.top, column, area.bottom), series_color(chart, index)
        series = Series(values, x if chart.kind == "scatter" else None, title_from_data=True)
        is_line = column > area.right - chart.lines
        if chart.kind == "scatter":
            _mark_points(series, index, color, chart.marks_last and column == area.right)
        elif is_line:
            series.graphicalProperties.line = LineProperties(solidFill=color, w=_LINE_WIDTH)
            series.marker.symbol, series.smooth = "none", False
        else:
            series.graphicalProperties.solidFill, series.invertIfNegative = color, False
        _cache(sheet, date1904, series, x, values)
        (over if is_line else drawn).series.append(series)
    if chart.lines:
        drawn += over
    if chart.x_step:
        drawn.x_axis.majorUnit = chart.x_step
    if chart.y_step:
        drawn.y_axis.majorUnit = chart.y_step
    if chart.kind != "scatter":
        drawn.x_axis.tickLblPos = "low"  # clear of columns that point down
    drawn.title, drawn.varyColors, drawn.roundedCorners = _title(chart.title, 11, True), False, False
    drawn.width, drawn.height = (points * _CM_PER_POINT for points in chart.size)
    drawn.graphical_properties = GraphicalProperties(solidFill=WHITE, ln=LineProperties(solidFill=LINE))
    _axis(drawn.x_axis, chart.x_title, chart.x_format, chart.x_scale)
    _axis(drawn.y_axis, chart.y_title, chart.y_format, chart.y_scale)
    if chart.label_every:
        drawn.x_axis.tickLblSkip = chart.label_every
        drawn.x_axis.txPr.bodyPr.rot = _ALL_BUT_LEVEL
    if chart.kind == "scatter":
        drawn.x_axis.majorTickMark = drawn.y_axis.majorTickMark = "out"  # keeps the labels apart in the corner
    drawn.x_axis.majorGridlines, drawn.x_axis.axPos = None, "b"
    drawn.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=LINE))
    if area.left == area.right:
        drawn.legend = None
    else:
        drawn.legend.position, drawn.legend.overlay, drawn.legend.txPr = "b", False, _lettering(8)
    return drawn


def _mark_points(series: Any, index: int, color: str, is_ring: bool) -> None:
    """Shapes as well as colours, for grey print and colour-blind readers."""
    marker = series.marker
    marker.symbol, marker.size = ("circle", RING_SIZE) if is_ring else (SERIES_MARKERS[index % len(SERIES_MARKERS)], 8)
    edge = LineProperties(solidFill=color, w=_LINE_WIDTH if is_ring else None)
    marker.graphicalProperties = GraphicalProperties(noFill=is_ring, solidFill=None if is_ring else color, ln=edge)
    series.graphicalProperties.line.noFill, series.smooth = True, False


def _cache(sheet: Sheet, date1904: bool, series: Any, x: Any, named: Any) -> None:
    """Copies the figures into the chart: previews draw it from those, not from the cells."""

    def value(row: int, column: int) -> Any:
        content = stored(sheet.cells.get((row, column)), date1904)
        return escape(content) if isinstance(content, str) else content

    def points(cells: Any) -> list[Any]:
        return [value(row, cells.min_col) for row in range(cells.min_row, cells.max_row + 1)]

    def numbers(cells: Any) -> Any:
        figures = points(cells)
        listed = [NumVal(index, v=figure) for index, figure in enumerate(figures) if figure is not None]
        return NumData("General", len(figures), listed)

    def texts(values: list[Any]) -> Any:
        return StrData(len(values), [StrVal(index, text) for index, text in enumerate(values) if text is not None])

    # Making the series has taken the name off the top of `named`.
    series.tx.strRef.strCache = texts([value(named.min_row - 1, named.min_col)])
    if series.xVal:
        series.xVal.numRef.numCache, series.yVal.numRef.numCache = numbers(x), numbers(named)
    else:
        series.cat = AxDataSource(strRef=StrRef(str(x), strCache=texts(points(x))))
        series.val.numRef.numCache = numbers(named)


def _axis(axis: Any, title: str, number_format: str, scale: tuple[float, float] | None) -> None:
    axis.delete = False  # Excel hides the axis otherwise
    axis.title, axis.txPr, axis.number_format = (
        _title(title, 9, False) if title else None,
        _lettering(8),
        number_format,
    )
    axis.number_format.sourceLinked = False
    if scale:
        axis.scaling.min, axis.scaling.max = scale


def _lettering(size: int, bold: bool = False, text: str = "") -> Any:
    look = CharacterProperties(sz=size * 100, b=bold)
    paragraph = Paragraph(ParagraphProperties(defRPr=look), endParaRPr=look)
    paragraph.r = [RegularTextRun(look, text)] if text else []
    return RichText(p=[paragraph])


def _title(text: str, size: int, bold: bool) -> Any:
    return Title(Text(rich=_lettering(size, bold, text)), overlay=False)
