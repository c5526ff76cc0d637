"""Calls the add-in's macros, in xl/GateXlMacros.bas."""

from typing import Any

from ..hexadecimal import decoded

_FIRST_VERSION = 1  # of an add-in that does not say


class MacroError(Exception):
    """Excel refused what a macro asked of it."""


class Macros:
    """`book` is an xlwings Book."""

    def __init__(self, book: Any) -> None:
        self._app, self._name = book.app, book.name
        facts = _checked(self._app.macro("GateXlBookFacts")(self._name)).split(";")
        self.date1904, self.structure_locked = (fact == "1" for fact in facts[:2])
        self.version = int(facts[2]) if len(facts) > 2 else _FIRST_VERSION

    @property
    def are_first(self) -> bool:
        """The first add-in traps no errors. It knows nothing of notes, Tables, tabs or where the click was."""
        return self.version == _FIRST_VERSION

    def __call__(self, job: str, *arguments: Any) -> Any:
        if self.are_first:
            return self._app.macro(job)(self._name, *arguments)
        return _checked(self._app.macro("GateXlDo")(job, self._name, *arguments))[1:]

    def clicked(self) -> tuple[str, int, int] | None:
        """The sheet, row and column that were selected when the button was clicked."""
        if self.are_first or not (place := self("GateXlClicked")):
            return None
        row, column, sheet = place.split(";")
        return decoded(sheet), int(row), int(column)


def _checked(answer: str) -> str:
    if answer.startswith("!"):
        raise MacroError(answer[1:])
    return answer


def excel_colour(colour: str) -> int:
    """From RRGGBB to the number that VBA takes."""
    return int.from_bytes(bytes.fromhex(colour), "little")
