"""A sheet or a file for each day, which has its date only in its name or its title."""

import re
from datetime import date

from ..recognition.cell_kinds import stamps_of
from ..recognition.day_headings import date_in
from ..recognition.survey import Survey

_SHORTEST_MONTH = 28  # days


def days_of(surveys: list[Survey], day_first: bool | None) -> list[date]:
    """The date of each table; none unless each has one, and day and month cannot be confused."""
    dates = (stamps_of(list(map(date_in, _names(survey)))) for survey in surveys)
    stamps = [next((stamp for stamp in found if stamp and not stamp.yearless), None) for found in dates]
    readings = []
    for order in (True, False) if day_first is None else (day_first,):
        found = [stamp and (stamp.day_first if order else stamp.month_first) for stamp in stamps]
        days = [day for day in found if isinstance(day, date)]
        if len(days) == len(surveys) and days not in readings:
            readings.append(days)
    # Read the wrong way round, days in a row become months in a row.
    if len(readings) > 1:
        readings = [days for days in readings if 0 < (max(days) - min(days)).days < _SHORTEST_MONTH]
    return readings[0] if len(readings) == 1 else []


def _names(survey: Survey) -> list[str]:
    names = (survey.grid.name, *survey.titles, survey.name.partition(", sheet ")[0])
    return [re.sub(r"_|\.[a-z]+$", " ", name) for name in names]
