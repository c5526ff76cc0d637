"""Some planning systems list a towed stay as two or three rows. They are one aircraft, and become one turn."""

from collections import defaultdict
from dataclasses import dataclass

from ...domain.problem import BOARDING, DEBOARDING
from ..movement import Movement
from ..recognition.value_roles import LONGEST_TOW


@dataclass
class Piece:
    """A row of a turn list."""

    arrival: Movement | None
    departure: Movement | None
    part: int | None  # if it is marked Arr, Park or Dep

    @property
    def first(self) -> Movement:
        movement = self.arrival or self.departure
        assert movement
        return movement


def join_towed_parts(pieces: list[Piece]) -> list[Piece]:
    """In their order. Each stay stands where its first row did."""
    by_aircraft: dict[object, list[Piece]] = defaultdict(list)
    for piece in pieces:
        flight = piece.first.flight
        if flight.link or flight.registration:
            by_aircraft[flight.link or flight.registration, flight.series].append(piece)
        elif flight.number and piece.part is None:  # each part may repeat the numbers of the whole stay
            by_aircraft[None, flight.number, flight.series].append(piece)
    gone: set[int] = set()
    for rows in by_aircraft.values():
        _join_runs(sorted(rows, key=lambda piece: piece.first.instant), gone)
    # With only their marks to go by, the parts must follow each other in the file.
    _join_runs(
        [p for p in pieces if p.part is not None and not (p.first.flight.link or p.first.flight.registration)], gone
    )
    return [piece for piece in pieces if id(piece) not in gone]


def _join_runs(rows: list[Piece], gone: set[int]) -> None:
    stay = None
    for piece in rows:
        if stay and _continues(stay, piece):
            assert stay.departure
            if piece.departure and not piece.departure.flight.number:
                leaves_as = piece.first.flight.number if piece.part == BOARDING else ""
                piece.departure.flight.number = stay.departure.flight.number or leaves_as
            stay.departure, stay.part = piece.departure, piece.part
            gone.add(id(piece))
        else:
            stay = piece


def _continues(stay: Piece, piece: Piece) -> bool:
    left, came = stay.departure, piece.arrival
    if not left or not came or left.fault is not None or came.fault is not None:
        return False
    if not 0 <= came.instant - left.instant <= LONGEST_TOW or left.flight.dropped or came.flight.dropped:
        return False
    if stay.part is not None and piece.part is not None:
        return stay.part != BOARDING and piece.part != DEBOARDING
    # No flight may leave or arrive between them. Each part may repeat the numbers of the whole stay.
    same_arrival = bool(stay.arrival) and came.flight.number == stay.first.flight.number
    same_departure = bool(piece.departure and left.flight.number == piece.departure.flight.number)
    if not (left.flight.number or came.flight.number):
        return not (left.flight.station and came.flight.station)
    return (not came.flight.number or same_arrival) and (not left.flight.number or same_departure)
