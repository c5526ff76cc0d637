"""What an earlier run left in the workbook: the plan on Results, hand edits included, and our record of it."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from ..domain.clock import DAY
from ..domain.findings import Findings
from ..domain.plan import Placement, Plan, describe, placement_of_turn, since_standing
from ..domain.problem import Problem, Skipped, Triple, Turn
from ..parsing.cells import Source, Unreadable, fold, quoted, text_of
from ..parsing.headers import find_header
from ..parsing.layout import Column, Layout
from ..parsing.names import GateNames
from ..parsing.table import Table
from ..parsing.timeline import MAX_DAYS
from ..parsing.times import Stamp
from .flights import UNNAMED
from .schema import RESULTS
from .sheets import RECORD, STALE_NOTE, is_ours, output_names

GATE_COLUMNS = ("Gate", "Parking gate", "Boarding gate")
RECORD_ROWS = {"Weight": 2, "Least": 3, "Worst": 4}  # of the record: a label, then one figure per objective
STATE_ROW, TURNS_ROW = 5, 6  # of the record: REPLACED or nothing, and the header of its turns
REPLACED = "The flights were replaced by an import"  # until the next plan
NOW_COLUMNS = ("Now flight", "Now arrival", "Now departure")  # of such a record

_RECORD = replace(
    RESULTS,
    columns=(*RESULTS.columns, *(Column(name, kind="time") for name in NOW_COLUMNS[1:]), Column(NOW_COLUMNS[0])),
)


class Label(NamedTuple):
    """What a row of Results tells its turn by. Times are as in `Row`."""

    flight: str
    arrival: int | None
    departure: int | None


@dataclass(frozen=True)
class Row:
    number: int
    flight: str
    arrival: int | None  # wall-clock minutes, from year 1 if the row has a date
    gates: tuple[str, ...]  # as typed; one name, or three for a tow
    current_gate: str
    departure: int | None = None
    by_hand: bool = False  # in the record: a hand edit that a re-plan kept
    towed_at: int | None = None  # in the record: a tow that a re-plan put later than the end of deboarding
    now: Label | None = None  # in the record, after an import: its turn, if that is still on Flights
    on_results: Label | None = None  # after an import: what the row itself says

    @property
    def label(self) -> Label:
        return Label(self.flight, self.arrival, self.departure)

    @property
    def identity(self) -> tuple[str, int | None, int | None]:
        """A turn with no arrival goes by its departure."""
        return fold(self.flight), self.arrival, self.departure if self.arrival is None else None

    @property
    def route(self) -> str:
        return " → ".join(name for name, _ in groupby(self.gates))

    def says(self, problem: Problem, place: Placement) -> bool:
        return fold(self.route) == fold(describe(problem, place))


@dataclass
class Earlier:
    results: Table | None = None
    shown: list[Row] = field(default_factory=list)  # on Results
    recorded: list[Row] = field(default_factory=list)  # as we wrote them
    dropped: list[Row] = field(default_factory=list)  # on Results, but their turns went in an import
    weights: Triple | None = None
    ranges: dict[int, tuple[float, float]] = field(default_factory=dict)

    @property
    def hand_edits(self) -> list[Row]:
        """Those made since the last run, and earlier ones that re-plans have kept."""
        kept, new = {row.identity for row in self.recorded if row.by_hand}, set(self.new_edits)
        return [row for row in self.shown if row in new or row.identity in kept]

    @property
    def retimed(self) -> list[Row]:
        written = {(*row.identity, row.departure) for row in self.recorded}
        flights = {flight for flight, *_ in written}
        return [
            row for row in self.shown if row.identity[0] in flights and (*row.identity, row.departure) not in written
        ]

    @property
    def new_edits(self) -> list[Row]:
        written = {row.identity: row.gates for row in self.recorded}
        by_flight = defaultdict(list)
        for row in self.recorded:
            by_flight[fold(row.flight)].append(row.gates)
        edits = []
        for row in self.shown:
            # A row whose time was changed too is still an edit, unless its gate is one that the flight had.
            known = [written[row.identity]] if row.identity in written else by_flight[fold(row.flight)]
            if self.recorded and _folded(row.gates) not in map(_folded, known or [()]):
                edits.append(row)
        return edits


def _folded(gates: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(fold, gates))


def read_earlier(source: Source) -> Earlier:
    """Never raises: what cannot be read here only matters once a plan is asked for."""
    names, earlier = output_names(source), Earlier()
    # Failing ours, a Results sheet that the user made can be checked or re-planned, but is never written to.
    for name in (names["Results"], *(name for name in source.names if fold(name) == "results")):
        if name in source.names and not earlier.shown:
            earlier.results, earlier.shown = _rows(source, name, RESULTS)
    if names[RECORD] in source.names:
        earlier.recorded = _rows(source, names[RECORD], _RECORD)[1]
        cells = source.grid(names[RECORD]).rows
        weights, least, worst = (
            [cells.get(row, {}).get(column) for column in (2, 3, 4)] for row in RECORD_ROWS.values()
        )
        walking, taxi, gate_cost = (w if isinstance(w, float) and w > 0 else 0.0 for w in weights)
        earlier.weights = (walking, taxi, gate_cost) if walking + taxi + gate_cost else None
        pairs = enumerate(zip(least, worst, strict=True))
        earlier.ranges = {
            i: (low, high) for i, (low, high) in pairs if isinstance(low, float) and isinstance(high, float)
        }
        if cells.get(STATE_ROW, {}).get(1) == REPLACED:
            _follow_import(source, earlier)
    return earlier


def _follow_import(source: Source, earlier: Earlier) -> None:
    """Gives each row the name and times that its turn has had since the import. One whose turn has gone is left out."""
    by_flight = defaultdict(list)
    for row in earlier.recorded:
        by_flight[fold(row.flight)].append(row)

    def followed(row: Row) -> Row | None:
        alike = by_flight[fold(row.flight)]
        same = [one for one in alike if one.identity == row.identity] or alike * (len(alike) == 1)
        if not same:  # typed in since, unless the record is one that kept no plan
            return row if earlier.recorded else None
        return replace(row, **same[0].now._asdict(), on_results=row.label) if same[0].now else None

    if not earlier.results or not _was_redrawn(source, earlier.results.sheet):
        rows = {row: followed(row) for row in earlier.shown}
        earlier.shown, earlier.dropped = list(filter(None, rows.values())), [row for row in rows if not rows[row]]
    earlier.recorded = [replace(row, **row.now._asdict()) for row in earlier.recorded if row.now]


def _was_redrawn(source: Source, results: str) -> bool:
    """A check writes Results for the new turns, and leaves the record as it is."""
    return is_ours(source, results) and not any(str(cell).startswith(STALE_NOTE) for cell in source.first_row(results))


def _rows(source: Source, name: str, layout: Layout) -> tuple[Table | None, list[Row]]:
    grid = source.grid(name)
    header = find_header(grid, layout)
    if header is None or header.missing(layout):
        return None, []
    table = Table(grid, layout, header, Findings())
    table.rows = [number for number in grid.rows if number > header.row]  # a flight may be called Total
    return table, [_row(table, number) for number in table.rows if table.cell(number, "Flight") is not None]


def _row(table: Table, number: int) -> Row:
    def text(column: str) -> str:
        return text_of(table.cell(number, column))

    def label(flight: str, arrival: str, departure: str) -> Label:
        return Label(text(flight), _minutes(table.stamp(number, arrival)), _minutes(table.stamp(number, departure)))

    first, parking, boarding = map(text, GATE_COLUMNS)
    gates = (first, parking or first, boarding or first)
    return Row(
        number=number,
        **label("Flight", "Arrival", "Departure")._asdict(),
        gates=() if not first else gates[:1] if len(set(_folded(gates))) == 1 else gates,
        current_gate=text("Current gate"),
        by_hand=bool(text("By hand")),
        towed_at=_minutes(table.stamp(number, "Towed at")),
        now=label(*NOW_COLUMNS) if text(NOW_COLUMNS[0]) else None,
    )


def _minutes(stamp: Stamp | None) -> int | None:
    if stamp is None:
        return None
    day = stamp.day_first or stamp.month_first
    return round(stamp.minutes or 0) + (day.toordinal() * DAY if day else 0)


class _Candidate(NamedTuple):
    apart: float
    unlikely: bool  # a skipped turn for a row with a gate, or the reverse
    flights_row: int
    item: int | Skipped


def _family(flight: str) -> str:
    """Made-up names are numbered in time order, so a delay can swap two. They all count as one name."""
    return UNNAMED if re.fullmatch(rf"{UNNAMED} \d+", flight) else fold(flight)


def _distance(problem: Problem, row: Row, turn: Turn | Skipped) -> float | None:
    """Minutes between the row's time and the turn's; None if one only arrives and the other only leaves."""
    origin = problem.clock.origin.toordinal() * DAY if problem.clock.origin else 0
    # Less than a minute, so these only break ties.
    unlike = 0.5 * ((row.arrival is None) != (turn.times[0] is None)) + 0.25 * (fold(row.flight) != fold(turn.flight))
    distances = []
    for typed, minute in zip((row.arrival, row.departure), turn.times, strict=True):
        if typed is not None and minute is not None:
            apart = typed - origin - problem.clock.wall(minute)
            alike_dated = (typed > 2 * MAX_DAYS * DAY) == bool(origin)
            distances.append(abs(apart) if alike_dated else min(apart % DAY, -apart % DAY))
    if distances:  # turns without a name may arrive together, so both their times count
        return (sum(distances) if _family(row.flight) == UNNAMED else distances[0]) + unlike
    if row.arrival is None and row.departure is None:
        return 0.25 * (fold(row.flight) != fold(turn.flight))
    return DAY if turn.times == (None, None) else None


def match_rows(problem: Problem, rows: list[Row], report_to: tuple[Table, Findings] | None = None) -> dict[int, Row]:
    """Each turn's row: the one with its flight number and the nearest arrival or, without one, departure."""
    by_flight: dict[str, list[tuple[int | Skipped, Turn | Skipped]]] = defaultdict(list)
    for item in problem.listing:
        turn = problem.turns[item] if isinstance(item, int) else item
        by_flight[_family(turn.flight)].append((item, turn))

    def report(row: Row, fault: str, remedy: str, level: str = "error") -> None:
        if report_to:
            table, findings = report_to
            (findings.error if level == "error" else findings.warn)(
                table.sheet, table.address(row.number, "Flight"), fault, remedy
            )

    claims: dict[int, list[tuple[float, Row]]] = defaultdict(list)
    for row in rows:
        near = sorted(
            (
                _Candidate(apart, isinstance(item, int) != bool(row.gates), turn.row, item)
                for item, turn in by_flight[_family(row.flight)]
                if (apart := _distance(problem, row, turn)) is not None
            ),
            key=lambda candidate: candidate[:3],
        )
        if not near:
            report(row, f"{row.flight} is no longer on the Flights sheet, so this row is not used.", "", "warning")
        elif len(near) > 1 and near[0].apart == near[1].apart and all(isinstance(one.item, int) for one in near[:2]):
            fault = f"This row fits Flights rows {near[0].flights_row} and {near[1].flights_row} equally well."
            side = "Departure" if row.arrival is None and row.departure is not None else "Arrival"
            report(row, fault, f"Type the right {side} in this row.")
        elif isinstance(near[0].item, int):
            claims[near[0].item].append((near[0].apart, row))
    matched = {}
    for position, claimants in claims.items():
        (nearest, matched[position]), *rest = sorted(claimants, key=lambda claim: claim[0])
        for apart, row in rest:
            if row.gates or apart == nearest != 0:
                fault = f"Row {matched[position].number} is also for this turn of {row.flight}"
                if apart == nearest:
                    report(row, f"{fault}.", "Delete one of the two rows, or correct its Arrival.")
                else:
                    report(row, f"{fault} and is nearer in time, so this row is not used.", "", "warning")
    return matched


