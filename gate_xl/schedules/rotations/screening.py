"""Drops what does not fly, or is listed twice."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ...domain.words import count, listing
from ..log import Log
from ..movement import Movement
from ..request import Request
from .code_shares import code_shares

CANCELLED = "cancelled"
SURFACE = "by bus or train"
CODE_SHARE = "code-share duplicates"
REPEATED = "listed twice"

_VEHICLES = frozenset(["BUS", "COACH", "TRN", "TRS", "TRAIN", "ICE", "TGV", "THS", "THT", "RFS", "LMO", "LCH", "HOV"])
_SURFACE_SERVICES = ("U", "V")


def is_surface(aircraft: str, service: str) -> bool:
    return aircraft.upper() in _VEHICLES or service in _SURFACE_SERVICES


def flying(movements: list[Movement], log: Log, request: Request | None = None) -> list[Movement]:
    """Those that need a gate, each once. The others are in the log, with why."""
    reasons = {movement: movement.flight.dropped for movement in movements if movement.flight.dropped}
    reasons |= dict.fromkeys(_repeats(movements), REPEATED)
    log.left_out += reasons.items()
    shares = code_shares([one for one in movements if reasons.get(one) != REPEATED], request or Request(), log)
    for share, operator in shares.items():
        if share not in reasons:
            reasons[share] = CODE_SHARE
            log.left_out.append((share, f"{CODE_SHARE}: flown as {operator.flight.number}"))
    log.dropped.update(reasons.values())
    for movement in reasons:
        if movement.partner:
            movement.partner.partner = movement.partner.basis = None
    return [movement for movement in movements if movement not in reasons]


def _repeats(movements: list[Movement]) -> Iterator[Movement]:
    """Of two copies of a movement, the one that is part of a turn is kept."""
    seen = set()
    for movement in sorted(movements, key=lambda one: one.partner is None):
        flight = movement.flight
        name = flight.number or flight.registration
        # A repeated row of a turn list goes to the sheet, whose reader asks which of the two is right.
        if name and not flight.dropped and movement.fault is None and not (flight.in_turn_list and not flight.series):
            identity = name, flight.airline, flight.side, movement.moment.minute, flight.station, flight.registration
            if identity in seen:
                yield movement
            seen.add(identity)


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
