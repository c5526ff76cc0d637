"""The Scenarios sheet: every what-if beside Base."""

from typing import Any

from ...domain.findings import Finding
from ...domain.plan import unplaced
from ...domain.problem import BASE, Triple
from ...domain.words import count, listing
from ...parsing.cells import Value
from ...study.outcome import Basis, Ending
from ..as_json import named
from ..chart_axes import round_scale
from ..figure_formats import CONFLICTS, GAP, TENTHS, WHOLE, as_of_now, weights_text
from ..plan_report import PlanReport
from ..scenario_differences import MEASURES, differences, figures
from ..sheet import LIGHT_BLUE, Area, Chart, Field, Rule, Sheet
from ..sheet_report import SheetReport, write_sentences, write_warnings

TITLE = "Scenarios"
UNCLEAR = "≈"
_CHART_ROWS, _CHART_HEIGHT = 17, 225  # points
_ONE_CHART, _TWO_CHARTS = {1: 660}, {1: 280, 4: 370}  # the column where each starts, and its width in points
_MOST_FOR_TWO_CHARTS, _FEWEST_FIELDS_FOR_TWO = 6, 5  # scenarios; and columns, or the second would hang off the page
_WIDTH = 14  # of a column of figures
_TO_OPEN = (
    "To open one as the full plan, type its name beside Scenario on Settings, and these weights too. Then optimise."
)
_MOST_ON_A_PAGE = 12
_MINOR = 100  # small counts differ by large shares
_NAME = Field("Scenario", 26, wrap=True)
_FIELDS = (
    Field("Turns without a gate", _WIDTH, WHOLE),
    Field("Walk per passenger (m)", _WIDTH, WHOLE),
    Field("Taxi per passenger (min)", _WIDTH, TENTHS),
    Field("Contact share", _WIDTH, "0.0%"),
    Field("Tows", _WIDTH, WHOLE),
    CONFLICTS._replace(width=_WIDTH, header="Expected gate conflicts"),
)
_WHOSE = {Basis.GIVEN: "as you gave them", Basis.LAST_RUN: "those of the last run", Basis.EQUAL: "all equal"}
_HOW = (
    "There is only Base. To make a scenario, add a column Only in scenario or Not in scenario to any input sheet, "
    "and type a name in the rows that differ."
)


def report(reports: list[PlanReport], weights: Triple, basis: Basis, findings: list[Finding]) -> SheetReport:
    base, *others = reports
    lines = [(BASE, _base(base)), *((_name(other), _against(base, other)) for other in others)]
    if basis in _WHOSE:
        text = f"{weights_text(base.problem, weights).capitalize()}: {_WHOSE[basis]}, on Base's scale."
        lines.append(("Weights", f"{text} One figure may get worse where another gains more."))
    endings = {report.outcome.ending for report in reports if report.outcome and not report.outcome.optimal}
    if Ending.INTERRUPTED in endings:
        lines.append(("Stopped", "You stopped it, so some of these plans are far from the best."))
    elif Ending.TIME_LIMIT in endings:
        lines.append(
            ("Time limit", "It is shared by all scenarios, and cut some short. A longer one narrows the gaps.")
        )
    if not others:
        lines.append(("Scenarios", _HOW))
    facts = {"weights": named(weights), "scenarios": list(map(_facts, reports))}
    return SheetReport(lines, _sheet(reports, lines, findings), facts, findings)


def _name(report: PlanReport) -> str:
    return report.problem.scenario or BASE


def _gap(report: PlanReport) -> float:
    assert report.outcome
    return report.outcome.chosen.gap


def _facts(report: PlanReport) -> dict[str, Any]:
    own = figures(report)
    return {
        "name": _name(report),
        "status": report.status,
        "gap": _gap(report),
        "unplaced": unplaced(report.shown),
        "objectives": named(report.objectives),
        "walk_per_passenger": own.walk,
        "taxi_per_passenger": own.taxi,
        "contact_share": own.contact_share,
        "tows": own.tows,
        "expected_conflicts": own.conflicts,
    }


def _size(report: PlanReport) -> str:
    return f"{count(len(report.problem.turns), 'turn')} on {count(len(report.problem.gates), 'gate')}"


def _base(base: PlanReport) -> str:
    without = unplaced(base.shown)
    return f"{_size(base)}; {f'{without:,} without a gate' if without else 'all placed'}."


