"""The value of each turn that the Gantt is coloured by."""

from dataclasses import replace

from ..domain.findings import Findings
from ..domain.problem import Gate, Turn
from ..domain.sizes import class_name, scale_of
from ..parsing.cells import fold, key, text_of
from ..parsing.names import Types
from ..parsing.schedule_cells import designator_of
from ..parsing.table import Table
from .rule_columns import Traits


def with_colour_values(
    flights: Table,
    turns: list[Turn],
    gates: list[Gate],
    types: Types,
    name: str,
    place: tuple[str, str],
    findings: Findings,
) -> list[Turn]:
    """Size and Airline need no column of their own. An unknown column only leaves the bars blue."""
    traits = Traits(flights, Findings() if key(name) in ("size", "airline") else findings)
    headings = [traits.headings[column] for column in traits.columns(name, *place, lenient=True)]
    scale = scale_of(gate.size for gate in gates if gate.size)
    spellings: dict[str, str] = {}

    def value(turn: Turn) -> str:
        typed = next(filter(None, (text_of(flights.cell(turn.row, heading)) for heading in headings)), "")
        if key(name) == "size" and (size := turn.size or (types.find(turn.aircraft) if not typed else None)):
            return class_name(size, scale)
        typed = typed or (designator_of(turn.flight).airline if key(name) == "airline" else "")
        return spellings.setdefault(fold(typed), typed)

    return [replace(turn, colour_value=value(turn)) for turn in turns]
