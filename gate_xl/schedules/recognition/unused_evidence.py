"""What a reading leaves unexplained in its table, and would change the flights if it were used."""

import re
from collections import Counter
from collections.abc import Iterator

from ...domain.words import listing
from ...parsing.cells import bare, quoted, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import SIDES, airport_of
from ...parsing.vocabulary import meaning_of
from ...parsing.weekdays import EVERY_DAY
from ..request import Choice, Doubt, Form, Request
from .cell_kinds import Looks, stamps_of
from .column_pairs import could_date_flights
from .reading import SideBy
from .sides import other_side, two_word_columns
from .source_table import SourceTable

_SOME = 0.1  # of the rows: more than the odd local flight, or the odd delay past midnight
_WORDS_FOR_DAYS = 9  # seven, and such as daily and except
_DATE_ROLES = ("Date", "Arrival date", "Departure date", "Valid from", "Valid to", "Period")
_UTC = re.compile(r"(?i)(?<![a-z])(utc|gmt|zulu)(?![a-z]| ?[+−-] ?\d)")
_LIKE_A_DATE = re.compile(r"\d\d?[./-]\d\d?([./-]\d{0,4})?|\d{6}|\d{8}")


def states_utc(source: SourceTable) -> str:
    """The title, footnote or column that says that the times are in UTC; not one that says when it was printed."""
    survey = source.survey
    columns = (survey.values(heading) for heading in survey.spare(source.reading.roles))
    lines = [*survey.titles, *survey.footer.values(), *(values[0] for values in columns if values == ["UTC"])]
    clauses = (clause.strip() for line in lines for clause in re.split(r"[;|]|[.,] | [-–] ", line))
    plain = (one for one in clauses if not re.search(r"(?i)\d:\d\d|\d{4} ?(utc|gmt)|\b(not|non|nicht)\b", one))
    return "" if any(map(_says_local, lines)) else next(filter(_UTC.search, plain), "")


def _says_local(line: str) -> bool:
    return bool(re.search(r"(?i)(?<!not )\b(lo[ck]a+le?s?|lt|ortszeit)\b", line))


def doubts_of(source: SourceTable, request: Request, dated: bool, in_series: bool) -> Iterator[Doubt]:
    """`dated` and `in_series` are how its rows were placed in the calendar."""
    yield from _airport(source, request)
    for heading in source.survey.spare(source.reading.roles):
        if heading in source.statuses or not source.survey.is_filled(heading):
            continue
        if role := _unused_date(source, heading, dated) or _unused_days(source, heading, dated, in_series):
            yield _about(source, heading, role, request)
    yield from _direction(source, request)
    yield from _other_flight(source, request)
    yield from _clock(source, request)


def _about(source: SourceTable, heading: Heading, role: str, request: Request) -> Doubt:
    what = {"Days": "days of operation", "Airport": "the airport that each row is about"}.get(role, "dates")
    values = listing(map(quoted, source.survey.values(heading)[:3]))
    fault = f"The column {quoted(heading.text)} of {source.name} was not used, but may hold {what}: {values}."
    remedy = f"If it does, {request.how_to_name(role, heading.text)}."
    if role == "Days" and not source.survey.look(heading) & Looks.WEEKDAYS:
        remedy = "If it does, retype them like 1234567 or 1.3.5.., Monday being 1, under the header Days."
    elif role == "Date" and not source.survey.look(heading) & Looks.DATE:
        remedy = f"If it does, say how they are written: for example, {request.how_to((Choice.TIME_FORMAT, 'DDMMYY'))}."
    return Doubt(fault, remedy, column=heading.text, role=role)


def _airport(source: SourceTable, request: Request) -> Iterator[Doubt]:
    """Ours is in a column that was not used to choose the rows, and some rows do not have it anywhere."""
    survey, reading, airport = source.survey, source.reading, request.airport.upper()
    if not airport or reading.form is Form.LEGS or reading.has("Airport") or reading.has("Direction", "From", "To"):
        return
    far_end = [reading.roles["Station"]] if reading.has("Station") and "Station" not in survey.said.roles else []
    columns = [one for one in (*far_end, *survey.spare(reading.roles)) if survey.look(one) & Looks.AIRPORT]
    ours = {one: [airport_of(cell) == airport for cell in survey.cells(one)] for one in columns}
    if not all(map(any, zip(*ours.values(), strict=True))):
        often = (one for one in columns if sum(ours[one]) >= max(2, _SOME * len(survey.rows)))
        yield from [_about(source, one, "Airport", request) for one in often][:1]


