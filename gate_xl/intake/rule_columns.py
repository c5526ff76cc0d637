"""The Flights columns that the gates' rules, Buffers and Preferences refer to."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..domain.aircraft import family_of
from ..domain.findings import Findings
from ..domain.problem import BOARDING, parts_bound
from ..domain.sizes import LETTERS, class_name
from ..domain.words import listing
from ..parsing.cells import key, quoted, suggestion, text_of
from ..parsing.headers import Heading
from ..parsing.names import Types, built_in_type, terminal_key, type_key, value_key
from ..parsing.schedule_cells import SIDES
from ..parsing.table import Table
from .flight_times import sides_meant
from .schema import FLIGHTS

ALLOWED, BARRED, BRIDGE, PREFERENCE, BUFFER = "Allowed", "Barred", "Bridge for", "Preference", "Buffer"


class Listed(NamedTuple):
    """The values of a Flights column that one cell of a rule lists."""

    kind: str
    column: str
    values: list[str]
    place: tuple[str, str]  # its sheet and cell


class Traits:
    def __init__(self, flights: Table | None, findings: Findings, types: Types | None = None) -> None:
        self._flights, self._findings, self._types = flights, findings, types or Types()
        self.headings: dict[str, Heading] = {}
        self.rules: list[Listed] = []  # those read so far
        self.variants: set[str] = set()  # the IATA codes that the rules name
        self.learned: set[tuple[str, str]] = set()  # the cells of Gates that were not typed: see `learned_lists`
        self.has_typed_bars = False
        self.joins_terminals = False  # whether 2 and T2 are one; in an older workbook they stay apart
        self._values: dict[str, dict[str, str]] = {}

    def columns(self, name: str, sheet: str, cell: str, lenient: bool = False) -> list[str]:
        """The names under which turns carry this column. If Flights lacks it: none, and an error unless `lenient`.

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
        report = self._findings.warn if lenient else self._findings.error
        report(sheet, cell, fault + " It is not used." * lenient, f"{hint}Add that column, or correct the name.")
        return []

    def is_filled(self, name: str) -> bool:
        return bool(self._flights and (heading := self._find(name)) and self._flights.filled(heading))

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
        """Names of an aircraft that no rule can tell apart have the same key."""
        if column != "Aircraft":
            return terminal_key(value) if self.joins_terminals and "terminal" in key(column) else value_key(value)
        known = built_in_type(value)
        return known.key if known else type_key(value)

    def is_aircraft(self, name: str) -> bool:
        """Whether a rule on the column of this name is one on the type of aircraft."""
        return bool(self._flights and (heading := self._find(name)) and heading is self._flights.heading("Aircraft"))

    def note_variants(self, listed: Iterable[str]) -> None:
        """Variants of a type are told apart if the rules name both, so every rule is noted before any is read."""
        self.variants |= {known.variant for known in map(built_in_type, listed) if known and known.variant}

    def covered(self, rule: Listed) -> frozenset[str]:
        """The keys that a rule's values stand for. A family code covers its members, and a type its variants."""
        self.rules.append(rule)
        return self.keys_under(rule)

    def keys_under(self, rule: Listed) -> frozenset[str]:
        keys = {self.key(rule.column, value) for value in rule.values}
        for known in filter(None, map(built_in_type, rule.values if rule.column == "Aircraft" else ())):
            keys |= {one.key for one in family_of(known) if known.covers(one, self.variants, rule.kind == BARRED)}
        return frozenset(keys)

    def blank_rows(self, column: str) -> list[int]:
        """Of the turns that have the side which the column is about."""
        flights = self._flights
        assert flights
        sides = {SIDES[part // BOARDING] for part in parts_bound(column)}
        blank = (
            row
            for row in flights.rows
            if flights.cell(row, self.headings[column]) is None and not self._by_type(row, column)
        )
        return [row for row in blank if sides & sides_meant(flights, row) and flights.cell(row, "Skip") is None]

    def values(self, column: str) -> dict[str, str]:
        """Those that some flight has, as typed, by key."""
        if column not in self._values:
            self._values[column] = {self.key(column, text): text for text in self.spellings(column)}
        return self._values[column]

    def spellings(self, column: str) -> list[str]:
        assert self._flights
        cells = ((row, self._flights.cell(row, self.headings[column])) for row in self._flights.rows)
        return sorted({text_of(cell) or self._by_type(row, column) for row, cell in cells})

    def has_sizes_by_type(self) -> bool:
        """Whether a rule on Size goes by the type of some turn."""
        flights = self._flights
        assert flights
        return any(flights.cell(row, "Size") is None and self._by_type(row, "Size") for row in flights.rows)

    def of_row(self, row: int) -> dict[str, str]:
        assert self._flights
        texts = ((column, self._flights.text(row, heading)) for column, heading in self.headings.items())
        return {column: self.key(column, text or self._by_type(row, column)) for column, text in texts}

    def _by_type(self, row: int, column: str) -> str:
        """A turn with no Size of its own has the code letter of its type."""
        assert self._flights
        size = self._types.find(text_of(self._flights.cell(row, "Aircraft"))) if column == "Size" else None
        return class_name(size, LETTERS) if size else ""

    def check_any_matches(self, kind: str, columns: list[str], remedy: str) -> None:
        """Warns if no rule of this kind on these columns has a value that some flight has."""
        rules = [rule for rule in self.rules if rule.kind == kind and rule.column in columns]
        if rules and not any(self.keys_under(rule) & self.values(rule.column).keys() for rule in rules):
            present = listing(filter(None, dict.fromkeys(text for one in columns for text in self.spellings(one))), 4)
            if present and not any(
                one.sheet == rules[0].place[0] and one.cell == rules[0].place[1] for one in self._findings
            ):
                fault = f"No flight has any {columns[0]} that this column lists. Flights has {present}."
                self._findings.warn(*rules[0].place, fault, remedy)

    def check_spelling(
        self, column: str, sheet: str, cells: Iterable[tuple[str, Iterable[str]]], name_all: bool = False
    ) -> None:
        """Warns of a listed value that no flight has: if it looks like a slip, or with `name_all` in any case."""
        present = self.values(column)
        seen, absent = set(present), []
        for cell, values in cells:
            for typed in values:
                value, is_type = self.key(column, typed), column == "Aircraft"
                if value in seen or (is_type and built_in_type(typed)):
                    continue
                seen.add(value)
                # Codes such as 738 and 739 are all close to each other.
                wordy = len(value) > 4 and not any(character.isdigit() for character in value)
                words = {self.key(column, word) for word in re.split(r"[\s/|&+]+", typed)}
                if wordy and (hint := suggestion(value, present, 0.8)):
                    self._findings.warn(sheet, cell, f"No flight has the {column} {quoted(value)}.", hint.strip())
                elif present.keys() & (words - {""}):
                    self._findings.warn(
                        sheet, cell, f"{quoted(value)} was read as one value.", "Separate values with commas."
                    )
                elif name_all or (is_type and value != "none"):
                    absent.append((cell, quoted(typed)))
        if absent:
            fault = f"No flight has the {column} {listing(typed for _, typed in absent)}."
            self._findings.warn(sheet, absent[0][0], fault, "Check the spelling, unless it just does not fly today.")
