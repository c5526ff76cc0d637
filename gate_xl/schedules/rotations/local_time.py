"""Brings every movement to the airport's own clock."""

from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from ...domain.clock import DAY
from ...domain.findings import refusal
from ...parsing.cells import key, quoted, suggestion
from ..log import Log
from ..movement import Moment, Movement
from ..request import Choice, Question, Request

_EXAMPLE = "Europe/London"
_QUARTER = 15  # minutes; clocks change on a quarter of an hour


def datetime_of(minute: int) -> datetime:
    return datetime.fromordinal(minute // DAY) + timedelta(minutes=minute % DAY)


def zone_named(request: Request) -> ZoneInfo | None:
    """By its name, in any case, or by its city."""
    if not request.timezone:
        return None
    try:
        return ZoneInfo(request.timezone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        names = sorted(available_timezones())
        known = {key(name.rpartition("/")[2]): name for name in reversed(names)} | {key(name): name for name in names}
        if found := known.get(key(request.timezone)):
            return ZoneInfo(found)
        remedy = f"{suggestion(request.timezone, known)}Name it like {_EXAMPLE}."
        raise Question(f"There is no time zone {quoted(request.timezone)}.", remedy, Choice.TIMEZONE, []) from None


def to_local_time(movements: list[Movement], zone: ZoneInfo | None, request: Request, log: Log) -> None:
    timed = [movement for movement in movements if movement.fault is None]
    in_utc = sum(movement.moment.in_utc for movement in timed)
    how = request.how_to((Choice.TIMEZONE, _EXAMPLE))
    if zone and timed and not timed[0].moment.dated:
        if in_utc:
            raise refusal("Times in UTC can be made local only on a known date.", "Say which date the schedule is for.")
    elif zone:
        _convert(timed, zone)
        log.times = f"{'Turned from UTC to' if in_utc else 'As the source has them, in'} the time of {zone.key}."
    elif in_utc and any(movement.moment.offset is None for movement in timed):
        raise Question(
            "Some times are in UTC and others are local.", f"Name the time zone: {how}.", Choice.TIMEZONE, []
        )
    elif in_utc == len(timed) > 0:
        log.times = "UTC, as the source has them."
        log.warn("The times are in UTC, and were left so.", f"For local times, name your time zone: {how}.")
    if any(movement.moment.offset is None for movement in timed):  # then no offset can be used to measure a stay
        for movement in timed:
            if movement.moment.offset is not None:
                movement.moment = Moment(movement.moment.minute)


def _convert(movements: list[Movement], zone: ZoneInfo) -> None:
    @cache
    def offset_at(quarter: int, in_utc: bool) -> int:
        clock = datetime_of(quarter * _QUARTER)
        local = clock.replace(tzinfo=UTC).astimezone(zone) if in_utc else clock.replace(tzinfo=zone)
        return (local.utcoffset() or timedelta()) // timedelta(minutes=1)

    for movement in movements:
        if movement.moment.offset is None:
            movement.moment = Moment(movement.moment.minute, offset_at(movement.moment.minute // _QUARTER, False))
        else:
            offset = offset_at(movement.instant // _QUARTER, True)
            movement.moment = Moment(movement.instant + offset, offset)
