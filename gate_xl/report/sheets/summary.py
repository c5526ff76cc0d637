"""The Summary sheet: one page, with the verdict, what to do next, a few large figures and the demand."""

from dataclasses import replace

from ...domain.plan import unplaced
from ..figure_formats import TENTHS, WHOLE, day_text
from ..plan_report import PlanReport
from ..scenario_differences import figures
from ..sheet import GREY, LIGHT_BLUE, NAVY, PALE, PALE_AMBER, Area, Chart, Sheet, Style
from ..sheet_report import write_sentences
from ..summary_lines import TO_ACT_ON, lines

_WIDTHS = (21, 17, 17, 17, 17, 17)
_VERDICT_ROW = 3
_CHART_SIZE, _CHART_ROWS = (565, 195), 14  # points; and the rows that it covers, with one to spare
_VERDICT = Style(size=14, bold=True, wrap=True)
_FIGURE = Style(size=20, bold=True, color=NAVY, fill=PALE, align="center")
_CAPTION = Style(size=9, color=GREY, fill=PALE, align="center")


def sheet(report: PlanReport, demand: Chart) -> Sheet:
    page, right = Sheet.headed("Summary", day_text(report.problem)), len(_WIDTHS)
    page.widths, page.portrait, page.one_page = dict(enumerate(_WIDTHS, 1)), True, True
    (label, verdict), *rest = lines(report)
    page.write(
        _VERDICT_ROW,
        1,
        [[label, verdict, *[None] * (right - 2)]],
        replace(_VERDICT, fill=PALE_AMBER if report.exit_code else LIGHT_BLUE),
    )
    page.merges.append(Area(_VERDICT_ROW, 2, _VERDICT_ROW, right))
    if to_do := [line for line in rest if line[0] in TO_ACT_ON]:
        write_sentences(page, to_do, right, "What to do next")
    top = page.last_row + 2
    for column, (caption, figure, number_format) in enumerate(_tiles(report), 1):
        page.write(top, column, [[figure]], replace(_FIGURE, format=number_format))
        page.write(top + 1, column, [[caption]], _CAPTION)
    page.charts = [demand._replace(at=(page.last_row + 2, 1), size=_CHART_SIZE)]
    write_sentences(page, [line for line in rest if line[0] not in TO_ACT_ON], right, "In detail", _CHART_ROWS + 2)
    page.printed = Area(1, 1, page.last_row, right)
    return page


def _tiles(report: PlanReport) -> list[tuple[str, float, str]]:
    """Caption, figure and format, as far as the workbook has data for them."""
    own, without = figures(report), unplaced(report.shown)
    share = own.contact_share if report.problem.has_buses else None
    tiles = (
        ("without a gate", without, WHOLE) if without else ("turns placed", len(report.shown), WHOLE),
        ("walk per passenger", own.walk, f'{WHOLE}" m"'),
        ("taxi per passenger", own.taxi, f'{TENTHS}" min"'),
        ("at a bridge" if report.problem.has_terminals else "at contact gates", share, "0%" if share == 1 else "0.0%"),
        ("tow" if own.tows == 1 else "tows", own.tows if report.problem.towing else None, WHOLE),
        ("passengers at risk", report.transfers.at_risk.passengers if report.problem.transfers else None, WHOLE),
        ("expected conflicts", own.conflicts, TENTHS),
    )
    with_data = [(caption, figure, number_format) for caption, figure, number_format in tiles if figure is not None]
    return with_data[: len(_WIDTHS)]