def placement_of(problem: Problem, row: Row, turn: Turn, gates: GateNames) -> Placement:
    """Raises Unreadable."""
    return since_standing(problem, turn, placement_of_turn(turn, [gates.parse(name) for name in row.gates]))


def shown_plan(problem: Problem, earlier: Earlier, findings: Findings, replanning: bool) -> tuple[Plan, dict[int, Row]]:
    """The plan on Results. A re-plan moves turns off a gate that has been deleted since; a check refuses."""
    gates = GateNames(gate.name for gate in problem.gates)
    rows = match_rows(problem, earlier.shown, (earlier.results, findings) if earlier.results else None)
    for row in earlier.retimed if earlier.results else ():
        assert earlier.results
        fault = f"A time of {row.flight} was changed here, but times are read only from Flights."
        findings.warn(earlier.results.sheet, earlier.results.address(row.number, "Arrival"), fault, "Change it there.")
    edited = set(earlier.new_edits)
    plan: list[Placement] = [()] * len(problem.turns)
    for position, row in rows.items():
        try:
            plan[position] = placement_of(problem, row, problem.turns[position], gates)
        except Unreadable as problem_:
            assert earlier.results
            unknown = next(index for index, name in enumerate(row.gates) if gates.find(name) is None)
            place = earlier.results.sheet, earlier.results.address(row.number, GATE_COLUMNS[unknown])
            if replanning and earlier.recorded and row not in edited:
                findings.warn(*place, f"Gate {quoted(row.gates[unknown])} is gone, so {row.flight} gets another.", "")
            else:
                findings.error(*place, problem_.fault, problem_.remedy)
    return tuple(plan), rows


