"""Times that are written in a way which the user has named, since the cells alone do not show it."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta

from ..domain.clock import DAY
from .calendar_names import month_named
from .cells import Cell, Day, Unreadable, fold, quoted, text_of

Rewriter = Callable[[Cell], Cell | None]  # gives a plain time or date, or None for a cell that is not written so

_MINUTES_IN = {"decimal hours": 60, "minutes after midnight": 1, "seconds after midnight": 1 / 60, "part of a day": DAY}
TIME_FORMATS = (
    "hhmm",
    "hh.mm",
    "hhmmss",
    *_MINUTES_IN,
    "DDMMYY",
    "MMDDYY",
    "YYMMDD",
    "YYMMDDhhmm",
    "DD/MM/YYYY hh:mm",
    "MM/DD/YYYY hh:mm",
)
_FIELDS = {
    "YYYY": r"(?P<year>\d{4})",
    "YY": r"(?P<year>\d\d)",
    "MMM": r"(?P<month>[^\W\d_]+)\.?",
    "MM": r"(?P<month>\d\d?)",
    "DD": r"(?P<day>\d\d?)",
    "hh": r"(?P<hour>\d\d?)",
    "mm": r"(?P<minute>\d\d)",
    "ss": r"(?P<second>\d\d)",
}
_FIELD = re.compile(f"({'|'.join(_FIELDS)})")


def rewriter(name: str) -> Rewriter:
    """For one of TIME_FORMATS, or any other pattern of their letters. Raises Unreadable."""
    if (unit := _MINUTES_IN.get(fold(name))) is not None:
        return lambda cell: _counted(cell, unit)
    # People write HH:MM and dd/mm too. Minutes are the two letters that follow the hour.
    pattern = re.sub(r"HH([^A-Z]*)MM", r"hh\1mm", name.upper()).replace("SS", "ss")
    parts = _FIELD.split(pattern)
    fields = {part[0] for part in parts[1::2]}
    if fields - {"s"} not in ({"h", "m"}, {"Y", "M", "D"}, {"Y", "M", "D", "h", "m"}) or len(fields) < len(parts) // 2:
        remedy = f"Write it like DD.MM.YYYY hh:mm, or use one of: {', '.join(_MINUTES_IN)}."
        raise Unreadable(f"{quoted(name)} is not a way of writing times.", remedy)
    form = re.compile("".join(_FIELDS.get(part) or re.escape(fold(part) or part) for part in map(_spaceless, parts)))
    return lambda cell: _patterned(cell, pattern, form)


def _spaceless(text: str) -> str:
    return text.replace(" ", "")


def _counted(cell: Cell, minutes_in_one: float) -> Cell | None:
    text = text_of(cell).replace(",", ".")
    if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]*)?", text):
        return None
    days, minutes = divmod(round(float(text) * minutes_in_one), DAY)
    return text_of(timedelta(minutes=minutes)) + f"+{days}" * bool(days)


def _patterned(cell: Cell, pattern: str, form: re.Pattern[str]) -> Cell | None:
    text = f"{cell:.2f}" if isinstance(cell, float) and pattern == "hh.mm" else fold(text_of(cell))
    text = text.zfill(len(pattern)) if text.isdigit() and pattern.isalpha() else text  # a number drops its zeros
    match = re.fullmatch(form.pattern.replace(")(", ") ?("), text) or form.fullmatch(_spaceless(text))
    if not match:
        return None
    parts = match.groupdict()
    hour, minute = int(parts.get("hour", 0)), int(parts.get("minute", 0))
    if "day" not in parts:
        return f"{hour:02d}:{minute:02d}"
    month = int(parts["month"]) if parts["month"].isdigit() else month_named(parts["month"])
    year = int(parts["year"]) + 2000 * (len(parts["year"]) == 2)
    try:
        return (datetime if "hour" in parts else Day)(year, month, int(parts["day"]), hour, minute)
    except ValueError:
        return None
