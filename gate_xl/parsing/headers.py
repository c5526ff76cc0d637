"""Finds the header of a table, under any titles and in one row or two, and says what each column is."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from . import values
from .cells import Grid, fold, key, text_of
from .layout import Column, Layout

DOUBTFUL = 1000  # added to the rank of a spelling that gives way to all plain ones
_ROWS_SEARCHED = 40
_UNITS = {*values.METRES, *values.MINUTES, "%", "hh:mm", "hhmm", "local", "lt", "utc", "gmt", "z"}
_AROUND_UNITS = "()[] .-–"
_BRACKETS = re.compile(r"(.+?)\s*[(\[]([^)\]]*)[)\]]\W*")
_LAST_WORD = re.compile(r"(.+?)(?:\s+in)?[\s_,/-]+(\w+)\.?")


@dataclass(frozen=True)
class Heading:
    number: int  # the sheet column
    text: str
    column: Column | None = None
    rank: int = 0
    unit: str = ""  # whatever followed the name, as in 'Walk (ft)'


@dataclass
class Header:
    row: int  # its last row
    headings: list[Heading]
    used: dict[str, Heading] = field(default_factory=dict)  # by column name
    passed_over: list[Heading] = field(default_factory=list)

    def score(self, layout: Layout, foreign: frozenset[str] = frozenset()) -> int:
        named = sum(key(heading.text) in foreign for heading in self.headings)
        return 3 * named + sum(3 if layout[name].required else 1 for name in self.used)

    def missing(self, layout: Layout) -> list[Column]:
        return [column for column in layout.columns if column.required and column.name not in self.used]


def split_unit(text: str) -> tuple[str, str]:
    """'Walk (ft)' and 'Walk in ft' give ('walk', 'ft')."""
    text = fold(text)[:200]
    if match := _BRACKETS.fullmatch(text):
        return match[1], match[2].strip(" .").removeprefix("in ")
    if (match := _LAST_WORD.fullmatch(text)) and match[2] in _UNITS:
        return match[1], match[2]
    return text, ""


def rule_kind(heading: Heading) -> str:
    """'Allowed' for 'Allowed Airline' or 'Airlines allowed'; 'Barred' likewise; 'Bridge for'; else empty."""
    words = fold(heading.text)
    if re.match(r"bridge[ _]for[ _]", words):
        return "Bridge for"
    return next(
        (k for k in ("Allowed", "Barred") if key(words).startswith(k.lower()) or words.endswith(f" {k.lower()}")), ""
    )


def is_rule(heading: Heading) -> bool:
    return bool(rule_kind(heading))


def recognise(layout: Layout, number: int, text: str) -> Heading:
    name, unit = split_unit(text)
    for spelling, qualifier in ((text, ""), (name, unit)):
        if found := layout.headers.get(key(spelling)):
            column, rank = found
            # 'Arrival (actual)' and 'Arrival minutes' give way to any plain arrival column.
            harmless = qualifier in ("local", "lt", "scheduled") or "yy" in qualifier
            doubtful = qualifier and not column.quantity and not harmless
            return Heading(number, text, column, rank + DOUBTFUL * bool(doubtful), qualifier)
    return Heading(number, text)


def find_header(grid: Grid, layout: Layout, foreign: frozenset[str] = frozenset()) -> Header | None:
    """The best candidate. `foreign` holds the keys of headers that the user has said are there."""
    best, best_score = None, 0
    for number, row in islice(grid.rows.items(), _ROWS_SEARCHED):
        top = {column: text_of(cell) for column, cell in row.items() if isinstance(cell, str | float)}
        below = grid.rows.get(number + 1, {})
        candidates = [(_header(number, [recognise(layout, *item) for item in top.items()], layout), 0)]
        if below and all(isinstance(cell, str) for cell in below.values()):
            bottom = {column: text_of(cell) for column, cell in below.items()}
            names, rest = (bottom, top) if _only_units(top) else (top, bottom)
            headings = _stacked(layout, names, rest, _only_units(rest))
            candidates.append((_header(number + 1, headings, layout), _only_units(rest)))
        for header, bonus in candidates:
            score = header.score(layout, foreign)
            # A title just above the header adds nothing, and the header alone is then the better reading.
            alone = best is not None and best.row == header.row and score == best_score
            if score and (score + bonus > best_score or alone):
                best, best_score = header, score + bonus
    return best


def _only_units(row: Mapping[int, str]) -> bool:
    return all(fold(text).strip(_AROUND_UNITS) in {"", *_UNITS, *values.PEOPLE} for text in row.values())


def _stacked(layout: Layout, top: Mapping[int, str], bottom: Mapping[int, str], units: bool) -> list[Heading]:
    headings, group = [], ""
    for number in sorted({*top, *bottom}):
        group = top.get(number, group)  # a merged heading spans the columns to its right
        lower = bottom.get(number, "")
        if not lower or (units and number in top):
            name, unit = split_unit(group)
            # Two units that disagree make one that nothing converts.
            both = " or ".join(dict.fromkeys(filter(None, (unit, fold(lower).strip(_AROUND_UNITS)))))
            spellings = [f"{name} ({both})" if both != unit else group]
        else:
            name, unit = split_unit(group)
            spellings = [f"{group} {lower}".strip(), f"{name} {lower} ({unit})" if unit else "", lower]
        found = [recognise(layout, number, spelling) for spelling in spellings if spelling]
        plain = found[0] if number in top else found[-1]
        headings.append(next((heading for heading in found if heading.column), plain))
    return headings


def _header(row: int, headings: list[Heading], layout: Layout) -> Header:
    header = Header(row, headings)
    for heading in sorted(headings, key=lambda heading: (heading.rank, heading.number)):
        if heading.column and header.used.setdefault(heading.column.name, heading) is not heading:
            header.passed_over.append(heading)
    _pair_up(header, layout.pairs)
    return header


def _pair_up(header: Header, pairs: Mapping[str, tuple[str, str]]) -> None:
    """A heading that comes twice stands for two columns: the arrival's and the departure's, in their order."""
    arrival, departure = header.used.get("Arrival"), header.used.get("Departure")
    backwards = bool(arrival and departure and departure.number < arrival.number)
    for second in list(header.passed_over):
        name = second.column.name if second.column else ""
        first = header.used.get(name)
        if first and name in pairs and pairs[name][1] not in header.used and first.rank == second.rank:
            del header.used[name]
            header.passed_over.remove(second)
            header.used.setdefault(pairs[name][0], second if backwards else first)
            header.used[pairs[name][1]] = first if backwards else second
