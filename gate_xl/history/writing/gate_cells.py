"""The cells to write on Gates: new gates, piers, sizes and what each gate bars."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from ...domain.findings import refusal
from ...domain.sizes import CLASSES, LETTERS, Size, class_name, scale_of
from ...intake.rule_columns import ALLOWED, BARRED
from ...intake.schema import GATES, MAX_GATES
from ...parsing.cells import Unreadable, Value, fold, key
from ...parsing.headers import Heading, rule_kind
from ...parsing.vocabulary import meaning_of
from ...schedules.carry.lines import Line, column_key
from ..areas import in_order
from ..hard_rules import ARRIVAL_SECTOR, DEPARTURE_SECTOR, SIZE, HardRules, largest_size
from ..lessons import Lessons
from .record import Changes
from .typed import PIER, Typed


@dataclass
class GateList:
    """Which gates the sheet will have."""

    staying: list[Line]
    added: list[str]
    going: list[Line]  # learned earlier and untouched, but not in this log
    missing: list[str]  # in the log, but not for us to add

    @property
    def names(self) -> set[str]:
        return {*(line.text("Gate") for line in self.staying), *self.added}


def gate_list(typed: Typed, lessons: Lessons) -> GateList:
    new = [gate for gate in lessons.apron.gates if gate not in typed.names.names]
    added = [] if typed.has_own_gates else [one for one in new if (fold(one), "gate") not in typed.record[GATES.name]]
    seen = set(lessons.movements.gate)
    unseen = [] if lessons.too_short else [line for line in typed.gates if line.text("Gate") not in seen]
    going = [line for line in unseen if _is_all_ours(typed, line) and line.text("Gate") not in typed.mentioned]
    staying = [line for line in typed.gates if line not in going]
    if len(staying) + len(added) > MAX_GATES >= len(typed.gates):
        fault = f"The log has {len(lessons.apron.gates):,} gates. The limit is {MAX_GATES}."
        raise refusal(fault, "Type the gates to plan with on the Gates sheet, and learn again.")
    return GateList(staying, added, going, [gate for gate in new if gate not in added])


def _is_all_ours(typed: Typed, gate: Line) -> bool:
    written = (column for name, column in typed.record[GATES.name] if name == fold(gate.text("Gate")))
    return not gate.notes and all(typed.is_learned(gate, column) for column in {*gate.cells, *gate.formulas, *written})


def gate_changes(typed: Typed, lessons: Lessons, gates: GateList, rules: HardRules) -> Changes:
    """A column that this log cannot teach stays as it is, and so does a gate that it does not have."""
    gone, seen = {fold(line.text("Gate")) for line in gates.going}, set(lessons.movements.gate)
    entries = {place: text for place, text in typed.record[GATES.name].items() if place[0] not in gone}
    changes = Changes({line.row: dict.fromkeys(line.cells) for line in gates.going}, entries)
    rows = (line.row for line in gates.going)
    below = typed.free_rows(GATES.name)
    new = [Line(next(rows, None) or next(below), {"gate": name}) for name in gates.added]
    for line in new:
        _put(changes, line, "Gate", line.text("Gate"))
    lists, sizes = _barred_lists(typed, rules), _Sizes(typed, lessons, rules)
    for line in (*gates.staying, *new):
        name = line.text("Gate")
        wanted = {"Size": sizes.of(line)} if sizes.are_written else {}
        if name in seen:
            wanted |= {header: _listed(typed, line, header, by_gate) for header, by_gate in lists.items()}
            if "concourse" not in line.cells and name in lessons.apron.areas.piers:
                wanted[PIER] = lessons.apron.areas.piers[name]
        for header, text in wanted.items():
            if typed.is_free(line, header):
                _put(changes, line, header, text)
                changes.written += bool(text)
            else:
                changes.left += bool(text) and text != line.text(header)
    return changes


def _put(changes: Changes, gate: Line, header: str, text: str) -> None:
    place = fold(gate.text("Gate")), column_key(header)
    changes.entries.pop(place, None)
    if text:
        changes.entries[place] = text
    if text != gate.text(header) or header == "Gate":
        row: dict[str, Value] = changes.rows.setdefault(gate.row, {})
        row.pop(column_key(header), None)  # of a gate that has gone from this row
        row[header] = text or None


def _barred_lists(typed: Typed, rules: HardRules) -> dict[str, Mapping[str, set[str]]]:
    """By the header that the sheet has for each, or will have."""
    lists: dict[str, Mapping[str, set[str]]] = {}
    for column, by_gate in rules.barred.items():
        first = lists.get(header := header_for(typed, column), by_gate)
        # With one column of sectors, a gate bars only what it bars on both sides.
        lists[header] = {gate: values & by_gate.get(gate, set()) for gate, values in first.items()}
    return lists


def header_for(typed: Typed, column: str) -> str:
    """Of the column of Gates that has the rules on this column of the log."""
    if column == SIZE:
        return SIZE
    if column in (ARRIVAL_SECTOR, DEPARTURE_SECTOR):
        column = typed.one_sector or column
    headers = (header for header in typed.sheets[GATES.name].headers.values() if _kind(header) == BARRED)
    return next((header for header in headers if _subject(header) == _subject(column)), f"{BARRED} {column}")


@cache
def _kind(header: str) -> str:
    return rule_kind(Heading(0, header))


@cache
def _subject(header: str) -> frozenset[str]:
    """The same for Barred Airline, Carriers allowed and Airline."""
    bare = key(header).removeprefix(_kind(header).lower()).removesuffix(_kind(header).lower())
    return meaning_of(bare.removesuffix("s")).known or frozenset([bare])


def _listed(typed: Typed, gate: Line, header: str, by_gate: Mapping[str, set[str]]) -> str:
    """Nothing, where the planner has said in another column who may use this gate."""
    for other in typed.sheets[GATES.name].headers.values():
        overlaps = _subject(other) <= _subject(header) or _subject(header) <= _subject(other)
        if other != header and _kind(other) in (ALLOWED, BARRED) and overlaps and typed.text(gate, other):
            return ""
    return ", ".join(in_order(by_gate.get(gate.text("Gate"), ())))


class _Sizes:
    """Every gate needs a size once one has. A gate that the log says too little of gets the airport's largest."""

    def __init__(self, typed: Typed, lessons: Lessons, rules: HardRules) -> None:
        self._learned = rules.sizes
        self._teaches = bool(rules.largest)
        given = [size for gate in typed.gates if (size := _size(typed, typed.text(gate, "Size")))]
        self._scale = scale_of(given)
        present = [size for gate in typed.gates if (size := _size(typed, gate.text("Size")))]
        flown = [_size(typed, text) for column in ("Size", "Aircraft") for text in typed.flown(column)]
        largest = rules.largest or largest_size(lessons.movements)
        # Without types in the log, a blank among the planner's sizes is theirs to fill; a gate that we add is not.
        self.are_written = self._teaches or bool(present and (largest or not typed.has_own_gates))
        known = filter(None, () if self._teaches else (*flown, *present))
        self._largest = max([largest, *(class_name(size, LETTERS) for size in known)])

    def of(self, gate: Line) -> str:
        if not self._teaches and gate["Size"]:
            return gate.text("Size")
        letter = self._learned.get(gate.text("Gate"), self._largest)
        name = class_name(CLASSES[letter], self._scale)  # in the planner's own classes, if one holds it
        return name if CLASSES[name].span >= CLASSES[letter].span else letter


def _size(typed: Typed, text: str) -> Size | None:
    try:
        return (typed.types.find(text) or typed.types.parse_size(text)) if text else None
    except Unreadable:
        return None


def has_rules_on_types(typed: Typed) -> bool:
    """Whether the planner says by type, rather than by size, what fits where."""
    headers = (one for one in typed.sheets[GATES.name].headers.values() if _kind(one) == ALLOWED)
    on_types = [header for header in headers if _subject(header) & {"aircraft", "type", "size", "equipment"}]
    return any(gate[header] for gate in typed.gates for header in on_types)
