"""The columns that could hold the two ends of a flight, and what their airports show."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product

from ...intake.other_forms import common_airports
from ...parsing.headers import Heading
from ...parsing.schedule_cells import place_of, route_of
from ...parsing.vocabulary import meaning_of
from .cell_kinds import Looks
from .survey import Survey

Ends = tuple[str, str]

PLACE_ROLES = ("From", "To", "Route", "Airport", "Station")
_MOST_COLUMNS = 8  # that are tried in pairs
_MOST_ROUND_TRIPS = 0.3  # of the rows; with more, two columns say one thing twice, or are those of a turn


def ends_in(survey: Survey, roles: Mapping[str, Heading]) -> list[Ends]:
    """Where each sampled row's flight starts and ends; empty texts where it does not say."""
    if "Route" in roles:
        return [(codes[0], codes[-1]) if codes else ("", "") for codes in map(route_of, survey.cells(roles["Route"]))]
    if "From" in roles and "To" in roles:
        origins, destinations = (map(place_of, survey.cells(roles[role])) for role in ("From", "To"))
        return list(zip(origins, destinations, strict=True))
    return [("", "")] * len(survey.rows)


def named_ends(survey: Survey) -> list[dict[str, Heading]]:
    """As the user or the headers have them; codes before names."""
    origins, destinations = (_claimants(survey, role) for role in ("From", "To"))
    found = [{"Route": survey.roles["Route"]}] if survey.has("Route") else []
    found += [{"From": one, "To": other} for one, other in product(origins, destinations) if one != other]
    return [roles for roles in found if any(map(all, ends_in(survey, roles)))]


def unnamed_ends(survey: Survey) -> Iterator[dict[str, Heading]]:
    """Routes, and pairs of columns in both orders, that have the same places as starts and as ends."""
    others = {role: one for role, one in survey.roles.items() if role not in PLACE_ROLES}
    for heading in survey.unnamed(others, Looks.ROUTE):
        if _is_network(ends_in(survey, {"Route": heading})):
            yield {"Route": heading}
    sides = {survey.roles[role]: role for role in ("From", "To") if role in survey.roles}
    named = {one: role for one, role in sides.items() if not meaning_of(one.text).unknown}  # Off Pt is no departure
    free = survey.unnamed(others, Looks.AIRPORT | Looks.NAME | Looks.NUMBER)
    places = [one for one in dict.fromkeys([*sides, *free]) if len(survey.values(one)) > 1]
    places.sort(key=lambda one: (not survey.look(one) & Looks.AIRPORT, not survey.look(one) & Looks.NAME))
    for pair in combinations(sorted(places[:_MOST_COLUMNS], key=lambda one: one.number), 2):
        for roles in ({"From": pair[0], "To": pair[1]}, {"From": pair[1], "To": pair[0]}):
            agrees = all(named.get(heading, role) == role for role, heading in roles.items())
            if agrees and _is_network(ends_in(survey, roles)):
                yield roles


def _claimants(survey: Survey, role: str) -> list[Heading]:
    if role in survey.said.roles:
        return [survey.said.roles[role]]
    others = {one.number for name, one in survey.roles.items() if name not in PLACE_ROLES}
    claims = (claim.heading for claim in survey.claims if claim.role == role and claim.heading.number not in others)
    columns = list(dict.fromkeys(claims))
    return ([heading for heading in columns if survey.look(heading) & Looks.AIRPORT] or columns)[:2]


def _is_network(ends: Sequence[Ends]) -> bool:
    ends = [pair for pair in ends if all(pair)]
    origins, destinations = ({pair[end] for pair in ends} for end in (0, 1))
    both_ways = sum(origin in destinations or destination in origins for origin, destination in ends)
    round_trips = sum(origin == destination for origin, destination in ends)
    return 2 * both_ways > len(ends) and round_trips <= _MOST_ROUND_TRIPS * len(ends)


def hub_of(ends: Sequence[Ends]) -> str:
    """The airport that is at one end, and only one, of nearly every row."""
    flown = [pair if pair[0] != pair[1] else ("", "") for pair in ends if all(pair)]
    # One flight that returns proves nothing, however short the list.
    if flown.count(("", "")) == 1:
        flown.remove(("", ""))
    return next(iter(common_airports(flown)), "")


def with_airports(survey: Survey, roles: Mapping[str, Heading]) -> dict[str, Heading]:
    """The roles of a list that is not of legs. A column of airports is ours if it never changes, or if the far end
    has one of its own; else it is the far end."""
    found, heading = dict(roles), roles.get("Airport")
    if not heading or "Airport" in survey.said.roles or len(survey.values(heading)) < 2:
        return found
    has_far_end = any(map(survey.has, ("From", "To", "Route")))
    if not has_far_end or meaning_of(heading.text).unknown:
        del found["Airport"]
    if not has_far_end and not any(len(survey.values(one)) > 1 for one in survey.unnamed(roles, Looks.AIRPORT)):
        found["Station"] = heading
    return found
