"""What `learn` last wrote, which a hidden sheet remembers.

A cell or a row that is still as recorded is ours, and may be replaced. One that was changed, cleared or deleted is the
planner's for good, so its entry stays. Only a sheet that has been emptied starts afresh.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from ...intake.sheets import RECORD, output_name
from ...parsing.cells import Source, Value, text_of

LEARN_RECORD = f"{RECORD} learned"

Entries = dict[tuple[str, str], str]  # the text that was written, by what it is about and by its column
Record = dict[str, Entries]  # by input sheet


@dataclass
class Changes:
    """To one input sheet."""

    rows: dict[int, dict[str, Value]] = field(default_factory=dict)  # by row, then by header; None clears a cell
    entries: Entries = field(default_factory=dict)  # its record afterwards
    written: int = 0  # the rows or cells that are ours afterwards
    left: int = 0  # those that we would have written, but the planner has spoken for


def read_record(source: Source) -> Record:
    record: Record = defaultdict(dict)
    name = output_name(source, LEARN_RECORD)
    for number, row in source.grid(name).rows.items() if name in source.names else ():
        sheet, about, column, text = (text_of(row.get(place)) for place in (1, 2, 3, 4))
        if number > 1:
            record[sheet][about, column] = text
    return record


def record_rows(record: Record) -> list[list[str]]:
    """From the sheet's second row."""
    return [[sheet, *place, text] for sheet, entries in record.items() for place, text in entries.items()]
