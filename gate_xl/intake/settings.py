"""The Settings sheet, and settings given on the command line or in a call."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from ..domain.findings import Findings, InputError, refusal
from ..domain.problem import Settings
from ..parsing.cells import Cell, Unreadable, Value, fold, key, quoted, sound, suggestion, text_of, to_cell
from ..parsing.headers import split_unit
from ..parsing.table import Table
from ..parsing.timeline import Entry, Timeline
from ..parsing.times import Habit, parse_stamp
from ..parsing.values import FACTOR, MINUTES, PERCENT, SECONDS, Quantity, parse_number, unit_remedy

FORMAT = 3  # of new workbooks
NOW = "now"  # in place of a time: the computer's own clock
OPTION = "Option"  # stands in for the sheet's name in messages about a setting given outside the workbook
DATE_ORDERS = ("day first", "month first")


@dataclass(frozen=True)
class Setting:
    name: str
    field: str
    quantity: Quantity | None  # None for a time or a choice
    hint: str
    group: str = ""  # the heading of a part of the sheet that starts with it; the first five need none
    advised: float | None = None  # what a new workbook says, where the default must stay as older ones had it

    @property
    def label(self) -> str:
        return f"{self.name} ({self.quantity.unit})" if self.quantity and self.quantity.unit else self.name

    @property
    def default(self) -> float | None:
        return (
            FORMAT
            if self.field == "format"
            else getattr(Settings(), self.field)
            if self.quantity and self.field not in WEIGHTS
            else None
        )


def _minutes(least: int = 0, most: int = 1440, whole: bool = True) -> Quantity:
    return Quantity(MINUTES, "min", most, (0, most), least, whole)


_SHARE = Quantity(PERCENT, "%", 100, (0, 100))
_PACE = Quantity({"m/min": 1.0, "m/s": 60.0, "km/h": 1000 / 60}, "m/min", 500, (5, 500), 5)
WEIGHTS = ("walking_weight", "taxi_weight", "gate_cost_weight")

ALL = (
    Setting(
        "Buffer",
        "buffer",
        _minutes(),
        "The least time between one aircraft leaving a gate and the next arriving.",
    ),
    Setting(
        "Walking weight", WEIGHTS[0], FACTOR, "Leave all three weights blank to get the study and its recommendation."
    ),
    Setting(
        "Taxi weight", WEIGHTS[1], FACTOR, "Weights are scaled to add up to 1. A blank one among them counts as 0."
    ),
    Setting(
        "Gate cost weight", WEIGHTS[2], FACTOR, "Gate cost counts oversized and remote gates, preferences and tows."
    ),
    Setting(
        "Time limit", "time_limit", Quantity(SECONDS, "s", 86_400, (0, 86_400), 0.01), "For all the solving of one run."
    ),
    Setting(
        "Day start",
        "day_start",
        None,
        "Blank: the first arrival, rounded down to the hour. Earlier times without a date are on the next day.",
        "The day",
    ),
    Setting("Day end", "day_end", None, "Blank: the last departure, rounded up to the hour."),
    Setting(
        "Now",
        "now",
        None,
        "A re-plan holds what has happened by this time. Type now for the clock of the computer that plans.",
        "Re-planning",
    ),
    Setting(
        "Notice",
        "notice",
        _minutes(),
        "A re-plan moves other turns rather than one that is due within this long after Now. 0 is off.",
        advised=30,
    ),
    Setting(
        "Scenario", "scenario", None, "The what-if to plan. Blank: Base, the workbook without any.", "What to show"
    ),
    Setting("Colour by", "colour_by", None, "A Flights column, like Airline or Size, to colour the Gantt's bars by."),
    Setting(
        "Penalty one size up", "penalty_one_up", FACTOR, "For a gate one size larger than the aircraft.", "Gate cost"
    ),
    Setting("Penalty two sizes up", "penalty_two_up", FACTOR, "For a gate two or more sizes larger."),
    Setting(
        "Penalty remote", "penalty_remote", FACTOR, "For a remote gate of any size, and for a turn without a gate."
    ),
    Setting(
        "Tow stays over", "tow_over", _minutes(most=44_640), "Longer stays may be towed. Blank: never tow.", "Towing"
    ),
    Setting("Deboarding", "deboarding", _minutes(1), "How long a towed aircraft stays at its arrival gate."),
    Setting("Boarding", "boarding", _minutes(1), "How long it stands at its departure gate."),
    Setting("Tow penalty", "tow_penalty", FACTOR, "Added to gate cost for each tow."),
    Setting(
        "Shortest parking",
        "shortest_parking",
        _minutes(),
        "An aircraft that is towed twice stands at least this long in between. 0 is off.",
        advised=30,
    ),
    Setting(
        "Minimum connection",
        "minimum_connection",
        _minutes(whole=False),
        "What a transfer needs besides its walk and its bus rides, unless Distances gives a Time.",
        "Transfers",
    ),
    Setting("Walking speed", "walking_speed", _PACE, "Of transfer passengers."),
    Setting(
        "Penalty at risk",
        "penalty_at_risk",
        FACTOR,
        "Added to gate cost for each passenger with too little time to connect.",
    ),
    Setting(
        "Regularity allowance",
        "regularity_percent",
        _SHARE,
        "How much worse each weighted objective may get, for more turns at their usual gates.",
        "Usual gates",
        advised=1,
    ),
    Setting(
        "Robustness allowance",
        "allowance_percent",
        _SHARE,
        "How much worse each weighted objective may get, for fewer expected conflicts.",
        "Delays",
    ),
    Setting(
        "Arrival spread",
        "arrival_spread",
        _minutes(whole=False),
        "Standard deviation of ordinary early and late running.",
    ),
    Setting("Delayed arrivals", "late_percent", _SHARE, "The share of arrivals with a real delay on top of that."),
    Setting("Mean delay", "late_mean", _minutes(whole=False), "The average length of such a delay."),
    Setting(
        "Shortest turn",
        "shortest_turn",
        _minutes(whole=False),
        "A late aircraft needs this long, or its planned stay if that is shorter.",
    ),
    Setting("Departure delay", "departure_delay", _minutes(whole=False), "The average extra delay of any departure."),
    Setting(
        "Longest one-sided stay",
        "longest_one_sided",
        _minutes(1, 44_640),
        "How long a turn with no arrival, or no departure, holds its gate at most.",
        "Schedules",
    ),
    Setting("Shortest guessed stay", "shortest_guess", _minutes(1), "An import guesses no turn shorter than this."),
    Setting("Longest guessed stay", "longest_guess", _minutes(1, 10_080), "Nor one longer than this."),
    Setting("Load factor", "load_factor_percent", _SHARE, "An import with only seats fills this share of them."),
    Setting(
        "Weight step",
        "weight_step",
        Quantity({}, "", 0.34, (0, 1), 0.04),
        "The study tries every mix of weights in these steps. It must divide 1.",
        "Seldom changed",
    ),
    Setting(
        "Target gap",
        "target_gap_percent",
        _SHARE,
        "Solving stops when a better plan could save no more than this, "
        "or the plan stops improving. 0 uses all the time.",
    ),
    Setting("Gantt step", "gantt_step", _minutes(1), "Minutes per Gantt column. Blank: chosen to suit the day."),
    Setting(
        "Date order",
        "date_order",
        None,
        "day first or month first, for dates typed as text like 01/06/2026. Blank: work it out.",
    ),
    Setting(
        "Format",
        "format",
        Quantity({}, "", 1e6, (1, 1e6), 1, True),
        "The version of this workbook's layout. Leave it as it is.",
    ),
)

_BY_KEY = {key(setting.name): setting for setting in ALL} | {"buffertime": ALL[0]}
_BY_KEY["colorby"] = _BY_KEY["colourby"]


@dataclass
class Given:
    """The settings as read. Times stay entries until the timeline can place them."""

    numbers: dict[str, Any] = field(default_factory=dict)
    times: dict[str, Entry] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    places: dict[str, tuple[str, str]] = field(default_factory=dict)
    day_first: bool | None = None
    by_the_clock: bool = False  # Now is the word now

    @property
    def format(self) -> int:
        """A workbook that does not say is of the first."""
        return int(self.numbers.get("format", 1))

    def settings(self, timeline: Timeline, findings: Findings) -> Settings:
        numbers = dict(self.numbers)
        if numbers.pop("format", FORMAT) > FORMAT:
            findings.error(*self.places["format"], "This workbook is from a newer gate-xl.", "Upgrade gate-xl.")
        given = [name for name in WEIGHTS if name in numbers]
        walking, taxi, gate_cost = (numbers.pop(name, 0.0) for name in WEIGHTS)
        if given and not walking + taxi + gate_cost:
            findings.error(*self.places[given[0]], "All the weights are 0.", "Make one above 0, or clear all three.")
        step = numbers.get("weight_step", 0.1)
        if abs(round(1 / step) * step - 1) > 0.011:
            findings.error(*self.places["weight_step"], f"{step:g} does not divide 1.", "Use 0.05, 0.1, 0.2 or 0.25.")
        start, end = timeline.place_day(self.times.get("day_start"), self.times.get("day_end"))
        entry = self._present(timeline) if self.by_the_clock else self.times.get("now")
        now = timeline.place(entry) if entry else None
        weights = (walking, taxi, gate_cost) if given else None
        settings = Settings(**numbers, colour_by=self.texts.get("colour_by", ""), by_the_clock=self.by_the_clock)
        return replace(settings, weights=weights, day_start=start, day_end=end, now=now and now[0])

    def _present(self, timeline: Timeline) -> Entry:
        """For flights without dates, only the time of day."""
        present = datetime.now()
        stamp = parse_stamp(f"{present:%H:%M}", Habit())
        return Entry(*self.places["now"], "Value", stamp, present.date() if timeline.clock.origin else None)


def read_settings(table: Table | None, overriding: Mapping[str, Any], timeline: Timeline, findings: Findings) -> Given:
    cells: dict[Setting, tuple[Cell | None, str, str, str]] = {}
    for row in table.rows if table else ():
        assert table
        name, value = table.text(row, "Setting"), table.cell(row, "Value")
        setting, unit, hint = _recognise(name)
        unit = fold(table.text(row, "Unit")) if setting and setting.quantity and table.cell(row, "Unit") else unit
        if value is None:
            continue
        if setting is None:
            table.warn(row, "Setting", f"There is no setting {quoted(name)}, so this row is not used.", hint)
        elif setting in cells and cells[setting][0] != value:
            table.error(row, "Value", f"{setting.label} is also set in {cells[setting][3]}.", "Keep one of them.")
        else:
            cells[setting] = (value, unit, table.sheet, table.address(row, "Value"))
    for name, value in overriding.items():
        setting, unit, hint = _recognise(name)
        if setting:
            cells[setting] = (to_cell(value), unit, OPTION, setting.label)
        else:
            findings.error(OPTION, "", f"There is no setting {quoted(name)}.", hint)
    given = Given()
    date1904 = bool(table and table.grid.date1904)
    for setting, (value, unit, sheet, cell) in cells.items():
        given.places[setting.field] = (sheet, cell)
        try:
            if value is None:
                continue
            if setting.quantity:
                given.numbers[setting.field] = _number(setting.quantity, value, unit)
            elif setting.field in ("scenario", "colour_by"):
                given.texts[setting.field] = text_of(sound(value))
            elif setting.field == "date_order":
                given.day_first = parse_date_order(value)
            elif setting.field == "now" and fold(text_of(value)) == NOW:
                given.by_the_clock = True
            else:
                stamp = parse_stamp(value, Habit.of([value], date1904))
                given.times[setting.field] = timeline.add(sheet, cell, "Value", stamp)
        except Unreadable as problem:
            findings.error(sheet, cell, f"{setting.label}: {problem.fault}", problem.remedy)
    return given


def checked_values(given: Mapping[str, Any]) -> dict[str, Value]:
    """Settings by any of their names, as the cells to write for them, by field. Raises InputError."""
    findings = Findings()
    read = read_settings(None, given, Timeline(findings), findings)
    if not read.times:  # times are placed only among the flights'
        read.settings(Timeline(findings), findings)
    if findings.errors:
        raise InputError(findings.errors)
    typed = {setting.field: str(value) or None for name, value in given.items() if (setting := setting_named(name))}
    return typed | read.numbers


def format_of(table: Table | None) -> int:
    """Before the rest is read, as in an older one a column or sheet that has a later name may be the user's own."""
    if not table:
        return 1
    with table.quietly():
        return read_settings(table, {}, Timeline(Findings()), Findings()).format