def recorded_plan(problem: Problem, earlier: Earlier) -> Plan:
    """The plan as the last run wrote it, as far as its turns and gates still exist."""
    gates = GateNames(gate.name for gate in problem.gates)
    rows = match_rows(problem, earlier.recorded)
    known = {p: row for p, row in rows.items() if all(gates.find(name) is not None for name in row.gates)}
    return tuple(
        placement_of(problem, known[p], turn, gates) if p in known else () for p, turn in enumerate(problem.turns)
    )


def with_corrections(problem: Problem, earlier: Earlier, rows: dict[int, Row], plan: Plan) -> Problem:
    """A hand edit overrides Standing at, as a correction of fact."""
    edits = set(earlier.hand_edits)

    def corrected(position: int, turn: Turn) -> Turn:
        edited = turn.standing_at is not None and turn.fixed_gate is None and rows.get(position) in edits
        return replace(turn, standing_at=plan[position][0]) if edited and plan[position] else turn

    return replace(problem, turns=tuple(corrected(position, turn) for position, turn in enumerate(problem.turns)))


def with_late_tows(problem: Problem, earlier: Earlier, plan: Plan) -> Problem:
    """Gives a tow the time that an earlier re-plan gave it, if the plan still has that tow."""
    turns, origin = list(problem.turns), problem.clock.origin.toordinal() * DAY if problem.clock.origin else 0
    late = any(row.towed_at is not None for row in earlier.recorded)
    for position, row in match_rows(problem, earlier.recorded).items() if late else ():
        if row.towed_at is not None and len(set(plan[position][:2])) > 1:
            towed_at = problem.clock.elapsed(row.towed_at - origin)
            turn = replace(turns[position], tow_from=max(towed_at, turns[position].tow_from or towed_at))
            turns[position] = turn if problem.may_tow(turn) else turns[position]
    return replace(problem, turns=tuple(turns)) if late else problem
