"""The buttons that plan, judge a plan or ask about it."""

from dataclasses import replace

from ..commands.command import Command, Options
from ..commands.optimize import OPTIMIZE
from ..commands.which_turn import Selected
from ..domain.findings import InputError, refusal
from ..domain.problem import OBJECTIVE_NAMES, Triple
from ..domain.words import count, listing
from ..intake.previous_plan import read_earlier
from ..intake.sheets import RECORD, WHEN_NEEDED, has_inputs, output_name, output_names
from ..report import sheet_set
from ..report.better_plan import why_earlier_is_better
from ..report.plan_report import PlanReport
from ..report.sheet_report import SheetReport
from ..workbook.live.reader import LiveSource
from ..workbook.live.writer import check_writable
from .click import Click


def gate_workbook(click: Click) -> LiveSource:
    if not has_inputs(click.source):
        raise refusal("This workbook has no Gates or Flights sheet: open yours, or click New workbook.")
    return click.source


def ask(command: Command[SheetReport], click: Click) -> str:
    source = gate_workbook(click)
    check_writable(source, [output_name(source, command.sheet)])
    try:
        report = command.run(source, Options(progress=click.show_progress, stop=click.stop))
    except InputError as error:
        # A fault in one scenario does not put the plan out of date.
        return click.write(replace(sheet_set.of_refusal(error.problems, source), edits=[]))
    return click.write(sheet_set.of_report(report, source))


def plan(command: Command[PlanReport], click: Click, pick: Triple | None = None) -> str:
    source = gate_workbook(click)
    names = output_names(source)
    check_writable(
        source, (name for title, name in names.items() if name in source.names or title not in (*WHEN_NEEDED, RECORD))
    )
    earlier = read_earlier(source)
    if command is OPTIMIZE and (edits := earlier.hand_edits):
        question = (
            f"Results has {count(len(edits), 'hand edit')} ({listing(row.flight for row in edits)}). "
            "Optimize replaces them and lists them on Changes; Re-plan keeps them. Optimize anyway?"
        )
        if not click.agrees(question):
            return ""
    try:
        report = command.run(source, Options(progress=click.show_progress, stop=click.stop, pick=pick))
    except InputError as error:
        return click.write(sheet_set.of_refusal(error.problems, source))
    if why := why_earlier_is_better(report, earlier):
        question = (
            f"The plan on Results breaks no rule, and is better than the new one: {why}. "
            "Replace it anyway? No leaves the workbook as it is."
        )
        if not click.agrees(question):
            return ""
    return click.write(sheet_set.of_report(report, source))


def use_weights(click: Click) -> str:
    return plan(OPTIMIZE, click, _selected_weights(click.source, click.selected))


def _selected_weights(source: LiveSource, selection: Selected) -> Triple:
    names, sheet = output_names(source), selection.sheet
    if sheet in (names["Weights"], names["Clusters"]):
        rows, headers = source.grid(sheet).rows, [f"{name} weight" for name in OBJECTIVE_NAMES]
        columns = {cell: column for row in rows.values() for column, cell in row.items() if cell in headers}
        selected = rows.get(selection.row, {})
        walking, taxi, gate_cost = (selected.get(columns.get(header, 0)) for header in headers)
        # Further down Clusters, other tables use the same columns.
        if (
            isinstance(walking, float)
            and isinstance(taxi, float)
            and isinstance(gate_cost, float)
            and abs(walking + taxi + gate_cost - 1) < 1e-6
        ):
            return walking, taxi, gate_cost
    raise refusal("First select a cell in one of the plans' rows on the Weights or Clusters sheet.")
