"""The hidden sheet that remembers what `learn` wrote."""

from ...history.writing.record import record_rows
from ...intake.learned import LEARN_RECORD, Record
from ...intake.sheets import MARK
from ..sheet import BODY, TITLE_ROW, Sheet


def sheet(record: Record) -> Sheet:
    page = Sheet(LEARN_RECORD, hidden=True)
    page.write(TITLE_ROW, 1, [[f"{MARK} what was learned"], *record_rows(record)], BODY)
    return page
