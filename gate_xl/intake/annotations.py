"""What a cell holds besides its value: a formula, or a note."""

from typing import NamedTuple, Protocol, runtime_checkable

from ..parsing.cells import Source

ByCell = dict[tuple[int, int], str]  # by row and column


class Annotations(NamedTuple):
    formulas: ByCell  # each with its =; in braces if it is an array formula
    notes: ByCell | None  # None if they cannot be read


@runtime_checkable
class Annotated(Protocol):
    def annotations(self, name: str) -> Annotations: ...


def annotations_of(source: Source, name: str) -> Annotations:
    return source.annotations(name) if isinstance(source, Annotated) else Annotations({}, {})
