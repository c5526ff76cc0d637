"""What Capacity or Compare has to tell, for its sheet, the terminal and the Python API alike."""

from dataclasses import dataclass, replace
from typing import Any

from ..domain.findings import Finding
from ..domain.words import count
from .sheet import PROSE, SECTION, Area, Sheet

_WARNINGS_SHOWN = 15


@dataclass(frozen=True)
class SheetReport:
    lines: list[tuple[str, str]]  # label and sentence
    sheet: Sheet
    facts: dict[str, Any]  # for --json
    findings: list[Finding]
    scenario: str = ""


def write_sentences(page: Sheet, lines: list[tuple[str, str]], right: int, heading: str = "", gap: int = 2) -> Area:
    """Below everything so far: labels in the first column, and their sentences across to the column `right`."""
    top = page.last_row + gap
    if heading:
        page.write(top, 1, [[heading]], SECTION)
        top += 1
    page.write(top, 1, [[label] for label, _ in lines], replace(PROSE, bold=True))
    page.write(top, 2, [[text, *[None] * (right - 2)] for _, text in lines], PROSE)
    page.merges += [Area(row, 2, row, right) for row in range(top, top + len(lines)) if right > 2]
    return Area(top, 1, top + len(lines) - 1, right)


def write_warnings(page: Sheet, findings: list[Finding], right: int, gap: int = 2) -> None:
    """They go here, since the Problems sheet belongs to the plan."""
    lines = [("!".join(filter(None, (one.sheet, one.cell))), one.message) for one in findings[:_WARNINGS_SHOWN]]
    if more := len(findings) - len(lines):
        lines.append(("", f"And {count(more, 'more warning')}, which Check lists."))
    if lines:
        write_sentences(page, lines, right, "Warnings", gap)
