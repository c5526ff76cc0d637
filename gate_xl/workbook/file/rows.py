"""A sheet's rows as XML. openpyxl makes several objects for each cell, which for a large plan takes most of a write."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from ...parsing.cells import column_letters
from ...report.sheet import Sheet, row_heights, stored

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})


class StyleNumbers(NamedTuple):
    """In the workbook's stylesheet."""

    of_cells: Mapping[tuple[int, int], int]
    of_rows: Mapping[int, int]


def escape(text: str) -> str:
    """The file format's own way to carry characters that XML cannot."""
    return _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def sheet_data(sheet: Sheet, styles: StyleNumbers, date1904: bool) -> bytes:
    letters, plain_cell = cache(column_letters), cache(_content)
    cells: dict[int, list[str]] = defaultdict(list)
    for row, column in sorted(sheet.cells.keys() | styles.of_cells.keys() | sheet.formulas.keys()):
        value, style = stored(sheet.cells.get((row, column)), date1904), styles.of_cells.get((row, column))
        place, formula = f"{letters(column)}{row}", sheet.formulas.get((row, column))
        if value is not None or style or formula:
            content = _with_formula(value, formula, place) if formula else plain_cell(value)
            cells[row].append(f'<c r="{place}" s="{style}"{content}' if style else f'<c r="{place}"{content}')
    heights, rows = row_heights(sheet), []
    for row in sorted(cells.keys() | heights.keys() | styles.of_rows.keys()):
        height = f' ht="{heights[row]:.16g}" customHeight="1"' if row in heights else ""
        look = f' s="{styles.of_rows[row]}" customFormat="1"' if row in styles.of_rows else ""
        rows.append(f'<row r="{row}"{height}{look}>{"".join(cells[row])}</row>')
    return f"<sheetData>{''.join(rows)}</sheetData>".encode()


def _text(text: str) -> str:
    return escape(text).translate(_ENTITIES)


def _content(value: str | float | None) -> str:
    """What follows a cell's address and style. Text is always text, be it =1+1 or #N/A."""
    if isinstance(value, str) and value:
        space = ' xml:space="preserve"' if value != value.strip() else ""
        return f' t="inlineStr"><is><t{space}>{_text(value)}</t></is></c>'
    return f"><v>{value:.16g}</v></c>" if isinstance(value, float | int) and math.isfinite(value) else "/>"


def _with_formula(value: str | float | None, formula: str, place: str) -> str:
    """With its value too, for a workbook that is read again before Excel has opened it."""
    is_array = formula.startswith("{")
    text = (formula[2:-1] if is_array else formula[1:]).translate(_ENTITIES)
    element = f'<f t="array" ref="{place}">{text}</f>' if is_array else f"<f>{text}</f>"
    if isinstance(value, str) and value:
        return f' t="str">{element}<v>{_text(value)}</v></c>'
    return f">{element}{'' if value in (None, '') else f'<v>{value:.16g}</v>'}</c>"
