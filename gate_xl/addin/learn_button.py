"""The Learn button. Its questions go on a sheet, where the user answers and clicks again."""

from ..commands.import_draft import ImportRefused
from ..commands.import_order import Order
from ..schedules.request import Request, Voice
from .click import Click
from .import_buttons import chosen_files
from .plan_buttons import gate_workbook


def learn(click: Click) -> str:
    from ..commands.learn import run_learn  # here, as the other buttons need not wait for pandas and SciPy

    source, files = gate_workbook(click), chosen_files(click)
    click.show_status("gate-xl: learning from the log")
    try:
        return click.write(run_learn(source, Order(files, request=Request(voice=Voice.SHEET))).sheets)
    except ImportRefused as refused:
        fault = next(finding for finding in refused.problems if finding.level == "error")
        asked = click.write(refused.sheets) if refused.is_a_question or refused.sheets.land_on in source.names else ""
        return f"Nothing was learned. {fault} {asked}".strip()
