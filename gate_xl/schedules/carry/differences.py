"""How an import or an update has changed Flights, in the planner's words."""

from collections import defaultdict
from enum import Enum
from typing import NamedTuple

from ...domain.words import listing
from ...parsing.names import terminal_key
from ...parsing.schedule_cells import SIDES
from .lines import EACH_SIDE, OUT, Line, terminal_header, time_text

_NAMED = 8  # flights in one sentence; the Import sheet lists them all


class Kind(Enum):
    """In the order in which they are told."""

    NOT_FOUND = "Not found"
    NOT_USED = "Not used"
    NEW = "New"
    BACK = "Back again"
    GONE = "Gone"
    CANCELLED = "Cancelled"
    RETIMED = "Retimed"
    OTHER_TYPE = "Of another type"
    OTHER_TERMINAL = "At another terminal"
    RELINKED = "Linked anew"
    OVERRULED = "Your entry replaced"
    KEPT = "Kept, not in the file"


class Difference(NamedTuple):
    kind: Kind
    flight: str
    how: str


def described(line: Line) -> str:
    """'Arrives 08:00, leaves 09:00 as ZQ2.'"""
    inbound, outbound = line.legs
    number = f" as {name}" if (name := line.text("Departure flight")) and inbound else ""
    parts = [f"arrives {time_text(inbound.minute)}"] if inbound else []
    parts += [f"leaves {time_text(outbound.minute)}{number}"] if outbound else []
    text = ", ".join(parts)
    return f"{text[:1].upper()}{text[1:]}."


def between(old: Line, new: Line) -> list[Difference]:
    """Of one turn."""
    found, moves = [], []
    for side in EACH_SIDE:
        before, after = old.legs[side], new.legs[side]
        if before and after and before.minute != after.minute and (before.number == after.number or side != OUT):
            moves.append(f"{SIDES[side]} from {time_text(before.minute)} to {time_text(after.minute)}.")
    if moves:
        found.append(Difference(Kind.RETIMED, new.name, " ".join(moves)))
    for column in ("Aircraft", "Size"):
        if old.text(column).casefold() != new.text(column).casefold():
            how = f"From {old.text(column) or 'none'} to {new.text(column) or 'none'}."
            found.append(Difference(Kind.OTHER_TYPE, new.name, how))
            break
    for side in (side for side in EACH_SIDE if old.legs[side] and new.legs[side]):
        was, now = (line.text(terminal_header(side)) or line.text("Terminal") for line in (old, new))
        if was and terminal_key(was) != terminal_key(now):
            found.append(Difference(Kind.OTHER_TERMINAL, new.name, f"{SIDES[side]} from {was} to {now or 'any'}."))
    return found


def relinked(old: Line, new: Line) -> list[Difference]:
    numbers = [[leg and leg.number for leg in line.legs] for line in (old, new)]
    how = f"{described(new)} Before: {described(old)[:1].lower()}{described(old)[1:]}"
    return [Difference(Kind.RELINKED, new.name, how)] if numbers[0] != numbers[1] else []


def in_order(differences: list[Difference]) -> list[Difference]:
    return sorted(differences, key=lambda one: list(Kind).index(one.kind))


def sentences(differences: list[Difference]) -> list[tuple[str, str]]:
    """A label and a sentence for each kind."""
    flights = defaultdict(list)
    for one in in_order(differences):
        flights[one.kind].append(one.flight)
    return [(kind.value, f"{len(names):,}: {listing(names, _NAMED)}.") for kind, names in flights.items()]