def setting_named(name: str) -> Setting | None:
    return _recognise(name)[0]


def _recognise(name: str) -> tuple[Setting | None, str, str]:
    """The setting, the unit that its name gives, and a remedy in case there is none."""
    bare, unit = split_unit(name)
    setting = _BY_KEY.get(key(bare))
    hint = "" if setting else suggestion(bare, {k: known.label for k, known in _BY_KEY.items()}, 0.65)
    return setting, unit, hint.strip() or "A new workbook's Settings sheet lists them all."


def _number(quantity: Quantity, value: Cell, unit: str) -> float:
    if unit and unit not in quantity.units:
        raise Unreadable(f"The unit “{unit}” cannot be converted.", unit_remedy(quantity))
    return parse_number(value, quantity, quantity.units.get(unit, 1.0))


def parse_date_order(value: Cell) -> bool:
    word = key(text_of(sound(value)))
    if word not in ("dayfirst", "dmy", "monthfirst", "mdy"):
        raise Unreadable(f"{quoted(value)} is not an order.", "Type day first or month first.")
    return word[0] == "d"


def overrides(
    settings: Mapping[str, Any] | None, weights: Sequence[Any] | None = None, time_limit: float | None = None
) -> dict[str, Any]:
    """Options of a command or a call, as the settings that they stand for."""
    merged = dict(settings or {})
    if weights is not None:
        if isinstance(weights, str | Mapping) or len(weights) != len(WEIGHTS):
            raise refusal("Weights must be three numbers: walking, taxi and gate cost.", "For example 0.2,0.6,0.2.")
        merged |= {setting.name: weights[WEIGHTS.index(setting.field)] for setting in ALL if setting.field in WEIGHTS}
    return merged if time_limit is None else merged | {"Time limit": time_limit}
