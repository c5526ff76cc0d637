"""The Problems sheet."""

from collections.abc import Collection, Sequence

from ...domain.findings import Finding
from ...domain.words import count
from ..sheet import PALE_AMBER, RED, WHITE, Field, Rule, Sheet

FIELDS = (
    Field("Level", 10),
    Field("Sheet", 12),
    Field("Cell", 9),
    Field("What is wrong", 66, wrap=True),
    Field("What to do", 50, wrap=True),
)
_CELL_COLUMN = [field.header for field in FIELDS].index("Cell") + 1


def sheet(findings: Sequence[Finding], sheets: Collection[str]) -> Sheet:
    """`sheets` are the workbook's, which cells can link to."""
    errors = sum(finding.level == "error" for finding in findings)
    note = f"{count(errors, 'error')} and {count(len(findings) - errors, 'warning')}. Click a cell's name to go there."
    page = Sheet.headed("Problems", note if findings else "No problems were found.")
    body = page.main_table(FIELDS, ([f.level.capitalize(), f.sheet, f.cell, f.fault, f.remedy] for f in findings))
    for row, finding in enumerate(findings, body.top):
        if finding.cell and finding.sheet in sheets:
            page.links[row, _CELL_COLUMN] = (finding.sheet, finding.cell)
    levels = body._replace(right=1)
    page.rules = [
        Rule(levels, f'$A{body.top}="Error"', RED, WHITE, True),
        Rule(levels, f'$A{body.top}="Warning"', PALE_AMBER),
    ]
    return page
