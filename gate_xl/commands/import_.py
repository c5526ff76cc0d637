"""Import: puts a schedule, or lists of gates, transfers or distances, into a workbook."""

from enum import Enum, auto
from pathlib import Path

from ..domain.words import count, listing
from ..intake.flight_times import FLIGHT_COLUMNS
from ..intake.learned import read_record
from ..intake.rules import read_types
from ..intake.schema import FLIGHTS, GATES
from ..intake.sheets import gate_list
from ..parsing.cells import Source, Value, text_of
from ..parsing.names import GateNames, Types
from ..parsing.schedule_cells import SIDES, designator_of
from ..parsing.vocabulary import meaning_of
from ..report.sheets import history_record
from ..schedules.carry.lines import Lines, column_key
from ..schedules.carry.night import Night
from ..schedules.carry.old_plan import OldPlan
from ..schedules.movement import Past
from ..schedules.rotations.flights_sheet import Columns
from ..schedules.schedule import flights_of
from ..workbook.file.book import FileBook
from .import_draft import Draft, Imported, Made, made_of
from .import_flights import FlightsImport, warn_of_stale_formulas
from .import_lists import fingerprints, read_lists, replace_sheet, title_of
from .import_order import Order, open_order
from .update import run_update


class Mode(Enum):
    PLAIN = auto()  # the whole schedule for its dates; the same turn keeps all that it had
    FRESH = auto()  # the same, with nothing carried over
    UPDATE = auto()  # news of some flights


def run_import(source: Source, order: Order, mode: Mode = Mode.PLAIN) -> Imported:
    """Raises ImportRefused."""
    if mode is Mode.UPDATE:
        return run_update(source, order)
    draft = Draft(source, order)
    tables, data, kept = draft.tables, {}, 0
    learned = read_record(source)
    with draft.refusing():
        flights, lists, importer, recalled = opened = open_order(order, tables, draft.memory, draft.report)
        if flights:
            old = OldPlan.of(source, tables, draft.memory)
            same_files = draft.report.files == old.history.last.files
            types = read_types(tables["Aircraft"]) if "Aircraft" in tables else Types()
            past = Past() if mode is Mode.FRESH else Night(old, importer.settings, same_files)
            data[FLIGHTS.name] = flights_of(flights, importer, types, past)
            if any(learned.values()):
                data[FLIGHTS.name] |= _what_rules_need(data[FLIGHTS.name], old.sheet)
        listed = read_lists(draft, opened, data.get(FLIGHTS.name))
        data |= {layout.name: columns for layout, columns in listed.items()}
        sizes = [replace_sheet(draft, layout, columns) for layout, columns in listed.items()]
        if GATES in lists and learned.get(GATES.name):
            del learned[GATES.name]  # or Learn would take the cells that have gone for cleared on purpose
            draft.add(history_record.sheet(learned))
        if flights:
            draft.report.rows[FLIGHTS.name] = fingerprints(data[FLIGHTS.name])
            merging = FlightsImport(draft, old, title_of(draft, FLIGHTS), gate_list(source))
            kept = merging.write(data[FLIGHTS.name], _gate_names(draft, data), mode is Mode.FRESH, same_files)
    reading, found = draft.read(replanning=False)
    if flights:
        warn_of_stale_formulas(draft, reading, merging.stale)
    sizes[:0] = [f"Flights has {count(merging.turns, 'turn')}"] if flights else []
    advice = "Re-plan keeps its gates where it can." if kept or not flights else "Optimise again."
    stale = f"OUT OF DATE. This plan is from before new {listing(data).lower()} were imported. {advice}"
    return draft.finished(found, f"{listing(sizes)}.", stale if lists or merging.changes else "", recalled)


def import_into(path: Path, order: Order, output: Path | None, mode: Mode = Mode.PLAIN) -> Made:
    """Without `output` it writes beside the workbook, and over nothing."""
    book = FileBook(path)
    target = output or book.beside("imported")
    book.check_output(target)
    imported = run_import(book.source, order, mode)
    keep_because = "already exists" if target.exists() and not output else ""
    return made_of(*book.write(imported.sheets, target, keep_because), imported)


def _what_rules_need(data: Columns, old: Lines) -> Columns:
    """A list of turns keeps its own columns, but learned rules go by the Airline and by the sector of each side.

    A column that the planner works out with a formula is left to that.
    """
    needed: Columns = {}
    filled = [header for header, cells in data.items() if any(cells)]
    if not any(header.casefold().endswith("airline") for header in filled):
        numbers = zip(*(data[header] for header in FLIGHT_COLUMNS.values() if header in data), strict=True)
        airlines = (next(filter(None, (designator_of(text_of(one)).airline for one in pair)), None) for pair in numbers)
        if any(found := list[Value](airlines)):
            needed["Airline"] = found
    sectors = [header for header in filled if "sector" in meaning_of(header).known]
    if len(sectors) == 1 and meaning_of(sectors[0]).known == {"sector"}:
        needed |= {f"{side} sector": data[sectors[0]] for side in SIDES}
    worked_out = {column for line in old.lines for column in line.formulas}
    return {header: cells for header, cells in needed.items() if column_key(header) not in worked_out}


def _gate_names(draft: Draft, data: dict[str, Columns]) -> GateNames:
    typed = draft.tables["Gates"].distinct("Gate") if "Gates" in draft.tables else ()
    return GateNames(map(text_of, data[GATES.name]["Gate"] if GATES.name in data else typed))
