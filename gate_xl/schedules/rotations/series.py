"""Expands a flight that runs on certain weekdays of a period into a movement for each day."""

from datetime import date, timedelta

from ...domain.clock import DAY
from ...domain.findings import InputError, refusal
from ..log import Log
from ..movement import MOST_MOVEMENTS, Movement, Series, join
from ..request import Choice, Question, Request

# Around the chosen dates, so that an aircraft which is on the ground for a week keeps both its flights.
_MARGIN = timedelta(days=15)
_OPEN_PERIOD = timedelta(days=60)  # longer than any plan, so that the user is asked for dates


def expand(movements: list[Movement], request: Request, log: Log) -> list[Movement]:
    patterns = {movement.flight.series for movement in movements if movement.flight.series}
    if not patterns:
        check_size(len(movements))
        return movements
    first, last = _window(patterns, request, log)
    days = {series: _days(series, first, last) for series in patterns}
    check_size(sum(sum(map(len, days[series])) if (series := one.flight.series) else 1 for one in movements))
    expanded = []
    for movement in movements:
        series, partner = movement.flight.series, movement.partner
        if not series:
            expanded.append(movement)
        elif movement.arrives or not partner:
            for day in sorted(day for weekly in days[series] for day in weekly):
                expanded.append(Movement(movement.flight, movement.moment.later(day * DAY)))
                if partner and movement.basis:
                    expanded.append(Movement(partner.flight, partner.moment.later(day * DAY)))
                    join(expanded[-2], expanded[-1], movement.basis)
    return expanded


def check_size(movements: int) -> None:
    if movements > MOST_MOVEMENTS:
        raise too_large(f"The schedule has {movements:,} movements")


def too_large(how_large: str) -> InputError:
    remedy = "Use a file for a shorter period or, for a file of series, choose the dates."
    return refusal(f"{how_large}. The limit is {MOST_MOVEMENTS:,} movements.", remedy)


def _window(patterns: set[Series], request: Request, log: Log) -> tuple[date, date]:
    starts = [series.first for series in patterns if series.first]
    ends = [series.last for series in patterns if series.last]
    if any(not series.last for series in patterns) and starts:
        ends.append(max(starts) + _OPEN_PERIOD)
        log.open_ended = True
    if starts and ends:
        log.span = min(starts), max(ends)
    first = request.first - _MARGIN if request.first else min(starts, default=None)
    last = request.last + _MARGIN if request.last else max(ends, default=None)
    if first is None or last is None:
        monday = request.first or request.last or date.today() + timedelta(days=7 - date.today().weekday())
        example = request.how_to((Choice.FIRST, monday), (Choice.LAST, monday + timedelta(days=6)))
        fault = "The schedule has days of the week, but no dates."
        raise Question(fault, f"Say which to plan. For a week, {example}.", Choice.FIRST, [])
    log.in_part = not log.span or log.open_ended or first > log.span[0] or last < log.span[1]
    return first, last


def _days(series: Series, first: date, last: date) -> list[range]:
    """For each weekday, the ordinals of its dates. A fortnightly series flies in its first week."""
    start, step = series.first or first, 14 if series.fortnightly else 7
    stop = min(series.last or last, last).toordinal() + 1
    ranges = []
    for weekday in series.weekdays:
        day = start.toordinal() + (weekday - start.isoweekday()) % 7
        skipped = max(-((day - first.toordinal()) // step), 0)
        ranges.append(range(day + skipped * step, stop, step))
    return ranges
