"""Recognises the form of a table from its columns and cells, and sets up its reader."""

from collections import Counter, defaultdict

from ...domain.clock import DAY
from ...domain.findings import refusal
from ...domain.problem import Settings
from ...intake.other_forms import Rows, common_airports, names_direction, turns_or_legs
from ...parsing.cells import key, quoted, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, airport_of, designator_of, direction_words, is_absent
from ...parsing.vocabulary import meaning_of
from ..forms.airports import our_airport
from ..forms.legs import LegList, ends_of
from ..forms.movement_lists import MovementList
from ..forms.rows import TableReader
from ..forms.table_times import TableTimes
from ..forms.turn_lists import TurnList
from ..log import Log
from ..request import Choice, Form, Request
from .cell_kinds import Looks
from .source_table import SourceTable

_MOST = 0.8
_WEEK = 6  # days from its first to its last
_FEWEST_LINKS = 10  # pairs; fewer could be chance


def holds_flights(source: SourceTable) -> bool:
    return any(source.has(role) for role in (*SIDES, "Time"))


def only_side(source: SourceTable) -> str:
    """Of a table that has only arrivals or only departures: by its columns, or else by its name."""
    if source.has("Direction") or source.has(*SIDES) or _has_two_ends(source):
        return ""
    named = meaning_of(source.name.rpartition(", sheet ")[2]).known
    clues = (
        [side for side in SIDES if source.has(side)],
        [side for side in SIDES if side.lower() in named],
        [side for side, role in zip(SIDES, ("From", "To"), strict=True) if source.has(role)],
    )
    return next((sides[0] for sides in clues if len(sides) == 1), "")


def settle_roles(source: SourceTable, log: Log) -> None:
    """Gives the roles that take more than one column to see."""
    _name_airports(source)
    _name_two_times(source, log)
    _name_period(source, log)
    _name_day_change(source)
    if source.has("Link", "Flight") and not source.table.heading("Onward flight") and _links_name_flights(source):
        source.give("Onward flight", source.table.header.used["Link"])
    if source.has("Direction", *SIDES) and not _is_trusted(source, "Direction") and _share_with_both_times(source):
        source.give_up("Direction")  # beside two times, a column of A and D may well be a pier or a size
    if source.has("Direction") and not source.table.heading("Link"):
        _find_link(source)
    if not source.table.heading("Airline") and source.looks.get(_column(source, "Flight"), Looks.EMPTY) & Looks.NUMBER:
        before = (h for h in source.spare() if h.number == _column(source, "Flight") - 1)
        if airline := next((h for h in before if source.looks[h.number] & Looks.CODE), None):
            source.give("Airline", airline)


def form_of(source: SourceTable, request: Request) -> Form:
    if not source.table.rows:
        raise refusal(f"{source.name} has no rows under its header.", "Check that it is the right file.")
    for role in (*SIDES, "Time"):
        if (
            (rival := source.match.rivals.get(role))
            and rival in source.spare()
            and (role != "Time" or not source.has(*SIDES))
        ):
            both = f"{quoted(source.table.header.used[role].text)} or {quoted(rival.text)}"
            raise request.ask_for_column(f"In {source.name}, {role} could be {both}.", "Flights", role, source.headers)
    form = request.form or _recognised(source, request)
    needed = {
        Form.TURNS: [side for side in SIDES if not source.table.heading(side)],
        Form.MOVEMENTS: [] if source.has("Direction") or only_side(source) or source.has(*SIDES) else ["Direction"],
        Form.LEGS: [] if source.has("Route") else [role for role in ("From", "To") if not source.has(role)],
    }[form]
    if not holds_flights(source) and not all(map(source.table.heading, SIDES)):
        needed = [side for side in SIDES if not source.table.heading(side)]
    if needed:
        fault = f"No column of {source.name} was recognised as {' or '.join(needed)}."
        raise request.ask_for_column(fault, "Flights", needed[0], source.headers)
    return form


def reader_for(source: SourceTable, form: Form, request: Request, settings: Settings, log: Log) -> TableReader:
    table, times = source.table, TableTimes(source, request, log)
    # A list of turns can go to the sheet with its dates as typed, and be settled there.
    if times.order_in_doubt and (form is not Form.TURNS or times.in_series or request.has_dates or request.busiest_day):
        raise times.order_question()
    if form is Form.LEGS:
        legs = LegList(source, times, settings, log)
        ends = [ends_of(table, row) for row in table.rows]
        legs.airport = our_airport(source.name, [pair for pair in ends if any(pair)], request, log)
        for side, position in ((ARRIVAL, 1), (DEPARTURE, 0)):
            if not table.heading(side) and not table.heading("Time") and any(p[position] == legs.airport for p in ends):
                fault = f"No column of {source.name} was recognised as {side}."
                raise request.ask_for_column(fault, "Flights", side, source.headers)
        return legs
    _keep_our_rows(source, form, request, log)
    if form is Form.TURNS:
        return TurnList(source, times, settings, log)
    movements = MovementList(source, times, settings, log)
    movements.only_side = only_side(source)
    return movements


