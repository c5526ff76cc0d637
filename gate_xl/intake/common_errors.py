"""An error that most rows have is said once."""

import re
from collections import defaultdict
from dataclasses import replace

from ..domain.words import count
from ..parsing.table import Table

_FEW_ERRORS = 5  # so many are easier to mend from a list of their cells


def say_common_errors_once(table: Table) -> None:
    """Makes one error of a fault that most rows of a column have, since it has one cause."""
    kinds = defaultdict(list)
    for error in (error for error in table.findings.errors if error.sheet == table.sheet):
        kinds[error.cell.rstrip("0123456789"), re.sub(r"“.*”|\b[A-Z]+\d+\b", "", error.fault)].append(error)
    for first, *others in kinds.values():
        if len(others) >= max(_FEW_ERRORS, len(table.rows) / 2):
            gone = set(others)
            fault = f"{first.fault} So it is in {count(len(others), 'more row')} of the {len(table.rows):,}."
            kept = (one for one in table.findings if one not in gone)
            table.findings[:] = [replace(one, fault=fault) if one is first else one for one in kept]
