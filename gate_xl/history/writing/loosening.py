"""Lifts the learned rules that would go against the planner's, or leave a flight with no gate at all.

An airline's bar is a habit, and gives way to a wish. A size or a sector may be physical, and gives way only to a must.
"""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from math import inf

import numpy as np

from ...domain.checker import Board
from ...domain.plan import Stay
from ...domain.problem import Problem, Turn
from ...domain.sizes import LETTERS, class_name
from ...intake.previous_plan import match_rows, read_earlier
from ...intake.rule_columns import ALLOWED
from ...intake.schema import PREFERENCES, USUAL_GATES
from ...intake.usual_gates import flight_key
from ...parsing.cells import Unreadable
from ...parsing.names import GateNames, value_key
from ...parsing.values import parse_remote
from ...schedules.carry.lines import Line
from ...schedules.forms.rows import says_yes
from ..evidence import SLIP
from ..hard_rules import AIRLINE, ARRIVAL_SECTOR, BARRED_COLUMNS, DEPARTURE_SECTOR, SIZE, HardRules
from ..lessons import Lessons
from ..spellings import spellings_in
from .disagreements import Ban
from .rule_rows import airlines_of, is_from_import
from .typed import Typed

_DISPLACED = 0.8  # of a kind of flight: once so many have lost their gates, the log cannot say where they go


def beside_typed_rules(typed: Typed, lessons: Lessons, bans: list[Ban], gates: Iterable[str]) -> HardRules:
    """The learned rules, without those that close the gates which the planner sends flights to."""
    rules, movements = deepcopy(lessons.apron.rules), lessons.movements
    for line in typed.gates:
        if _is_overflow(line):
            for by_gate in rules.barred.values():
                by_gate.pop(line.text("Gate"), None)
    for line in typed.own_rows(PREFERENCES.name):
        for gate in () if says_yes(line.text("Avoid")) else typed.gates_in(line.text("Gates")):
            airlines = lessons.spellings.related(airlines_of(line))
            _lift(rules, gate, {AIRLINE: airlines}, f"your preference for {line.text('Value')}")
    latest = movements.drop_duplicates("flight", keep="last")
    flights = {flight_key(one.flight): one for one in latest.itertuples()}
    for line in (line for line in typed.own_rows(USUAL_GATES.name) if not is_from_import(line)):
        if one := flights.get(flight_key(line.text("Flight"))):
            for gate in typed.gates_in(line.text("Gates")):
                keys = {AIRLINE: {value_key(one.airline), value_key(one.alias)}}
                _lift(rules, gate, keys, f"your usual gate for {line.text('Flight')}")
    if bans or typed.has_own_gates:
        _rehouse(rules, lessons, bans, sorted(gates))
    return rules


def _is_overflow(gate: Line) -> bool:
    """A remote stand takes whoever finds no bridge, however seldom that was."""
    try:
        return says_yes(gate.text("Parking only")) or bool(gate["Remote"] and parse_remote(gate.text("Remote")))
    except Unreadable:
        return False


def _rehouse(rules: HardRules, lessons: Lessons, bans: list[Ban], gates: list[str]) -> None:
    """Finds room for each kind of flight that the planner has shut out of its gates. Its airline's bars go first."""
    movements, refuses = lessons.movements, dict[str, np.ndarray]()
    for ban in bans:
        refuses[ban.gate] = ban.refuses.to_numpy() | refuses.get(ban.gate, False)
    kinds = movements.groupby(["airline", "sector", "arrives", "size"]).indices
    for (airline, sector, arrives, size), at in kinds.items():
        taking = [gate for gate in gates if gate not in refuses or not refuses[gate][at].all()]
        displaced = len(at) > SLIP and (~movements.gate.iloc[at].isin(taking)).mean() > _DISPLACED
        side = ARRIVAL_SECTOR if arrives else DEPARTURE_SECTOR
        steps = ({AIRLINE: lessons.spellings.related([airline])}, {side: {value_key(sector)}})
        for keys in steps if displaced else ():
            for gate in taking:
                _lift(rules, gate, keys, f"flights of {airline or 'the log'} whose gates your sheet lacks or closes")
            if rules.open_to(taking, airline, sector, arrives, size).any():
                break


