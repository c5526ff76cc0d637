"""Which airport is ours."""

from collections import Counter
from collections.abc import Sequence

from ...domain.words import count
from ...intake.other_forms import common_airports
from ...parsing.cells import key, quoted
from ...parsing.schedule_cells import airport_of
from ..log import Log
from ..request import Choice, Request


def our_airport(name: str, ends: Sequence[tuple[str, ...]], request: Request, log: Log) -> str:
    """The one that the user named, or else the one that every row of the source `name` has. `ends` are by row."""
    counts = Counter[str]()
    for row, rows in Counter(ends).items():
        counts.update(dict.fromkeys(filter(None, row), rows))
    log.airports = list(dict.fromkeys([*(code for code, _ in counts.most_common()), *log.airports]))
    airport = request.airport or log.airport
    airport = next((place for place in counts if key(place) == key(airport)), airport.upper())
    named = [place for place in common_airports(ends) if not airport_of(place)]
    if airport_of(airport) and airport not in counts and len(named) == 1:
        log.warn(f"{name} has names instead of codes. {quoted(named[0])} is in every row, and was taken for {airport}.")
        airport = named[0]
    if not airport:
        everywhere = [code for code, rows in counts.items() if rows == len(ends)] or common_airports(ends)
        if len(everywhere) != 1:
            fault = f"{name} has {count(len(counts), 'airport')}, and it is not clear which is yours."
            raise request.ask(fault, Choice.AIRPORT, log.airports or ["CODE"])
        airport = everywhere[0]
    if counts and airport not in counts:
        raise request.ask(f"{name} has no flight at {airport}.", Choice.AIRPORT, log.airports)
    log.airport = airport
    return airport
