"""Move: lists where else one turn can go, or gives it a gate and moves the fewest others."""

from dataclasses import replace
from functools import partial
from operator import mul
from typing import NamedTuple

from ..domain import costs
from ..domain.checker import check_plan
from ..domain.findings import Finding, refusal
from ..domain.metrics import idle_variance
from ..domain.plan import Plan, describe
from ..domain.problem import Problem
from ..parsing.cells import Source, Unreadable
from ..parsing.names import GateNames
from ..report.plan_report import Change, PlanReport
from ..report.sheet_report import SheetReport
from ..report.sheets import moves
from ..study.delays import Delays
from ..study.move_options import Mover, Option, Ties
from ..study.outcome import Outcome, Solved
from ..study.weights import prices, standing_weights
from .command import Command, Options
from .notices import unavoidable_warning
from .plan_in_hand import PlanInHand, plan_in_hand
from .which_turn import Named, Selected, name_of, which_turn


class Choice(NamedTuple):
    gate: str
    as_listed: str | None = None  # what the Moves sheet said would happen, if the choice was made there


class OutOfDate(Exception):
    """The plan has changed since the options were listed."""


def listing_moves(wanted: Named | Selected) -> Command[SheetReport]:
    return Command(partial(_options, wanted), sheet=moves.TITLE)


def moving(wanted: Named, choice: Choice) -> Command[PlanReport]:
    return Command(partial(_move, wanted, choice), "plan")


def _mover(wanted: Named | Selected, source: Source, options: Options) -> tuple[PlanInHand, Mover]:
    hand = plan_in_hand(source, options)
    if not any(hand.plan):
        raise refusal("There is no plan yet to move a turn in.", "Optimise first.")
    problem, position = hand.problem, which_turn(wanted, hand, source)
    weighed = prices(problem, standing_weights(problem, hand.earlier.weights)[0], hand.earlier.ranges)
    ties = Ties({p for p, pin in enumerate(hand.pins) if pin and pin == hand.plan[p]}, hand.edited)
    mover = Mover(problem, hand.plan, position, ties, weighed)
    if (position in hand.arrived or problem.turns[position].begun) and not mover.boards_only:
        fault = f"{problem.turns[position].flight} is already at its gate, so a move corrects where it stands."
        hand.findings.warn("", "", fault, "")
    return hand, mover


def _options(wanted: Named | Selected, source: Source, options: Options) -> SheetReport:
    hand, mover = _mover(wanted, source, options)
    return moves.report(mover, mover.options(), name_of(hand.problem, mover.position), hand.findings)


def _move(wanted: Named, choice: Choice, source: Source, options: Options) -> PlanReport:
    hand, mover = _mover(wanted, source, options)
    try:
        gate = GateNames(gate.name for gate in hand.problem.gates).parse(choice.gate)
    except Unreadable as unknown:
        raise refusal(unknown.fault, unknown.remedy) from None
    option = mover.option(gate)
    if choice.as_listed not in (None, moves.what_happens(mover, option)):
        raise OutOfDate
    outcome = None
    if option.may_exist:
        from ..study.long_chains import by_solver  # here, as most moves need not load the solver

        option, outcome = by_solver(
            mover, option, hand.earlier.weights, hand.earlier.ranges, options.progress, options.stop
        )
    if not option.place:
        fault = f"{wanted.flight} cannot have {hand.problem.gates[gate].name}. {option.reason}"
        findings = [*hand.findings, Finding("error", "", "", fault, "")]
        return PlanReport("move", hand.problem, hand.plan, findings, refusal=fault, had_gate=hand.had_gate)
    return _report(hand, mover, option, outcome)


def _report(hand: PlanInHand, mover: Mover, option: Option, solved: Outcome | None) -> PlanReport:
    problem, plan, flight = mover.problem_with(option), mover.plan_with(option), mover.turn.flight
    reasons = {mover.position: "You moved it.", **dict.fromkeys(option.others, f"Makes room for {flight}.")}
    changes = [
        Change(problem.turns[p].flight, describe(problem, hand.plan[p]), describe(problem, plan[p]), reason)
        for p, reason in reasons.items()
        if hand.plan[p] != plan[p]
    ]
    outcome = _outcome(hand, mover, option, problem, plan)
    if solved:
        outcome = replace(
            outcome, counts_proven=solved.counts_proven, ending=solved.ending, interrupted=solved.interrupted
        )
    report = PlanReport("move", problem, plan, hand.findings, outcome, changes, hand.arrived, before=hand.plan)
    report.had_gate, report.by_hand, report.chosen_turn = hand.had_gate, hand.edited | {mover.position}, mover.position
    broken_before = {(breach.rule, *sorted(breach.turns)) for breach in check_plan(hand.problem, hand.plan)}
    for breach in report.breaches:
        if (breach.rule, *sorted(breach.turns)) not in broken_before:
            raise RuntimeError(f"The plan failed its check and was not written: {breach.text}")
        warning = unavoidable_warning(hand.flights, problem, breach)
        hand.findings.append(replace(warning, remedy="That was so before this move. Re-plan mends what it can."))
    return report


def _outcome(hand: PlanInHand, mover: Mover, option: Option, problem: Problem, plan: Plan) -> Outcome:
    """Its gap is among the plans that give the turn this gate, and move as few others."""
    weights, basis = standing_weights(problem, hand.earlier.weights)
    each = [sum(map(mul, mover.apron.prices, cost.objectives)) for cost in costs.turn_costs(problem, plan)]
    # At best, as many of the dearest turns as have moved would cost nothing; nor would the other half of a transfer.
    could_save = 0.0 if option.cheapest else sum(sorted(each, reverse=True)[: len(option.others) + 1])
    could_save = min(could_save * (2 if problem.transfers else 1), sum(each))
    figures = costs.objectives(problem, plan), idle_variance(problem, plan), sum(each), sum(each) - could_save
    chosen = Solved(weights, plan, *figures, seconds=0.0, conflicts=Delays(problem).conflicts(plan))
    return Outcome(chosen, basis, ranges=hand.earlier.ranges)
