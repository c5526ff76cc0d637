"""Guesses the encoding of a text that is not plain UTF-8 and does not say what it is.

A schedule has a few foreign words at most, too few for statistics alone. So the shapes of the bytes come first.
"""

import re
from contextlib import suppress

import charset_normalizer

from .vocabulary import meaning_of

CODE_PAGES = (
    *("cp1252", "gb18030", "cp1251", "cp1250", "cp932", "cp949"),
    *("big5", "cp1253", "cp1254", "cp1255", "cp1256", "cp874"),
)
_LATIN = ("cp1252", "cp1250", "cp1254")
_HEADER_BYTES = 2000
_START = 1_000_000  # bytes that are looked at
_ENOUGH_FOR_STATISTICS = 300  # bytes that are not ASCII
_ENOUGH_TO_TELL_KOREAN = 12  # characters
_STRAY = re.compile("[\udc80-\udcff]")
_CYRILLIC_WORD = re.compile(rb"[\xc0-\xdf\xa8]+|[\xc0-\xdf\xa8]?[\xe0-\xff\xb8]+|[\xab\xbb\xb9\xa0\x96]")
_COMMON_CHINESE = re.compile(rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]")  # the first level of GB 2312, and its punctuation
_LAST_KOREAN_ROW = 0xC8  # Korean syllables have the same shape, but stop at this first byte
# Of the 2,350 syllables, those that everyday words and the names of places and airlines are mostly made of.
_COMMON_KOREAN = frozenset(
    "가간강개객거게결경계고공과관광교구국군권규그근금기김나날남내너네노뉴는니다단당대더데도독동드등디라란랑래런레려로록료류르리린릴"
    "마만말매머메명모목무문물미민바박반발방배번베변보본부북분브비사산삼상서석선성세센소속송수순슈스승시신실싱아안알야양어언에엔여역"
    "연영예오완외요용우운울원월위유은을음의이인일임입자작장재저적전점정제조종주중즈지진짜착천청체초출취치카코콕콘콩쿄쿠크타탑태터"
    "테토통트티파판퍼페편평포표푸프피하한할함합항해행현호홍화확황회후휴"
)
_FEWEST_KOREAN = 3  # characters; one in ten Chinese ones reads as a common syllable by chance


def guess_text(data: bytes, known_words: list[str]) -> tuple[str, str]:
    """The text, and the encoding that was guessed; that is empty if `known_words`, which it must have, proved it."""
    mostly = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(mostly))
    if len(re.findall("[^\0-\x7f]", mostly)) >= 3 * strays:  # UTF-8, into which a byte or two have been pasted
        return _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), mostly), "utf-8"
    del mostly
    possible = []
    for codec in CODE_PAGES:
        with suppress(UnicodeError):
            text = data.decode(codec)
            if known_words and all(word in text for word in known_words):
                return text, ""
            possible.append(codec)
    first = next(re.finditer(rb"[\x80-\xff]", data)).start()
    codec = _likeliest(data[data.rfind(b"\n", 0, first) + 1 :][:_START].rpartition(b"\n")[0] or data, possible)
    return data.decode(codec), codec


def _likeliest(sample: bytes, possible: list[str]) -> str:
    runs = re.findall(rb"[\x80-\xff]+", sample) or [b"\x80"]
    foreign = sum(map(len, runs))
    if "cp1252" in possible and foreign / len(runs) <= 1.5:  # lone accents between plain letters
        return max((codec for codec in _LATIN if codec in possible), key=lambda codec: _known_words(sample, codec))
    if "cp1251" in possible and foreign < _ENOUGH_FOR_STATISTICS and all(map(_CYRILLIC_WORD.fullmatch, runs)):
        return "cp1251"
    pairs = [run[start : start + 2] for run in runs for start in range(0, len(run), 2)]
    if "gb18030" in possible and sum(bool(_COMMON_CHINESE.fullmatch(pair)) for pair in pairs) >= 0.9 * len(pairs):
        korean = len(set(pairs)) >= _ENOUGH_TO_TELL_KOREAN and max(pair[0] for pair in pairs) <= _LAST_KOREAN_ROW
        korean |= _reads_as_korean(set(pairs))
        return "cp949" if korean and "cp949" in possible else "gb18030"
    guess = charset_normalizer.from_bytes(sample, cp_isolation=possible).best() if possible else None
    return guess.encoding if guess else next(iter(possible), "latin-1")


def _reads_as_korean(pairs: set[bytes]) -> bool:
    common = sum(pair.decode("cp949", "replace") in _COMMON_KOREAN for pair in pairs)
    return common >= max(_FEWEST_KOREAN, 0.75 * len(pairs))


def _known_words(sample: bytes, codec: str) -> int:
    """How many of the first words with accents are words of a schedule, when read so."""
    words = re.findall(r"\w+", sample[:_HEADER_BYTES].decode(codec, "replace"))
    return sum(bool(meaning_of(word).known) for word in words if not word.isascii())
