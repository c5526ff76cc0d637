"""`read_schedule` and `import_schedule`: a schedule of any form, as a table or into a workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from inspect import signature
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import pandas as pd

from ..commands.import_ import Mode, import_into
from ..commands.import_order import Order, list_openers, openers, read_flights
from ..domain.findings import Finding, refusal
from ..intake.schema import DISTANCES, FLIGHTS, GATES, TRANSFERS
from ..parsing.layout import Layout
from ..schedules.remembered_choices import CODE_SHARES
from ..schedules.request import SHEET_CHOICES, TABLE_FORMS, Assignment, Request, Voice

_OF_ANY_FILE = ("columns", "encoding", "settings")  # the other options are about a schedule


@dataclass(frozen=True, eq=False)
class Import:
    """What an import did. `changes` has the flights that are new, gone, retimed or not found, among others."""

    changes: pd.DataFrame
    problems: list[Finding]
    output: Path


def read_schedule(
    files: str | PathLike[str] | Sequence[str | PathLike[str]],
    *,
    airport: str | None = None,
    start: date | str | None = None,
    end: date | str | None = None,
    busiest_day: bool = False,
    timezone: str | None = None,
    utc: bool = False,
    form: str | None = None,
    sheet: str | Sequence[str] | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    settings: Mapping[str, Any] | None = None,
    arrivals_in: str | Sequence[str] | None = None,
    departures_in: str | Sequence[str] | None = None,
    arrival_words: str | Sequence[str] | None = None,
    departure_words: str | Sequence[str] | None = None,
    time_format: str | None = None,
    code_shares: str | None = None,
    accept: bool = False,
) -> pd.DataFrame:
    """A schedule of any form as the Flights table that `optimize` takes.

    The arguments are the options of `gate-xl import`; `start` and `end` are its --from and --to, and `columns` gives
    the file's header for each of ours. The warnings are in the result's `attrs["problems"]`.

    Raises InputError if the files cannot be read, can be read in two ways, or give an unlikely result.
    """
    found, log = read_flights(_order(SimpleNamespace(**locals())))
    first = [column.header for column in FLIGHTS.columns if column.required or column.header in found]
    table = pd.DataFrame(found).reindex(columns=list(dict.fromkeys([*first, *found])))
    table.attrs["problems"] = list(log.findings)
    return table


def import_schedule(
    workbook: str | PathLike[str],
    files: str | PathLike[str] | Sequence[str | PathLike[str]] = (),
    *,
    output: str | PathLike[str],
    gates: str | PathLike[str] | None = None,
    transfers: str | PathLike[str] | None = None,
    distances: str | PathLike[str] | None = None,
    gates_sheet: str | None = None,
    transfers_sheet: str | None = None,
    distances_sheet: str | None = None,
    update: bool = False,
    fresh: bool = False,
    **options: Any,
) -> Import:
    """Puts a schedule, or with `update` news of it, into a workbook, as `gate-xl import` does.

    `output` may be the workbook itself. The `options` are those of `read_schedule`, and so are the errors.
    `gates`, `transfers` and `distances` are files that replace those sheets. In `columns`, theirs go by names like
    "Transfers.Pax".
    """
    if update and fresh:
        raise ValueError("update cannot go with fresh")
    mode = Mode.UPDATE if update else Mode.FRESH if fresh else Mode.PLAIN
    given = {
        GATES: (gates, gates_sheet),
        TRANSFERS: (transfers, transfers_sheet),
        DISTANCES: (distances, distances_sheet),
    }
    order = order_of(files, options, {layout: Path(path) for layout, (path, _) in given.items() if path})
    sheets = {layout.name: sheet for layout, (_, sheet) in given.items() if sheet}
    if idle := [layout.name.lower() for layout in given if layout.name in sheets and layout not in order.lists]:
        raise ValueError(f"{idle[0]}_sheet needs {idle[0]}")
    if not order.flights and not order.lists:
        raise ValueError("there is no file to import")
    if not order.flights and (idle := [name for name, value in options.items() if value and name not in _OF_ANY_FILE]):
        raise ValueError(f"{idle[0]} needs a schedule")
    if not order.flights and (named := order.request.columns[FLIGHTS.name]):
        raise ValueError(f'a column without a schedule needs its sheet, like "Gates.{named[0].role}"')
    order = replace(order, request=replace(order.request, list_sheets=sheets))
    made = import_into(Path(workbook), order, Path(output), mode)
    changes = [(one.flight, one.kind.value, one.how) for one in made.imported.differences] if made.imported else []
    return Import(pd.DataFrame(changes, columns=["flight", "kind", "how"]), made.findings, made.path)


def order_of(
    files: str | PathLike[str] | Sequence[str | PathLike[str]],
    options: Mapping[str, Any],
    lists: Mapping[Layout, Path] | None = None,
) -> Order:
    """`options` are those of `read_schedule`."""
    given = signature(read_schedule).bind(files, **options)
    given.apply_defaults()
    return _order(SimpleNamespace(**given.arguments), lists)


def _order(given: SimpleNamespace, lists: Mapping[Layout, Path] | None = None) -> Order:
    """From the arguments of `read_schedule`."""
    forms = {one.value: one for one in TABLE_FORMS}
    if given.form is not None and given.form not in forms:
        raise refusal(f"There is no form “{given.form}”.", f"Use one of: {', '.join(forms)}.")
    if given.code_shares not in (None, *CODE_SHARES):
        raise refusal(f"code_shares cannot be “{given.code_shares}”.", f"Use one of: {', '.join(CODE_SHARES)}.")
    request = Request(
        airport=given.airport or "",
        first=_date(given.start),
        last=_date(given.end),
        busiest_day=given.busiest_day,
        timezone=given.timezone or "",
        utc=given.utc,
        form=forms.get(given.form or ""),
        sheets=_several(given.sheet),
        encoding=given.encoding or "",
        columns=_assignments(given.columns or {}, [layout.name for layout in lists or ()]),
        voice=Voice.PYTHON,
        arrivals_in=_several(given.arrivals_in),
        departures_in=_several(given.departures_in),
        arrival_words=_several(given.arrival_words),
        departure_words=_several(given.departure_words),
        time_format=given.time_format or "",
        code_shares=given.code_shares or "",
        accept=given.accept,
    )
    paths = [Path(given.files)] if isinstance(given.files, str | PathLike) else list(map(Path, given.files))
    return Order(openers(paths), list_openers(lists or {}), request, given.settings or {})


def _assignments(columns: Mapping[str, str], lists: Sequence[str]) -> dict[str, list[Assignment]]:
    """By sheet. `lists` are the sheets besides Flights that have a file."""
    found: dict[str, list[Assignment]] = {sheet: [] for sheet in (FLIGHTS.name, *lists)}
    for ours, theirs in columns.items():
        sheet, dot, role = ours.partition(".")
        if not dot or (sheet := sheet.capitalize()) not in (FLIGHTS.name, *SHEET_CHOICES):
            sheet, role = FLIGHTS.name, ours
        if sheet not in found:
            raise refusal(f"The column “{ours}” needs a file of {sheet.lower()}.", "Give one to import_schedule.")
        found[sheet].append(Assignment(role, str(theirs)))
    return found


def _several(names: str | Sequence[str] | None) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())


def _date(day: date | str | None) -> date | None:
    try:
        return date.fromisoformat(day) if isinstance(day, str) else day.date() if isinstance(day, datetime) else day
    except ValueError:
        raise refusal(f"“{day}” is not a date.", "Give it like 2026-06-01.") from None
