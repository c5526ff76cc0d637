"""The cells that schedules have in common: directions, airports, flights, and words for what does not fly."""

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from .cells import Cell, bare, key, text_of
from .vocabulary import meaning_of
from .weekdays import parse_weekdays as parse_weekdays

ARRIVAL, DEPARTURE = "Arrival", "Departure"
SIDES = (ARRIVAL, DEPARTURE)

_ABSENT = frozenset(
    ["ns", "nightstop", "ron", "orig", "term", "originating", "terminating", "overnight", "tow", "towed", "na"]
)
_CANCELLED = (  # without accents
    "cancell?ed|cancel|cancellation|canc|canx|cnx|cxl|cxld|cnl|cnld|cncl|cncld|xld|annul+ee?|annulliert|gestrichen|"
    "storniert|cancelad[oa]|cancellat[oa]|annullat[oa]|anulad[oa]|anulata?|geannuleerd|installd|innstilt|kansellert|"
    "aflyst|peruttu|odwołan[yo]|zrusen[oy]?|torolve|torolt|otkazan|iptal(?:edildi)?|batal|dibatalkan|отмен[её]н|"
    "скасовано|ακυρωθηκε|ακυρωση|ملغاة|ملغية|ألغيت|בוטלה|מבוטלת|ยกเลก|đahuy|huy|已?取消|欠航|결항|취소"
)
_SAYS_CANCELLED = re.compile(
    rf"(?:(arr|arrival|inbound)|(dep|departure|outbound)|flight|flug|vol|vuelo)?"
    rf"(?:{_CANCELLED}){{1,2}}(?:(arr|arrival)|(dep|departure))?"
)
_MENTIONS_CANCELLED = re.compile(rf"\b(?:{_CANCELLED})\b|取消")
# Each pair is one way of writing the two directions. D alone could be domestic, so pairs are not mixed.
_DIRECTIONS = (
    (
        "a arr arrival arrivals arriving arrive arrivee arrivees arv",
        "d dep departure departures departing depart departs dpt",
    ),
    ("i in inb inbound incoming", "o out outb outbound outgoing"),
    ("l ldg landing landung ankunft an ank", "s t to takeoff start abflug ab abf"),
    ("llegada llegadas lleg arribo arribos entrada aterrizaje", "salida salidas sal despegue"),
    ("chegada chegadas pouso arrivo arrivi", "partida partidas saida decolagem partenza partenze"),
    ("atterrissage atterraggio aterragem", "decollage decollo descolagem"),
    ("aankomst aankomsten", "vertrek vertrekken"),
    ("ankomst ank saapuva saapuvat", "avgang afgang avg afg lahteva lahtevat"),
    (
        "przylot przyloty prilet prilety erkezes sosire dolazak",
        "odlot odloty wylot odlet odlety indulas plecare odlazak",
    ),
    ("gelis gelen varis kedatangan datang αφιξη", "gidis giden kalkis keberangkatan berangkat αναχωρηση"),
    ("прилет прилёт прибытие приліт", "вылет отправление виліт"),
    ("وصول قادمة נחיתה", "مغادرة המראה"),
    ("进港 到港 到达 进 抵達 到着 도착", "出港 离港 出发 出 出發 出発 출발"),
)
_SMALL_WORDS = ("in", "on", "ein", "an", "out", "off", "aus", "ab", "uit")
_AIRPORT = re.compile(
    r"([A-Za-z]{3}|[A-Z]{4})|.*[(\[]([A-Z]{3,4})(?: ?[/,] ?[A-Z]{3,4})?[)\]]|([A-Z]{3})(?: [-–] | \(?|/).*[a-z].*"
    r"|([A-Z]{3}) ?/ ?[A-Z]{4}|.*[a-z].* ([A-Z]{3})"
)
_NO_REGISTRATION = re.compile(r"tb[adnc]|na[nt]?|nil|none|null|undefined|unk(nown?)?|unassigned|noreg|0+|x{3,}|z{4,}")
_FLIGHT = re.compile(r"([A-Z]{3}|[A-Z][A-Z0-9]|[0-9][A-Z](?=[ -]?\d))?[ -]?0*(\d{1,5}[A-Z]{0,2})")


