"""The sheets of a new workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta

from ...domain.words import listing
from ...intake import settings
from ...intake.schema import FLIGHTS, GATES, INPUTS, MAX_GATES, MAX_TURNS, SETTINGS, SIZES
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
from ..tabs import OPTIONAL_INPUTS, START, arranged

Columns = Mapping[str, Sequence[Value]]  # by header

GATE_LIST = f"{GATES.name}!$A$2:$A${MAX_GATES + 1}"
_FLIGHTS_HEADERS = f"{FLIGHTS.name}!$A$1:${column_letters(40)}$1"

_NARROWEST, _ROOMY, _WIDEST = 12, 17, 30  # columns of input: any; for a time or a short list; for a long one
_START_WIDTHS, _FIRST_STEP_ROW = (14, 104), 4
_SETTINGS_COLUMNS = {
    Field("Setting", 26): replace(BODY, size=LARGE),
    Field("Value", 17): replace(ENTRY, format="General", size=LARGE),
    Field("What it does", 84): replace(PROSE, color=GREY),
}
_SETTINGS_HEADING = replace(BODY, size=LARGE, bold=True, color=NAVY, fill=LIGHT_BLUE)

_STEPS = (
    (
        "1. Gates",
        "One row for each gate. Only the name is required. Add size, taxi times and walks to get a better plan. "
        "If you have a log of past flights and their gates, click Learn to fill in most of this.",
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
        "The green tabs appear. Summary says how it went, and Results and Gantt show the plan. "
        "If something is wrong, Problems says where.",
    ),
    (
        "5. Adjust",
        "Select a turn and click Move, to see where else it can go. Or type another gate on Results, "
        "and click Re-plan to move the others round it.",
    ),
    (
        "6. Ask",
        "Capacity says how many gates the day needs. For what-ifs, add a column Only in scenario or Not in scenario "
        "to any input sheet, name the scenario there, and click Compare.",
    ),
    (
        "Every day",
        "For news of delays, click Update. After changing the inputs yourself, click Re-plan. "
        "Import tomorrow's schedule into this same workbook, and the aircraft that stay the night keep their gates.",
    ),
    (
        "Hints",
        "Select a cell to see what belongs in it. Dark headers are required; light ones may stay empty. "
        "Your own columns and sheets are left alone.",
    ),
    (
        "More sheets",
        f"{listing(OPTIONAL_INPUTS, len(OPTIONAL_INPUTS))} are hidden while they are empty. To use one, click "
        "More sheets on the gate-xl tab. Without the add-in, right-click any tab and choose Unhide.",
    ),
)


def workbook(data: Mapping[str, Columns], about: str = "", values: Mapping[str, Value] | None = None) -> list[Sheet]:
    """`data` fills the input sheets. Headers that the template lacks become further columns. `values` are settings."""
    inputs = [
        _settings(values or {}) if layout is SETTINGS else input_sheet(layout, data.get(layout.name, {}))
        for layout in INPUTS
    ]
    return arranged([_start(about), *inputs, *_placeholders(towing="tow_over" in (values or {}))])


def _start(about: str) -> Sheet:
    page = Sheet(START, widths=dict(enumerate(_START_WIDTHS, 1)))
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
    page = Sheet(layout.name, frozen=(1, 1), gridlines=True)
    page.empty = layout.name in OPTIONAL_INPUTS and not any(map(len, data.values()))
    ours = {column.header: column for column in layout.template}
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
    roomy = column.kind == "time" or column.name.startswith(("Allowed", "Barred", "Bridge"))
    longest = max(map(text_width, values), default=0) + 2
    return max(_ROOMY if roomy else _NARROWEST, min(longest, _WIDEST))


def _format(column: Column, values: Sequence[Value]) -> str:
    if any(isinstance(value, datetime) for value in values):
        timed = column.kind != "date" or any(isinstance(value, datetime) and value.time() != time() for value in values)
        return "yyyy-mm-dd hh:mm" if timed else "yyyy-mm-dd"
    if any(isinstance(value, timedelta) for value in values):
        return "[hh]:mm"
    # Names are text, or Excel would turn flight 6E123 and gate 001 into numbers.
    numeric = column.kind in ("number", "time", "date", "size") or any(
        isinstance(value, float | int) for value in values
    )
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
    if column.name in ("Column", "And column"):
        choices = _FLIGHTS_HEADERS
    return plain._replace(choices=choices, strict=column.kind == "flag")


def _settings(values: Mapping[str, Value]) -> Sheet:
    page = Sheet(SETTINGS.name, frozen=(1, 0))
    page.write(1, 1, [[field.header for field in _SETTINGS_COLUMNS]], HEADER)
    page.widths = {column: field.width for column, field in enumerate(_SETTINGS_COLUMNS, 1)}
    for setting in settings.ALL:
        if setting.group:  # a row without a value sets nothing
            page.write(page.last_row + 1, 1, [[setting.group, None, None]], _SETTINGS_HEADING)
        row, cells = (
            page.last_row + 1,
            (setting.label, values.get(setting.field, setting.advised or setting.default), setting.hint),
        )
        for column, (cell, style) in enumerate(zip(cells, _SETTINGS_COLUMNS.values(), strict=True), 1):
            page.write(row, column, [[cell]], style)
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
    return [replace(sheet, empty=True) for sheet in (sheets | {"Results": results.empty()}).values()]
