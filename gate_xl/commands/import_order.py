"""What an import is asked to read, and the opening of its files. Nothing here changes a workbook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..domain.findings import Findings, InputError, refusal
from ..domain.problem import Settings
from ..domain.words import listing
from ..intake.schema import FLIGHTS, GATES
from ..intake.settings import ALL, OPTION, read_settings, setting_named
from ..parsing.cells import LIST_FILE_LIMITS, SCHEDULE_LIMITS
from ..parsing.layout import Layout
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
from ..schedules.sources.lists import sheet_for
from ..workbook.file.imported_files import open_foreign

Opener = Callable[[Request, Findings], Document]  # opens a file; the request may name its encoding

_SETTINGS = ("shortest_guess", "longest_guess", "load_factor_percent", "longest_one_sided", "date_order")


@dataclass(frozen=True)
class Order:
    flights: Sequence[Opener] = ()
    lists: Mapping[Layout, Opener] = field(default_factory=dict)  # for Gates, Transfers and Distances
    request: Request = field(default_factory=Request)
    settings: Mapping[str, Any] = field(default_factory=dict)  # override the Settings sheet
    either: Sequence[Opener] = ()  # files that go to the sheet that their content shows


class Opened(NamedTuple):
    flights: list[Document]
    lists: dict[Layout, Document]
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


def list_openers(paths: Mapping[Layout, Path | None]) -> dict[Layout, Opener]:
    """For those that are given."""
    return {
        layout: partial(open_foreign, path, limits=SCHEDULE_LIMITS if layout is GATES else LIST_FILE_LIMITS)
        for layout, path in paths.items()
        if path
    }


def open_order(
    order: Order, tables: Mapping[str, Table], memory: Memory, report: ImportReport, news: bool = False
) -> Opened:
    """Opens the files, and completes the request in `report` with what the Import sheet remembers."""
    log = report.log
    settings, _ = _settings(tables.get("Settings"), order)
    request = report.request = _settings(None, order)[1]
    report.request = memory.completing(request, memory.files, True)[0]  # should no file open, no answer is lost
    usual = replace(request, usual_encoding=report.request.encoding)
    flights = [open_file(usual, log.findings) for open_file in order.flights]
    lists = {layout: open_file(usual, log.findings) for layout, open_file in order.lists.items()}
    importer = Importer(request, settings, log, memory.corrections)
    for document in (open_file(usual, log.findings) for open_file in order.either):
        if (layout := sheet_for(document, importer, news)) is FLIGHTS:
            flights.append(document)
        elif lists.setdefault(layout, document) is not document:
            fault = f"Both {lists[layout].name} and {document.name} are lists of {layout.name.lower()}."
            raise refusal(fault, "Import one of them.")
    if not flights and (idle := [one for one in order.settings if setting_named(one) != setting_named("Date order")]):
        raise refusal(f"{listing(idle)} bears only on a schedule.", "Leave it out.")
    documents = flights or list(lists.values())
    report.files = " ".join(sorted(document.fingerprint for document in flights)) or memory.files
    known = bool(memory.tables) and any(
        memory.table_like(*table) for one in documents for table in importer.headers(one)
    )
    report.request, recalled = memory.completing(request, report.files, known)
    importer.request = report.request
    if importer.request.day_first is None:
        importer.request = replace(report.request, day_first=_settings(tables.get("Settings"), order)[1].day_first)
    return Opened(flights, lists, importer, recalled)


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
