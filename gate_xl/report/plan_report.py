"""Everything that one command has to tell, for the sheets, the terminal and the Python API alike."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ..domain import costs
from ..domain.bottleneck import bottleneck
from ..domain.checker import Breach, check_plan
from ..domain.demand import Demand
from ..domain.findings import Finding
from ..domain.metrics import Service, first_come_first_served, idle_times, service, utilisation
from ..domain.plan import Plan, describe, fixed_plan, tows, unplaced
from ..domain.problem import OBJECTIVES, Problem, Skipped, Triple
from ..domain.reasons import placement_notes
from ..domain.sides import bused_sides
from ..domain.sizes import class_name
from ..domain.usual import Regularity, regularity
from ..parsing.cells import Value
from ..study.at_risk import Transfers, transfers_in
from ..study.delays import Delays
from ..study.free_gates import free_gates
from ..study.outcome import Outcome
from ..study.weights import equal_weights, prices

if TYPE_CHECKING:  # only the Python API and the worksheet functions wait for it to load
    import pandas as pd

TIGHTEST = 5  # handovers that get a note
_FREE_GATES = 3  # that are named for each turn
_TIGHT = 0.05  # the least chance of a conflict that is worth that note
EDIT_AGREES = "The new plan agrees with this hand edit."  # the one row of Changes that is no change
COST_PARTS = costs.TurnCost._fields
_COLUMNS = ["flight", "gate", "parking_gate", "boarding_gate", "departure_flight", "aircraft", "arrival", "departure"]
_COLUMNS += ["size", "gate_size", *OBJECTIVES, "idle_before", "conflict_risk", "note", "skipped", "registration"]
_COLUMNS += ["size_class", *COST_PARTS, "by_bus"]

Row = dict[str, Any]


class Change(NamedTuple):
    flight: str
    old: str
    new: str
    reason: str


@dataclass
class PlanReport:
    command: str  # "optimize", "replan", "move" or "check"
    problem: Problem
    plan: Plan | None  # None when only the inputs were checked
    findings: list[Finding]
    outcome: Outcome | None = None
    changes: list[Change] = field(default_factory=list)
    arrived: frozenset[int] = frozenset()
    by_hand: frozenset[int] = frozenset()  # in a re-plan: the turns whose hand edits were kept
    undone: list[Change] = field(default_factory=list)  # and the edits that it could not keep
    before: Plan = ()  # the plan that it started from
    had_gate: int = 0  # how many of the turns had one in the plan that this one replaces
    chosen_turn: int | None = None  # in a move: the one that the planner moved
    refusal: str = ""  # or why it could not be. The plan is then the old one, and nothing is written.
    optimised: Plan | None = None  # in a check: the plan before hand edits
    last_weights: Triple | None = None
    when: datetime = field(default_factory=datetime.now)

    @property
    def shown(self) -> Plan:
        assert self.plan is not None
        return self.plan

    @property
    def mends(self) -> bool:
        """Whether it started from the plan before."""
        return self.command in ("replan", "move")

    @property
    def status(self) -> str:
        return "checked" if self.outcome is None else "optimal" if self.outcome.optimal else "feasible"

    @property
    def weights(self) -> Triple | None:
        return self.outcome.chosen.weights if self.outcome else self.last_weights

    @property
    def moved(self) -> int:
        return sum(bool(change.old) and change.reason != EDIT_AGREES for change in self.changes)

    @property
    def exit_code(self) -> int:
        return 3 if self.plan is not None and (self.refusal or unplaced(self.plan) or self.breaches) else 0

    @cached_property
    def breaches(self) -> list[Breach]:
        return check_plan(self.problem, self.shown)

    @cached_property
    def turn_costs(self) -> list[costs.TurnCost]:
        return costs.turn_costs(self.problem, self.shown)

    @cached_property
    def objectives(self) -> Triple:
        return costs.summed([cost.objectives for cost in self.turn_costs])

    @cached_property
    def bottleneck(self) -> str:
        pins = tuple(place if position in self.arrived else () for position, place in enumerate(self.shown))
        return bottleneck(
            self.problem, self.shown, tuple(f or p for f, p in zip(fixed_plan(self.problem), pins, strict=True))
        )

    @cached_property
    def served(self) -> Service:
        return service(self.problem, self.shown, self.turn_costs)

    @cached_property
    def transfers(self) -> Transfers:
        return transfers_in(self.problem, self.shown)

    @cached_property
    def regularity(self) -> Regularity:
        return regularity(self.problem, self.shown)

    @cached_property
    def demand(self) -> Demand:
        return Demand(self.problem)

    @cached_property
    def free_gates(self) -> list[list[int]]:
        problem, ranges = self.problem, self.outcome.ranges if self.outcome else {}
        weighed = prices(problem, self.weights or equal_weights(problem.objectives), ranges)
        return free_gates(problem, self.shown, weighed, self.arrived, _FREE_GATES)

    @cached_property
    def yardstick(self) -> tuple[Triple, int]:
        """First come, first served: its objectives, and how many turns it leaves out."""
        plan = first_come_first_served(self.problem)
        return costs.objectives(self.problem, plan), unplaced(plan)

    @cached_property
    def delays(self) -> Delays:
        return Delays(self.problem)

    @cached_property
    def conflicts(self) -> float:
        return self.outcome.chosen.conflicts if self.outcome else self.delays.conflicts(self.shown)

    @cached_property
    def risks(self) -> dict[int, tuple[float, int]]:
        return self.delays.risks(self.shown)

    @cached_property
    def tightest(self) -> list[int]:
        likely = [position for position, (chance, _) in self.risks.items() if chance >= _TIGHT]
        return sorted(likely, key=lambda position: (-self.risks[position][0], position))[:TIGHTEST]

    def _notes(self) -> list[str]:
        problem, plan = self.problem, self.shown
        notes = [[note] for note in placement_notes(problem, plan, self.arrived)]
        for breach in self.breaches:
            for position in breach.turns:
                notes[position].insert(0, breach.text)
        for position, place in enumerate(plan):
            if self.optimised and self.optimised[position] != place:
                was = describe(problem, self.optimised[position])
                notes[position].append(f"Optimised plan: {was or 'no gate'}.")
            if tows(place):
                times = problem.part_times(problem.turns[position])
                legs = [
                    f"to {problem.gates[place[part]].name} at {problem.clock.text(times[part])}"
                    for part in (1, 2)
                    if place[part] != place[part - 1]
                ]
                notes[position].append(f"Towed {' and '.join(legs)}.")
        for position in self.tightest:
            notes[position].append(f"Tight handover from {problem.turns[self.risks[position][1]].flight}.")
        return [" ".join(filter(None, parts)) for parts in notes]

    @cached_property
    def rows(self) -> list[Row]:
        """One for each row of Flights, with all of `_COLUMNS`."""
        problem, plan, clock = self.problem, self.shown, self.problem.clock
        idle, notes = idle_times(problem, plan), self._notes()
        each = self.turn_costs
        rows = []
        for item in problem.listing:
            turn = item if isinstance(item, Skipped) else problem.turns[item]
            times = dict(zip(("arrival", "departure"), turn.times, strict=True))
            cancelled = isinstance(item, Skipped) and item.cancelled
            row: Row = dict.fromkeys(_COLUMNS) | {"flight": turn.flight, "skipped": True}
            row["note"] = "Cancelled." if cancelled else "Skipped."
            row |= {name: clock.moment(minute) for name, minute in times.items() if minute is not None}
            if not isinstance(item, Skipped):
                turn, gates = problem.turns[item], [problem.gates[gate] for gate in plan[item]]
                row |= dict(zip(("gate", "parking_gate", "boarding_gate"), (g.name for g in gates), strict=False))
                row |= dict(zip(OBJECTIVES, each[item].objectives, strict=True)) | each[item]._asdict()
                row |= {
                    "departure_flight": turn.departure_flight or None,
                    "aircraft": turn.aircraft or None,
                    "size": turn.size and turn.size.label,
                    "size_class": turn.size and class_name(turn.size, problem.scale),
                    "gate_size": gates[0].size.label if gates and gates[0].size else None,
                    "idle_before": idle.get(item),
                    "conflict_risk": self.risks.get(item, (0.0, 0))[0] if gates else None,
                    "registration": turn.registration or None,
                    "note": notes[item],
                    "by_bus": bused_sides(problem, turn, plan[item]) or None,
                    "skipped": False,
                }
            rows.append(row)
        return rows

    @cached_property
    def turns(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame([{k: v for k, v in row.items() if v is not None} for row in self.rows], columns=_COLUMNS)

    @cached_property
    def gates(self) -> "pd.DataFrame":
        import pandas as pd

        table = pd.DataFrame(utilisation(self.problem, self.shown))
        table.insert(0, "gate", [gate.name for gate in self.problem.gates])
        return table


def plain_rows(table: "pd.DataFrame") -> list[list[Value]]:
    """A table's rows in Python's own types, with None for what is missing."""
    return table.astype(object).where(table.notna(), None).to_numpy().tolist()
