"""Which columns of a schedule have the terminals at our airport. One may as well be that at a flight's far end."""

from collections import defaultdict

from ...parsing.cells import key, quoted
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES
from ...parsing.vocabulary import meaning_of
from ..log import Log
from ..recognition.source_table import SourceTable
from ..request import KEPT, Form, Request

TERMINAL, NOT_OURS = "Terminal", "Listed terminal"
SIDE_TERMINALS = {side: f"{side} terminal" for side in SIDES}
_SIDE_WORDS = {"arrival": ARRIVAL, "departure": DEPARTURE}
_END_WORDS = {"to": ARRIVAL, "from": DEPARTURE}  # a flight that arrives here has us as its destination


def own_terminals(source: SourceTable, request: Request, log: Log) -> dict[int, str]:
    """Our header for each column of terminals, by its number."""
    found, plain = _named(source)
    if len(plain) == len(SIDES) and not found and (sides := _order(source)):
        return {heading.number: SIDE_TERMINALS[side] for heading, side in zip(plain, sides, strict=True)}
    settled = TERMINAL in found.values()
    # A list of legs with one column of times is the airport's own, and so is its terminal.
    two_ends = source.reading.form is Form.LEGS and (bool(found) or set(SIDES) <= source.reading.roles.keys())
    if len(plain) == 1 and not two_ends and not settled:
        return found | {plain[0].number: TERMINAL}
    if plain and not settled and not set(SIDE_TERMINALS.values()) <= set(found.values()):
        header = plain[0].text
        fault = f"{source.name}: {quoted(header)} was not used, as it may be the terminal at either end of a leg."
        ours, first = (request.how_to_name(role, header) for role in (TERMINAL, SIDE_TERMINALS[DEPARTURE]))
        log.warn(fault, f"If it is always yours, {ours}. If it is where the leg starts, {first}.")
    return found | {heading.number: NOT_OURS for heading in plain}


def _named(source: SourceTable) -> tuple[dict[int, str], list[Heading]]:
    """The columns whose side the user or the header gives, and those that say only Terminal."""
    survey, form = source.survey, source.reading.form
    told = {number: key(roles[0]) for number, roles in survey.said.by_column.items()}
    found = {n: ours for n, role in told.items() for ours in (TERMINAL, *SIDE_TERMINALS.values()) if key(ours) == role}
    by_word: dict[str, list[Heading]] = defaultdict(list)
    for heading in survey.headings:
        known, unknown = meaning_of(heading.text)
        if unknown or "terminal" not in known:
            continue
        if heading.number not in told:
            by_word[" ".join(known - {"terminal", "flight", "number", "scheduled"})].append(heading)
        elif told[heading.number] == key(KEPT):  # under its own header, it would be used all the same
            found[heading.number] = NOT_OURS
    # A turn's From and To are both far ends.
    has_ends = form is Form.LEGS or (form is Form.MOVEMENTS and not by_word[""])
    for word, side in (_SIDE_WORDS | (_END_WORDS if has_ends else {})).items():
        if by_word[word] and SIDE_TERMINALS[side] not in found.values():
            found[by_word[word][0].number] = SIDE_TERMINALS[side]
    return found, by_word[""]


def _order(source: SourceTable) -> list[str]:
    """The sides of two columns with one header: as a flight's two airports stand, or else as the two times do."""
    roles, form = source.reading.roles, source.reading.form
    by_side = {} if form is Form.TURNS else {ARRIVAL: roles.get("To"), DEPARTURE: roles.get("From")}
    if not (by_side and all(by_side.values())):
        by_side = {side: roles.get(side) for side in SIDES}
    places = {side: heading.number for side, heading in by_side.items() if heading}
    return sorted(places, key=places.__getitem__) if len(places) == len(SIDES) else []
