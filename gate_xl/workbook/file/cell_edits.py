"""Changes single cells in the XML of a sheet, and leaves the rest of it alone."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import Any

from lxml import etree
from openpyxl.utils.cell import column_index_from_string

from ...parsing.cells import address
from ...report.sheet import Edit, Style, stored
from .annotations import formulas_in
from .package import MAIN
from .rows import escape

_KEEP_SPACES = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}


def edit_cells(sheet: Any, edits: Sequence[Edit], styles: Mapping[Style, int], date1904: bool) -> None:
    """`styles` gives the number that each has in the workbook's stylesheet."""
    rows = sheet.find(f"{{{MAIN}}}sheetData")
    numbers = _numbered(rows)
    _unshare_formulas(sheet, {address(edit.row, edit.column) for edit in edits})
    for edit in edits:
        if (at := bisect_left(numbers, edit.row)) == len(numbers) or numbers[at] != edit.row:
            numbers.insert(at, edit.row)
            rows.insert(at, etree.Element(f"{{{MAIN}}}row", r=str(edit.row)))
        rows[at].attrib.pop("spans", None)
        cell = _cell(rows[at], edit)
        if edit.style:
            cell.set("s", str(styles[edit.style]))
        _fill(cell, stored(edit.value, date1904))
    for size in sheet.findall(f"{{{MAIN}}}dimension"):  # it may be too small now, and is optional
        sheet.remove(size)


def _numbered(rows: Any) -> list[int]:
    """The number of each row. Some programs leave it out, and then it is filled in."""
    numbers: list[int] = []
    for row in rows:
        numbers.append(int(row.get("r", numbers[-1] + 1 if numbers else 1)))
        row.set("r", str(numbers[-1]))
    return numbers


def _unshare_formulas(sheet: Any, edited: set[str]) -> None:
    """The other cells of a filled-down formula rely on its first one, so they get their own before it goes."""
    formulas = list(formulas_in(sheet))
    groups = {element.get("si") for place, element, _ in formulas if place in edited} - {None}
    for _, element, text in formulas:
        if element.get("si") in groups:
            element.attrib.clear()
            element.text = text[1:]


def _cell(row: Any, edit: Edit) -> Any:
    column = position = 0
    for cell in row:
        column = column_index_from_string(cell.get("r").rstrip("0123456789")) if cell.get("r") else column + 1
        cell.set("r", address(edit.row, column))
        if column == edit.column:
            return cell
        if column > edit.column:
            break
        position += 1
    row.insert(position, cell := etree.Element(f"{{{MAIN}}}c", r=address(edit.row, edit.column)))
    return cell


def _fill(cell: Any, content: str | float | None) -> None:
    cell[:] = []
    for name in [name for name in cell.attrib if name not in ("r", "s")]:
        del cell.attrib[name]
    if isinstance(content, str):
        cell.set("t", "inlineStr")
        etree.SubElement(etree.SubElement(cell, f"{{{MAIN}}}is"), f"{{{MAIN}}}t", _KEEP_SPACES).text = escape(content)
    elif content is not None:
        etree.SubElement(cell, f"{{{MAIN}}}v").text = repr(float(content))