def _against(base: PlanReport, other: PlanReport) -> str:
    found = differences(base, other)
    changed = [
        f"{measure.name} {'up' if new > old else 'down'} from {measure.text(old)} to {measure.text(new)}"
        for measure, old, new, difference in zip(MEASURES, figures(base), figures(other), found, strict=True)
        if difference and old is not None and new is not None
    ]
    text = "; ".join(changed) or (
        "no difference larger than the gaps" if None in found else "no difference in these figures"
    )
    unclear = [measure.name for measure, difference in zip(MEASURES, found, strict=True) if difference is None]
    within = f" Within the gaps: {listing(unclear)}." if changed and unclear else ""
    return f"{_size(other)}: {text}.{within}"


def _signed(field: Field) -> Field:
    header = "Contact share (points)" if field.format.endswith("%") else field.header
    return field._replace(header=header, format=f"+{field.format};-{field.format};0")


def _sheet(reports: list[PlanReport], lines: list[tuple[str, str]], findings: list[Finding]) -> Sheet:
    base, *others = reports
    table = list(map(figures, reports))
    # A column that is empty or 0 throughout says nothing, unless it is that of the turns without a gate.
    shown = [column for column in range(len(_FIELDS)) if column == 0 or any(row[column] for row in table)]
    fields = (
        _NAME,
        *(_FIELDS[column] for column in shown),
        GAP._replace(width=_WIDTH * (len(_FIELDS) + 1 - len(shown))),
    )
    page = Sheet.headed(TITLE, as_of_now(base.problem), _TO_OPEN)
    page.portrait, page.one_page = True, len(reports) <= _MOST_ON_A_PAGE
    write_sentences(page, lines, len(fields))
    rows = ([_name(one), *(row[c] for c in shown), _gap(one)] for one, row in zip(reports, table, strict=True))
    body = page.section("Side by side. Averages are over the passengers who have a gate", fields, rows)
    page.rules.append(Rule(body._replace(bottom=body.top), "1=1", LIGHT_BLUE, bold=True))
    if not others:
        write_warnings(page, findings, len(fields))
        return page
    changes: list[list[Value]] = []
    for other in others:
        found = differences(base, other)
        changes.append([_name(other), *(UNCLEAR if found[column] is None else found[column] for column in shown)])
    unclear = any(UNCLEAR in row[1:] for row in changes)
    heading = "Difference from Base" + (f". {UNCLEAR} is too small to tell, given the gaps" if unclear else "")
    page.section(heading, (_NAME, *(_signed(_FIELDS[column]) for column in shown)), changes)
    page.charts = _charts(page, body, fields)
    write_warnings(page, findings, len(fields), _CHART_ROWS + 1)
    return page


def _charts(page: Sheet, body: Area, fields: tuple[Field, ...]) -> list[Chart]:
    """Of the figures that differ most. Their axes start at 0, so a slight difference looks slight."""
    rows = range(body.top, body.bottom + 1)

    def figures_in(column: int) -> list[float]:
        return [value for row in rows if isinstance(value := page.cells.get((row, column)), int | float)]

    def spread(column: int) -> float:
        """Turns without a gate come first, and tows and conflicts only if nothing else differs."""
        most = max(figures_in(column))
        return (
            (1 - min(figures_in(column)) / most) / (_MINOR if fields[column - 1] in _FIELDS[-2:] else 1) if most else -1
        )

    columns = sorted(range(2, len(fields)), key=lambda column: (column > 2 or spread(2) <= 0, -spread(column)))
    two = len(rows) <= _MOST_FOR_TWO_CHARTS and len(fields) >= _FEWEST_FIELDS_FOR_TWO
    charts = []
    for column, (left, width) in zip(columns, (_TWO_CHARTS if two else _ONE_CHART).items(), strict=False):
        field, values = fields[column - 1], Area(body.top - 1, column, body.bottom, column)
        most = max(figures_in(column))
        chart = Chart("column", field.header, "", "", body._replace(right=1), values, (page.last_row + 2, left))
        step, scale = round_scale(0, most, whole=field.format == WHOLE)
        charts.append(chart._replace(y_format=field.format, size=(width, _CHART_HEIGHT), y_scale=scale, y_step=step))
    return charts
