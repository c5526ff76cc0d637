"""Two columns with equal claims to be the flight, the date or the passengers."""

from collections.abc import Mapping
from statistics import median_low

from ...parsing.cells import text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, designator_of
from ...parsing.vocabulary import meaning_of
from ..request import Form
from .cell_kinds import Looks, days_between, stamps_of
from .survey import Survey

_WEEK = 6  # days from its first to its last
_PERIOD = ("Valid from", "Valid to")


def with_pairs(survey: Survey, form: Form, roles: Mapping[str, Heading]) -> tuple[dict[str, Heading], set[str]]:
    """The roles, with such columns as a period or as one for each side; and those found by values alone."""
    found, by_values = dict(roles), set[str]()
    if period := _period(survey, roles):
        found = {role: heading for role, heading in found.items() if heading not in period}
        found |= dict(zip(_PERIOD, period, strict=True))
        by_values |= set(_PERIOD)
    two_sides = all(side in roles for side in SIDES) and "Direction" not in roles
    for role, names in survey.subject.sheet.pairs.items():
        rival = survey.match.rivals.get(role) or _foreign_twin(survey, role, found)
        if role not in found or not rival or rival not in survey.spare(found) or (set(names) - {role}) & found.keys():
            continue
        pair = [found[role], rival]
        if role == "Flight" and (fuller := _same_flight(survey, pair)):
            found[role] = fuller
        elif two_sides and (form is not Form.LEGS or role == "Date"):
            del found[role]
            found |= dict(zip(names, _by_side(pair, roles), strict=True))
            by_values |= set(names) if not meaning_of(rival.text).known else set()
    return found, by_values


def _foreign_twin(survey: Survey, role: str, roles: Mapping[str, Heading]) -> Heading | None:
    """A second column for the role, where words that we do not know may be all that tells the two apart."""
    if role not in roles or role in survey.said.roles or not (meaning := meaning_of(roles[role].text)).unknown:
        return None
    others = (claim.heading for claim in survey.claims if claim.role == role and claim.heading in survey.spare(roles))
    return next(
        (one for one in others if meaning_of(one.text).unknown and meaning_of(one.text).known == meaning.known), None
    )


def _by_side(pair: list[Heading], roles: Mapping[str, Heading]) -> list[Heading]:
    """The arrival's and the departure's, which stand in the order of their times."""
    return sorted(pair, key=lambda one: one.number, reverse=roles[DEPARTURE].number < roles[ARRIVAL].number)


def _same_flight(survey: Survey, pair: list[Heading]) -> Heading | None:
    """The better of the two, if they are like KLM123 and KL123, or KL123 and 123."""
    flights = [[designator_of(text_of(cell)) for cell in survey.samples[heading.number]] for heading in pair]
    lengths = [median_low([len(one.airline) for one in column] or [0]) for column in flights]
    numbers = [{one.number for one in column} for column in flights]
    if lengths[0] == lengths[1] or 2 * len(numbers[0] & numbers[1]) <= min(map(len, numbers)):
        return None
    # The one with blanks would leave flights without a name.
    return pair[max((0, 1), key=lambda at: (len(flights[at]), lengths[at] == 2, lengths[at]))]


def could_date_flights(heading: Heading) -> bool:
    """Whether its header lets a column of dates be the schedule's, rather than the record's or one side's."""
    return not meaning_of(heading.text).known & {
        "other",
        "estimated",
        "actual",
        "utc",
        "status",
        "cancelled",
        *map(str.lower, SIDES),
    }


def _period(survey: Survey, roles: Mapping[str, Heading]) -> list[Heading]:
    """Two dates that are further apart than the ends of a stay or a flight."""
    if "Period" in roles or all(role in roles for role in _PERIOD):
        return []
    held = [roles[role] for role in ("Date", *_PERIOD) if role in roles]
    dates = [one for one in survey.spare(roles) if survey.look(one) & Looks.DATE and could_date_flights(one)]
    pair = sorted(held + dates, key=lambda heading: heading.number)
    if len(pair) != 2 or any(one.number in survey.said.by_column for one in pair):
        return []
    pair = max(pair, pair[::-1], key=lambda order: sum(gap >= 0 for gap in _gaps(survey, order)))
    gaps = _gaps(survey, pair)
    has_days = any(survey.look(one) & Looks.WEEK_PATTERN for one in survey.headings) or "Days" in roles
    called_dates = [bool(meaning_of(one.text).known & {"date", "day"}) for one in pair]
    if not gaps or min(gaps) < 0 or (any(called_dates) and not roles.keys() & _PERIOD):
        return []
    return pair if median_low(gaps) > 1 or (has_days and max(gaps) >= _WEEK) or roles.keys() & _PERIOD else []


def _gaps(survey: Survey, pair: list[Heading]) -> list[int]:
    """The days from one date to the other, in each row that has both."""
    stamps = zip(*(stamps_of(survey.cells(one)) for one in pair), strict=True)
    return [max(days) for first, last in stamps if first and last and (days := days_between(first, last))]
