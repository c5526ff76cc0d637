"""What a table may hold: its columns, and the other names that they go by."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from .cells import key
from .values import Quantity

Kind = Literal["text", "time", "date", "size", "flag", "number", "gate"]


@dataclass(frozen=True)
class Column:
    name: str
    hint: str = ""  # columns without one are understood, but are not in the template
    kind: Kind = "text"
    synonyms: str = ""  # separated by commas, the likeliest first
    required: bool = False
    quantity: Quantity | None = None

    @property
    def is_name(self) -> bool:
        return self.name in ("Gate", "Flight", "Departure flight")

    @property
    def header(self) -> str:
        return f"{self.name} ({self.quantity.unit})" if self.quantity and self.quantity.unit else self.name


@dataclass(frozen=True, eq=False)
class Layout:
    name: str
    synonyms: str
    columns: tuple[Column, ...]
    # A heading that comes twice stands for these two columns.
    pairs: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    # In the template too, but found only by a reader that looks for them. Users' tables often have columns so named.
    offered: tuple[Column, ...] = ()

    @property
    def template(self) -> list[Column]:
        return [column for column in (*self.columns, *self.offered) if column.hint]

    @cached_property
    def sheet_keys(self) -> list[str]:
        return [key(name) for name in (self.name, *self.synonyms.split(",")) if name]

    @cached_property
    def headers(self) -> dict[str, tuple[Column, int]]:
        """Each spelling's column, and its rank among that column's spellings."""
        found: dict[str, tuple[Column, int]] = {}
        for column in self.columns:
            for rank, spelling in enumerate(filter(None, (column.name, *column.synonyms.split(",")))):
                found.setdefault(key(spelling), (column, rank))
        return found

    def __getitem__(self, name: str) -> Column:
        return self.headers[key(name)][0]
