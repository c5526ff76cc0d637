"""What each column of a table could be: by the words of its header, held against what its cells look like."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...parsing.cells import Cell
from ...parsing.headers import DOUBTFUL, Header, Heading, is_rule
from ...parsing.schedule_cells import SIDES
from ...parsing.vocabulary import meaning_of
from .cell_kinds import Looks
from .column_roles import GATE_LIST, Role, Subject

# Points for a claim. Our sheets' own spellings beat all others, and words beat values alone.
_KNOWN_SPELLING, _WORDS, _VALUES, _BELIED_SPELLING = 10_000, 50, 10, 0
_EACH_LESSER_ALTERNATIVE, _EACH_UNKNOWN_WORD = -3, -5
_QUALIFIERS = {"scheduled": 1, "utc": -2, "estimated": -8, "actual": -12}
_MOST_UNKNOWN_WORDS = 2
_LAST_RESORT = 20  # for 1140 under Departure as a flight: only if another column has the time
_FLIGHT_ROLES = ("Flight", "Departure flight")
_TIME_ROLES = ("Arrival", "Departure", "Time")


class Claim(NamedTuple):
    points: int
    role: str
    heading: Heading

    @property
    def is_belied(self) -> bool:
        return self.points <= _BELIED_SPELLING


class Match(NamedTuple):
    roles: dict[str, Heading]
    rivals: dict[str, Heading]  # a column that would do as well as the one in `roles`


def claims_of(header: Header, subject: Subject, looks: Mapping[int, Looks]) -> list[Claim]:
    """Each role that each column could have, the strongest claim first."""
    claims = [*_by_spelling(header, subject, looks), *_by_words(header, subject, looks)]
    return sorted(claims, key=lambda claim: (-claim.points, claim.heading.number))


def best_match(claims: list[Claim], samples: Mapping[int, list[Cell]]) -> Match:
    """Each role goes to the free column with the strongest claim."""
    won: dict[str, Claim] = {}
    rivals: dict[str, Heading] = {}
    taken = set()
    for claim in claims:
        points, role, heading = claim
        if heading.number in taken:
            continue
        if won.setdefault(role, claim) is claim:
            taken.add(heading.number)
        elif (
            _BELIED_SPELLING < points == won[role].points <= _WORDS + 1
            and samples[heading.number] != samples[won[role].heading.number]
        ):
            rivals.setdefault(role, heading)
    roles = {role: claim.heading for role, claim in won.items()}
    return Match(roles, {role: heading for role, heading in rivals.items() if heading.number not in taken})


def _by_spelling(header: Header, subject: Subject, looks: Mapping[int, Looks]) -> Iterator[Claim]:
    """A spelling that the cells belie, such as a Type of A and D, holds only if nothing else fits."""
    paired = {heading.number: name for name, heading in header.used.items()}
    for heading in header.headings:
        if heading.column:
            name = paired.get(heading.number, heading.column.name)
            expected = [role.holds for role in subject.roles if role.name == name]
            look = looks[heading.number]
            fits = subject is GATE_LIST or not expected or bool(look & expected[0])
            doubtful = heading.rank >= DOUBTFUL
            yield Claim((_KNOWN_SPELLING if fits and not doubtful else _BELIED_SPELLING) - heading.rank, name, heading)


def _by_words(header: Header, subject: Subject, looks: Mapping[int, Looks]) -> Iterator[Claim]:
    for heading in header.headings:
        for role in () if is_rule(heading) else subject.roles:
            if points := _points(role, heading, looks[heading.number]):
                yield Claim(points, role.name, heading)


def _points(role: Role, heading: Heading, look: Looks) -> int:
    known, unknown = meaning_of(heading.text)
    allowed = set(role.allows.split())
    if role.name == "Flight" and look & Looks.TYPE and "flight" not in known:
        return 0  # A320 is also flight 20 of the airline A3
    if role.name == "Flight" and look & Looks.STAND and not known:
        return 0  # and B12 flight 2 of B1
    if role.name in _FLIGHT_ROLES and look & Looks.BARE_TIME and _names_a_time(known):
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
        if role.name in SIDES and role.name.lower() not in needs:  # LAST_UPD is no end of a stay
            most_unknown = 0
        if needs <= known <= needs | allowed and look & role.holds and unknown <= most_unknown:
            if role.name in _FLIGHT_ROLES and look & Looks.BARE_TIME and not known & {"flight", "number"}:
                return _LAST_RESORT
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
