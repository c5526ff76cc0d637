"""Where the Learn button asks how to read a log: an Import sheet of its own, so the schedule's keeps its answers."""

from dataclasses import replace

from ...domain.findings import Finding
from ...intake.sheets import MARK
from ...schedules.remembered_choices import IMPORT
from ..sheet import Sheet
from .import_sheet import VERDICT_ROW

TITLE = f"{IMPORT} of log"

_WORDS = {
    f"{MARK} {IMPORT}": f"{MARK} {TITLE}",
    f"the {IMPORT} sheet": f"the sheet {TITLE}",
    "import again": "click Learn again",
    "date to plan": "date to learn from",
}


def _in_our_words(text: str) -> str:
    for theirs, ours in _WORDS.items():
        text = text.replace(theirs, ours)
    return text


def reworded(finding: Finding) -> Finding:
    return replace(finding, remedy=_in_our_words(finding.remedy))


def asking(page: Sheet) -> Sheet:
    """From the Import sheet that an import would have written."""
    cells = {place: _in_our_words(cell) if isinstance(cell, str) else cell for place, cell in page.cells.items()}
    return replace(page, cells=cells)


def answered(page: Sheet) -> Sheet:
    page.cells[VERDICT_ROW, 2] = "The log was read like this. History has what was learned."
    return asking(page)
