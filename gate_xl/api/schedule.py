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
) -> pd.DataFrame:
    """A schedule of any form as the Flights table that `optimize` takes.

    The arguments are the options of `gate-xl import`; `start` and `end` are its --from and --to, and `columns` gives
    the file's header for each of ours. The warnings are in the result's `attrs["problems"]`.

    Raises InputError if the files cannot be read, or can be read in two ways.
    """
    forms = {one.value: one for one in TABLE_FORMS}
    if form is not None and form not in forms:
        raise refusal(f"There is no form “{form}”.", f"Use one of: {', '.join(forms)}.")
    request = Request(
        airport=airport or "",
        first=_date(start),
        last=_date(end),
        busiest_day=busiest_day,
        timezone=timezone or "",
        utc=utc,
        form=forms.get(form or ""),
        sheets=(sheet,) if isinstance(sheet, str) else tuple(sheet or ()),
        encoding=encoding or "",
        columns={FLIGHTS.name: [Assignment(*pair) for pair in (columns or {}).items()]},
        voice=Voice.PYTHON,
    )
    paths = [Path(files)] if isinstance(files, str | PathLike) else list(map(Path, files))
    found, log = read_flights(Order(openers(paths), None, request, settings or {}))
    first = [column.header for column in FLIGHTS.columns if column.required or column.header in found]
    table = pd.DataFrame(found).reindex(columns=list(dict.fromkeys([*first, *found])))
    table.attrs["problems"] = list(log.findings)
    return table


def _date(day: date | str | None) -> date | None:
    try:
        return date.fromisoformat(day) if isinstance(day, str) else day.date() if isinstance(day, datetime) else day
    except ValueError:
        raise refusal(f"“{day}” is not a date.", "Give it like 2026-06-01.") from None
