"""Rows that count only in some scenarios. Those outside the chosen one are treated as absent."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..domain.findings import Findings
from ..domain.problem import BASE
from ..domain.words import listing
from ..parsing.cells import fold, key, quoted, suggestion
from ..parsing.table import Table
from ..parsing.timeline import Timeline
from ..parsing.values import parse_list
from .schema import NOT_IN, ONLY_IN
from .settings import format_of, read_settings, setting_named

MOST_SCENARIOS = 20  # besides Base, in one comparison
_LIKE_A_SLIP = 0.85  # how alike two names must be


def _names(table: Table, row: int, column: str) -> list[str]:
    return table.read(row, column, parse_list) or []


def _mentions(tables: Mapping[str, Table]) -> Iterator[tuple[str, Table, int, str]]:
    for table in tables.values():
        for column in filter(table.filled, (ONLY_IN, NOT_IN)):
            yield from ((name, table, row, column) for row in table.rows for name in _names(table, row, column))


def scenario_names(tables: Mapping[str, Table]) -> list[str]:
    """Base, then the others as they are first spelt. One that looks like a slip for another gets a warning."""
    mentions: dict[str, list[tuple[str, Table, int, str]]] = {fold(BASE): []}
    for mention in _mentions(tables):
        mentions.setdefault(fold(mention[0]), []).append(mention)
    names = [BASE, *(found[0][0] for name, found in mentions.items() if name != fold(BASE))]
    commonest = [BASE, *sorted(names[1:], key=lambda name: -len(mentions[fold(name)]))]
    # Each name is held against each other, which for thousands would take a minute.
    for position, name in enumerate(commonest[: 5 * MOST_SCENARIOS]):
        others = {key(other): other for other in commonest[:position] if not _numbered_alike(name, other)}
        if hint := suggestion(name, others, _LIKE_A_SLIP):
            _, table, row, column = mentions[fold(name)][0]
            table.warn(row, column, f"{quoted(name)} counts as a scenario of its own.", hint.strip())
    return names


def _numbered_alike(one: str, other: str) -> bool:
    """'Buffer 20' and 'Buffer 25', or 'Pier A closed' and 'Pier B closed', are meant to differ."""
    marks = [re.findall(r"\d+|\b[^\W\d_]\b", fold(name)) for name in (one, other)]
    return marks[0] != marks[1] and all(marks)


def choose_scenario(tables: Mapping[str, Table], overrides: Mapping[str, Any], findings: Findings) -> str:
    """Leaves only its rows in the tables. Returns its name; that is empty for a workbook that has no scenarios."""
    names, settings = scenario_names(tables), tables.get("Settings")
    for table in tables.values():
        _check_headers(table, strict=format_of(settings) > 1)
    asked, place = _asked(settings, overrides)
    chosen = next((name for name in names if fold(name) == fold(asked or BASE)), None)
    if chosen is None:
        hint = suggestion(asked, {key(name): name for name in names}, 0.6)
        findings.error(
            *place, f"No row is marked for the scenario {quoted(asked)}.", f"{hint}There is {listing(names, 21)}."
        )
    for table in tables.values():
        if table.filled(ONLY_IN) or table.filled(NOT_IN):
            table.keep([row for row in table.rows if _counts_in(table, row, chosen or BASE)])
    if settings:
        own = {setting_named(settings.text(row, "Setting")) for row in settings.rows if _names(settings, row, ONLY_IN)}
        overridden = (row for row in settings.rows if not _names(settings, row, ONLY_IN))
        gone = {row for row in overridden if setting_named(settings.text(row, "Setting")) in own - {None}}
        settings.keep([row for row in settings.rows if row not in gone])
    return (chosen or BASE) if len(names) > 1 else ""


def _check_headers(table: Table, strict: bool) -> None:
    """Under a misspelt header, the rows of a what-if would count in the real plan."""
    proper = {key(name): name for name in (ONLY_IN, NOT_IN)}
    for heading in (heading for heading in table.header.headings if not heading.column and table.filled(heading)):
        fault = f"The column {quoted(heading.text)} is not used, so its rows count in every scenario, Base too."
        if hint := suggestion(heading.text, proper, _LIKE_A_SLIP):
            (table.error if strict else table.warn)(table.header.row, heading, fault, hint.strip())
        elif any(suggestion(word, {"scenario": ""}, _LIKE_A_SLIP) for word in heading.text.split()):
            table.warn_heading(heading, fault, f"If it marks scenarios, head it {ONLY_IN} or {NOT_IN}.")


def _counts_in(table: Table, row: int, scenario: str) -> bool:
    only, never = ({fold(name) for name in _names(table, row, column)} for column in (ONLY_IN, NOT_IN))
    return fold(scenario) not in never and (not only or fold(scenario) in only)


def _asked(settings: Table | None, overrides: Mapping[str, Any]) -> tuple[str, tuple[str, str]]:
    """The setting Scenario, and where it was given."""
    if settings is None:
        given = read_settings(None, overrides, Timeline(Findings()), Findings())
    else:
        with settings.quietly():
            given = read_settings(settings, overrides, Timeline(Findings()), Findings())
    return given.texts.get("scenario", ""), given.places.get("scenario", ("Settings", ""))
