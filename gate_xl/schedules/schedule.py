"""From any form to turns: read, expand series, go to local time, drop, link, cut to the dates, and judge."""

import gc
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..domain.findings import InputError, refusal
from ..domain.words import count, listing
from ..parsing.names import Types
from .judgement import judge, settle_doubts, uncovered
from .log import Log
from .movement import Movement, Past, Rotation, rotations
from .request import Choice, Question
from .rotations.dates import put_on_date, within_dates
from .rotations.flights_sheet import Columns, columns_of
from .rotations.linking import NO_PARTNER, UnusedLink, link
from .rotations.local_time import to_local_time, zone_named
from .rotations.screening import flying, warn_of_lookalikes
from .rotations.series import expand
from .sources.documents import Document, Importer


def movements_of(documents: Sequence[Document], importer: Importer) -> list[Movement]:
    """All that the files have, each on its date and in local time. It never asks about an unlikely result."""
    request, log = importer.request, importer.log
    if request.first and request.last and request.last < request.first:
        raise Question("The last date is before the first.", "Correct one of them.", Choice.LAST, [])
    zone = zone_named(request)
    movements = expand(importer.movements(documents), request, log)
    put_on_date(movements, request, log)
    to_local_time(movements, zone, request, log)
    log.read = len(movements)
    return movements


def flights_of(documents: Sequence[Document], importer: Importer, types: Types, past: Past) -> Columns:
    """Raises a Question, or another InputError. What was done so far is in the importer's log."""
    request, log = importer.request, importer.log
    try:
        with without_collection():
            turns = _turns(movements_of(documents, importer), importer, past)
    except InputError:
        if not request.accept:  # a doubt about the reading may well be the cause
            settle_doubts(request, log)
        raise
    judge(turns, request, log)
    settle_doubts(request, log)
    return columns_of(turns, types, log)


@contextmanager
def without_collection() -> Iterator[None]:
    """A season is a million objects that all stay, and searching them for garbage takes a fifth of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _turns(read: list[Movement], importer: Importer, past: Past) -> list[Rotation]:
    request, settings, log = importer.request, importer.settings, importer.log
    log.sides = {movement.flight.side for movement in read}
    movements = flying(read, log, request)
    if not movements and (log.dropped or not log.span):
        dropped = f": {listing(f'{number:,} {why}' for why, number in log.dropped.items())}" if log.dropped else ""
        raise refusal(f"The schedule has no flight that flies{dropped}.", "Check that it is the right file.")
    with_carried = [*past.still_here(movements), *movements]
    unused = link(with_carried, settings, past)
    stray = uncovered(movements, request, log)
    turns = within_dates(rotations([one for one in with_carried if one not in stray]), request, settings, log)
    if not all(one.flight.in_turn_list and not one.flight.series for turn in turns for one in turn.movements):
        turns.sort(key=lambda turn: turn.movements[0].moment.minute)  # a plain list of turns keeps its order
    _count(turns, len(movements), log)
    _report(unused, turns, log)
    warn_of_lookalikes((movement for turn in turns for movement in turn.movements), log)
    return turns


def _count(turns: list[Rotation], flown: int, log: Log) -> None:
    days = range(log.dates[0].toordinal(), log.dates[1].toordinal() + 1) if log.dates else None
    for turn in turns:
        if turn.arrival and turn.arrival.basis:
            log.links[turn.arrival.basis] += 1
        else:
            log.one_sided[turn.missing_side] += 1
        for movement in (movement for movement in turn.movements if not movement.flight.carried):
            if days and movement.moment.dated and movement.day not in days:
                log.other_ends += 1
            elif movement.arrives:
                log.arrivals += 1
            else:
                log.departures += 1
    if days:
        log.left_out = [(one, why) for one, why in log.left_out if not one.moment.dated or one.day in days]
    if log.in_part:
        log.dropped = Counter(why.partition(":")[0] for _, why in log.left_out)
    log.outside = flown - log.arrivals - log.departures - log.other_ends


def _report(unused: list[UnusedLink], turns: list[Rotation], log: Log) -> None:
    """Only those that bear on the plan."""
    kept = {movement for turn in turns for movement in turn.movements}
    examples = defaultdict(list)
    for reason, movements in unused:
        if not kept.isdisjoint(movements):
            log.unused_links[reason] += 1
            examples[reason].append(" with ".join(str(movement.flight) for movement in movements[:3]))
    for reason, links in examples.items():
        if reason != NO_PARTNER:  # common, and harmless
            shown = listing(dict.fromkeys(links), 4)
            log.warn(f"{count(len(links), 'link')} not used, {reason}: {shown}.", "Check those turns on Flights.")
