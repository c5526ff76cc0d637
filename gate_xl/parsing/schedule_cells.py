"""The cells that schedules have in common: directions, airports, weekdays, and words for what does not fly."""

import re
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from .cells import Cell, Unreadable, fold, key, quoted, text_of

ARRIVAL, DEPARTURE = "Arrival", "Departure"
SIDES = (ARRIVAL, DEPARTURE)
EVERY_DAY = frozenset(range(1, 8))  # Monday is 1

_ABSENT = frozenset(["ns", "nightstop", "ron", "orig", "term", "originating", "terminating", "overnight"])
_CANCELLED = (
    "cancell?ed|cancel|cancellation|canc|canx|cnx|cxl|cxld|cnl|cnld|cncl|cncld|xld|annul+ee?|annulé|annulée|annulliert|"
    "gestrichen|cancelad[oa]|cancellato|geannuleerd|отмен[её]н|取消|"
    "inställd|innstilt|kansellert|aflyst|peruttu"
)
_SAYS_CANCELLED = re.compile(
    rf"(?:(arr|arrival|inbound)|(dep|departure|outbound)|flight|flug|vol|vuelo)?"
    rf"(?:{_CANCELLED})(?:(arr|arrival)|(dep|departure))?"
)
_MENTIONS_CANCELLED = re.compile(rf"\b(?:{_CANCELLED})\b|取消")
# Each pair is one way of writing the two directions. D alone could be domestic, so pairs are not mixed.
_DIRECTIONS = (
    ("a arr arrival arrivals arriving arrive arrivee arrivée", "d dep departure departures departing depart départ"),
    ("i in inb inbound incoming", "o out outb outbound outgoing"),
    ("l ldg landing landung ankunft an", "s t to takeoff start abflug ab"),
    ("llegada llegadas chegada arrivo aankomst прилет прилёт", "salida salidas partida partenza vertrek вылет"),
    ("ankomst ank saapuva", "avgång avgang afgang avg afg lähtevä"),
    ("进港 到港 到达 进", "出港 离港 出发 出"),
)
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# Two letters are German: Di and Do would be Sunday in French and Spanish.
_OTHER_DAY_NAMES = (
    "montag lun lundi lunes",
    "di dienstag mar mardi martes",
    "mi mittwoch mer mercredi mie mié miercoles miércoles",
    "do donnerstag jeu jeudi jue jueves",
    "freitag ven vendredi vie viernes",
    "samstag sam samedi sab sáb sabado sábado",
    "so sonntag dim dimanche dom domingo",
)
_OTHER_DAYS = {name: day for day, names in enumerate(_OTHER_DAY_NAMES, 1) for name in names.split()}
_DAY_INITIALS = ("mtwtfss", "mdmdfss", "lmmjvsd", "lmxjvsd")
_DAILY = ("daily", "dly", "all", "täglich", "tgl", "tgl.", "quotidien", "diario")
_NO_REGISTRATION = frozenset(["tba", "tbd", "tbn", "tbc", "na", "nil", "none", "null", "unknown", "unknow", "0"])
_FLIGHT = re.compile(r"([A-Z]{3}|[A-Z][A-Z0-9]|[0-9][A-Z](?=[ -]?\d))?[ -]?0*(\d{1,5}[A-Z]{0,2})")


def is_absent(cell: Cell | None) -> bool:
    """Blank, or a word such as N/S that says this side of the turn does not exist."""
    return cell is None or (isinstance(cell, str) and key(cell) in _ABSENT)


@lru_cache(maxsize=4096)
def cancelled_sides(cell: Cell | None) -> tuple[str, ...]:
    """The sides that the whole cell calls cancelled."""
    match = _SAYS_CANCELLED.fullmatch(key(cell)) if isinstance(cell, str) and "?" not in cell else None
    if not match:
        return ()
    return (ARRIVAL,) if match[1] or match[3] else (DEPARTURE,) if match[2] or match[4] else SIDES


def mentions_cancellation(cell: Cell | None) -> bool:
    return isinstance(cell, str) and bool(_MENTIONS_CANCELLED.search(fold(cell)))