def _recognised(source: SourceTable, request: Request) -> Form:
    table = source.table
    if source.has("Direction"):
        return Form.MOVEMENTS
    ends = [ends_of(table, row) for row in table.sample] if _has_two_ends(source) else []
    if not all(map(table.heading, SIDES)):
        return Form.LEGS if ends else Form.MOVEMENTS
    if not _share_with_both_times(source) and source.has(*SIDES) and not _lists_night_stops(source):
        return Form.MOVEMENTS
    rows = turns_or_legs(table, ends)
    if rows is Rows.EITHER and request.airport:  # in legs ours is one of the two ends, and in turns it is neither
        rows = Rows.LEGS if any(request.airport.upper() in pair for pair in ends) else Rows.TURNS
    if rows is Rows.EITHER:
        fault = f"A row of {source.name} could be one aircraft's stay, or one flight between two airports."
        raise request.ask(fault, Choice.FORM, [Form.LEGS.value, Form.TURNS.value])
    return Form.LEGS if rows is Rows.LEGS else Form.TURNS


def _has_two_ends(source: SourceTable) -> bool:
    return any(all(ends_of(source.table, row)) for row in source.table.sample)


def _share_with_both_times(source: SourceTable) -> float:
    table = source.table
    return sum(not any(is_absent(table.cell(row, side)) for side in SIDES) for row in table.sample) / max(
        len(table.sample), 1
    )


def _lists_night_stops(source: SourceTable) -> bool:
    """Words such as N/S say that a row with one time is a whole turn."""
    return any(is_absent(cell) for side in SIDES for cell in source.table.sampled(side)) or source.has("Linked by")


def _column(source: SourceTable, role: str) -> int:
    heading = source.table.heading(role)
    return heading.number if heading else 0


def _is_trusted(source: SourceTable, role: str) -> bool:
    return _column(source, role) in source.assigned or names_direction(source.table.header.used[role].text)


def _unnamed(source: SourceTable, look: Looks) -> list[Heading]:
    """The spare columns that look so, and whose headers say nothing that we know."""
    spare = (heading for heading in source.spare() if heading.number not in source.assigned)
    return [h for h in spare if source.looks[h.number] & look and not meaning_of(h.text).known - {"airport", "time"}]


def _name_airports(source: SourceTable) -> None:
    """A column of airports is ours if it never changes or the far end has one of its own; else it is the far end."""
    table = source.table

    def varies(column: str | Heading) -> bool:
        return len(set(table.sampled(column))) > 1

    unnamed = list(filter(varies, _unnamed(source, Looks.AIRPORT)))
    has_ends = any(source.has(role) for role in ("From", "To", "Route"))
    if not has_ends and len(unnamed) == 2 and not source.has("Direction"):
        ends = [tuple(airport_of(table.cell(row, heading)) for heading in unnamed) for row in table.sample]
        if common_airports(ends):
            source.give("From", unnamed[0])
            source.give("To", unnamed[1])
    elif varies("Airport") and _column(source, "Airport") not in source.assigned:
        heading = table.header.used["Airport"]
        if not has_ends and not unnamed:
            source.give("Station", heading)
        elif meaning_of(heading.text).unknown or not has_ends:
            source.give_up("Airport")


def _name_two_times(source: SourceTable, log: Log) -> None:
    """Where headers do not say, the earlier of two times is a turn's arrival or a leg's departure."""
    table = source.table
    if source.has("Direction") or all(map(table.heading, SIDES)):
        return
    named = [side for side in SIDES if source.has(side)]
    vague = [table.header.used["Time"]] if source.has("Time") and _column(source, "Time") not in source.assigned else []
    vague += _unnamed(source, Looks.TIME)
    if len(named) == 1 and len(vague) == 1:
        roles = {DEPARTURE if named == [ARRIVAL] else ARRIVAL: vague[0]}
    elif not named and len(vague) == 2 and (order := _in_time_order(source, vague)):
        ends = [ends_of(table, row) for row in table.sample] if _has_two_ends(source) else []
        legs = bool(common_airports(ends)) and all(origin != destination for origin, destination in ends)
        roles = dict(zip(reversed(SIDES) if legs else SIDES, order, strict=True))
    else:
        return
    for side, heading in roles.items():
        source.give(side, heading)
    readings = " and ".join(f"{quoted(heading.text)} as {side}" for side, heading in roles.items())
    log.warn(f"The headers of {source.name} do not say which time is which. By their values, it took {readings}.")


