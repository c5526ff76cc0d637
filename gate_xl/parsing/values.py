"""Numbers, units, yes and no, and lists, as people type them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta

from .cells import Cell, Percent, Unreadable, fold, key, quoted, sound, text_of
from .schedule_cells import SIDES, cancelled_sides


def _units(**factors: float) -> dict[str, float]:
    return {name: factor for names, factor in factors.items() for name in names.split("_")}


METRES = _units(m_metre_metres_meter_meters_米=1, km=1000, ft_feet_foot=0.3048, yd_yds_yard_yards=0.9144)
MINUTES = _units(min_mins_minute_minutes_mn_分钟=1, s_sec_secs_second_seconds_秒=1 / 60, h_hr_hrs_hour_hours=60)
SECONDS = {name: factor * 60 for name, factor in MINUTES.items()}
PEOPLE = _units(pax_passengers_persons_people_count_no_number_n_total_人=1)
PERCENT = {"%": 1.0, "percent": 1.0}


@dataclass(frozen=True, eq=False)
class Quantity:
    """What a number may be. `usual` settles whether 1,088 is about one or about a thousand."""

    units: Mapping[str, float]
    unit: str
    most: float
    usual: tuple[float, float]
    least: float = 0.0
    whole: bool = False


WALK = Quantity(METRES, "m", 20_000, (10, 10_000))
SPAN = Quantity(METRES, "m", 100, (4, 100), least=4)
TAXI = Quantity(MINUTES, "min", 180, (0, 180))
PAX = Quantity(PEOPLE, "", 5_000, (10, 5_000))
FACTOR = Quantity({}, "", 1e6, (0, 100))

_NUMBER = re.compile(r"([+-]?)\s*([0-9.,][0-9.,' ’]*?)(e[+-]?[0-9]{1,2})?\s*(%|[^\W\d_]+)?\.?")
_DURATION = re.compile(r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?")


def _readings(digits: str) -> dict[str, float]:
    """What the digits mean with each decimal mark for which they are well formed."""
    readings = {}
    for mark, other in (".,", ",."):
        groups = rf"[1-9][0-9]{{0,2}}(?:[{other}' ’][0-9]{{3}})+"
        if re.fullmatch(rf"(?:{groups}|[0-9]+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+", digits):
            readings[mark] = float(re.sub(f"[{other}' ’]", "", digits).replace(mark, "."))
    return readings


def decimal_mark(cells: Iterable[Cell | None]) -> str:
    """The decimal mark that a column's text proves it uses, if any."""
    matches = (_NUMBER.fullmatch(fold(cell)) for cell in cells if isinstance(cell, str) and len(cell) < 60)
    proofs = {next(iter(found)) for match in matches if match and len(found := _readings(match[2])) == 1}
    return proofs.pop() if len(proofs) == 1 else ""


def parse_number(cell: Cell, quantity: Quantity, factor: float = 1.0, mark: str = "") -> float:
    """In the quantity's own unit. `factor` converts from the unit that the header names."""
    value = round(_magnitude(sound(cell), quantity, factor, mark), 9)
    unit = f" {quantity.unit}".rstrip()
    if not quantity.least <= value <= quantity.most:
        limits = f"from {quantity.least:g} to {quantity.most:,.10g}{unit}"
        raise Unreadable(f"{quoted(cell)} is out of range.", f"Type a number {limits}.")
    if quantity.whole and abs(value - round(value)) > 1e-4:
        raise Unreadable(f"{quoted(cell)} is not a whole number.", f"Round it to a whole{unit or ' number'}.")
    return round(value) if quantity.whole else value


def _magnitude(cell: Cell, quantity: Quantity, factor: float, mark: str) -> float:
    minutes = quantity.units is MINUTES
    if isinstance(cell, Percent) and quantity.units is PERCENT:
        return cell * 100
    # Excel hands over a duration typed as 0:30 as a fraction of a day.
    if minutes and factor == 1 and isinstance(cell, float) and 0 < cell < 1 and round(cell, 3 - quantity.whole) != cell:
        cell = timedelta(days=cell)
    if isinstance(cell, timedelta) and minutes:
        if not quantity.whole and cell >= timedelta(hours=1):
            raise Unreadable(f"The time {quoted(cell)} could be hours or minutes.", "Type the minutes as a number.")
        return round(cell.total_seconds()) / 60
    if isinstance(cell, float):
        return cell * factor
    text = fold(cell).replace("−", "-") if isinstance(cell, str) and len(cell) < 60 else ""
    if minutes and (clock := _DURATION.fullmatch(text)) and (clock[3] or quantity.whole):
        return int(clock[1]) * 60 + int(clock[2]) + int(clock[3] or 0) / 60
    match = _NUMBER.fullmatch(text)
    if not match or not (readings := _readings(match[2])):
        example = f", in {quantity.unit}" if quantity.unit else ""
        raise Unreadable(f"{quoted(cell)} is not a number.", f"Type a plain number{example}.")
    sign, _, exponent, unit = match.groups()
    if unit:
        units = {"%": 0.01} if quantity is FACTOR else quantity.units
        if unit not in units:
            raise Unreadable(f"{quoted(cell)} is not a number with a unit that belongs here.", unit_remedy(quantity))
        factor = units[unit]
    factor *= float(f"{sign}1{exponent or ''}")
    values = {readings[mark] * factor} if mark in readings else {value * factor for value in readings.values()}
    if len(values) > 1:
        values = {value for value in values if quantity.usual[0] <= abs(value) <= quantity.usual[1]}
    if len(values) != 1:
        raise Unreadable(
            f"{quoted(cell)} could have a decimal mark or a thousands separator.",
            "Type it without a thousands separator, and not with exactly three decimals.",
        )
    return values.pop()


def unit_remedy(quantity: Quantity) -> str:
    return f"Give it in {quantity.unit}." if quantity.unit else "Give it as a plain number."


_YES = frozenset(["yes", "y", "true", "1", "x", "ja", "j", "oui", "si", "sí", "sim", "да", "是", "wahr", "vrai"])
_NO = frozenset(["no", "n", "false", "0", "nein", "nee", "non", "não", "нет", "否", "falsch", "faux"])
_REMOTE = frozenset(["r", "remote", "remotestand", "bus", "busgate", "apron", "hardstand", "远机位", "遠機位"])
_CONTACT = frozenset(["c", "contact", "contactstand", "bridge", "jetbridge", "airbridge", "pier", "近机位", "近機位"])


def parse_flag(cell: Cell) -> bool:
    text = fold(text_of(sound(cell)))
    if text in _YES or text in ("✓", "✔", "skip") or cancelled_sides(cell) == SIDES:
        return True
    if text in _NO or text in ("-", "–"):
        return False
    raise Unreadable(f"{quoted(cell)} is neither yes nor no.", "Type yes or no, or leave it blank.")


def names_remoteness(cell: Cell) -> bool:
    return len(word := key(text_of(cell))) > 1 and word in _REMOTE | _CONTACT


def parse_remote(cell: Cell, inverted: bool = False) -> bool:
    """`inverted` is for a column headed Contact."""
    word = key(text_of(cell))
    return word in _REMOTE if word in _REMOTE | _CONTACT else parse_flag(cell) != inverted


def parse_list(cell: Cell) -> list[str]:
    text = cell if isinstance(cell, str) else text_of(sound(cell))
    return [item for part in re.split(r"[,;，；、\r\n]", text) if (item := text_of(part))]
