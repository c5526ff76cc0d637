"""What `learn` last wrote, which a hidden sheet remembers.

A cell or a row that is still as recorded is ours, and may be replaced. One that was changed, cleared or deleted is the
planner's for good, so its entry stays. Only a sheet that has been emptied starts afresh.
"""

from dataclasses import dataclass, field

from ...intake.learned import Entries, Record
from ...parsing.cells import Value


@dataclass
class Changes:
    """To one input sheet."""

    rows: dict[int, dict[str, Value]] = field(default_factory=dict)  # by row, then by header; None clears a cell
    entries: Entries = field(default_factory=dict)  # its record afterwards
    written: int = 0  # the rows or cells that are ours afterwards
    left: int = 0  # those that we would have written, but the planner has spoken for
    removed: int = 0  # the rows that were ours, and have no successor


def record_rows(record: Record) -> list[list[str]]:
    """From the sheet's second row."""
    return [[sheet, *place, text] for sheet, entries in record.items() for place, text in entries.items()]
