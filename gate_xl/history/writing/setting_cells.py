"""The delay settings to write. One that is blank, or still has a new workbook's default, was not typed."""

from collections.abc import Mapping

from ...domain.findings import Findings
from ...domain.problem import Settings
from ...intake.scenarios import choose_scenario
from ...intake.schema import NOT_IN, ONLY_IN, SETTINGS
from ...intake.settings import ALL, Setting, read_settings, setting_named
from ...parsing.cells import Percent, text_of
from ...parsing.headers import split_unit
from ...parsing.table import Table
from ...parsing.timeline import Timeline
from ...schedules.carry.lines import Line
from .record import Changes
from .typed import Typed

BY_FIELD = {setting.field: setting for setting in ALL}


def setting_changes(typed: Typed, fitted: Mapping[str, float]) -> Changes:
    changes, below = Changes(entries=dict(typed.record[SETTINGS.name])), typed.free_rows(SETTINGS.name)
    for setting, value in ((BY_FIELD[field], value) for field, value in fitted.items()):
        place = setting.field, "value"
        lines = [line for line in _base_lines(typed) if setting_named(line.text("Setting")) is setting]
        if len(lines) > 1 or not _is_free(lines[0] if lines else Line(), setting, changes.entries.get(place)):
            changes.left += 1
            continue
        if not lines:
            changes.rows[next(below)] = {"Setting": setting.label, "Value": value}
        elif lines[0]["Value"] != value:
            changes.rows[lines[0].row] = {"Value": value}
        changes.entries[place] = text_of(value)
        changes.written += 1
    return changes


def _base_lines(typed: Typed) -> list[Line]:
    return [line for line in typed.sheets[SETTINGS.name].lines if not line[ONLY_IN]]


def _is_free(line: Line, setting: Setting, written: str | None) -> bool:
    """A row with a unit, a format or a scenario of its own has been worked on."""
    assert setting.quantity
    units = {split_unit(line.text("Setting"))[1], line.text("Unit")} - {"", setting.quantity.unit}
    if units or line[NOT_IN] or "value" in line.formulas or isinstance(line["Value"], Percent):
        return False
    return line.text("Value") == written if written else line["Value"] in (None, setting.default)


def settings_of(tables: Mapping[str, Table]) -> Settings:
    """The numbers that a workbook has, whatever faults it has besides. Leaves the tables with one scenario's rows."""
    choose_scenario(tables, {}, Findings())
    given = read_settings(tables.get(SETTINGS.name), {}, Timeline(Findings()), Findings())
    return Settings(**{field: value for field, value in given.numbers.items() if hasattr(Settings, field)})
