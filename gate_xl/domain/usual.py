"""Which turns board at their usual gate."""

from collections import Counter, defaultdict
from typing import NamedTuple

from .clock import DAY
from .plan import Plan
from .problem import Problem, Turn

_A_FULL_DAY = 1 / 3  # of the busiest day's turns. The next morning's departures do not make a plan one of two days.


class Regularity(NamedTuple):
    at_usual: int
    of: int  # the turns that have a usual gate


def recurring(problem: Problem) -> list[list[int]]:
    """The turns of each flight that has no usual gate of its own, but flies on several days of this plan."""
    busy = Counter(_day(problem, turn) for turn in problem.turns if turn.number)
    if sum(turns >= _A_FULL_DAY * max(busy.values()) for turns in busy.values()) < 2:
        return []
    by_number = defaultdict(list)
    for position, turn in enumerate(problem.turns):
        if turn.number and not turn.usual_gates:
            by_number[turn.number].append(position)
    groups = (by_number[number] for number in sorted(by_number))
    return [group for group in groups if len({_day(problem, problem.turns[position]) for position in group}) > 1]


def usual_gates(problem: Problem, plan: Plan) -> list[frozenset[int]]:
    """For each turn. Those of `recurring` flights have the gate that this plan gives their flight most often.

    Among equals it is the one of the busiest day, so that the flights' usual gates go together.
    """
    usual = [turn.usual_gates for turn in problem.turns]
    days = [_day(problem, turn) for turn in problem.turns]
    busy = Counter(days)
    for group in recurring(problem):
        in_order = sorted(group, key=lambda p: (-busy[days[p]], problem.turns[p].departure, problem.turns[p].arrival))
        for gate, _ in Counter(plan[position][-1] for position in in_order if plan[position]).most_common(1):
            for position in group:
                usual[position] = frozenset([gate])
    return usual


def regularity(problem: Problem, plan: Plan) -> Regularity:
    pairs = [(gates, place) for gates, place in zip(usual_gates(problem, plan), plan, strict=True) if gates]
    return Regularity(sum(bool(place) and place[-1] in gates for gates, place in pairs), len(pairs))


def has_usual_gates(problem: Problem) -> bool:
    return any(turn.usual_gates for turn in problem.turns) or bool(recurring(problem))


def _day(problem: Problem, turn: Turn) -> int:
    return problem.clock.wall(turn.departure if turn.departs else turn.arrival) // DAY
