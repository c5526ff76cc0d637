"""Gives the columns of a table their roles: by the words of the header, held against what the cells look like."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from statistics import median_low
from typing import NamedTuple

from ...parsing.cells import Cell, text_of
from ...parsing.headers import DOUBTFUL, Header, Heading, is_rule
from ...parsing.schedule_cells import designator_of
from ...parsing.vocabulary import meaning_of
from .cell_kinds import Looks
from .column_roles import FLIGHT_LIST, Role, Subject

# Points for a reading. Our sheets' own spellings beat all others, and words beat values alone.
_KNOWN_SPELLING, _WORDS, _VALUES, _BELIED_SPELLING = 10_000, 50, 10, 0
_EACH_LESSER_ALTERNATIVE, _EACH_UNKNOWN_WORD = -3, -5
_QUALIFIERS = {"scheduled": 1, "utc": -2, "estimated": -8, "actual": -12}
_MOST_UNKNOWN_WORDS = 2
_TIME_ROLES = ("Arrival", "Departure", "Time")


class _Reading(NamedTuple):
    points: int
    role: str
    heading: Heading


@dataclass
class Match:
    roles: dict[str, Heading] = field(default_factory=dict)
    rivals: dict[str, Heading] = field(default_factory=dict)  # a column that would do as well as the one in `roles`

    def is_free(self, heading: Heading) -> bool:
        return all(taken.number != heading.number for taken in self.roles.values())


def match_columns(
    header: Header, subject: Subject, looks: Mapping[int, Looks], samples: Mapping[int, list[Cell]], taken: set[str]
) -> Match:
    """`taken` are the roles that the user has given to other columns."""
    match, points = Match(), {}
    readings = [*_by_spelling(header, subject, looks), *_by_words(header, subject, looks)]
    for reading in sorted(readings, key=lambda one: (-one.points, one.heading.number)):
        role, heading = reading.role, reading.heading
        if role in taken or not match.is_free(heading):
            continue
        if role not in match.roles:
            match.roles[role], points[role] = heading, reading.points
        elif (
            _BELIED_SPELLING < reading.points == points[role] <= _WORDS + 1
            and samples[heading.number] != samples[match.roles[role].number]
        ):
            match.rivals.setdefault(role, heading)
    match.rivals = {role: heading for role, heading in match.rivals.items() if match.is_free(heading)}
    if subject is FLIGHT_LIST:
        _settle_rival_times(match, samples)
        _prefer_scheduled(match, readings)
        _settle_two_spellings(match, samples)
        _pair_up(match, taken)
        _add_utc_twins(match, header, looks)
    return match


def _by_spelling(header: Header, subject: Subject, looks: Mapping[int, Looks]) -> Iterator[_Reading]:
    """A spelling that the cells belie, such as a Type of A and D, holds only if nothing else fits."""
    paired = {heading.number: name for name, heading in header.used.items()}
    for heading in header.headings:
        if heading.column:
            name = paired.get(heading.number, heading.column.name)
            expected = [role.holds for role in subject.roles if role.name == name]
            look = looks[heading.number]
            fits = subject is not FLIGHT_LIST or not expected or bool(look & expected[0])
            doubtful = heading.rank >= DOUBTFUL
            yield _Reading(
                (_KNOWN_SPELLING if fits and not doubtful else _BELIED_SPELLING) - heading.rank, name, heading
            )


def _by_words(header: Header, subject: Subject, looks: Mapping[int, Looks]) -> Iterator[_Reading]:
    for heading in header.headings:
        for role in () if is_rule(heading) else subject.roles:
            if points := _points(role, heading, looks[heading.number]):
                yield _Reading(points, role.name, heading)


def _points(role: Role, heading: Heading, look: Looks) -> int:
    known, unknown = meaning_of(heading.text)
    allowed = set(role.allows.split())
    if role.name == "Flight" and look & Looks.TYPE and "flight" not in known:
        return 0  # A320 is also flight 20 of the airline A3
    if role.name in ("Flight", "Departure flight") and look & Looks.BARE_TIME and _names_a_time(known):
        return 0
    if role.name == "Service" and look & Looks.DIRECTION and "service" not in known:
        return 0
    for position, needs in enumerate(set(words.split()) for words in role.needs.split("|")):
        # Where the cells prove nothing, every word must be one that we know.
        most_unknown = (
            0
            if role.holds & (Looks.ANYTHING | Looks.NUMBER | Looks.NAME) and not look & _telling(role)
            else _MOST_UNKNOWN_WORDS
        )
        if needs <= known <= needs | allowed and look & role.holds and unknown <= most_unknown:
            qualifiers = sum(_QUALIFIERS.get(word, 0) for word in known)
            vague = role.name in _TIME_ROLES and not look & Looks.TIME and not known & {"time", "scheduled"}
            return (
                _WORDS + _EACH_LESSER_ALTERNATIVE * (position + 2 * vague) + _EACH_UNKNOWN_WORD * unknown + qualifiers
            )
    if known <= allowed and (look & role.alone or (look & role.tentative and not unknown)):
        return _VALUES - len(known & _QUALIFIERS.keys())
    return 0


def _names_a_time(known: frozenset[str]) -> bool:
    return "scheduled" in known and not known & {"flight", "number"}


def _telling(role: Role) -> Looks:
    """What would bear a role out, for a header that has a word that we do not know."""
    return (
        (role.holds & ~Looks.ANYTHING & ~Looks.NUMBER & ~Looks.NAME)
        | role.alone
        | (Looks.CODE if role.name == "Airline" else Looks(0))
    )


def _settle_rival_times(match: Match, samples: Mapping[int, list[Cell]]) -> None:
    """In and out are at the gate, but on and off on the runway. A time with its date goes before the same without."""
    for role in match.rivals.keys() & _TIME_ROLES:
        pair = match.roles[role], match.rivals[role]
        for better, worse in (pair, pair[::-1]):
            words, others = (set(re.findall("[A-Z]?[a-z]+|[A-Z]+", one.text)) for one in (better, worse))
            differ = " ".join([*(words - others), "for", *(others - words)]).lower()
            full, bare = ([text_of(cell) for cell in samples[one.number]] for one in (better, worse))
            repeats = len(full) == len(bare) and all(
                ":" in clock and re.search(f"[ T]{re.escape(clock)}", stamp)
                for stamp, clock in zip(full, bare, strict=True)
            )
            if repeats or differ in ("in for on", "out for off"):
                match.roles[role] = better
                del match.rivals[role]
                break


def _prefer_scheduled(match: Match, readings: list[_Reading]) -> None:
    """Beside a scheduled time, a plain 'Dep time' is the actual one. Our own header keeps its role."""
    for _, role, heading in sorted(readings, key=lambda one: -one.points):
        held = match.roles.get(role)
        if role in _TIME_ROLES and held and held.text != role and match.is_free(heading):
            old, new = meaning_of(held.text), meaning_of(heading.text)
            if "scheduled" in new.known - old.known and "utc" not in new.known ^ old.known and not new.unknown:
                match.roles[role] = heading
                match.rivals.pop(role, None)


def _settle_two_spellings(match: Match, samples: Mapping[int, list[Cell]]) -> None:
    """KLM123 beside KL123 is one flight, not the two of a turn."""
    if "Flight" not in match.rivals:
        return
    pair = match.roles["Flight"], match.rivals["Flight"]
    flights = [[designator_of(text_of(cell)) for cell in samples[heading.number]] for heading in pair]
    lengths = [median_low([len(one.airline) for one in column] or [0]) for column in flights]
    numbers = [{one.number for one in column} for column in flights]
    if sorted(lengths) == [2, 3] and 2 * len(numbers[0] & numbers[1]) > min(map(len, numbers)):
        # The one with blanks would leave flights without a name.
        match.roles["Flight"] = pair[max((0, 1), key=lambda at: (len(flights[at]), -lengths[at]))]
        del match.rivals["Flight"]


def _pair_up(match: Match, taken: set[str]) -> None:
    """Two columns with equal claims to be the flight, the date or the passengers are one for each side."""
    for role, (first, second) in FLIGHT_LIST.sheet.pairs.items():
        if (
            role in match.rivals
            and not {first, second} - {role} & {*match.roles, *taken}
            and "Direction" not in match.roles
        ):
            match.roles[first], match.roles[second] = match.roles.pop(role), match.rivals.pop(role)


def _add_utc_twins(match: Match, header: Header, looks: Mapping[int, Looks]) -> None:
    """The same time in UTC beside a local one gives the offset."""
    for role in _TIME_ROLES:
        local = meaning_of(match.roles[role].text).known if role in match.roles else {"utc"}
        for heading in () if "utc" in local else header.headings:
            twin = meaning_of(heading.text).known == (local - {"local"}) | {"utc"}
            if twin and match.is_free(heading) and looks[heading.number] & (Looks.TIME | Looks.BARE_TIME):
                match.roles[f"{role} in UTC"] = heading
