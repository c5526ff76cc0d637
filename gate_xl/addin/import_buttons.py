"""The Import and Update buttons. Their questions go on the Import sheet, where the user answers and clicks again."""

import hashlib
from pathlib import Path

from ..commands.import_ import Mode, run_import
from ..commands.import_draft import ImportRefused
from ..commands.import_order import Opener, Order, openers
from ..commands.replan import REPLAN
from ..domain.findings import Findings, refusal
from ..intake.sheets import has_inputs, is_ours, open_tables, output_name
from ..parsing.cells import Grids, Source
from ..schedules.remembered_choices import IMPORT, read_memory
from ..schedules.request import Request, Voice
from ..schedules.sources.documents import Document
from .click import Click
from .plan_buttons import gate_workbook, plan

_THIS_WORKBOOK = "This workbook"
_LONGEST_MESSAGE = 800  # characters; a message box shows about 1,000


def import_files(click: Click) -> str:
    if not has_inputs(click.source):
        raise refusal("First open the gate workbook to import into, or click New workbook.")
    return _import(click, chosen_files(click))


def import_sheet(click: Click) -> str:
    source = click.source
    name = _sheet_to_import(source, click.selected.sheet)
    question = "This is not a gate workbook. Add gate-xl's sheets to it all the same? Your sheet stays as it is."
    if not has_inputs(source) and output_name(source, IMPORT) not in source.names and not click.agrees(question):
        return ""
    return _import(click, _sheet_opener(source, name))


def update_from_files(click: Click) -> str:
    gate_workbook(click)
    return _update(click, chosen_files(click))


def update_from_sheet(click: Click) -> str:
    source, name = gate_workbook(click), click.selected.sheet
    inputs = {table.sheet for table in open_tables(source, Findings()).values()}
    if is_ours(source, name) or name in inputs or not source.grid(name).rows:
        raise refusal("First paste the news on a sheet of its own, with its headers, and stay on that sheet.")
    return _update(click, _sheet_opener(source, name))


def chosen_files(click: Click) -> list[Opener]:
    if any(name.casefold().startswith(("https:", "http:")) for name in click.arguments):
        fault = "That file is on SharePoint or OneDrive, and Excel gave only its web address."
        raise refusal(fault, "Download a copy to a folder on this computer, and choose that.")
    return openers([Path(name) for name in click.arguments])


def _sheet_opener(source: Source, name: str) -> list[Opener]:
    grid = source.grid(name)
    document = Document(_THIS_WORKBOOK, Grids([grid]), hashlib.sha256(repr(grid.rows).encode()).hexdigest()[:16])
    return [lambda *_: document]


def _sheet_to_import(source: Source, active: str) -> str:
    """The active one; or from the Import sheet, the one that its answers are about."""
    if active == output_name(source, IMPORT):
        known = {table.name for table in read_memory(source, active).tables}
        labels = ((Document(_THIS_WORKBOOK, source).label(name), name) for name in source.names)
        active = next((name for label, name in labels if label in known), active)
    rules = {table.sheet for name, table in open_tables(source, Findings()).items() if name not in ("Gates", "Flights")}
    if is_ours(source, active) or active in rules or not source.grid(active).rows:
        raise refusal(
            "First select the sheet that has the schedule or the list to import. For a file, click Import file."
        )
    return active


def _import(click: Click, documents: list[Opener]) -> str:
    click.show_status("gate-xl: importing")
    try:
        return click.write(run_import(click.source, Order(either=documents, request=Request(voice=Voice.SHEET))).sheets)
    except ImportRefused as refused:
        fault = next(finding for finding in refused.problems if finding.level == "error")
        return f"Nothing was imported. {fault} {click.write(refused.sheets)}".strip()


def _update(click: Click, documents: list[Opener]) -> str:
    """Goes straight on to a re-plan. That rewrites Problems, so what the update has to say goes into a message."""
    click.show_status("gate-xl: reading the news")
    try:
        updated = run_import(click.source, Order(either=documents, request=Request(voice=Voice.SHEET)), Mode.UPDATE)
    except ImportRefused as refused:
        fault = next(finding for finding in refused.problems if finding.level == "error")
        asked = click.write(refused.sheets) if refused.is_a_question else ""
        return f"Nothing was updated. {fault} {asked}".strip()
    unformatted = click.write(updated.sheets)
    click.read_again()
    said = " ".join(finding.message for finding in updated.findings if not finding.sheet)
    if len(said) > _LONGEST_MESSAGE:
        said = f"{said[:_LONGEST_MESSAGE].rpartition('. ')[0]}. The Import sheet lists it all."
    return " ".join(filter(None, (said, unformatted, plan(REPLAN, click))))
