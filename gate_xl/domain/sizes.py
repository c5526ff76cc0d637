"""Aircraft and gate sizes. Every way of naming one comes down to a wingspan."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass

LETTERS = {"A": 15.0, "B": 24.0, "C": 36.0, "D": 52.0, "E": 65.0, "F": 80.0}
SML = {"S": 52.0, "M": 65.0, "L": 80.0}
BODIES = {"narrow": 36.0, "wide": 65.0}

Scale = dict[str, float]


@dataclass(frozen=True)
class Size:
    label: str
    span: float  # for a class, its largest span
    least: float  # the smallest span that is "at least this size"

    @property
    def is_class(self) -> bool:
        return self.least < self.span


def of_span(metres: float) -> Size:
    return Size(f"{metres:g} m", metres, metres)


def _classes(scale: Scale) -> dict[str, Size]:
    below = [0.0, *scale.values()]
    return {name: Size(name, span, below[i] + 1e-6) for i, (name, span) in enumerate(scale.items())}


CLASSES = _classes(LETTERS) | _classes(SML) | _classes(BODIES)


def scale_of(gate_sizes: Iterable[Size]) -> Scale:
    """The scale on which penalty steps are counted: the one the gates use, else ICAO letters."""
    labels = {size.label for size in gate_sizes}
    return next((scale for scale in (SML, BODIES) if labels and labels <= scale.keys()), LETTERS)


def rank(size: Size, scale: Scale) -> int:
    """The position of the smallest class that holds this size."""
    return min(bisect_left(list(scale.values()), size.span), len(scale) - 1)


def is_within(size: Size, group: Size) -> bool:
    """Whether an aircraft belongs to a class. Whatever is larger than a wide-body is one too."""
    return group.least <= size.span and (size.span <= group.span or group.label == "wide")


def class_name(size: Size, scale: Scale) -> str:
    return list(scale)[rank(size, scale)]
