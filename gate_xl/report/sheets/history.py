"""The History sheet: what was learned from a log, and the evidence for it."""

from collections import Counter
from itertools import pairwise

import pandas as pd

from ...domain.clock import DAY
from ...domain.findings import Finding
from ...domain.problem import Settings
from ...history import delay_fit
from ...history.areas import in_order
from ...history.evidence import tally
from ...history.hard_rules import largest_sizes
from ...history.lessons import Lessons
from ...history.stays import gaps
from ...history.writing.outcome import Outcome
from ...history.writing.setting_cells import BY_FIELD
from ...parsing.cells import Value, address
from ..figure_formats import SHARE, TENTHS, WHOLE
from ..sheet import LIGHT_BLUE, NAVY, NOTE, PALE, PALE_AMBER, SECTION, WHITE, Area, Field, Rule, Sheet
from ..sheet_report import write_sentences
from .history_words import still_to_type, summary

TITLE = "History"

_ABOUT = "What a log of past gates shows. Change any rule that was written: learning again leaves your changes alone."
_LABEL, _NARROW = 26, 10  # widths: of the first column, and of all the others
_RIGHT = 12  # the column that sentences run to
_RUNS_ON = 0  # as a width: the text of a table's last column runs on to the right
_FINE_SHARE = "0.0%"
_MOST_COLUMNS, _MOST_AIRLINES, _MOST_FINDINGS, _MAIN_USERS = 20, 150, 300, 4
_SHADES = ((0.5, NAVY, WHITE), (0.2, "4F86B8", WHITE), (0.05, LIGHT_BLUE, ""), (0.0, PALE, ""))  # above each share
_GAP_BANDS = (0, 10, 20, 30, 45, 60, 90)  # minutes
_ELSEWHERE = "Other"


def sheet(outcome: Outcome) -> Sheet:
    page = Sheet.headed(TITLE, _ABOUT)
    page.widths = {1: _LABEL} | dict.fromkeys(range(2, _RIGHT + 1), _NARROW)
    page.portrait = True
    write_sentences(page, summary(outcome), _RIGHT)
    _findings(page, "Warnings", outcome.others)
    _findings(page, "Where the log disagrees with what you typed", outcome.disagreements)
    write_sentences(page, still_to_type(outcome), _RIGHT, "What cannot be learned, and must still be typed")
    _who_goes_where(page, outcome.lessons)
    _gaps(page, outcome)
    _delays(page, outcome)
    _pairs(page, outcome.lessons)
    _gates(page, outcome)
    return page


def _findings(page: Sheet, heading: str, findings: list[Finding]) -> None:
    lines = [("!".join(filter(None, (one.sheet, one.cell))), one.message) for one in findings[:_MOST_FINDINGS]]
    if more := len(findings) - len(lines):
        lines.append(("", f"And {more:,} more."))
    if lines:
        write_sentences(page, lines, _RIGHT, heading)


def _heading(page: Sheet, heading: str, *notes: str) -> int:
    """Returns the row for the table under it."""
    top = page.last_row + 2
    page.write(top, 1, [[heading]], SECTION)
    page.write(top + 1, 1, [[note] for note in notes], NOTE)
    return page.last_row + 1


def _figure(header: str, shown: str = WHOLE) -> Field:
    return Field(header, _NARROW, shown)


def _name(header: str, width: float = _NARROW) -> Field:
    return Field(header, width, wrap=True)


def _who_goes_where(page: Sheet, lessons: Lessons) -> None:
    movements, apron = lessons.movements, lessons.apron
    by_gate = len(apron.gates) <= _MOST_COLUMNS
    places = movements.gate if by_gate else movements.gate.map(apron.areas.of)
    shown = in_order(places[movements.gate.isin(apron.gates)].value_counts().index[:_MOST_COLUMNS])
    shown.sort(key=lambda place: place in apron.areas.guessed)
    placed = movements.assign(place=places.where(places.isin(shown), _ELSEWHERE))
    shown += [_ELSEWHERE] * bool((~places.isin(shown)).any())
    rows: list[list[Value]] = []
    for column, label in (("sector", "Sector {}"), ("size", "Size {}"), ("airline", "{}")):
        counts = tally(placed, column, "place").drop("", errors="ignore").reindex(columns=shown, fill_value=0)
        totals = counts.sum(axis=1).sort_values(ascending=False, kind="stable")[:_MOST_AIRLINES]
        for name, total in totals.items():
            rows.append([label.format(name), int(total), *(float(one / total) or None for one in counts.loc[name])])
    what = "gate" if by_gate else "pier" if apron.areas.are_piers else "pier or group"
    top = _heading(page, "Who goes where", f"The share of its movements at each {what}. A blank is none at all.")
    fields = [_name("Who", _LABEL), _figure("Movements"), *(_figure(place, '[<0.005]"<1%";0%') for place in shown)]
    grid = page.table(top, fields, rows)._replace(left=len(fields) - len(shown) + 1)
    first = address(grid.top, grid.left)
    for least, fill, colour in _SHADES:
        rule = Rule(grid, f"{first}>{least}", fill)
        page.rules.append(rule._replace(color=colour or rule.color))


