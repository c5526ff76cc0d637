"""Which sheets a command writes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..domain.findings import Finding
from ..intake.sheets import MARK, RECORD, STALE_NOTE, gate_list, output_name, output_names
from ..parsing.cells import Source
from .plan_report import PlanReport
from .sheet import BANNER, NOTE_ROW, Edit, Sheet
from .sheet_report import SheetReport
from .sheets import (
    changes,
    clusters,
    connections,
    demand,
    gantt,
    moves,
    objectives,
    problems,
    record,
    results,
    summary,
    tows,
    utilization,
    weights,
)

STALE = "OUT OF DATE. This plan is from before the faults listed on Problems. Mend them and optimise again."
_OF_THE_PLAN = (
    "Summary",
    "Gantt",
    "Tows",
    "Connections",
    "Demand",
    "Objectives",
    "Clusters",
    "Weights",
    "Utilization",
    "Changes",
)


@dataclass
class SheetSet:
    """What to write to a workbook. Sheets carry the names that they have in that workbook."""

    sheets: list[Sheet]
    land_on: str
    edits: list[Edit] = field(default_factory=list)  # of other sheets: banners, and an update's news

    def starts_hidden(self, sheet: Sheet) -> bool:
        """If it has to be added."""
        return sheet.hidden or (sheet.empty and sheet.title != self.land_on)


def of_report(report: PlanReport | SheetReport, source: Source) -> SheetSet:
    if isinstance(report, PlanReport):
        return _of_plan(report, source)
    sheet = as_named(report.sheet, source, report.scenario)
    return SheetSet([sheet], sheet.title)


def _of_plan(report: PlanReport, source: Source) -> SheetSet:
    names = output_names(source)
    sheets = []
    if report.plan is not None:
        on_the_ground = demand.sheet(report.demand)
        sheets += [
            summary.sheet(report, on_the_ground.charts[0]),
            results.sheet(report, gate_list(source)),
            gantt.sheet(report),
        ]
        if report.problem.towing or any(len(place) > 1 for place in report.plan) or names["Tows"] in source.names:
            sheets.append(tows.sheet(report))
        has_ours = names[connections.TITLE] in source.names
        sheets += [connections.sheet(report)] if report.problem.transfers or has_ours else []
        sheets.append(on_the_ground)
        if outcome := report.outcome:
            sheets.append(objectives.sheet(report, outcome))
            if outcome.sweep:
                sheets += [clusters.sheet(outcome), weights.sheet(outcome)]
            elif report.command != "move":  # which leaves the last run's study as it is
                sheets += [
                    weights.without_study(t, outcome, report.command == "replan") for t in ("Clusters", "Weights")
                ]
        sheets.append(utilization.sheet(report))
    # Changes is emptied rather than deleted: deleting a sheet breaks users' references to it.
    if report.outcome and (report.changes or report.mends or names["Changes"] in source.names):
        sheets.append(changes.sheet(report))
    if report.plan is not None and output_name(source, moves.TITLE) in source.names:
        sheets.append(moves.waiting())
    sheets.append(
        problems.sheet(report.findings, {*source.names, *(output_name(source, sheet.title) for sheet in sheets)})
    )
    if report.outcome:
        sheets.append(record.sheet(report, report.outcome))
    landing = "Problems" if report.plan is None else "Summary"
    return SheetSet([as_named(sheet, source, report.problem.scenario) for sheet in sheets], names[landing])


def as_named(sheet: Sheet, source: Source, scenario: str = "") -> Sheet:
    """Under the name that it has in this workbook, and with the scenario in its heading."""
    # The Gantt and Results have no room there, and name it themselves.
    if scenario and sheet.cells.get((1, 1)) == f"{MARK} {sheet.title}" and sheet.title != "Gantt":
        sheet.cells[1, 1] = f"{MARK} {sheet.title}: {scenario}"
    charts = [chart._replace(source=chart.source and output_name(source, chart.source)) for chart in sheet.charts]
    return replace(sheet, title=output_name(source, sheet.title), charts=charts)


def out_of_date(source: Source, text: str, in_short: str) -> list[Edit]:
    """Banners for the sheets of the last plan, if there is one."""
    names = output_names(source)
    banners = [Edit(names[title], NOTE_ROW, 1, text, BANNER) for title in _OF_THE_PLAN]
    banners.append(Edit(names["Results"], 1, results.COLUMN["note"], f"{STALE_NOTE}, {in_short}", BANNER))
    banners.append(Edit(output_name(source, moves.TITLE), NOTE_ROW, 1, text, BANNER))
    return [banner for banner in banners if banner.sheet in source.names and names[RECORD] in source.names]


def answers_out_of_date(source: Source) -> list[Edit]:
    """Banners for Capacity and Scenarios, after an import."""
    buttons = {output_name(source, "Capacity"): "Capacity", output_name(source, "Scenarios"): "Compare"}
    text = "OUT OF DATE. This is from before the last import. Run {} again."
    return [
        Edit(name, NOTE_ROW, 1, text.format(button), BANNER) for name, button in buttons.items() if name in source.names
    ]


def of_refusal(findings: Sequence[Finding], source: Source) -> SheetSet:
    """The Problems sheet, and a banner on the last plan if there is one."""
    names = output_names(source)
    banners = out_of_date(source, STALE, "see Problems")
    if not banners and names["Summary"] in source.names:
        banners = [
            Edit(names["Summary"], NOTE_ROW, 1, "No plan was made. The Problems sheet says what to mend.", BANNER)
        ]
    return SheetSet(
        [replace(problems.sheet(findings, source.names), title=names["Problems"])], names["Problems"], banners
    )
