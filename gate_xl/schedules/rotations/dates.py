"""Cuts a schedule to the dates of one plan."""

from collections import Counter
from datetime import date, timedelta

from ...domain.clock import DAY
from ...domain.findings import refusal
from ...domain.problem import Settings
from ...domain.words import count, listing
from ...intake.schema import MAX_TURNS
from ...parsing.timeline import MAX_DAYS
from ..log import Log, period_text
from ..movement import Movement, Rotation
from ..request import Choice, Question, Request, Voice


def put_on_date(movements: list[Movement], request: Request, log: Log) -> None:
    """A schedule that has only times of day is for the date that the user gave, if any."""
    timed = [movement for movement in movements if movement.fault is None]
    dated = sum(movement.moment.dated for movement in timed)
    if 0 < dated < len(timed):
        raise refusal("Some of these files have dates, and others only times of day.", "Give all of them dates.")
    if dated or not timed:
        return
    if request.first and request.last and request.first != request.last:
        fault = "The schedule has neither dates nor days of the week, so it is for one day."
        raise Question(fault, "Give the same date twice, or none.", Choice.LAST, [])
    if day := request.first or request.last:
        for movement in timed:
            movement.moment = movement.moment.later(day.toordinal() * DAY)
    elif request.busiest_day:
        log.warn("The schedule has no dates, so there is no busiest day to choose. All of it was taken.")


def within_dates(rotations: list[Rotation], request: Request, settings: Settings, log: Log) -> list[Rotation]:
    """Every turn that is on the ground during the dates, even if it does not move then."""
    read = (one for turn in rotations for one in turn if one and one.fault is None and not one.flight.carried)
    busy = Counter(one.moment.minute // DAY for one in read if one.moment.dated)
    if not busy:
        if log.span and not rotations:
            raise _no_flights(request, log.span, log)
        _check_length(rotations, busy, request, log)
        return rotations
    span = log.span or (date.fromordinal(min(busy)), date.fromordinal(max(busy)))
    if not any(one.flight.series for one in rotations[0].movements):  # else only a window of it was expanded
        log.span = span
    first = request.first or date.fromordinal(min(busy))
    last = request.last or date.fromordinal(max(busy))
    busy = Counter({day: number for day, number in busy.items() if first.toordinal() <= day <= last.toordinal()})
    if not busy:
        raise _no_flights(request, span, log)
    if request.busiest_day:
        first = last = _busiest(busy)
    opens, closes = first.toordinal() * DAY, (last.toordinal() + 1) * DAY
    kept = [turn for turn in rotations if _on_the_ground(turn, opens, closes, settings.longest_one_sided)]
    log.dates = first, last
    _cut_long_stays(kept, opens, closes, log)
    _check_length(kept, busy, request, log)
    return kept


def _cut_long_stays(turns: list[Rotation], opens: int, closes: int, log: Log) -> None:
    """Where parked aircraft alone make the plan too long, their stays are cut to the dates."""
    timed = [one for turn in turns for one in turn.movements if one.fault is None and one.moment.dated]
    minutes = [one.moment.minute for one in timed]
    if max(minutes) - min(minutes) <= MAX_DAYS * DAY or closes - opens >= MAX_DAYS * DAY:
        return
    cut = [one for one in timed if not opens <= one.moment.minute < closes and one.partner and _is_parked(one)]
    for one in cut:
        one.moment = one.moment._replace(minute=opens - 1 if one.arrives else closes + 1)
    if cut:
        names = listing(dict.fromkeys(str(one.flight) for one in cut))
        log.warn(f"These stay too long for one plan, so their times were cut to just outside the dates: {names}.")


def _is_parked(movement: Movement) -> bool:
    return bool(movement.partner and abs(movement.partner.instant - movement.instant) > DAY)


def _on_the_ground(turn: Rotation, opens: int, closes: int, longest: int) -> bool:
    arrival, departure = turn
    if arrival and departure and arrival.moment.dated and departure.moment.dated:
        ends = arrival.moment.minute, departure.moment.minute
        if min(ends) >= closes or max(ends) < opens:  # most of a season
            return False
    minutes = [one.moment.minute for one in turn.movements if one.moment.dated]
    if not minutes or any(opens <= minute < closes for minute in minutes):
        return True  # a row whose date cannot be read may be on any day
    if any(one.fault is not None for one in turn.movements):
        return False
    start = min(minutes) if turn.arrival else min(minutes) - longest
    end = max(minutes) if turn.departure else max(minutes) + longest
    return start < closes and end > opens


def _busiest(busy: Counter[int]) -> date:
    return date.fromordinal(max(sorted(busy), key=lambda day: busy[day]))


def _no_flights(request: Request, span: tuple[date, date], log: Log) -> Question:
    runs = f"{span[0]}, with no end" if log.open_ended else period_text(*span)
    fault = f"The schedule has no flight on those dates. It runs from {runs}."
    example = request.how_to((Choice.FIRST, span[0]), (Choice.LAST, span[0]))
    return Question(fault, f"For example, {example}.", Choice.FIRST, [])


def _check_length(turns: list[Rotation], busy: Counter[int], request: Request, log: Log) -> None:
    minutes = [one.moment.minute for turn in turns for one in turn.movements if one.fault is None]
    if len(turns) <= MAX_TURNS and (not minutes or max(minutes) - min(minutes) <= MAX_DAYS * DAY):
        return
    limits = f"One plan takes at most {MAX_DAYS} days and {MAX_TURNS:,} turns."
    if not busy or not log.dates:
        raise refusal(f"The schedule has {count(len(turns), 'turn')}. {limits}", "Split it into shorter periods.")
    (first, last), busiest = log.dates, _busiest(busy)
    monday = max(busiest - timedelta(days=busiest.weekday()), first)
    fault = (
        f"The schedule has {count(len(turns), 'turn')} from {period_text(first, last)}. {limits} "
        f"Its busiest day is {busiest}, with {count(busy[busiest.toordinal()], 'movement')}."
    )
    that_day = {Voice.FLAGS: "give --busiest-day", Voice.PYTHON: "pass busiest_day=True"}.get(
        request.voice, request.how_to((Choice.FIRST, busiest), (Choice.LAST, busiest))
    )
    its_week = request.how_to((Choice.FIRST, monday), (Choice.LAST, min(monday + timedelta(days=6), last)))
    log.dates = None
    raise Question(fault, f"For that day, {that_day}. For its week, {its_week}.", Choice.FIRST, [str(busiest)])
