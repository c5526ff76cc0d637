"""`read_schedule`: a schedule of any form, as a table."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..commands.import_order import Order, openers, read_flights
from ..domain.findings import refusal
from ..intake.schema import FLIGHTS
from ..schedules.remembered_choices import CODE_SHARES
from ..schedules.request import TABLE_FORMS, Assignment, Request, Voice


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
    forms = {one.value: one for one in TABLE_FORMS}
    if form is not None and form not in forms:
        raise refusal(f"There is no form “{form}”.", f"Use one of: {', '.join(forms)}.")
    if code_shares not in (None, *CODE_SHARES):
        raise refusal(f"code_shares cannot be “{code_shares}”.", f"Use one of: {', '.join(CODE_SHARES)}.")
    request = Request(
        airport=airport or "",
        first=_date(start),
        last=_date(end),
        busiest_day=busiest_day,
        timezone=timezone or "",
        utc=utc,
        form=forms.get(form or ""),
        sheets=_several(sheet),
        encoding=encoding or "",
        columns={FLIGHTS.name: [Assignment(*pair) for pair in (columns or {}).items()]},
        voice=Voice.PYTHON,
        arrivals_in=_several(arrivals_in),
        departures_in=_several(departures_in),
        arrival_words=_several(arrival_words),
        departure_words=_several(departure_words),
        time_format=time_format or "",
        code_shares=code_shares or "",
        accept=accept,
    )
    paths = [Path(files)] if isinstance(files, str | PathLike) else list(map(Path, files))
    found, log = read_flights(Order(openers(paths), None, request, settings or {}))
    first = [column.header for column in FLIGHTS.columns if column.required or column.header in found]
    table = pd.DataFrame(found).reindex(columns=list(dict.fromkeys([*first, *found])))
    table.attrs["problems"] = list(log.findings)
    return table


def _several(names: str | Sequence[str] | None) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())


def _date(day: date | str | None) -> date | None:
    try:
        return date.fromisoformat(day) if isinstance(day, str) else day.date() if isinstance(day, datetime) else day
    except ValueError:
        raise refusal(f"“{day}” is not a date.", "Give it like 2026-06-01.") from None
