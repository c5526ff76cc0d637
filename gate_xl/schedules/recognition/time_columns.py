"""The columns that could hold a table's times at the gate."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...parsing.headers import Heading
from ...parsing.schedule_cells import SIDES
from ...parsing.vocabulary import meaning_of
from .cell_kinds import Looks
from .header_claims import Claim
from .survey import Survey

TIME = "Time"
_MOST_RIVALS = 4
_RUNWAY_WORDS = re.compile(r"(?<![a-z])(on|off)(?![a-z]|.?block)|(?<=[a-z])(On|Off)(?![a-z]|.?Block)")
_FEWEST_BARE_TIMES = 4  # different ones; fewer could be any numbers
_SURELY_BARE_TIMES = 16  # so many other numbers would not all have their last two digits under 60


class TimeColumns(NamedTuple):
    """Under each role, the columns with the best claim to it. Several are rivals."""

    named: dict[str, list[Heading]]  # by Arrival, Departure or Time
    sideless: list[Heading]  # all that could be the planned time of either side

    def of(self, role: str) -> list[Heading]:
        return self.named.get(role, [])


def time_columns(survey: Survey) -> TimeColumns:
    roles = (*SIDES, TIME)
    otherwise = {heading.number for role, heading in survey.roles.items() if role not in roles}
    best: dict[int, Claim] = {}
    for claim in survey.claims:
        if claim.role in roles and claim.heading.number not in otherwise:
            best.setdefault(claim.heading.number, claim)
    named = {role: _best([claim for claim in best.values() if claim.role == role]) for role in roles}
    named |= {role: [survey.said.roles[role]] for role in roles if role in survey.said.roles}
    planned = (claim.heading for claim in best.values() if claim.role == TIME and not is_unplanned(claim.heading))
    sideless = sorted(planned, key=lambda heading: heading.number)
    by_header = TIME in survey.said.roles or any(meaning_of(heading.text).known for heading in named[TIME])
    if not by_header and not all(named[side] for side in SIDES):
        named[TIME] = sideless = sorted({*sideless, *_bare_times(survey)}, key=lambda heading: heading.number)
    return TimeColumns({role: found[:_MOST_RIVALS] for role, found in named.items()}, sideless[:_MOST_RIVALS])


def is_unplanned(heading: Heading) -> bool:
    return bool(meaning_of(heading.text).known & {"estimated", "actual"})


def is_scheduled(heading: Heading) -> bool:
    return "scheduled" in meaning_of(heading.text).known


def is_understood(heading: Heading) -> bool:
    known, unknown = meaning_of(heading.text)
    return bool(heading.column or (known and not unknown))


def _best(claims: list[Claim]) -> list[Heading]:
    """A word that we do not know may be 'scheduled' or 'actual', so only the values can rule its column out."""
    if not claims:
        return []
    first, *others = sorted(claims, key=_merit, reverse=True)
    settled = is_scheduled(first.heading) or first.heading.text == first.role
    rivals = [
        claim.heading
        for claim in others
        if _merit(claim) == _merit(first)
        or not (settled or claim.is_belied or is_unplanned(claim.heading) or is_understood(claim.heading))
    ]
    return [first.heading, *rivals]


def _merit(claim: Claim) -> tuple[bool, bool, bool, bool, int, bool]:
    """Our own header; then a scheduled time, for beside one a plain 'Dep time' is the actual; in and out before on
    and off, which are on the runway."""
    text = claim.heading.text
    known, unknown = meaning_of(text)
    scheduled = "scheduled" in known and "utc" not in known and not unknown
    return (
        not claim.is_belied,
        text == claim.role,
        scheduled,
        not is_unplanned(claim.heading),
        claim.points,
        not _RUNWAY_WORDS.search(text),
    )


def _bare_times(survey: Survey) -> Iterator[Heading]:
    """Columns of numbers like 0805 under headers that say nothing."""
    for heading in survey.unnamed(survey.roles, Looks.BARE_TIME):
        texts = survey.values(heading)
        clocks = [re.fullmatch(r"([01]?\d|2[0-4])?[.:]?([0-5]\d|^\d)(?: ?\+\d)?", text) for text in texts]
        hours = {int(clock[1] or 0) for clock in clocks if clock}
        if all(clocks) and len(hours) >= _FEWEST_BARE_TIMES and max(hours) > _FEWEST_BARE_TIMES:
            in_fives = all(int(clock[2]) % 5 == 0 for clock in clocks if clock)
            if in_fives or len(texts) >= _SURELY_BARE_TIMES:
                yield heading


def utc_twins(survey: Survey, roles: dict[str, Heading]) -> dict[str, Heading]:
    """The same time in UTC beside a local one, which gives the offset."""
    twins = {}
    for role in roles.keys() & {*SIDES, TIME}:
        local = meaning_of(roles[role].text).known
        for heading in () if "utc" in local or f"{role} in UTC" in roles else survey.spare(roles):
            twin = meaning_of(heading.text).known == (local - {"local"}) | {"utc"}
            if twin and survey.look(heading) & (Looks.TIME | Looks.BARE_TIME):
                twins[f"{role} in UTC"] = heading
    return twins
