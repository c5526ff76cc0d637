"""`read_schedule` and `import_schedule`: a schedule of any form, as a table or into a workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from inspect import signature
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import pandas as pd

from ..commands.import_ import Mode, import_into
from ..commands.import_order import Order, openers, read_flights
from ..domain.findings import Finding, refusal
from ..intake.schema import FLIGHTS
from ..schedules.remembered_choices import CODE_SHARES
from ..schedules.request import TABLE_FORMS, Assignment, Request, Voice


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
    files: str | PathLike[str] | Sequence[str | PathLike[str]],
    *,
    output: str | PathLike[str],
    update: bool = False,
    fresh: bool = False,
    **options: Any,
) -> Import:
    """Puts a schedule, or with `update` news of it, into a workbook, as `gate-xl import` does.

    `output` may be the workbook itself. The `options` are those of `read_schedule`, and so are the errors.
    """
    if update and fresh:
        raise ValueError("update cannot go with fresh")
    mode = Mode.UPDATE if update else Mode.FRESH if fresh else Mode.PLAIN
    made = import_into(Path(workbook), order_of(files, options), Path(output), mode)
    changes = [(one.flight, one.kind.value, one.how) for one in made.imported.differences] if made.imported else []
    return Import(pd.DataFrame(changes, columns=["flight", "kind", "how"]), made.findings, made.path)


def order_of(files: str | PathLike[str] | Sequence[str | PathLike[str]], options: Mapping[str, Any]) -> Order:
    """`options` are those of `read_schedule`."""
    given = signature(read_schedule).bind(files, **options)
    given.apply_defaults()
    return _order(SimpleNamespace(**given.arguments))


def _order(given: SimpleNamespace) -> Order:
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
        columns={FLIGHTS.name: [Assignment(*pair) for pair in (given.columns or {}).items()]},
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
    return Order(openers(paths), None, request, given.settings or {})


def _several(names: str | Sequence[str] | None) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())


def _date(day: date | str | None) -> date | None:
    try:
        return date.fromisoformat(day) if isinstance(day, str) else day.date() if isinstance(day, datetime) else day
    except ValueError:
        raise refusal(f"“{day}” is not a date.", "Give it like 2026-06-01.") from None
