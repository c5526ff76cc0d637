"""The rows to write on Preferences and on Usual gates."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from ...intake.schema import FLIGHTS, PREFERENCES, USUAL_GATES
from ...intake.settings import FORMAT
from ...intake.usual_gates import BY_IMPORT, flight_key, import_mark, learned_mark
from ...parsing.cells import Value, key
from ...parsing.names import value_key
from ...parsing.values import parse_list
from ...schedules.carry.lines import Line, column_key, token
from ...schedules.forms.rows import says_yes
from ...schedules.remembered_choices import fingerprint
from ..areas import in_order
from ..habits import SECTOR, SIZE, Wish
from ..hard_rules import AIRLINE
from ..lessons import Lessons
from ..spellings import spellings_in
from .gate_cells import GateList
from .record import Changes
from .typed import Typed

# An airline's own gate beats another's even if it is two sizes too large, which costs 0.5. With its further row, a
# bridge elsewhere still beats a remote stand, which costs 1.
_PENALTY, _FURTHER_PENALTY = 0.6, 0.3
_ROW = "row"  # in the record, in place of a column

Cells = dict[str, Value]  # by header


def preference_changes(typed: Typed, lessons: Lessons, gates: GateList, sector: str, by_size: bool) -> Changes:
    """`sector` is the Flights column for that. An airline that the planner has a row for gets none of ours."""
    own = set(typed.own_rows(PREFERENCES.name))
    intact = [line for line in typed.sheets[PREFERENCES.name].lines if line.row and line not in own]
    edited = {name for name, _ in typed.record[PREFERENCES.name]}.difference(*map(_about, intact))
    new = {line for line in own if not _about(line) & edited}
    speaking = (line for line in own if not says_yes(line.text("Avoid")) and (line in new or not line["And column"]))
    spoken_for = {airline for line in speaking for airline in airlines_of(line)}
    # Ours together stay below the least of the planner's own penalties, so they only break its ties.
    scale = min([1, *(penalty for line in new if isinstance(penalty := line["Penalty"], float) and penalty > 0)])
    present, rows, left = gates.names, [], 0
    plain = typed.format < FORMAT  # an older release would take a row with Avoid or And column for a plain one
    conditions = ("",) if plain else ("", SECTOR, SIZE) if by_size else ("", SECTOR)
    kept = intact if lessons.too_short or not lessons.wishes else []
    wishes = sorted(
        [*lessons.wishes, *_not_taught(kept, lessons)], key=lambda one: (one.airline, one.column, one.value)
    )
    for wish in (wish for wish in wishes if wish.column in conditions):
        listed = [gate for gate in wish.gates if gate in present]
        if spoken_for & set(map(value_key, spellings_in(wish.airline))):
            left += 1
        elif listed:
            rows.append(_wish_row(wish._replace(gates=listed), sector, scale))
    wanted = {gate for wish in wishes for gate in wish.gates}
    ours = {*gates.added, *(line.text("Gate") for line in gates.staying if typed.is_learned(line, "Gate"))}
    avoiding = [line for line in kept if line["Avoid"]]
    seldom = [*lessons.apron.seldom, *(gate for line in avoiding for gate in parse_list(line.text("Gates")))]
    seldom = [gate for gate in dict.fromkeys(seldom) if gate in ours - wanted - typed.mentioned]
    names = {*lessons.movements.airline.unique(), *lessons.movements.alias.unique()}
    names |= {name for line in avoiding for name in parse_list(line.text("Value"))}
    airlines = [name for name in sorted(names) if parse_list(name) == [name]]
    if seldom and airlines and not plain:
        rows.append(_wish_row(Wish(", ".join(airlines), seldom), sector, scale) | {"Avoid": "yes"})
    changes = _replace_ours(typed, PREFERENCES.name, rows, _about)
    changes.left += left
    return changes


def _not_taught(rows: Iterable[Line], lessons: Lessons) -> Iterator[Wish]:
    """What these earlier rows say of the airlines that this log teaches nothing about."""
    taught = {value_key(name) for wish in lessons.wishes for name in spellings_in(wish.airline)}
    for line in (line for line in rows if not line["Avoid"]):
        if names := [name for name in spellings_in(line.text("Value")) if value_key(name) not in taught]:
            column = "" if not line["And column"] else SIZE if line.text("And column") == "Size" else SECTOR
            yield Wish(", ".join(names), parse_list(line.text("Gates")), column, line.text("And value"))


def _wish_row(wish: Wish, sector: str, scale: float) -> Cells:
    penalty = float(f"{scale * (_FURTHER_PENALTY if wish.column else _PENALTY):.3g}")
    cells: Cells = {"Column": AIRLINE, "Value": wish.airline, "Gates": ", ".join(wish.gates), "Penalty": penalty}
    if wish.column:
        cells |= {"And column": sector if wish.column == SECTOR else "Size", "And value": wish.value}
    return cells


def airlines_of(preference: Line) -> set[str]:
    """The keys of those that a row of Preferences names."""
    found: set[str] = set()
    for column, value in (("Column", "Value"), ("And column", "And value")):
        known = FLIGHTS.headers.get(key(preference.text(column)).removesuffix("s"))
        if known and known[0].name == AIRLINE:
            found |= {value_key(name) for name in (preference.text(value), *parse_list(preference.text(value)))}
    return found


def _about(preference: Line) -> set[str]:
    """What makes it the same rule, whatever its gates and its penalty: a name for each spelling of its airline.

    Our one row to avoid lists every airline.
    """
    if says_yes(preference.text("Avoid")) and len(parse_list(preference.text("Value"))) > 1:
        return {"avoid"}
    column, second, avoid = (key(preference.text(header)) for header in ("Column", "And value", "Avoid"))
    return {"|".join((column, key(name), second, avoid)) for name in spellings_in(preference.text("Value"))}


def usual_changes(typed: Typed, lessons: Lessons, gates: GateList) -> Changes:
    """A row that an import wrote may be replaced, but only by one for the same flight."""
    present, rows, found = gates.names, [], dict(lessons.usual_gates)
    if lessons.too_short or not found:
        own, taught = set(typed.own_rows(USUAL_GATES.name)), set(map(flight_key, found))
        kept = (line for line in typed.sheets[USUAL_GATES.name].lines if line.row and line not in own)
        found |= {one.text("Flight"): parse_list(one.text("Gates")) for one in kept if not _flight(one) & taught}
    for flight in in_order(found):
        if listed := ", ".join(gate for gate in found[flight] if gate in present):
            cells: Cells = {"Flight": flight, "Gates": listed, BY_IMPORT: learned_mark(flight, listed)}
            rows.append(cells)
    flights = {flight_key(str(row["Flight"])) for row in rows}
    imported = [line for line in typed.own_rows(USUAL_GATES.name) if is_from_import(line) and _flight(line) & flights]
    return _replace_ours(typed, USUAL_GATES.name, rows, _flight, imported)


def is_from_import(usual: Line) -> bool:
    as_written = usual.text(BY_IMPORT) == import_mark(usual.text("Flight"), usual.text("Gates"))
    added = usual.cells.keys() - set(map(column_key, ("Flight", "Gates", BY_IMPORT)))
    return as_written and not (added or usual.notes or usual.formulas)


def _flight(usual: Line) -> set[str]:
    return {flight_key(usual.text("Flight"))}


def _replace_ours(
    typed: Typed, sheet: str, rows: Iterable[Cells], about: Callable[[Line], set[str]], also: Iterable[Line] = ()
) -> Changes:
    """Puts `rows` in the places of ours and of `also`, and below. None comes back that was changed or deleted."""
    own = set(typed.own_rows(sheet)) - set(also)
    ours = [line for line in typed.sheets[sheet].lines if line.row and line not in own]
    intact = set[str]().union(*map(about, ours))
    changes = Changes(entries={place: text for place, text in typed.record[sheet].items() if place[0] not in intact})
    taken = {name for name, _ in changes.entries}.union(*map(about, own))
    places, below = iter(ours), typed.free_rows(sheet)
    for cells in rows:
        if (names := about(Line(cells={column_key(header): value for header, value in cells.items()}))) & taken:
            changes.left += 1
            continue
        _overwrite(changes, next(places, None) or Line(next(below)), cells)
        changes.entries |= {(name, _ROW): fingerprint(cells.values()) for name in sorted(names)}
        changes.written += 1
    for line in places:
        _overwrite(changes, line, {})
    changes.removed = sum(not any((name, _ROW) in changes.entries for name in about(line)) for line in ours)
    return changes


def _overwrite(changes: Changes, line: Line, cells: Mapping[str, Value]) -> None:
    cleared: Cells = dict.fromkeys(line.cells.keys() - set(map(column_key, cells)))
    if changed := cleared | {header: value for header, value in cells.items() if token(value) != token(line[header])}:
        changes.rows[line.row] = changed
