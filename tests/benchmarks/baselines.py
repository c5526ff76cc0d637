"""Two plain models to measure against. Neither knows towing, and the paper's knows no closures or neighbours."""

from typing import NamedTuple

import pulp

from gate_xl.domain.costs import turn_cost


class Plain(NamedTuple):
    cost: float
    bound: float


def _cost(problem, weights, turn, place):
    return sum(w * f for w, f in zip(weights, turn_cost(problem, turn, place).objectives, strict=True))


def _allowed(turn, gate):
    return all(turn.traits[column] in values for column, values in gate.allowed.items())


def _solve(lp, problem, weights, hold, left_out, seconds):
    """Adds "each turn once" and the objective. `left_out` is how many turns may go without a gate."""
    leave = [lp.add_variable(f"leave_{i}", 0, int(left_out > 0), pulp.LpInteger) for i in range(len(problem.turns))]
    of_turn = [[variable] for variable in leave]
    for (i, _), variable in hold.items():
        of_turn[i].append(variable)
    for variables in of_turn:
        lp += pulp.lpSum(variables) == 1
    lp += pulp.lpSum(leave) <= left_out
    terms = [(x, _cost(problem, weights, problem.turns[i], (k,))) for (i, k), x in hold.items()]
    terms += [(x, _cost(problem, weights, turn, ())) for x, turn in zip(leave, problem.turns, strict=True)]
    scale = 100 / (max(cost for _, cost in terms) or 1)
    lp += pulp.LpAffineExpression([(x, cost * scale) for x, cost in terms])
    lp.solve(pulp.HiGHS(msg=False, timeLimit=seconds, gapRel=0 if seconds is None else 1e-4))
    info = lp.solverModel.getInfo()
    found = info.primal_solution_status == 2
    return Plain(info.objective_function_value / scale if found else float("inf"), info.mip_dual_bound / scale)


def connection_network(problem, weights, left_out=0, seconds=None):
    """The paper's model as it is written: per gate, entering, holding, transfer, leaving and direct arcs."""
    lp, turns, hold = pulp.LpProblem("paper", pulp.LpMinimize), problem.turns, {}
    follows = [
        (i, j)
        for i, a in enumerate(turns)
        for j, b in enumerate(turns)
        if b.arrival >= a.departure + problem.settings.buffer
    ]
    for k, gate in enumerate(problem.gates):

        def arc(name, k=k, lp=lp):
            return lp.add_variable(f"{name}_{k}", 0, 1, pulp.LpInteger)

        entering, leaving = ([arc(f"{kind}_{i}") for i in range(len(turns))] for kind in ("enter", "exit"))
        into, out_of, direct = [[x] for x in entering], [[x] for x in leaving], arc("direct")
        for i, j in follows:
            out_of[i].append(transfer := arc(f"transfer_{i}_{j}"))
            into[j].append(transfer)
        lp += pulp.lpSum(entering) + direct == 1
        lp += pulp.lpSum(leaving) + direct == 1
        for i, turn in enumerate(turns):
            x = hold[i, k] = arc(f"hold_{i}")
            lp += pulp.lpSum(into[i]) == x
            lp += pulp.lpSum(out_of[i]) == x
            lp += turn.size.span <= gate.size.span + 100 * (1 - x)
            if not _allowed(turn, gate):
                lp += x == 0
    return _solve(lp, problem, weights, hold, left_out, seconds)


def time_line_network(problem, weights, left_out=0, seconds=None):
    """The same network as the product's, handed to the MIP solver whole."""
    lp, buffer, hold = pulp.LpProblem("plain", pulp.LpMinimize), problem.settings.buffer, {}
    for k, gate in enumerate(problem.gates):
        fits = [
            i
            for i, turn in enumerate(problem.turns)
            if _allowed(turn, gate)
            and (not gate.size or turn.size.span <= gate.size.span)
            and not any(c.gate == k and c.start < turn.departure and turn.arrival < c.end for c in problem.closures)
        ]
        hold |= {(i, k): lp.add_variable(f"hold_{i}_{k}", 0, 1, pulp.LpInteger) for i in fits}
        events = sorted(
            [(problem.turns[i].arrival, 1, i) for i in fits]
            + [(problem.turns[i].departure + buffer, -1, i) for i in fits]
        )
        idle, node = 1, []
        for position, (_, sign, i) in enumerate(events[:-1]):
            node.append((hold[i, k], sign))
            if sign > events[position + 1][1]:  # the end of a largest group of overlapping turns
                following = lp.add_variable(f"idle_{position}_{k}", 0, 1)
                lp += pulp.LpAffineExpression(node) + following == idle
                idle, node = following, []
    for rule in problem.neighbours:
        sides = ((rule.gate, rule.from_span), (rule.blocked_gate, rule.blocked_from_span))
        arcs = [
            (turn, hold[i, k])
            for k, span in sides
            for i, turn in enumerate(problem.turns)
            if (i, k) in hold and turn.size.span >= span
        ]
        for moment in sorted({turn.arrival for turn, _ in arcs}):
            lp += pulp.lpSum(x for turn, x in arcs if turn.arrival <= moment < turn.departure + buffer) <= 1
    return _solve(lp, problem, weights, hold, left_out, seconds)
