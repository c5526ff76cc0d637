"""The workbook as `learn` finds it: which of its cells are the planner's, and how they spell things."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import count

from ...domain.findings import Findings
from ...domain.problem import Neighbours
from ...intake.annotations import annotations_of
from ...intake.areas import read_areas
from ...intake.learned import Record, read_record
from ...intake.previous_plan import read_earlier
from ...intake.rule_columns import Traits
from ...intake.rules import read_neighbours, read_types
from ...intake.schema import FLIGHTS, GATES, PREFERENCES, SETTINGS, USUAL_GATES
from ...intake.settings import read_settings
from ...parsing.cells import Source, fold, text_of
from ...parsing.names import GateNames, Types, value_key
from ...parsing.schedule_cells import SIDES
from ...parsing.table import Table
from ...parsing.timeline import Timeline
from ...parsing.values import parse_list
from ...parsing.vocabulary import meaning_of
from ...schedules.carry.lines import Line, Lines, column_key, read_lines
from ...schedules.remembered_choices import fingerprint
from ..hard_rules import AIRLINE
from ..past import PastGates
from ..spellings import by_alias

PIER = "Pier"
WRITTEN_SHEETS = (GATES, PREFERENCES, USUAL_GATES, SETTINGS)


class Typed:
    def __init__(self, source: Source, tables: Mapping[str, Table]) -> None:
        self.source, self.tables = source, tables
        self.sheets = {layout.name: self._lines(layout.name) for layout in WRITTEN_SHEETS}
        self.record: Record = read_record(source)
        for name, sheet in self.sheets.items():
            if not any(line.cells for line in sheet.lines):
                self.record[name] = {}
        self.types = read_types(tables["Aircraft"]) if "Aircraft" in tables else Types()
        self.gates = [line for line in self.sheets[GATES.name].lines if line.text("Gate")]
        self.names = _gate_names(tables.get(GATES.name))
        self.flights = tables.get(FLIGHTS.name)

    def _lines(self, name: str) -> Lines:
        table = self.tables.get(name)
        return read_lines(table, annotations_of(self.source, table.sheet)) if table else Lines()

    def free_rows(self, name: str) -> Iterator[int]:
        """Those below all that the sheet has."""
        table = self.tables.get(name)
        return count(max([table.header.row if table else 1, *(line.row for line in self.sheets[name].lines)]) + 1)

    def is_learned(self, gate: Line, header: str) -> bool:
        """Whether this cell of Gates is as we wrote it."""
        written = self.record[GATES.name].get((fold(gate.text("Gate")), column_key(header)))
        return written == gate.text(header) and column_key(header) not in gate.formulas

    def is_free(self, gate: Line, header: str) -> bool:
        """Whether we may write this cell of Gates: it is ours, or blank and never was ours."""
        if (fold(gate.text("Gate")), column_key(header)) in self.record[GATES.name]:
            return self.is_learned(gate, header)
        return gate[header] is None and column_key(header) not in gate.formulas

    def text(self, gate: Line, header: str) -> str:
        """What the planner has typed in this cell of Gates."""
        return "" if self.is_learned(gate, header) else gate.text(header)

    @cached_property
    def has_own_gates(self) -> bool:
        return any(self.text(gate, "Gate") for gate in self.gates)

    @cached_property
    def piers(self) -> dict[str, str]:
        found = {gate.text("Gate"): self.text(gate, PIER) or gate.text("Concourse") for gate in self.gates}
        return {name: pier for name, pier in found.items() if pier}

    @cached_property
    def filled_on_gates(self) -> set[str]:
        """The names of the columns that we know and that the planner has typed in."""
        table = self.tables.get(GATES.name)
        used = table.header.used if table else {}
        return {name for name in used if any(self.text(gate, GATES[name].header) for gate in self.gates)}

    @cached_property
    def neighbours(self) -> list[Neighbours]:
        """Their gates are positions in `names`."""
        table = self.tables.get("Neighbours")
        return read_neighbours(table, self.names, self.types) if table else []

    def own_rows(self, name: str) -> list[Line]:
        """The rows of Preferences or Usual gates that were typed, or changed since we wrote them."""
        written = set(self.record[name].values())
        lines = (line for line in self.sheets[name].lines if line.row)
        return [
            line for line in lines if line.formulas or line.notes or fingerprint(line.cells.values()) not in written
        ]

    def gates_in(self, text: str) -> set[str]:
        """The names of the gates that a cell lists, themselves or by their pier or terminal."""
        found = set()
        for name in [text] if self.names.group(text) else parse_list(text):
            group = self.names.group(name)
            found |= {self.names.names[gate] for gate in group.gates} if group else {name}
        return found

    @cached_property
    def format(self) -> int:
        return read_settings(self.tables.get(SETTINGS.name), {}, Timeline(Findings()), Findings()).format

    @cached_property
    def mentioned(self) -> set[str]:
        """The gates that another sheet relies on, so that they must stay."""
        texts = {name for row in read_earlier(self.source).shown for name in row.gates}
        texts |= {text_of(cell) for line in self.own_rows(PREFERENCES.name) for cell in line.cells.values()}
        for name, table in self.tables.items():
            if name == FLIGHTS.name:
                texts |= {text_of(cell) for column in ("Fixed gate", "Standing at") for cell in table.distinct(column)}
            elif name not in self.sheets:
                texts |= {text_of(cell) for heading in table.header.headings for cell in table.distinct(heading)}
        return {gate for text in texts for gate in self.gates_in(text)}

    def has_column(self, column: str) -> bool:
        """Whether a rule can name it."""
        return bool(Traits(self.flights, Findings()).columns(column, "", ""))

    def flown(self, column: str) -> set[str]:
        """The keys of the values that Flights has in this column, or in that of either side."""
        traits = Traits(self.flights, Findings(), self.types)
        return {value for name in traits.columns(column, "", "") for value in traits.values(name)} - {""}

    def spelt_alike(self, past: PastGates) -> PastGates:
        """A log may call ACA what the workbook calls AC, as the flight numbers do. The workbook's spelling leads."""
        rules = [line.text("Value") for line in self.own_rows(PREFERENCES.name)]
        rules += [self.text(gate, f"{kind} {AIRLINE}") for gate in self.gates for kind in ("Allowed", "Barred")]
        used = self.flown(AIRLINE) or {value_key(value) for text in rules for value in parse_list(text)}
        airlines, prefixes = (used & set(map(value_key, past.movements[one].unique())) for one in ("airline", "alias"))
        if len(prefixes) <= len(airlines):
            return past
        return replace(past, movements=by_alias(past.movements), doubtful=by_alias(past.doubtful))

    @cached_property
    def one_sector(self) -> str:
        """The header of Flights' one column of sectors, if it has that and none for each side."""
        if not (flights := self.flights) or any(flights.filled(f"{side} sector") for side in SIDES):
            return ""
        headings = (one for one in flights.header.headings if meaning_of(one.text).known == {"sector"})
        return next((one.text for one in headings if flights.filled(one)), "")


def _gate_names(table: Table | None) -> GateNames:
    """Of every scenario, with their piers and terminals."""
    if not table:
        return GateNames([])
    return GateNames([text_of(table.cell(row, "Gate")) for row in table.rows], (), read_areas(table, table.rows))
