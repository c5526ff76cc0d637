"""A workbook's cells in; a problem and its warnings out, or every error at once."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from ..domain.checker import check_plan
from ..domain.distances import Distances
from ..domain.findings import Finding, Findings, InputError, refusal
from ..domain.problem import OBJECTIVE_NAMES, Problem, Transfer
from ..domain.words import listing
from ..parsing.cells import MAX_LIST_ROWS, Grids, Source, text_of
from ..parsing.names import GateNames, Types
from ..parsing.table import Table
from ..parsing.timeline import Timeline
from .areas import read_areas
from .buffers import read_buffers, with_buffers
from .colours import with_colour_values
from .distances import read_distances
from .flights import FlightRows
from .formats import warn_of_old_format
from .gates import read_gates
from .learned import learned_lists
from .one_sided import meant_by_import, with_holds
from .other_forms import refuse_other_forms
from .passengers import with_passengers
from .preferences import read_preferences
from .priority import with_priorities
from .rule_columns import Traits
from .rule_meanings import warn_of_rule_meanings
from .rules import ClosureRows, note_variants, read_lanes, read_neighbours, read_types
from .scenarios import choose_scenario, scenario_names
from .schema import MAX_GATES, MAX_TURNS
from .settings import FORMAT, WEIGHTS, Given, read_settings
from .sheets import IMPORT_RECORD, open_tables, output_name
from .standing import STANDING_AT, with_first_tows, with_standing
from .terminals import Terminals
from .transfers import read_transfers, with_transfer_pax
from .unused_rules import warn_of_unused_rules
from .usual_gates import is_imported, with_usual_gates

T = TypeVar("T")


@dataclass(frozen=True)
class Reading:
    problem: Problem
    warnings: list[Finding]
    flights: Table  # for pointing at a turn's cells


def read_problem(source: Source, overrides: Mapping[str, Any] | None = None, replanning: bool = False) -> Reading:
    """Raises InputError. In a re-plan, fixed gates that break a rule are left for the caller to report."""
    findings = Findings()
    tables = open_tables(source, findings)
    every_gate = [text_of(cell) for cell in tables["Gates"].distinct("Gate")] if "Gates" in tables else []
    gate_rows = tables["Gates"].rows if "Gates" in tables else []
    scenario = choose_scenario(tables, overrides or {}, findings)
    _check_rows(tables, findings)
    timeline = Timeline(findings)
    given = read_settings(tables.get("Settings"), overrides or {}, timeline, findings)
    old_format = given.format < FORMAT
    types = read_types(tables["Aircraft"]) if "Aircraft" in tables else Types()
    traits = Traits(tables.get("Flights"), findings, types)
    traits.learned = learned_lists(source)
    traits.joins_terminals = not old_format
    note_variants(tables, traits)
    gates = read_gates(tables["Gates"], types, traits, given.format) if "Gates" in tables else []
    names = GateNames((g.name for g in gates), every_gate, read_areas(tables["Gates"], gate_rows) if gates else ())
    named = any(names.names)
    neighbours = read_neighbours(tables["Neighbours"], names, types) if named and "Neighbours" in tables else []
    preferences = tables.get("Preferences")
    wishes = read_preferences(preferences, names, traits, old_format) if named and preferences else []
    lanes = read_lanes(tables["Lanes"], names) if named and "Lanes" in tables else []
    buffers = read_buffers(tables["Buffers"], traits) if "Buffers" in tables else []
    distances = Distances()
    if named and (routes := tables.get("Distances")) and routes.rows:
        distances = _unless_users_own(routes, old_format, lambda: read_distances(routes, names, traits)) or distances
    closure_rows = ClosureRows(tables["Closures"], timeline) if named and "Closures" in tables else None
    if "Flights" not in tables or refuse_other_forms(tables["Flights"]):
        raise InputError(in_order(findings))

    flights = tables["Flights"]
    rows = FlightRows(flights, timeline)
    timeline.settle_dates(given.day_first)
    sized = any(gate.size for gate in gates) or any(max(n.from_span, n.blocked_from_span) > 1 for n in neighbours)
    sized |= any(rule.sizes for rule in buffers)
    if sized and not flights.heading("Size") and not flights.heading("Aircraft"):
        fault = "The gates have sizes, but there is no Size or Aircraft column here."
        flights.error(flights.header.row, "Size", fault, "Add one of them.")
    by_rule = {"Aircraft", "Size"} & set(traits.headings)
    if (
        gates
        and not tables["Gates"].filled("Size")
        and not by_rule
        and (flights.filled("Size") or _has_types(flights, types))
    ):
        fault = "The flights have sizes or types, but no gate has a Size, so every aircraft fits every gate."
        tables["Gates"].warn(tables["Gates"].header.row, "Size", fault, "Fill in Size if that is not so.")
    if not sized:  # then a Neighbours rule from the smallest size up is one for any aircraft
        neighbours = [replace(rule, from_span=0.0, blocked_from_span=0.0) for rule in neighbours]
    turns = rows.turns(
        timeline, given.times.get("day_start"), types if sized else None, names if named else None, traits
    )
    if gates:
        terminals = Terminals(tables["Gates"], gate_rows, flights, given.format)
        gates = terminals.of_gates(gates)
        turns = terminals.of_turns(turns, gates)
        warn_of_unused_rules(tables["Gates"], flights, traits)
    imported = output_name(source, IMPORT_RECORD) in source.names
    if named:
        turns = with_standing(flights, turns, names, timeline.clock, old_format and not imported)
    if "Usual gates" in tables or given.numbers.get("regularity_percent"):
        turns = with_usual_gates(tables.get("Usual gates"), turns, names)
    counted = any(g.arrival_walk or g.departure_walk or g.taxi_in or g.taxi_out or g.rides or g.walks for g in gates)
    turns = with_priorities(flights, with_passengers(flights, turns, counted), given.format)
    if flights.rows and not turns:
        flights.error(
            flights.rows[0], "Skip", "Every row is marked Skip, or cancelled.", "Clear Skip on the turns to be planned."
        )
    settings = given.settings(timeline, findings)
    turns = with_holds(flights, turns, settings, timeline.clock, meant_by_import(source))
    turns = with_buffers(with_first_tows(turns, settings), buffers, findings)
    if settings.colour_by:
        turns = with_colour_values(
            flights, turns, gates, types, settings.colour_by, given.places["colour_by"], findings
        )
    transfers: list[Transfer] = []
    if (changing := tables.get("Transfers")) and changing.rows and not findings.errors:
        read = partial(read_transfers, changing, rows, turns, timeline, given.day_first)
        transfers = _unless_users_own(changing, old_format, read) or []
        turns = with_transfer_pax(flights, turns, transfers)
    timed = [turn for turn in turns if turn.arrival < turn.departure]
    span = (min((turn.arrival for turn in timed), default=0), max((turn.departure for turn in timed), default=0))
    closures = closure_rows.closures(timeline, names, span) if closure_rows else []
    problem = Problem(
        tuple(gates),
        tuple(turns),
        settings,
        tuple(closures),
        tuple(neighbours),
        tuple(wishes),
        tuple(rows.skipped(timeline)),
        timeline.clock,
        tuple(lanes),
        scenario,
        tuple(transfers),
        distances,
    )
    if settings.tow_over is None and any(gate.parking_only for gate in gates):
        fault = "Towing is off, so the stands that are for parking only take no aircraft."
        tables["Gates"].warn(tables["Gates"].header.row, "Parking only", fault, "Set Tow stays over on Settings.")
    if gates and not replanning:
        _check_fixed_gates(replace(problem, turns=tuple(timed)), flights)
    if gates:
        _check_weights(problem, given, findings)
        warn_of_rule_meanings(problem, traits, given.format, findings)
    if old_format and not isinstance(source, Grids):  # cells in memory go to no other release
        usual = tables.get("Usual gates")
        typed = {
            STANDING_AT: not imported and any(turn.standing_at is not None for turn in turns),
            "Usual gates": bool(usual and not all(is_imported(usual, row) for row in usual.rows)),
        }
        warn_of_old_format(problem, rows, given, typed, traits.has_typed_bars, findings)
    if findings.errors:
        raise InputError(in_order(findings))
    return Reading(problem, in_order(findings), flights)


def read_scenario_names(source: Source) -> list[str]:
    return scenario_names(open_tables(source, Findings()))


def in_order(findings: list[Finding]) -> list[Finding]:
    """Errors first, then by sheet and row, each once."""
    sheets = list(dict.fromkeys(finding.sheet for finding in findings))

    def place(finding: Finding) -> tuple[bool, int, int, str]:
        row = re.fullmatch(r"[A-Z]+(\d+)", finding.cell)
        return finding.level != "error", sheets.index(finding.sheet), int(row[1]) if row else 0, finding.cell

    return sorted(dict.fromkeys(findings), key=place)


def _unless_users_own(table: Table, old_format: bool, read: Callable[[], T]) -> T | None:
    """In an older workbook, a sheet of this name that cannot be read may well be about something else."""
    if not old_format:
        return read()
    with table.quietly():
        found, noted = read(), table.findings
    if noted.errors:
        first = noted.errors[0]
        table.findings.warn(first.sheet, first.cell, f"The sheet is not used. {first.fault}", first.remedy)
        return None
    table.findings += noted
    return found


def _has_types(flights: Table, types: Types) -> bool:
    return any(types.find(name) for name in {text_of(flights.cell(row, "Aircraft")) for row in flights.rows})


def _check_rows(tables: Mapping[str, Table], findings: Findings) -> None:
    for listed in (tables[name] for name in ("Transfers", "Distances") if name in tables):
        if len(listed.rows) > MAX_LIST_ROWS:
            fault = f"There are {len(listed.rows):,} rows. The limit is {MAX_LIST_ROWS:,}."
            raise refusal(fault, "Plan a shorter period, or give Distances as a grid.", listed.sheet)
    for name, most, noun in (("Gates", MAX_GATES, "gates"), ("Flights", MAX_TURNS, "turns")):
        if table := tables.get(name):
            if len(table.rows) > most:
                fault = f"There are {len(table.rows):,} {noun}. The limit is {most:,} {noun}."
                raise refusal(fault, "Split them over several workbooks.", table.sheet)
            if not table.rows:
                findings.error(
                    table.sheet, f"A{table.header.row + 1}", f"There are no {noun}.", "Fill in one row for each."
                )


def _check_fixed_gates(problem: Problem, flights: Table) -> None:
    fixed = tuple(() if turn.fixed_gate is None else (turn.fixed_gate,) for turn in problem.turns)
    for breach in check_plan(problem, fixed):
        if breach.rule == STANDING_AT:  # those without a Fixed gate are not in this plan
            continue
        rows = [problem.turns[stay.turn].row for stay in breach.stays]
        cells = " or ".join(flights.address(row, "Fixed gate") for row in rows)
        flights.error(rows[-1], "Fixed gate", breach.text, f"Change or clear the Fixed gate in {cells}.")


def _check_weights(problem: Problem, given: Given, findings: Findings) -> None:
    weights = problem.settings.weights or (0, 0, 0)
    idle = [objective for objective in range(3) if weights[objective] and objective not in problem.objectives]
    if idle:
        fault = f"The Gates sheet has no data for {listing(OBJECTIVE_NAMES[objective].lower() for objective in idle)}"
        place = given.places[WEIGHTS[idle[0]]]
        if problem.objectives and not any(weights[objective] for objective in problem.objectives):
            findings.error(*place, f"{fault}, and nothing else has a weight.", "Add the data, or change the weights.")
        else:
            findings.warn(*place, f"{fault}, so that weight is not used.", "")
