"""One way of reading a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from types import MappingProxyType

from ...parsing.headers import Heading
from ..request import Form


class SideBy(Enum):
    """What says whether a row of a list of movements arrives or departs."""

    USER = auto()
    DIRECTION = auto()  # a column, with words that we know
    UNKNOWN_WORDS = auto()  # a column that could be one
    FILLED_TIME = auto()  # each row has one of two times
    NAME = auto()  # of the file or the sheet, or a title
    PLACE_HEADER = auto()  # it has a From but no To, or the reverse
    TIME_HEADER = auto()
    NOTHING = auto()


@dataclass(frozen=True)
class Reading:
    form: Form
    roles: Mapping[str, Heading]
    by_values: frozenset[str] = frozenset()  # the roles that neither a header nor the user bears out
    side_by: SideBy | None = None
    side: str = ""  # of a table that has only arrivals, or only departures
    words: Mapping[str, str] = field(default_factory=dict)  # the side for each key in the Direction column

    def __post_init__(self) -> None:
        for name in ("roles", "words"):
            object.__setattr__(self, name, MappingProxyType(dict(getattr(self, name))))

    @property
    def lacks_sides(self) -> bool:
        return self.side_by in (SideBy.UNKNOWN_WORDS, SideBy.NOTHING)

    def has(self, *roles: str) -> bool:
        return all(role in self.roles for role in roles)
