"""Which columns of a schedule have the terminals at our airport. One may as well be that at a flight's far end."""

from ...parsing.cells import key, quoted
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES
from ...parsing.vocabulary import meaning_of
from ..log import Log
from ..recognition.source_table import SourceTable
from ..request import Form, Request

TERMINAL, NOT_OURS = "Terminal", "Listed terminal"
SIDE_TERMINALS = {side: f"{side} terminal" for side in SIDES}
_SIDE_WORDS = {"arrival": ARRIVAL, "departure": DEPARTURE}
_END_WORDS = {"to": ARRIVAL, "from": DEPARTURE}  # a flight that arrives here has us as its destination


def own_terminals(source: SourceTable, request: Request, log: Log) -> dict[int, str]:
    """Our header for each such column, by its number."""
    survey, form = source.survey, source.reading.form
    told = {number: key(roles[0]) for number, roles in survey.said.by_column.items()}
    found = {n: ours for n, role in told.items() for ours in (TERMINAL, *SIDE_TERMINALS.values()) if key(ours) == role}
    plain: list[Heading] = []
    ends: dict[int, str] = {}
    for heading in (one for one in survey.headings if one.number not in told):
        known, unknown = meaning_of(heading.text)
        words = set(known - {"flight", "number", "scheduled"})
        if unknown or "terminal" not in words or len(words) > 2:
            continue
        word = "".join(words - {"terminal"})
        if not word:
            plain.append(heading)
        elif word in _SIDE_WORDS and SIDE_TERMINALS[_SIDE_WORDS[word]] not in found.values():
            found[heading.number] = SIDE_TERMINALS[_SIDE_WORDS[word]]
        elif word in _END_WORDS and form is not Form.TURNS:  # a turn's From and To are both far ends
            ends[heading.number] = SIDE_TERMINALS[_END_WORDS[word]]
    times = sorted(
        (side for side in SIDES if side in source.reading.roles), key=lambda s: source.reading.roles[s].number
    )
    if form is Form.LEGS or not plain:
        found |= {number: ours for number, ours in ends.items() if ours not in found.values()}
    if len(plain) == len(times) == len(SIDES) and form is not Form.MOVEMENTS and not found:
        return {
            heading.number: SIDE_TERMINALS[side] for heading, side in zip(plain, _order(source, times), strict=True)
        }
    if not plain:
        return found
    if TERMINAL not in found.values() and not (form is Form.LEGS and (len(times) == len(SIDES) or found)):
        return found | {plain[0].number: TERMINAL}
    if TERMINAL not in found.values() and not set(SIDE_TERMINALS.values()) <= set(found.values()):
        header = plain[0].text
        fault = f"{source.name}: {quoted(header)} was not used, as it may be the terminal at either end of a leg."
        ours, first = (request.how_to_name(role, header) for role in (TERMINAL, SIDE_TERMINALS[DEPARTURE]))
        log.warn(fault, f"If it is always yours, {ours}. If it is where the leg starts, {first}.")
    return found | {plain[0].number: NOT_OURS}


def _order(source: SourceTable, times: list[str]) -> list[str]:
    """Of two columns with one header: that of a leg's airports, or else of the times."""
    roles = source.reading.roles
    if source.reading.form is Form.LEGS and {"From", "To"} <= roles.keys():
        return [DEPARTURE, ARRIVAL] if roles["From"].number < roles["To"].number else [ARRIVAL, DEPARTURE]
    return times