def _gaps(page: Sheet, outcome: Outcome) -> None:
    found, buffer = gaps(outcome.lessons.movements), outcome.settings.buffer
    heading = "The gaps between aircraft"
    if found.scheduled.empty:
        _heading(page, heading, "The log has no departure that an arrival follows at its gate, so it shows no gaps.")
        return
    kinds = {name: minutes for name, minutes in zip(("scheduled", "actual"), found, strict=True) if len(minutes)}
    under = " and ".join(
        f"{(minutes < buffer).sum():,} of {len(minutes):,} {name} gaps ({(minutes < buffer).mean():.0%})"
        for name, minutes in kinds.items()
    )
    top = _heading(
        page,
        heading,
        f"From a departure to the next arrival at its gate. Your Buffer is {buffer} min: {under} were shorter.",
        "The shortest real gaps are a physical limit, not a margin to plan with, so the Buffer was left as it is.",
    )
    bands = list(pairwise(sorted({*_GAP_BANDS, buffer, DAY})))
    rows: list[list[Value]] = []
    for start, end in bands:
        counts = [(int(minutes.between(start, end, "left").sum()), len(minutes)) for minutes in kinds.values()]
        label = f"{start} to {end - 1} min" if end < DAY else f"{start} min or more"
        figures = (figure for number, of in counts for figure in (number, number / of))
        rows.append([label, *figures, "under the Buffer" if end <= buffer else None])
    figures_of = (one for name in kinds for one in (_figure(name.capitalize()), _figure("Share", SHARE)))
    body = page.table(top, [_name("Gap", _LABEL), *figures_of, Field("Note", _RUNS_ON)], rows)
    if short := sum(end <= buffer for _, end in bands):
        page.rules.append(Rule(Area(body.top, 1, body.top + short - 1, body.right - 1), "1=1", PALE_AMBER))


def _delays(page: Sheet, outcome: Outcome) -> None:
    if not (fitted := outcome.lessons.delays):
        return
    top = _heading(page, "Delays", "The settings that fit the log's actual times, and how their delays compare.")
    rows: list[list[Value]] = [
        [BY_FIELD[field].label, fitted.get(field), getattr(outcome.settings, field), getattr(Settings(), field)]
        for field in delay_fit.FIELDS
    ]
    headers = ("Fitted", "On Settings", "Default")
    page.table(top, [_name("Setting", _LABEL), *(_figure(header, TENTHS) for header in headers)], rows)
    models = (None, delay_fit.as_settings(fitted), Settings())
    real, *others = (delay_fit.rates(outcome.lessons.movements, settings) for settings in models)
    rows = [
        [f"{side.capitalize()} over {late} min late", *(getattr(rates, side)[at] for rates in (real, *others))]
        for side in ("arrivals", "departures")
        for at, late in enumerate(delay_fit.LATE_BY if getattr(real, side) else ())
    ]
    if real.conflicts is not None:
        rows.append(["Close pairs that would meet", *(rates.conflicts for rates in (real, *others))])
    fields = [_name("Share of", _LABEL), *(_figure(header, _FINE_SHARE) for header in ("Real", "Fitted", "Default"))]
    page.table(page.last_row + 2, fields, rows)


def _pairs(page: Sheet, lessons: Lessons) -> None:
    heading = "Pairs that may be one stand"
    if not lessons.apron.pairs:
        _heading(page, heading, "The log shows none. It takes some weeks to show one, and more for quiet gates.")
        return
    top = _heading(
        page,
        heading,
        "They were busy together far less often than at the same hours of different days: two names, or a split stand.",
        "Nothing was applied, so a plan may use both at once. For each pair that is one, add a row to Neighbours.",
    )
    fields = [_name("Gate", _LABEL), _name("And gate"), _figure("Half hours together"), _figure("By chance")]
    page.table(top, fields, [list(pair) for pair in lessons.apron.pairs])


def _gates(page: Sheet, outcome: Outcome) -> None:
    movements, areas = outcome.lessons.movements, outcome.lessons.apron.areas
    at = dict(list(movements[["gate", "day", "airline", "sector"]].groupby("gate")))
    sizes, days, nobody = largest_sizes(movements), movements.day.nunique(), movements[:0]
    rows: list[list[Value]] = []
    for gate in in_order({*at, *outcome.gates.names}):
        here = at.get(gate, nobody)
        users = "; ".join(filter(None, (_shares(here.airline), _shares(here.sector))))
        note = "Not on Gates. " if gate not in outcome.gates.names else "Not in the log." if here.empty else ""
        rows.append(
            [gate, areas.of.get(gate), len(here), len(here) / days, here.day.nunique(), sizes.get(gate), note + users]
        )
    fields = [
        *(_name("Gate", _LABEL), _name("Pier"), _figure("Movements"), _figure("A day", TENTHS), _figure("Days used")),
        *(_name("Largest size"), Field("Used by", _RUNS_ON)),
    ]
    page.table(_heading(page, "Each gate's use"), fields, rows)


def _shares(values: pd.Series) -> str:
    main = Counter(filter(None, values.tolist())).most_common(_MAIN_USERS)
    return ", ".join(f"{name} {times / len(values):.0%}" for name, times in main if round(times / len(values), 2))
