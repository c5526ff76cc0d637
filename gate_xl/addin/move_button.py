"""The Move button. The first click lists a turn's options on Moves; the second takes the row selected there."""

from ..commands.command import Options
from ..commands.move import Choice, OutOfDate, listing_moves, moving
from ..commands.which_turn import Named, Selected
from ..domain.findings import InputError, refusal
from ..intake.sheets import output_name
from ..report import sheet_set
from ..report.sheets import moves
from .click import Click
from .plan_buttons import gate_workbook

_CHANGED = "The plan has changed since this list was made, so nothing was moved. Choose again."


def move(click: Click) -> str:
    source = gate_workbook(click)
    try:
        return (
            _take(click) if click.selected.sheet == output_name(source, moves.TITLE) else _list(click, click.selected)
        )
    except InputError as error:
        if not any(finding.level == "error" and finding.sheet for finding in error.problems):
            raise
        return click.write(sheet_set.of_refusal(error.problems, source))


def _list(click: Click, wanted: Named | Selected) -> str:
    return click.write(sheet_set.of_report(listing_moves(wanted).run(click.source, Options()), click.source))


def _take(click: Click) -> str:
    source = click.source
    if not (row := moves.listed_at(source.grid(click.selected.sheet), click.selected.row)):
        raise refusal("First select the row of the gate that you want. For another turn, select it on Results.")
    turn, options = Named(row.flight, row.when), Options(progress=click.show_progress, stop=click.stop)
    try:
        report = moving(turn, Choice(row.gate, row.what)).run(source, options)
    except OutOfDate:
        return f"{_CHANGED} {_list(click, turn)}".strip()
    return report.refusal or click.write(sheet_set.of_report(report, source))
