"""The Flights columns that Allowed rules and Preferences refer to."""

import re
from collections.abc import Iterable

from ..domain.findings import Findings
from ..parsing.cells import key, quoted, suggestion, text_of
from ..parsing.headers import Heading
from ..parsing.names import type_key, value_key
from ..parsing.schedule_cells import SIDES
from ..parsing.table import Table
from .schema import FLIGHTS


class Traits:
    def __init__(self, flights: Table | None, findings: Findings) -> None:
        self._flights, self._findings = flights, findings
        self.headings: dict[str, Heading] = {}

    def columns(self, name: str, sheet: str, cell: str) -> list[str]:
        """The names under which turns carry this column; none, with an error, if Flights lacks it.

        Where Flights has X only as Arrival X and Departure X, a rule on X is one on both.
        """
        if self._flights is None:
            return []
        flights, plain = self._flights, self._find(name)
        sided = [heading for side in SIDES if (heading := self._find(f"{side} {name}")) and flights.filled(heading)]
        if plain and (flights.filled(plain) or len(sided) < len(SIDES)):
            return [self._label(plain)]
        if sided:
            return [self._label(heading) for heading in sided]
        hint = suggestion(name, {key(heading.text): heading.text for heading in flights.header.headings}, 0.6)
        fault = f"{flights.sheet} has no column {quoted(name)} for this rule."
        self._findings.error(sheet, cell, fault, f"{hint}Add that column, or correct the name.")
        return []

    def _find(self, name: str) -> Heading | None:
        assert self._flights
        header = self._flights.header
        by_key = {key(heading.text): heading for heading in reversed(header.headings)}
        for spelling in (key(name), key(name).removesuffix("s")):  # 'Allowed Airlines' is natural
            known = FLIGHTS.headers.get(spelling)
            if heading := by_key.get(spelling) or (header.used.get(known[0].name) if known else None):
                return heading
        return None

    def _label(self, heading: Heading) -> str:
        assert self._flights
        label = next((label for label, used in self._flights.header.used.items() if used is heading), heading.text)
        self.headings[label] = heading
        return label

    def key(self, column: str, value: str) -> str:
        return type_key(value) if column == "Aircraft" else value_key(value)

    def values(self, column: str) -> dict[str, str]:
        """Those that some flight has, as typed, by key."""
        assert self._flights
        texts = {text_of(self._flights.cell(row, self.headings[column])) for row in self._flights.rows}
        return {self.key(column, text): text for text in sorted(texts)}

    def of_row(self, row: int) -> dict[str, str]:
        assert self._flights
        return {column: self.key(column, self._flights.text(row, heading)) for column, heading in self.headings.items()}

    def check_spelling(self, column: str, sheet: str, cells: Iterable[tuple[str, Iterable[str]]]) -> None:
        """Warns of a listed value that no flight has, when it is close to one that a flight does have."""
        present = self.values(column)
        seen = set(present)
        for cell, values in cells:
            for value in sorted(set(values) - seen):
                seen.add(value)
                # Codes such as 738 and 739 are all close to each other.
                wordy = len(value) > 4 and not any(character.isdigit() for character in value)
                if wordy and (hint := suggestion(value, present, 0.8)):
                    self._findings.warn(sheet, cell, f"No flight has the {column} {quoted(value)}.", hint.strip())
                elif set(re.split(r"[\s/|&+]+", value)) & set(present) - {""}:
                    self._findings.warn(
                        sheet, cell, f"{quoted(value)} was read as one value.", "Separate values with commas."
                    )
