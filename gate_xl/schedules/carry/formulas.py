"""The planner's formulas, when their rows change places."""

import re
from collections import Counter
from collections.abc import Iterator

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from ...domain.findings import refusal

_CELL = re.compile(r"(\$?[A-Z]{1,3})(\d+)\b")  # a row that is anchored with $ does not match
_MOST = 0.8  # of a column's rows; with the same formula in so many, new rows get it too


def _pieces(formula: str) -> Iterator[tuple[str, bool]]:
    """Each with whether it refers to cells of its own sheet."""
    try:
        tokens = Tokenizer(formula.removeprefix("{").removesuffix("}") if formula[0] == "{" else formula).items
    except TokenizerError:
        yield formula, False
        return
    yield ("{=" if formula[0] == "{" else "="), False
    for token in tokens:
        yield token.value, token.subtype == Token.RANGE and "!" not in token.value
    yield "}" * (formula[0] == "{"), False


def moved(formula: str, rows: int) -> str:
    """The formula so many rows further down. As in a sort, only what it reads on its own sheet moves with it."""

    def shifted(cell: re.Match[str]) -> str:
        return f"{cell[1]}{max(int(cell[2]) + rows, 1)}"

    return "".join(_CELL.sub(shifted, text) if own else text for text, own in _pieces(formula)) if rows else formula


def columns_read(formula: str) -> set[str]:
    """The letters of the columns that it names on its own sheet."""
    return {letters for text, own in _pieces(formula) if own for letters in re.findall(r"([A-Z]{1,3})\$?\d", text)}


def refuse_table_formula(formula: str, sheet: str) -> None:
    """An import writes the sheet anew without its Excel table, so a formula that names the table would break."""
    if any(own and "[" in text for text, own in _pieces(formula)):
        fault = f"Your formulas use the table on {sheet}, which an import writes anew."
        raise refusal(fault, "Select it and click Table Design > Convert to Range.", sheet)


def filled_down(formulas: dict[int, str], rows: int) -> tuple[int, str] | None:
    """Of a column's formulas by row: the one that most of so many rows have, and the row that it is written for."""
    last = max(formulas)
    (commonest, times), *_ = Counter(moved(formula, last - row) for row, formula in formulas.items()).most_common(1)
    return (last, commonest) if times >= _MOST * rows else None
