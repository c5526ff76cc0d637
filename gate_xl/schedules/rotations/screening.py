"""Drops what does not fly, or is listed twice."""

from collections import defaultdict
from collections.abc import Iterable

from ...domain.words import count, listing
from ..log import Log
from ..movement import Movement

CANCELLED = "cancelled"
SURFACE = "by bus or train"
CODE_SHARE = "marked as code-share duplicates"
REPEATED = "listed twice"

_VEHICLES = frozenset(["BUS", "COACH", "TRN", "TRS", "TRAIN", "ICE", "TGV", "THS", "THT", "RFS", "LMO", "LCH", "HOV"])
_SURFACE_SERVICES = ("U", "V")


def is_surface(aircraft: str, service: str) -> bool:
    return aircraft.upper() in _VEHICLES or service in _SURFACE_SERVICES


def flying(movements: list[Movement], log: Log) -> list[Movement]:
    """Of two copies of a movement, the one that is part of a turn is kept."""
    seen, gone = set(), set()
    for movement in sorted(movements, key=lambda one: one.partner is None):
        flight, reason = movement.flight, movement.flight.dropped
        name = flight.number or flight.registration
        # A repeated row of a turn list goes to the sheet, whose reader asks which of the two is right.
        if not reason and name and movement.fault is None and not (flight.in_turn_list and not flight.series):
            identity = name, flight.airline, flight.side, movement.moment.minute, flight.station, flight.registration
            reason = REPEATED if identity in seen else ""
            seen.add(identity)
        if reason:
            log.dropped[reason] += 1
            gone.add(movement)
    for movement in gone:
        if movement.partner:
            movement.partner.partner = movement.partner.basis = None
    return [movement for movement in movements if movement not in gone]


def warn_of_lookalikes(kept: Iterable[Movement], log: Log) -> None:
    """Two flights at one minute with one aircraft, or with one type to one place, may be one flight under two names."""
    groups, by_station = defaultdict(list), defaultdict(list)
    for movement in kept:
        flight = movement.flight
        if movement.fault is None and not flight.skipped and (flight.registration or flight.station):
            groups[
                flight.side, movement.moment.minute, flight.registration or (flight.station, flight.aircraft)
            ].append(flight)
            by_station[flight.side, movement.moment.minute, flight.station].append(flight)
    # Some sources give the aircraft only on the operator's row.
    bare = (
        group
        for (*_, station), group in by_station.items()
        if station and len(group) > 1 and len({bool(one.aircraft or one.registration) for one in group}) > 1
    )
    suspects = (group for group in (*groups.values(), *bare) if len(group) > 1)
    alike = dict.fromkeys("/".join(sorted({f.number for f in group})) for group in suspects)
    if names := [name for name in alike if "/" in name]:
        fault = (
            f"{count(len(names), 'pair of flights looks', 'pairs of flights look')} like code shares, but all were kept"
        )
        log.warn(f"{fault}: {listing(names)}.", "If one aircraft flies both, mark one row Skip.")
