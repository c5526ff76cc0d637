"""The records of a JSON feed as tables: a row for each record, and a column for each field, however deep."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ..domain.findings import refusal
from .cells import SCHEDULE_LIMITS, Grid
from .schedule_cells import side_named

Record = dict[str, Any]

_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])')
_FLIGHT_FACT = re.compile(r"(?i)flight_?(no|num|name|code)|^flight$|^flt|^ident$|^number$|callsign")


def is_json(text: str) -> bool:
    return bool(_START.match(text[:1000]))


def tables_of_json(text: str, name: str) -> list[Grid]:
    """One for each list of records, named by the key that it stands under."""
    lists: dict[str, list[Record]] = defaultdict(list)
    try:
        for title, record in _records(_parsed(text), "Records", {}):
            lists[title].append(record)
    except json.JSONDecodeError as error:
        fault = f"{name} is JSON that is damaged or cut short, at line {error.lineno}, character {error.colno}."
        raise refusal(fault, "Download it again.") from None
    except (RecursionError, ValueError):
        raise refusal(f"{name} is JSON, but not a list of flights.", "Check that it is the right file.") from None
    if not lists:
        raise refusal(f"{name} is JSON, but has no list of records.", "Check that it is the right file.")
    return [_grid(title, records) for title, records in lists.items()]


def _parsed(text: str) -> Any:
    """One value, or one on each line."""
    decoder, values, end = json.JSONDecoder(), [], 0
    while start := re.compile(r"\S").search(text, end):
        value, end = decoder.raw_decode(text, start.start())
        values.append(value)
    return values[0] if len(values) == 1 else values


def _records(value: Any, title: str, inherited: Record) -> Iterator[tuple[str, Record]]:
    """A record that only wraps lists, such as a day with its flights, hands its own fields down to theirs."""
    if isinstance(value, dict) and _is_index(value):
        for name, item in value.items():
            yield from _records(item if isinstance(item, list) else [item], title, inherited | {"key": name})
    elif isinstance(value, dict):
        dates = {name: one for name, one in value.items() if re.fullmatch(r"(?i)(flight|schedule)?_?(date|day)", name)}
        for name, item in value.items():
            yield from _records(item, _nearer(title, name), inherited | dict(_fields(dates)))
    elif isinstance(value, list) and value and all(isinstance(row, list) for row in value):
        yield from ((title, dict(zip(map(str, value[0]), row, strict=False))) for row in value[1:])
    elif isinstance(value, list):
        for item in (item for item in value if isinstance(item, dict)):
            lists = {name: one for name, one in item.items() if _is_list_of_records(one)}
            own = dict(_fields({name: one for name, one in item.items() if name not in lists}))
            if lists and _only_wraps(own, lists):
                for name, records in lists.items():
                    yield from _records(records, _nearer(title, name), inherited | own)
            else:
                yield title, inherited | dict(_fields(item))


def _nearer(title: str, name: str) -> str:
    """The key of a list, unless one further out says that it has arrivals or departures."""
    return title if side_named(title) and not side_named(name) else name


def _is_index(value: Record) -> bool:
    """Whether its keys are data, such as dates or flight numbers, rather than the names of fields."""
    return bool(value) and all(re.search(r"\d", name) and isinstance(one, dict | list) for name, one in value.items())


def _is_list_of_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(one, dict) for one in value)


def _only_wraps(own: Record, lists: dict[str, list[Record]]) -> bool:
    """A flight has a list of its code shares too, but they say less than it does."""
    fullest = max(len(dict(_fields(records[0]))) for records in lists.values())
    return fullest >= len(own) and not any(map(_FLIGHT_FACT.search, own))


def _fields(record: Record, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _fields(value, f"{prefix}{name}.")
        elif _is_list_of_records(value):
            joined = defaultdict(list)
            for field, one in (pair for item in value for pair in _fields(item, f"{prefix}{name}.")):
                joined[field].append(one)
            yield from _fields(joined)
        elif isinstance(value, list):
            yield prefix + name, ", ".join(str(one) for one in value if one is not None)
        else:
            yield prefix + name, value


def _grid(title: str, records: list[Record]) -> Grid:
    fields = list(dict.fromkeys(field for record in records for field in record))
    rows = ([record.get(field) for field in fields] for record in records)
    return Grid.of(title, [fields, *rows], limits=SCHEDULE_LIMITS)
