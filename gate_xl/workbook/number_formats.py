"""What a number means to the person who sees it in its cell's format."""

import re
from datetime import timedelta
from functools import lru_cache

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ..parsing.cells import Percent
from ..parsing.times import FIRST_SERIAL

_VALUES_REMEMBERED = 4096  # a plan's times are on several sheets
_LAST_SERIAL = 2_900_000  # near the year 9999
_LONGEST_TIME = 3  # days; a larger number in a time's format is something like 805, typed there


def shown_as(code: str) -> str:
    """'date' (with or without a time), 'day' (a date alone), 'percent', zeros like '000', or nothing special."""
    bare = re.sub(r'"[^"]*"|\\.|\[[^\]hms]*\]|\[\$[^\]]*\]', "", code)
    if is_date_format(code):
        return "date" if re.search("[hs]", bare, re.IGNORECASE) else "day"
    return "percent" if "%" in bare else code if re.fullmatch("0{2,12}", code) else ""


@lru_cache(maxsize=_VALUES_REMEMBERED)
def value_shown(number: float, shown: str, date1904: bool) -> object:
    if shown in ("date", "day") and FIRST_SERIAL <= number < _LAST_SERIAL:
        moment = from_excel(number, MAC_EPOCH if date1904 else WINDOWS_EPOCH)
        return moment.date() if shown == "day" and number.is_integer() else moment
    if shown in ("date", "day") and 0 <= number < _LONGEST_TIME:
        return timedelta(days=number)
    if shown.startswith("0") and number.is_integer() and number >= 0:
        return f"{int(number):0{len(shown)}d}"  # gate 001
    return Percent(number) if shown == "percent" else number
