"""Fills Standing at: aircraft wake up where they went to sleep."""

from ...domain.clock import DAY
from ...intake.standing import STANDING_AT
from ...parsing.names import GateNames
from .keeping import Kept
from .lines import IN, column_key, token
from .old_plan import OldPlan

_STANDING = column_key(STANDING_AT)


def wake_up(rows: list[Kept], old: OldPlan, midnight: int, gates: GateNames) -> list[Kept]:
    """Fills Standing at afresh for a new first day, if the old plan reaches it. Returns the rows that have one."""
    reached, standing = old.reaches(midnight // DAY), []
    for row in rows:
        gate = old.gate_at(row.was, midnight) if row.was and reached and _is_there(row, midnight, old) else ""
        if _STANDING in row.entry.said or not (gate or _STANDING in row.line.cells):
            continue
        row.line.cells[_STANDING] = gate if gates.find(gate) is not None else None
        row.entry.wrote[_STANDING] = token(row.line.cells[_STANDING])
        standing += [row] * bool(row.line.cells[_STANDING])
    return standing


def _is_there(row: Kept, midnight: int, old: OldPlan) -> bool:
    """By both the old plan and the new file, an aircraft has come by then; and by the new file it has not left."""
    assert row.was
    longest, (inbound, outbound) = old.settings.longest_one_sided, row.line.legs
    if any(leg and leg.minute >= midnight for leg in (inbound, row.was.legs[IN])):
        return False
    if outbound:
        return outbound.minute >= midnight and (inbound is not None or outbound.minute - longest <= midnight)
    return inbound is not None and inbound.minute + longest > midnight