def _lift(rules: HardRules, gate: str, keys: Mapping[str, set[str]], cause: str, size: str = "") -> None:
    for column, by_gate in rules.barred.items():
        if lifted := {value for value in by_gate.get(gate, ()) if value_key(value) in keys.get(column, ())}:
            by_gate[gate] = by_gate[gate] - lifted
            rules.eased.setdefault((gate, column), []).append(cause)
    if rules.largest and size > rules.sizes.get(gate, rules.largest):
        rules.sizes[gate] = size
        rules.eased.setdefault((gate, SIZE), []).append(cause)


def make_room(rules: HardRules, typed: Typed, lessons: Lessons, problem: Problem) -> None:
    """For the turns on Flights. `problem` is the workbook as it would be with these `rules`."""
    board, by_hand, kinds = Board(problem), _hand_edits(typed, problem), set[object]()
    for position, turn in enumerate(problem.turns):
        needs = [(turn.fixed_gate, "the Fixed gate of {}"), (turn.standing_at, "the gate that {} is standing at")]
        needs += [(gate, "your hand edit of {}") for gate in by_hand.get(position, ())]
        kind = (turn.size, turn.parts, *turn.traits.values(), problem.may_tow(turn))
        if kind not in kinds and turn.fixed_gate is None:
            kinds.add(kind)
            resorts = _last_resorts(board, position, typed, lessons)
            needs += [(gate, "turns like {}, which no gate took") for gate in resorts]
        size = class_name(turn.size, LETTERS) if turn.size else ""
        for gate, cause in needs:
            if gate is not None:
                _lift(rules, problem.gates[gate].name, _keys(turn, lessons), cause.format(turn.flight), size)


def _hand_edits(typed: Typed, problem: Problem) -> dict[int, list[int]]:
    names = GateNames(gate.name for gate in problem.gates)
    rows = match_rows(problem, read_earlier(typed.source).hand_edits)
    return {turn: [gate for gate in map(names.find, row.gates) if gate is not None] for turn, row in rows.items()}


def _keys(turn: Turn, lessons: Lessons) -> dict[str, set[str]]:
    """Flights may have an airline for each side, or one sector for both."""
    values = set(turn.traits.values())
    keys = {column: {turn.traits[column]} if column in turn.traits else values for column in BARRED_COLUMNS}
    return keys | {AIRLINE: lessons.spellings.related(keys[AIRLINE])}


def _last_resorts(board: Board, position: int, typed: Typed, lessons: Lessons) -> list[int]:
    """None if some gate takes this turn. Else those that only learned rules close: the largest, and its airline's."""
    problem, turn = board.problem, board.problem.turns[position]

    def bars(gate: int, parts: tuple[int, ...]) -> list[str]:
        return list(board.lasting_bars(Stay(turn.arrival, turn.departure, position, gate, parts)))

    gates = range(len(problem.gates))
    stays = [(part,) for part in turn.parts] if problem.may_tow(turn) else [turn.parts]
    if all(any(not bars(gate, parts) for gate in gates) for parts in stays):
        return []
    lines = {line.text("Gate"): line for line in typed.gates}

    def is_typed(gate: int, rule: str) -> bool:
        return rule.startswith(ALLOWED) or bool(typed.text(lines.get(problem.gates[gate].name, Line()), rule))

    possible = [gate for gate in gates if not any(is_typed(gate, rule) for rule in bars(gate, turn.parts))]
    if turn.size:
        spans = {gate: size.span if (size := problem.gates[gate].size) else inf for gate in possible}
        possible = [gate for gate in possible if spans[gate] >= min(max(spans.values()), turn.size.span)]
    airlines = _keys(turn, lessons)[AIRLINE]
    wishes = (wish for wish in lessons.wishes if airlines & set(map(value_key, spellings_in(wish.airline))))
    own = {gate for wish in wishes for gate in wish.gates}
    return [gate for gate in possible if problem.gates[gate].name in own] or possible
