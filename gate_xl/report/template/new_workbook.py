"""The sheets of a new workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from ...intake import settings
from ...intake.reader import MAX_GATES, MAX_TURNS
from ...intake.schema import FLIGHTS, GATES, INPUTS, SETTINGS, SIZES
from ...intake.sheets import OUTPUTS, WHEN_NEEDED
from ...parsing.cells import Value, column_letters
from ...parsing.layout import Column, Layout
from ..sheet import (
    BODY,
    ENTRY,
    GREY,
    HEADER,
    INK,
    LARGE,
    LIGHT_BLUE,
    NAVY,
    NOTE,
    NOTE_ROW,
    PROSE,
    TEXT,
    TITLE,
    TITLE_ROW,
    Area,
    Field,
    Sheet,
    Style,
    Validation,
    text_width,
)
from ..sheets import clusters, objectives, problems, results, utilization, weights

Columns = Mapping[str, Sequence[Value]]  # by header

GATE_LIST = f"{GATES.name}!$A$2:$A${MAX_GATES + 1}"
_FLIGHTS_HEADERS = f"{FLIGHTS.name}!$A$1:${column_letters(40)}$1"

_NARROWEST, _ROOMY, _WIDEST = 12, 17, 30  # columns of input: any; for a time or a short list; for a long one
_START_WIDTHS, _FIRST_STEP_ROW = (14, 104), 4
_SETTINGS_COLUMNS = {
    Field("Setting", 26): replace(BODY, size=LARGE),
    Field("Value", 17): replace(ENTRY, format="General", size=LARGE),
    Field("What it does", 84): replace(PROSE, color=GREY),
    Field("Topic", 16): replace(BODY, bold=True, color=NAVY),
}

_STEPS = (
    (
        "1. Gates",
        "One row for each gate. Only the name is required. Add size, taxi times and walks to get a better plan.",
    ),
    (
        "2. Flights",
        "One row for each aircraft's stay: flight, arrival and departure. If the gates have sizes, "
        "also its size or aircraft type. Add passengers if you have them. If the schedule is in a file, import it.",
    ),
    (
        "3. Optimize",
        "Click Optimize on the gate-xl tab. Without the add-in, save this file and run: gate-xl optimize FILE",
    ),
    (
        "4. Read",
        "Summary says how it went. Results and Gantt show the plan. If something is wrong, Problems says where.",
    ),
    (
        "5. Adjust",
        "Type another gate on Results, then click Check. After delays or a closure, "
        "update the inputs and click Re-plan.",
    ),
    (
        "6. Ask",
        "Capacity says how many gates the day needs. For what-ifs, add a column Only in scenario or Not in scenario "
        "to any input sheet, name the scenario there, and click Compare.",
    ),
    (
        "Hints",
        "Select a cell to see what belongs in it. Dark headers are required; light ones may stay empty. "
        "Your own columns and sheets are left alone.",
    ),
    (
        "Optional",
        "Settings has the buffer, 30 minutes unless you change it. Closures, Neighbours, "
        "Lanes, Buffers, Preferences, Aircraft and Usual gates, at the far right, may stay empty.",
    ),
)


def workbook(data: Mapping[str, Columns], about: str = "", values: Mapping[str, Value] | None = None) -> list[Sheet]:
    """`data` fills the input sheets. Headers that the template lacks become further columns. `values` are settings."""
    inputs = [
        _settings(values or {}) if layout is SETTINGS else input_sheet(layout, data.get(layout.name, {}))
        for layout in INPUTS
    ]
    outputs, first_optional = _placeholders(towing="tow_over" in (values or {})), INPUTS.index(SETTINGS) + 1
    return [_start(about), *inputs[:first_optional], *outputs, *inputs[first_optional:]]


def _start(about: str) -> Sheet:
    page = Sheet("Start", widths=dict(enumerate(_START_WIDTHS, 1)), tab=NAVY)
    page.write(TITLE_ROW, 1, [["Gate plan"]], TITLE)
    page.write(
        NOTE_ROW, 1, [["Gives every aircraft a gate, with short walks, short taxi times and gates that fit."]], NOTE
    )
    steps = [*_STEPS, *([("This example", about)] if about else [])]
    page.write(_FIRST_STEP_ROW, 1, [[label] for label, _ in steps], replace(PROSE, size=LARGE, bold=True))
    page.write(_FIRST_STEP_ROW, 2, [[text] for _, text in steps], replace(PROSE, size=LARGE))
    return page


def input_sheet(layout: Layout, data: Columns, leading: Sequence[str] = (), gate_list: str = GATE_LIST) -> Sheet:
    """`leading` headers come first. `gate_list` is where the drop-downs of gates find their names."""
    page = Sheet(layout.name, frozen=(1, 1), gridlines=True, tab=NAVY if layout in (GATES, FLIGHTS) else "BFBFBF")
    ours = {column.header: column for column in layout.columns if column.hint}
    headers = [*leading, *(header for header in {**ours, **data} if header not in leading)]
    for number, header in enumerate(headers, 1):
        column = ours.get(header, Column(header))
        values = data.get(header, ()) if headers.index(header) == number - 1 else ()
        numeric = column.kind in ("number", "time")
        style = Style(_format(column, values), size=LARGE, align="right" if numeric else "left", inset=not numeric)
        look = HEADER if column.required else replace(HEADER, fill=LIGHT_BLUE, color=INK)
        page.write(1, number, [[header]], replace(look, align=style.align, inset=style.inset))
        page.write(2, number, [[value] for value in values], style)
        page.column_styles[number] = style
        page.widths[number] = _width(column, values)
        if column.hint:
            page.validations += [
                Validation(Area(1, number, 1, number), header, column.hint),
                _validation(column, Area(2, number, MAX_TURNS + 1, number), gate_list),
            ]
    return page


def _width(column: Column, values: Sequence[Value]) -> float:
    if column.name in ("Reason", "Gates"):
        return _WIDEST
    roomy = column.kind == "time" or column.name.startswith(("Allowed", "Barred"))
    longest = max(map(text_width, values), default=0) + 2
    return max(_ROOMY if roomy else _NARROWEST, min(longest, _WIDEST))


def _format(column: Column, values: Sequence[Value]) -> str:
    if any(isinstance(value, datetime) for value in values):
        return "yyyy-mm-dd hh:mm"
    if any(isinstance(value, timedelta) for value in values):
        return "[hh]:mm"
    # Names are text, or Excel would turn flight 6E123 and gate 001 into numbers.
    numeric = column.kind in ("number", "time", "size") or any(isinstance(value, float | int) for value in values)
    return "General" if numeric else TEXT


def _validation(column: Column, area: Area, gate_list: str) -> Validation:
    plain = Validation(area, column.header, column.hint)
    if column.quantity:
        return plain._replace(between=(column.quantity.least, column.quantity.most), strict=True)
    choices = {
        "flag": '"yes,no"',
        "size": f'"{",".join(SIZES)}"',  # not strict: a wingspan is a size too
        "gate": gate_list,
    }.get(column.kind, "")
    if column.name == "Applies to":
        choices = '"departures,all"'
    if column.name == "Column":
        choices = _FLIGHTS_HEADERS
    return plain._replace(choices=choices, strict=column.kind == "flag")


def _settings(values: Mapping[str, Value]) -> Sheet:
    page = Sheet(SETTINGS.name, frozen=(1, 0), tab=NAVY)
    rows = [(one.label, values.get(one.field, one.advised or one.default), one.hint, one.group) for one in settings.ALL]
    page.write(1, 1, [[field.header for field in _SETTINGS_COLUMNS]], HEADER)
    for column, (field, style) in enumerate(_SETTINGS_COLUMNS.items(), 1):
        page.write(2, column, [[row[column - 1]] for row in rows], style)
        page.widths[column] = field.width
    for row, setting in enumerate(settings.ALL, 2):
        check = Validation(Area(row, 2, row, 2), setting.label, "")
        if setting.quantity:
            page.validations.append(
                check._replace(between=(setting.quantity.least, setting.quantity.most), strict=True)
            )
        elif setting.field == "colour_by":
            page.validations.append(check._replace(choices=_FLIGHTS_HEADERS))
        elif setting.field == "date_order":
            page.validations.append(check._replace(choices=f'"{",".join(settings.DATE_ORDERS)}"', strict=True))
    return page


def _placeholders(towing: bool = False) -> list[Sheet]:
    """The output sheets of a new workbook."""
    tables = {
        "Objectives": objectives.FIELDS,
        "Clusters": clusters.FIELDS,
        "Weights": weights.FIELDS,
        "Utilization": utilization.FIELDS,
        "Problems": problems.FIELDS,
    }
    waiting = "Nothing here yet. Fill in Gates and Flights, then click Optimize."
    sheets = {
        title: Sheet.headed(title, waiting)
        for title in OUTPUTS
        if title not in WHEN_NEEDED or (towing and title == "Tows")
    }
    for title, fields in tables.items():
        sheets[title].table(sheets[title].last_row + 2, fields, [])
    return list((sheets | {"Results": results.empty()}).values())