def _unused_days(source: SourceTable, heading: Heading, dated: bool, in_series: bool) -> str:
    if (dated and not in_series) or source.reading.has("Days") or source.weekdays:
        return ""
    known, values = meaning_of(heading.text).known, source.survey.values(heading)
    if len(values) < 2:
        return ""
    if known:
        named = bool(known & {"days", "day"}) and not known - {"days", "day", "operating", "flight", "scheduled"}
        return "Days" * named
    # A few words in changing company, or seven places with a few marks, are how every language writes days.
    words = Counter(word for value in values for word in set(map(bare, re.findall(r"\w+", value))))
    worded = len(words) <= _WORDS_FOR_DAYS and sum(cells > 1 for cells in words.values()) > 2
    marked = all(len(value) == len(EVERY_DAY) for value in values) and len(set("".join(values))) == 2
    digits = source.survey.look(heading) & Looks.WEEKDAYS and in_series
    return "Days" * bool(worded or marked or digits)


def _unused_date(source: SourceTable, heading: Heading, dated: bool) -> str:
    survey, roles = source.survey, source.reading.roles
    known, values = meaning_of(heading.text).known, survey.values(heading)
    if not could_date_flights(heading):
        return ""
    used = [survey.cells(roles[role]) for role in _DATE_ROLES if role in roles]
    if not survey.look(heading) & Looks.DATE:
        like_dates = all(map(_LIKE_A_DATE.fullmatch, values)) and not survey.look(heading) & Looks.NUMBER
        return "Date" * (not dated and not used and len(values) > 1 and ("date" in known or like_dates))
    if not used:
        return "Date" * (not dated)
    days = [[stamp and stamp.day_first for stamp in stamps_of(cells)] for cells in (survey.cells(heading), *used)]
    later = sum(
        bool(own and all(other and own > other for other in others)) for own, *others in zip(*days, strict=True)
    )
    return "Valid to" * ("Valid to" not in roles and later > len(survey.rows) / 2)


def _direction(source: SourceTable, request: Request) -> Iterator[Doubt]:
    """Only their order made two times a turn, and another column could make each row one movement."""
    reading = source.reading
    if reading.form is Form.TURNS and reading.by_values >= set(SIDES) and not reading.has("Departure flight"):
        for heading in [] if request.form else list(two_word_columns(source.survey, reading.roles))[:1]:
            words = source.survey.values(heading)[:2]
            fault = (
                f"Each row of {source.name} was read as one aircraft's stay, but its column {quoted(heading.text)} "
                f"has {listing(map(quoted, words))}, which may mean arrival and departure."
            )
            remedy = f"If {quoted(words[0])} means arrival, {request.how_to((Choice.ARRIVAL_WORDS, words[0]))}."
            yield Doubt(fault, remedy, Choice.ARRIVAL_WORDS, tuple(words), heading.text)


def _other_flight(source: SourceTable, request: Request) -> Iterator[Doubt]:
    """Rows name two flights, but a time was found for only one."""
    if source.reading.side_by is SideBy.TIME_HEADER and source.has("Flight", "Departure flight"):
        missing = other_side(source.reading.side)
        fault = f"The rows of {source.name} have two flights, but no column was recognised as {missing}."
        yield Doubt(fault, f"If there is one, {request.how_to_name(missing, 'HEADER')}.", role=missing)


def _clock(source: SourceTable, request: Request) -> Iterator[Doubt]:
    """UTC is spoken of, but not plainly of the times. Without a time zone they stay as they are either way."""
    survey = source.survey
    times = [source.reading.roles[role] for role in (*SIDES, "Time") if source.reading.has(role)]
    if not request.timezone or request.utc or states_utc(source):
        return
    first = (stamp for one in times for stamp in stamps_of(survey.samples.get(one.number, [])[:1]))
    if any(meaning_of(one.text).known & {"utc", "local"} for one in times) or any(
        s and s.offset is not None for s in first
    ):
        return
    lines = [line for line in (survey.name, *survey.titles, *survey.footer.values()) if _UTC.search(line)]
    if lines and not any(map(_says_local, (*survey.titles, *survey.footer.values()))):
        fault = f"The times of {source.name} were read as local, but {quoted(text_of(lines[0]))} speaks of UTC."
        yield Doubt(fault, f"If they are in UTC, {request.how_to((Choice.UTC, 'UTC'))}.", Choice.UTC, ("UTC",))
