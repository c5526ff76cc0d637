"""Days of operation, as digits, marks or words. Monday is 1."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial

from .calendar_names import weekdays_named
from .cells import Cell, Unreadable, bare, fold, quoted, text_of

EVERY_DAY = frozenset(range(1, 8))

_INITIALS = ("mtwtfss", "mdmdfss", "lmmjvsd", "lmxjvsd", "lmmgvsd", "stqqssd", "mdwdvzz", "mtotfls")
_FLIES, _RESTS = "1yxj✓", "0n._- "
_GROUPS = {
    **dict.fromkeys(("daily", "dly", "all", "everyday", "taglich", "tgl", "quotidien", "diario", "diaria"), "1234567"),
    **dict.fromkeys(
        (
            "giornaliero",
            "dagelijks",
            "dagligen",
            "daglig",
            "codziennie",
            "hergun",
            "naponta",
            "denne",
            "zilnic",
            "paivittain",
            "diariamente",
        ),
        "1234567",
    ),
    **dict.fromkeys(("ежедневно", "每天", "每日", "毎日", "매일"), "1234567"),
    **dict.fromkeys(("weekdays", "weekday"), "12345"),
    **dict.fromkeys(("weekends", "weekend", "wochenende"), "67"),
}
_EXCEPT = r"\b(?:except|exc|excl|ex|not|but|ausser|sauf|excepto|exceto|tranne|behalve|кроме)\b\.?|^x(?= ?\d)"
_UP_TO = r"\b(?:to|thru|through|bis|au|a|al|t/m)\b|[–~]"
_FILLERS = r"\b(?:and|und|et|y|e|en|only|feira)\b|[&+、・·]"
_WORD = re.compile(r"[^\W\d_]+")
_LONGEST = 100  # characters; seven long names


def weekday_reader(cells: Iterable[Cell]) -> Callable[[Cell], frozenset[int]]:
    """Reads the cells of one column. Together they show their language: Do is Sunday beside Lu, but not beside Mi."""
    texts = {text_of(cell) for cell in cells}
    words = {word for text in texts if not _marked_days(fold(text)) for word in _day_words(_plain(text))}
    # A number cell has lost the first zeros of 0000011.
    binary = all(re.fullmatch("[01]{1,7}", text) for text in texts) and any(text.count("1") > 1 for text in texts)
    return partial(_parse, names=weekdays_named(words) if words else {}, binary=binary)


def parse_weekdays(cell: Cell) -> frozenset[int]:
    """1234567, 1.3.5.., 1030500, 1-5, X67, 1111100, YYYYYNN, M.W.F.., Mon Wed, Fri-Mon or Daily except Sat."""
    return _parse(cell, {}, False)


def _parse(cell: Cell, names: Mapping[str, int], binary: bool) -> frozenset[int]:
    text = text_of(cell).zfill(7) if binary else text_of(cell)
    days = _marked_days(fold(text)) or _listed_days(_plain(text), names)
    if not days:
        raise Unreadable(
            f"{quoted(cell)} is not a list of weekdays.", "Type it like 1234567 or 1.3.5.., Monday being 1."
        )
    return frozenset(days)


def _marked_days(text: str) -> set[int]:
    """Where each of seven places is a day."""
    if len(text) != len(EVERY_DAY):
        return set()
    for week in (*_INITIALS, [_FLIES] * 7):
        if all(mark in flies + _RESTS for mark, flies in zip(text, week, strict=True)):
            return {day for day, mark in enumerate(text, 1) if mark not in _RESTS}
    return set()


def _plain(text: str) -> str:
    """With ! for 'except', - for 'to', and no accents or words that only join."""
    text = _WORD.sub(lambda word: bare(word[0]), fold(text)[:_LONGEST].replace("every day", "daily"))
    text = re.sub(_EXCEPT, "!", re.sub(_FILLERS, " ", text.replace("-feira", "")))
    return re.sub(_UP_TO, "-", text).strip()


def _day_words(text: str) -> set[str]:
    return set(_WORD.findall(text)) - _GROUPS.keys()


def _listed_days(text: str, names: Mapping[str, int]) -> set[int]:
    words = _day_words(text)
    names = names if words <= names.keys() else weekdays_named(words)
    if not words <= names.keys():
        return set()
    digits = _WORD.sub(
        lambda word: _GROUPS.get(word[0]) or str(names[word[0]]), text.replace(".-", "-") if words else text
    )
    flown, excepting, rested = (part.strip() for part in digits.partition("!"))
    days = _days(flown, bool(words)) if flown or not excepting else set(EVERY_DAY)
    if not excepting:
        return days
    exceptions = _days(rested, bool(words))
    return days - exceptions if exceptions else set()


def _days(digits: str, named: bool) -> set[int]:
    if not re.fullmatch(r"[0-7 .,;/_-]+", digits):
        return set()
    # Among seven places a dash is a day off, and in Mo-We-Fr it only parts the days.
    in_places = not named and bool(re.fullmatch("".join(f"[{day}-]" for day in sorted(EVERY_DAY)), digits))
    if not in_places and not re.search(r"- ?\d ?-", digits):
        digits = re.sub(r"(?<!\d)([1-7]) ?- ?([1-7])(?!\d)", lambda ends: _span(int(ends[1]), int(ends[2])), digits)
    days = [int(digit) for digit in re.findall("[1-7]", digits)]
    # Digits rise and do not repeat, which tells them from other numbers.
    return set(days) if named or days == sorted(set(days)) else set()


def _span(first: int, last: int) -> str:
    return "".join(str((first + step - 1) % 7 + 1) for step in range((last - first) % 7 + 1))
