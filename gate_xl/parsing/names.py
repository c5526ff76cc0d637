"""Reading the cells that name something: a gate, a size, an aircraft type, a value of a rule."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from ..domain import aircraft, sizes
from ..domain.sizes import Size
from .cells import Cell, Unreadable, fold, key, quoted, sound, suggestion, text_of
from .type_names import type_by_name
from .values import METRES, SPAN, parse_list, parse_number

GATE, PIER, TERMINAL = range(3)  # from the most specific

_SIZE_WORDS = {name.casefold(): name for name in sizes.CLASSES} | {
    **{"small": "S", "medium": "M", "large": "L"},
    **dict.fromkeys(["n", "nb", "narrowbody"], "narrow"),
    **dict.fromkeys(["w", "wb", "widebody"], "wide"),
}
_SIZE_REMEDY = "Type S, M or L, a letter A to F, narrow or wide, or a wingspan in metres."
_LONGEST_NAME = 100  # characters of a type that are looked at
_REGISTRATION = re.compile(r"\s*[(\[].*[)\]]$|[ /]+(?:[a-z0-9]{1,2}-[a-z]{3,4}|n\d{1,5}[a-z]{0,2})$")


def value_key(text: str) -> str:
    """For matching values: a cell that Excel has turned from 001 into 1 is still the same value."""
    text = fold(text)
    return str(int(text)) if text.isascii() and text.isdigit() and len(text) < 20 else text


def terminal_key(text: str) -> str:
    """The same for 2, T2 and Terminal 2."""
    return value_key(re.sub(r"^(?:terminal(?![a-z])[\s_-]*|t[\s-]?(?=\d))(?=.)", "", fold(text)))


def type_key(text: str) -> str:
    """An aircraft type without its registration: 'B738 (OO-ABC)' gives 'b738'."""
    return value_key(_REGISTRATION.sub("", fold(text)[:_LONGEST_NAME]) or text)


@lru_cache(maxsize=4096)
def built_in_type(text: str) -> aircraft.AircraftType | None:
    """By its code, or by its name in full."""
    # What is in brackets may be part of the name, as in 777-300(ER), and not a registration.
    with_brackets = type_by_name(key(text[:_LONGEST_NAME])) if "(" in text else None
    return with_brackets or type_by_code(text) or type_by_name(key(type_key(text)[:_LONGEST_NAME]))


def type_by_code(text: str) -> aircraft.AircraftType | None:
    return aircraft.known_types().get(re.sub("^(airbus|boeing|embraer|bombardier)", "", key(type_key(text))))


def size_class(text: str) -> Size | None:
    return sizes.CLASSES.get(_SIZE_WORDS.get(re.sub("^(icao)?(code)?(?=.)", "", key(text)), ""))


class GateGroup(NamedTuple):
    """What one name in a list of gates stands for."""

    level: int  # GATE, PIER or TERMINAL
    gates: frozenset[int]
    spellings: tuple[str, ...] = ()


class GateNames:
    def __init__(self, names: Iterable[str], absent: Iterable[str] = (), areas: Iterable[GateGroup] = ()) -> None:
        """`absent` gates are on the sheet, but not in the scenario. Of two `areas` with one name, the first has it."""
        self._absent = {_loose(name) for name in absent}
        self._areas: dict[str, GateGroup] = {}
        for area in areas:
            for spelling in area.spellings:
                self._areas.setdefault(_loose(spelling), area)
        self._listed: dict[Cell, list[GateGroup]] = {}
        self.names = list(names)
        self._exact = {fold(name): position for position, name in enumerate(self.names)}
        self._loose: dict[str, list[int]] = {}
        for position, name in enumerate(self.names):
            self._loose.setdefault(_loose(name), []).append(position)

    def find(self, text: str) -> int | None:
        loose = self._loose.get(_loose(text), [])
        return self._exact.get(fold(text), loose[0] if len(loose) == 1 else None)

    def is_absent(self, cell: Cell) -> bool:
        return _loose(text_of(cell)) in self._absent and self.find(text_of(cell)) is None

    def parse(self, cell: Cell) -> int:
        text = text_of(sound(cell))
        if (position := self.find(text)) is None:
            hint = suggestion(text, {key(name): name for name in self.names}, 0.7)
            raise Unreadable(f"There is no gate {quoted(cell)}.", f"{hint}Use a name from the Gates sheet.")
        return position

    def group(self, text: str) -> GateGroup | None:
        """A gate of that name comes first, even if it is not in the scenario."""
        if (position := self.find(text)) is not None:
            return GateGroup(GATE, frozenset([position]))
        return GateGroup(GATE, frozenset()) if self.is_absent(text) else self._areas.get(_loose(text))

    def parse_groups(self, cell: Cell) -> list[GateGroup]:
        """Of a cell that lists gates, piers and terminals. A name may itself have a comma in it."""
        if cell not in self._listed:
            whole = isinstance(cell, str) and self.group(text_of(cell))
            self._listed[cell] = [whole] if whole else [self._parse_group(name) for name in parse_list(cell)]
        return self._listed[cell]

    def _parse_group(self, name: str) -> GateGroup:
        if name not in self._listed:
            if (group := self.group(name)) is None:
                known = [*(area.spellings[0] for area in self._areas.values()), *self.names]
                hint, what = suggestion(name, {key(one): one for one in known}, 0.7), "gate, pier or terminal"
                fault = f"There is no {what if self._areas else 'gate'} {quoted(name)}."
                raise Unreadable(fault, f"{hint}Use a name from the Gates sheet.")
            self._listed[name] = [group]
        return self._listed[name][0]

    def parse_list(self, cell: Cell) -> list[int]:
        """Each gate that the cell lists, once."""
        return list(dict.fromkeys(gate for group in self.parse_groups(cell) for gate in sorted(group.gates)))


def _loose(name: str) -> str:
    """Spaces and leading zeros do not count, unless they are all that tells two gates apart."""
    return re.sub(r"(?<![\d.])0+(?=\d)", "", fold(name).replace(" ", ""))


class Types:
    """The built-in aircraft types, and the workbook's own."""

    def __init__(self, own: Mapping[str, Size] | None = None) -> None:
        self._own = own or {}

    def find(self, text: str) -> Size | None:
        known = built_in_type(text)
        return self._own.get(key(type_key(text))) or (sizes.of_span(known.span) if known else None)

    def parse(self, cell: Cell, rows: int = 1) -> Size:
        """`rows` is how many rows have this type."""
        text = text_of(sound(cell))
        if size := self.find(text):
            return size
        hint = suggestion(
            type_key(text).replace("o", "0"),
            {code: code.upper() for code in (*aircraft.known_types(), *self._own)},
            0.6,
            3,
        )
        raise Unreadable(
            f"The aircraft type {quoted(cell)} is not known, so neither is its size."
            + (f" {rows:,} rows have it." if rows > 1 else ""),
            f"{hint}Add the type to the Aircraft sheet, or fill in Size.",
        )

    def parse_size(self, cell: Cell, unit: str = "") -> Size:
        """A class, a wingspan in `unit` or metres, or a type."""
        text = text_of(sound(cell))
        if named := size_class(text):
            return named
        try:
            return sizes.of_span(round(parse_number(cell, SPAN, METRES.get(unit, 1.0)), 2))
        except Unreadable:
            if unit not in METRES and "." not in text and (known := self.find(text)):
                return known
            raise Unreadable(f"{quoted(cell)} is not a size.", _SIZE_REMEDY) from None
