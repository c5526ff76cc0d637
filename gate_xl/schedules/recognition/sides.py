"""What could say whether the rows of a table arrive or depart: a column, or a name."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from ...intake.other_forms import names_direction
from ...parsing.cells import key, text_of
from ...parsing.headers import Heading
from ...parsing.schedule_cells import ARRIVAL, DEPARTURE, SIDES, cancelled_sides, direction_words, side_named
from ...parsing.vocabulary import meaning_of
from ..request import Request
from .cell_kinds import Looks
from .survey import Survey

_RARER_SIDE = 0.3  # the least share of the rows that the rarer of two words has, if they are the directions
_BOTH_SIDES = 0.9  # and that the two have together


def other_side(side: str) -> str:
    return DEPARTURE if side == ARRIVAL else ARRIVAL


def side_by_name(survey: Survey) -> str:
    """As the sheet's name, a title or the file's name has it."""
    file = survey.name.partition(", sheet ")[0]
    names = (re.sub(r"(\.\w{2,4})+$", "", name) for name in (survey.grid.name, *survey.titles, file))
    return next(filter(None, map(side_named, names)), "")


def direction_column(survey: Survey, request: Request) -> Heading | None:
    """The one that the user named, or that has the user's words, or words that we know."""
    told = set(map(key, (*request.arrival_words, *request.departure_words)))
    if "Direction" in survey.said.roles or not told:
        return survey.roles.get("Direction") if survey.has("Direction") else None
    free = (heading for heading in survey.headings if heading.number not in survey.said.by_column)
    having = [heading for heading in free if told & set(map(key, survey.values(heading)))]
    known = survey.roles.get("Direction")
    return min(
        having, key=lambda one: (one != known, not names_direction(one.text), len(survey.values(one))), default=known
    )


def words_of(survey: Survey, heading: Heading, request: Request) -> dict[str, str]:
    """The side for each of the column's words. Of two words, the user need name only one."""
    told = dict.fromkeys(map(key, request.arrival_words), ARRIVAL) | dict.fromkeys(
        map(key, request.departure_words), DEPARTURE
    )
    cells = list(
        {row[heading.number] for n, row in survey.grid.rows.items() if n > survey.header.row and heading.number in row}
    )
    present = {key(text_of(cell)) for cell in cells if not cancelled_sides(cell)} - {key(heading.text), ""}
    named = present & told.keys()
    if len(present) == len(SIDES) and len(named) == 1:
        return dict.fromkeys(present, other_side(told[min(named)])) | told
    return direction_words([*survey.samples.get(heading.number, ()), *cells]) | told


def two_word_columns(survey: Survey, roles: Mapping[str, Heading]) -> Iterator[Heading]:
    """The spare columns that could hold the directions, in words that we do not know; the likeliest first."""
    for heading in sorted(survey.spare(roles), key=lambda one: not names_direction(one.text)):
        cells = [key(text_of(cell)) for cell in survey.cells(heading)]
        counts = [rows for word, rows in Counter(cells).most_common(2) if word]
        if len(counts) < len(SIDES) or survey.look(heading) & (Looks.TIME | Looks.DATE | Looks.SECTOR | Looks.TYPE):
            continue
        even = min(counts) >= _RARER_SIDE * len(cells) and sum(counts) >= _BOTH_SIDES * len(cells)
        unnamed = not meaning_of(heading.text).known - {"type", "status", "flight"}
        if names_direction(heading.text) or (even and unnamed and sum(counts) > len(SIDES)):
            yield heading
