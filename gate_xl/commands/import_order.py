"""What an import is asked to read, and the opening of its files. Nothing here changes a workbook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..domain.findings import Findings, InputError, refusal
from ..domain.problem import Settings
from ..domain.words import listing
from ..intake.settings import ALL, OPTION, read_settings
from ..parsing.names import Types
from ..parsing.table import Table
from ..parsing.timeline import Timeline
from ..report.sheets.import_sheet import ImportReport
from ..schedules.log import Log
from ..schedules.movement import Past
from ..schedules.remembered_choices import Memory
from ..schedules.request import Request
from ..schedules.rotations.flights_sheet import Columns
from ..schedules.schedule import flights_of
from ..schedules.sources.documents import Document, Importer
from ..workbook.file.imported_files import open_foreign

Opener = Callable[[Request, Findings], Document]  # opens a file; the request may name its encoding

_SETTINGS = ("shortest_guess", "longest_guess", "load_factor_percent", "longest_one_sided", "date_order")


@dataclass(frozen=True)
class Order:
    flights: Sequence[Opener] = ()
    gates: Opener | None = None
    request: Request = field(default_factory=Request)
    settings: Mapping[str, Any] = field(default_factory=dict)  # override the Settings sheet
    either: Sequence[Opener] = ()  # files that may be flights or gates, as their content shows


class Opened(NamedTuple):
    flights: list[Document]
    gates: Document | None
    importer: Importer
    recalled: list[str]  # the answers that were taken from the Import sheet


def read_flights(order: Order) -> tuple[Columns, Log]:
    """Without a workbook."""
    log = Log()
    settings, request = _settings(None, order)
    documents = [open_file(request, log.findings) for open_file in order.flights]
    return flights_of(documents, Importer(request, settings, log), Types(), Past()), log


def openers(paths: Sequence[Path]) -> list[Opener]:
    """A file that is named twice is read once."""
    return [partial(open_foreign, path) for path in {path.resolve(): path for path in paths}.values()]


def open_order(order: Order, tables: Mapping[str, Table], memory: Memory, report: ImportReport) -> Opened:
    """Opens the files, and completes the request in `report` with what the Import sheet remembers."""
    log = report.log
    settings, _ = _settings(tables.get("Settings"), order)
    request = report.request = _settings(None, order)[1]
    report.request = memory.completing(request, memory.files, True)[0]  # should no file open, no answer is lost
    usual = replace(request, usual_encoding=report.request.encoding)
    flights = [open_file(usual, log.findings) for open_file in order.flights]
    gates = order.gates(usual, log.findings) if order.gates else None
    importer = Importer(request, settings, log, memory.corrections)
    for document in (open_file(usual, log.findings) for open_file in order.either):
        if not importer.holds_gates(document):
            flights.append(document)
        elif gates:
            raise refusal(f"Both {gates.name} and {document.name} are lists of gates.", "Import one of them.")
        else:
            gates = document
    documents = flights or ([gates] if gates else [])
    report.files = " ".join(sorted(document.fingerprint for document in flights)) or memory.files
    known = bool(memory.tables) and any(
        memory.table_like(*table) for one in documents for table in importer.headers(one)
    )
    report.request, recalled = memory.completing(request, report.files, known)
    importer.request = report.request
    if importer.request.day_first is None:
        importer.request = replace(report.request, day_first=_settings(tables.get("Settings"), order)[1].day_first)
    return Opened(flights, gates, importer, recalled)


def _settings(table: Table | None, order: Order) -> tuple[Settings, Request]:
    """Only those that bear on an import. A fault in another is for the plan to report."""
    findings = Findings()
    given = read_settings(table, order.settings, Timeline(findings), findings)
    labels = {setting.field: setting.label for setting in ALL}
    if idle := [labels[name] for name, (sheet, _) in given.places.items() if sheet == OPTION and name not in _SETTINGS]:
        raise refusal(f"{listing(idle)} has no bearing on an import.", "Set it on the Settings sheet.")
    places = {given.places.get(name) for name in _SETTINGS}
    if errors := [one for one in findings.errors if one.sheet == OPTION or (one.sheet, one.cell) in places]:
        raise InputError(errors)
    settings = Settings(**{name: number for name, number in given.numbers.items() if name in _SETTINGS})
    if settings.shortest_guess > settings.longest_guess:
        raise refusal("The Shortest guessed stay is longer than the Longest.", "Correct one of them.")
    return settings, replace(order.request, day_first=given.day_first)
