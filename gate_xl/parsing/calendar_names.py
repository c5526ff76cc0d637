"""The names of weekdays and months in the main languages, from Unicode's tables by way of Babel."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

from .cells import bare

# Where a short name means two days, the earlier language has it: Di and Do are German.
_LANGUAGES = (
    *("en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "fi", "pl", "cs", "hu", "ro", "tr"),
    *("el", "ru", "uk", "hr", "id", "zh", "ja", "ko", "th", "ar"),
)
_ENGLISH_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ENGLISH_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)


def _with_beginnings(names: Mapping[str, int], shortest: int) -> dict[str, int]:
    """The names, and each way of cutting them short that fits only one number."""
    numbers = defaultdict(set)
    for name, number in names.items():
        for length in range(shortest, len(name)):
            numbers[name[:length]].add(number)
    return {start: min(found) for start, found in numbers.items() if len(found) == 1} | dict(names)


def _names(language: str, kind: str) -> Iterator[tuple[str, int]]:
    from babel import Locale  # a file in English never needs it

    tables = getattr(Locale(language), kind)
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated", "short") if kind == "days" else ("wide", "abbreviated"):
            for number, name in tables[context][width].items():
                if not re.search(r"\d", name):
                    yield bare(name.removesuffix("-feira")), number


@cache
def _weekdays(language: str) -> dict[str, int]:
    if language == "en":
        return _with_beginnings({name: day for day, name in enumerate(_ENGLISH_DAYS, 1)}, 2) | {"weds": 3}
    return _with_beginnings({name: day + 1 for name, day in _names(language, "days")}, 2)


def weekdays_named(words: set[str]) -> dict[str, int]:
    """Each of these `bare` words' day, Monday being 1, in the first language that has them all; else empty."""
    for language in _LANGUAGES:
        if words <= (days := _weekdays(language)).keys():
            return {word: days[word] for word in words}
    return {}


@cache
def _foreign_months() -> dict[str, int]:
    """Without the names that are different months in two languages."""
    numbers = defaultdict(set)
    for language in _LANGUAGES[1:]:
        for name, month in _with_beginnings(dict(_names(language, "months")), 3).items():
            numbers[name].add(month)
    return {name: min(found) for name, found in numbers.items() if len(found) == 1} | {"mrz": 3}


@cache
def month_named(word: str) -> int:
    """1 for 'Jan', 'janvier' or 'ene'; 0 for anything that is no month."""
    english = next((month for month, name in enumerate(_ENGLISH_MONTHS, 1) if name.startswith(word)), 0)
    return english or _foreign_months().get(bare(word), 0)