def direction_words(cells: list[Cell]) -> dict[str, str]:
    """The side that each word stands for, in the way of writing directions that most of these cells use."""
    ways = [
        dict.fromkeys(arrivals.split(), ARRIVAL) | dict.fromkeys(departures.split(), DEPARTURE)
        for arrivals, departures in _DIRECTIONS
    ]
    words = [key(text_of(cell)) for cell in cells]
    return max(ways, key=lambda way: sum(word in way for word in words))


@lru_cache(maxsize=4096)
def airport_of(cell: Cell | None) -> str:
    """The code in 'AMS', 'EHAM' or 'Amsterdam (AMS)'; empty if there is none."""
    match = re.fullmatch(
        r"([A-Za-z]{3}|[A-Z]{4})|.*\(([A-Z]{3,4})\)|([A-Z]{3}) [-–] .*[a-z].*", normalize("NFKC", text_of(cell))
    )
    return (match[1] or match[2] or match[3]).upper() if match else ""


@lru_cache(maxsize=4096)
def route_of(cell: Cell | None) -> list[str]:
    """The airports in 'YYZ / LGW' or 'YYZLGW'; empty unless there are two or more."""
    text = text_of(cell).upper()
    codes = [text[:3], text[3:]] if re.fullmatch("[A-Z]{6}", text_of(cell)) else re.split(r"[\s/>→–_-]+", text)
    return codes if len(codes) > 1 and all(re.fullmatch("[A-Z]{3,4}", code) for code in codes) else []


def registration_of(cell: Cell | None) -> str:
    """For comparing; empty for a placeholder such as TBA."""
    return "" if (word := key(text_of(cell))) in _NO_REGISTRATION else word


@lru_cache(maxsize=65_536)
def plain_flight(text: str) -> str:
    """Without what a number format did to it: thousands separators, or full-width digits."""
    plain = normalize("NFKC", text)
    return re.sub(r"\D", "", plain) if re.fullmatch(r"[1-9][,.'’ ]\d{3}", plain) else plain


class Designator(NamedTuple):
    airline: str
    number: str  # without leading zeros


@lru_cache(maxsize=65_536)
def designator_of(flight: str) -> Designator:
    match = _FLIGHT.fullmatch(plain_flight(flight).upper())
    return Designator(match[1] or "", match[2]) if match else Designator("", flight.upper())


def weekday_named(text: str) -> int:
    """1 for 'Mo', 'Mon' or 'Monday'; 0 for anything that is no day."""
    word = key(text)
    english = (day for day, name in enumerate(_DAY_NAMES, 1) if len(word) > 1 and name.startswith(word))
    return next(english, _OTHER_DAYS.get(word, 0))


def parse_weekdays(cell: Cell) -> frozenset[int]:
    """1234567, 1.3.5.., 1030500, 1 3 5, 1-5, X67, M.W.F.., Mon Wed, Mon-Fri or daily."""
    text = fold(text_of(cell))
    if text in _DAILY:
        return EVERY_DAY
    if len(text) == 7 and any(
        all(mark in f"{initial}._- " for mark, initial in zip(text, week, strict=True)) for week in _DAY_INITIALS
    ):
        days = [day for day, mark in enumerate(text, 1) if mark.isalpha()]
    else:
        text = re.sub(r"[a-záé]{2,}", lambda word: str(weekday_named(word[0]) or word[0]), text)
        if span := re.fullmatch(r"([1-7]) ?- ?([1-7])", text):
            days = list(range(int(span[1]), int(span[2]) + 1))
        else:
            days = [int(digit) for digit in re.findall("[1-7]", text)] if re.fullmatch(r"x?[0-7 .,;/_-]+", text) else []
    # Days rise and do not repeat, which tells them from other numbers.
    if not days or days != sorted(set(days)):
        raise Unreadable(
            f"{quoted(cell)} is not a list of weekdays.", "Type it like 1234567 or 1.3.5.., Monday being 1."
        )
    return EVERY_DAY - set(days) if text.startswith("x") else frozenset(days)