def _in_time_order(source: SourceTable, pair: list[Heading]) -> list[Heading]:
    """The one that is mostly a few hours before the other, and then that other; none if neither is."""
    table, gaps = source.table, []
    for row in table.sample:
        first, second = (table.peek_stamp(row, heading) for heading in pair)
        if first and second and first.minutes is not None and second.minutes is not None:
            gaps.append((second.minutes - first.minutes) % DAY)
    forwards = sum(0 < gap < DAY / 2 for gap in gaps) / max(len(gaps), 1)
    backwards = sum(gap > DAY / 2 for gap in gaps) / max(len(gaps), 1)
    return pair if forwards >= _MOST else pair[::-1] if backwards >= _MOST else []


def _name_period(source: SourceTable, log: Log) -> None:
    """Beside days of operation, two dates a week or more apart are a period, in whatever language."""
    table = source.table
    if not (source.has("Days") or source.weekdays) or table.heading("Valid to") or table.heading("Period"):
        return
    held = [heading for role in ("Date", "Valid from") if (heading := table.heading(role))]
    pair = sorted(held + _unnamed(source, Looks.DATE), key=lambda heading: heading.number)
    if len(pair) != 2 or any(h.number in source.assigned or meaning_of(h.text).known & {"date", "day"} for h in pair):
        return
    gaps = []
    for row in table.sample:
        first, last = (table.peek_stamp(row, heading) for heading in pair)
        if first and last:
            readings = ((first.day_first, last.day_first), (first.month_first, last.month_first))
            gaps.append(max(((end - start).days for start, end in readings if start and end), default=0))
    if gaps and min(gaps) >= 0 and max(gaps) >= _WEEK:
        source.give("Valid from", pair[0])
        source.give("Valid to", pair[1])
        log.warn(f"By their values, {quoted(pair[0].text)} and {quoted(pair[1].text)} were read as a period.")


def _name_day_change(source: SourceTable) -> None:
    """'Arr day' counts days if it has a 0, a sign or a blank. With only 1 and 2 it could be Monday and Tuesday."""
    table = source.table
    for heading in () if table.heading("Day change") else source.spare():
        named = meaning_of(heading.text).known - {"local"} in ({"arrival", "day"}, {"arrival", "days"})
        if heading.number not in source.assigned and (named or key(heading.text) in ("arrflag", "arrivalflag")):
            marks = {text_of(table.cell(row, heading)) for row in table.rows}
            if marks <= {"", "0", "1", "2", "+1", "+2", "-1"} and marks - {"1", "2"} and marks != {""}:
                source.give("Day change", heading)
                return


def _links_name_flights(source: SourceTable) -> bool:
    """Whether 'Linked flight' holds the other flight's number, rather than a key that the two share."""
    table = source.table
    if _column(source, "Link") in source.assigned or "flight" not in meaning_of(table.header.used["Link"].text).known:
        return False
    flights = {designator_of(text_of(cell)).number for cell in table.distinct("Flight")}
    pairs = [
        [designator_of(text_of(table.cell(row, role))).number for role in ("Flight", "Link")] for row in table.sample
    ]
    others = [link in flights and link != own for own, link in pairs if link]
    return sum(others) >= _MOST * len(others) > 0


def _find_link(source: SourceTable) -> None:
    """Under any header, a column whose values come in pairs of one arrival and one departure is a link."""
    table = source.table
    words = direction_words(table.sampled("Direction"))
    for heading in _unnamed(source, Looks.ANYTHING):
        if source.looks[heading.number] & (Looks.AIRPORT | Looks.TIME | Looks.DATE):
            continue
        sides = defaultdict(list)
        for row in table.rows:
            if (cell := table.cell(row, heading)) is not None:
                sides[cell].append(words.get(key(text_of(table.cell(row, "Direction")))))
        shapes = Counter((len(found), len(set(found))) for found in sides.values() if len(found) > 1)
        if shapes[2, 2] >= max(_FEWEST_LINKS, 0.95 * shapes.total()):
            source.give("Link", heading)
            return


def _keep_our_rows(source: SourceTable, form: Form, request: Request, log: Log) -> None:
    """A list may cover several airports."""
    table = source.table
    if source.has("Airport"):
        here = list(map(airport_of, map(table.text_reader("Airport"), table.rows)))
    elif form is Form.MOVEMENTS and source.has("Direction") and _has_two_ends(source):
        words = direction_words(table.sampled("Direction"))
        here = [
            ends_of(table, row)[words.get(key(text_of(table.cell(row, "Direction")))) == ARRIVAL] for row in table.rows
        ]
    else:
        log.airport = log.airport or request.airport.upper()
        return
    airport = our_airport(source.name, [(code,) for code in here if code], request, log)
    ours = [row for row, code in zip(table.rows, here, strict=True) if code in (airport, "")]
    log.elsewhere += len(table.rows) - len(ours)
    table.keep(ours)