def is_absent(cell: Cell | None) -> bool:
    """Blank, or a word such as N/S that says this side of the turn does not exist."""
    return cell is None or (isinstance(cell, str) and key(cell) in _ABSENT)


@lru_cache(maxsize=4096)
def cancelled_sides(cell: Cell | None) -> tuple[str, ...]:
    """The sides that the whole cell calls cancelled."""
    if not isinstance(cell, str) or "?" in cell or cell[:1].isdigit():
        return ()
    # It may be in two languages, or after a feed's prefix such as FlightStatus:.
    if not (match := _SAYS_CANCELLED.fullmatch(bare(re.sub(r"(?i)^\S*status[:._]", "", cell)))):
        return ()
    return (ARRIVAL,) if match[1] or match[3] else (DEPARTURE,) if match[2] or match[4] else SIDES


def mentions_cancellation(cell: Cell | None) -> bool:
    return isinstance(cell, str) and bool(_MENTIONS_CANCELLED.search(" ".join(map(bare, re.findall(r"\w+", cell)))))


def direction_words(cells: list[Cell]) -> dict[str, str]:
    """The side that each of these cells stands for, by its key, in the way of writing directions that most use."""
    ways = [
        dict.fromkeys(arrivals.split(), ARRIVAL) | dict.fromkeys(departures.split(), DEPARTURE)
        for arrivals, departures in _DIRECTIONS
    ]
    texts = Counter(map(text_of, cells))
    readings = [{text: side for text in texts if (side := _side_in(text, way))} for way in ways]
    best = max(readings, key=lambda sides: sum(texts[text] for text in sides))
    return {key(text): side for text, side in best.items()}


def _side_in(text: str, way: dict[str, str]) -> str:
    """By the whole cell, or by one of its words, as in 'ARR,EXP'. A short word among others could be anything."""
    if side := way.get(bare(text)):
        return side
    sides = {way.get(bare(word)) for word in re.findall(r"[^\W\d_]{3,}", text)} - {None}
    return (sides.pop() or "") if len(sides) == 1 else ""


@lru_cache(maxsize=4096)
def airport_of(cell: Cell | None) -> str:
    """The code in 'AMS', 'EHAM', 'Amsterdam (AMS)' or 'AMS Amsterdam'; empty if there is none."""
    match = _AIRPORT.fullmatch(normalize("NFKC", text_of(cell))[:200])
    return match[match.lastindex or 0].upper() if match else ""


@lru_cache(maxsize=4096)
def place_of(cell: Cell | None) -> str:
    """An airport's code, or else whatever the cell calls it."""
    return airport_of(cell) or ("" if is_absent(cell) or not key(text_of(cell)) else text_of(cell))


@lru_cache(maxsize=4096)
def route_of(cell: Cell | None) -> list[str]:
    """The airports in 'YYZ / LGW' or 'YYZLGW'; empty unless there are two or more."""
    text = text_of(cell).upper()
    codes = [text[:3], text[3:]] if re.fullmatch("[A-Z]{6}", text_of(cell)) else re.split(r" TO |[\s/>→–—_-]+", text)
    return codes if len(codes) > 1 and all(re.fullmatch("[A-Z]{3,4}", code) for code in codes) else []


def registration_of(cell: Cell | None) -> str:
    """For comparing; empty for a placeholder such as TBA."""
    return "" if _NO_REGISTRATION.fullmatch(word := key(text_of(cell))) else word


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


def side_named(name: str) -> str:
    """The side that a file's name, a sheet's or a title speaks of, if only one. 'Flights in June' has none."""
    words = re.findall(r"[^\W\d_]+", name[:200])
    telling = [word for word in words if len(words) <= 2 or word.casefold() not in _SMALL_WORDS]
    sides = [side for side in SIDES if any(side.lower() in meaning_of(word).known for word in telling)]
    return sides[0] if len(sides) == 1 else ""
