"""Hands a PuLP model to HiGHS and keeps it alive there, to be solved for one goal after another.

PuLP's own interface loads a column at a time, cannot solve again with new costs, and calls a
solve that ran out of time optimal. So this reads HiGHS's own status and bound.
"""

from functools import partial
from typing import Any, NamedTuple

import highspy
import numpy as np

from . import tuning
from .arrays import Flags, Floats, Schedule
from .deadline import Deadline
from .flow import FlowModel
from .gate_count import GateCountModel
from .goal import Goal
from .threads import side_by_side

_WHOLE = 1e-5  # a value this near to a whole number is one


class Answer(NamedTuple):
    schedule: Schedule | None  # None unless a whole-numbered solution was found
    bound: float
    reduced: Floats | None = None  # of an LP: what each choice would add to the bound


class LiveModel:
    def __init__(self, model: FlowModel) -> None:
        self.model = model
        self._lp = _as_highs(model.priced + model.idle, model.rows)
        self._choices = np.arange(len(model.choices), dtype=np.int32)
        self._relaxation = _load(self._lp)

    def _set_objective(self, highs: Any, goal: Goal) -> float:
        """Passes on PuLP's objective, without its constant. Returns the factor that it was scaled by."""
        self.model.minimise(goal.weights)
        objective, scale = self.model.lp.objective, tuning.HIGHS_UNIT / goal.unit
        costs = np.array([objective[choice] for choice in self.model.priced])
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs * scale)
        return scale

    def relax(self, goal: Goal, deadline: Deadline) -> Answer:
        """Solves the LP from the last basis. It is often whole-numbered, and then that is the optimum."""
        highs = self._relaxation
        scale = self._set_objective(highs, goal)
        if not _run(highs, deadline):
            return Answer(None, -np.inf)
        reduced = np.array(highs.getSolution().col_dual[: len(self._choices)]) / scale
        return Answer(self._schedule(highs), highs.getInfo().objective_function_value / scale + goal.constant, reduced)

    def dive(self, deadline: Deadline) -> Schedule | None:
        """After `relax`: rounds the likeliest arc up and solves again, until the flow is whole-numbered."""
        highs, fixed, schedule = self._relaxation, [], None
        basis = highs.getBasis()
        while schedule is None:
            values = np.array(highs.getSolution().col_value)[: len(self._choices)]
            fixed.append(int(np.where(values < 1 - _WHOLE, values, 0).argmax()))
            highs.changeColBounds(fixed[-1], 1, 1)
            if len(fixed) > len(self._choices) or not _run(highs, deadline):
                break
            schedule = self._schedule(highs)
        for column in fixed:
            highs.changeColBounds(column, 0, 1)
        highs.setBasis(basis)
        return schedule

    def solve(
        self, goal: Goal, start: Schedule, slack: float, deadline: Deadline, least_nodes: int, most_nodes: int | None
    ) -> Answer:
        """Solves the MIP. After `least_nodes`, a plan within `slack` (a cost, not a gap) of the bound will do."""
        highs = _load(self._lp)
        scale = self._set_objective(highs, goal)
        highs.changeColsIntegrality(len(self._choices), self._choices, np.ones(len(self._choices), np.uint8))
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        if most_nodes is not None and self.model.pairs:  # annealing has gone before, and leaves only the proof
            highs.setOptionValue("mip_heuristic_effort", 0.0)
            for heuristic in ("rins", "rens", "root_reduced_cost"):
                highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
        if most_nodes is not None:
            highs.setOptionValue("mip_max_nodes", most_nodes)
        solution = highspy.HighsSolution()
        solution.col_value = self.model.values(start).tolist()
        highs.setSolution(solution)

        highs.setOptionValue("time_limit", deadline.left)
        side_by_side([partial(_branch, highs, slack * scale, least_nodes)], 1, deadline)
        info = highs.getInfo()
        if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            return Answer(None, -np.inf)
        return Answer(self._schedule(highs), info.mip_dual_bound / scale + goal.constant)

    def _schedule(self, highs: Any) -> Schedule | None:
        values = np.array(highs.getSolution().col_value)[: len(self._choices)]
        return self.model.schedule(values) if np.abs(values - values.round()).max() < _WHOLE else None


def solve_count(model: GateCountModel, deadline: Deadline, start: Floats | None = None) -> tuple[Floats | None, int]:
    """The values of the best solution found, its `choices` first; and the bound on its whole-numbered objective."""
    variables, objective = model.whole + model.idle, model.lp.objective
    lp = _as_highs(variables, model.rows)
    lp.col_cost_, lp.offset_ = [objective.get(variable, 0) for variable in variables], objective.constant
    highs, whole = _load(lp), np.arange(len(model.whole), dtype=np.int32)
    highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    highs.setOptionValue("time_limit", deadline.left)
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = start.tolist()
        highs.setSolution(solution)
    side_by_side([partial(_branch, highs, 0.0, 0)], 1, deadline)
    info = highs.getInfo()
    found = info.valid and info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    proven = info.mip_dual_bound if info.valid and np.isfinite(info.mip_dual_bound) else 0.0
    return np.array(highs.getSolution().col_value) if found else None, max(int(np.ceil(proven - _WHOLE)), 0)


def _as_highs(variables: list[Any], rows: list[Any]) -> Any:
    column = {id(variable): index for index, variable in enumerate(variables)}
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(variables), len(rows)
    lp.col_cost_ = np.zeros(len(variables))
    lp.col_lower_ = [variable.lowBound for variable in variables]
    lp.col_upper_ = [variable.upBound for variable in variables]
    lp.row_lower_ = [-np.inf if row.getLb() is None else row.getLb() for row in rows]
    lp.row_upper_ = [np.inf if row.getUb() is None else row.getUb() for row in rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.cumsum([0, *map(len, rows)])
    lp.a_matrix_.index_ = [column[id(variable)] for row in rows for variable, _ in row.items()]
    lp.a_matrix_.value_ = [value for row in rows for _, value in row.items()]
    return lp


def _load(lp: Any) -> Any:
    # The thread count is left alone: HiGHS fixes it once per process and fails silently on another.
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.passModel(lp)
    return highs


def _branch(highs: Any, slack: float, least_nodes: int, halt: Flags) -> None:
    """Runs the MIP off the calling thread, since HiGHS can go seconds without a callback to report progress from."""

    def interrupt(event: Any) -> None:
        state = event.data_out
        close = state.mip_primal_bound - state.mip_dual_bound <= slack
        if halt[0] or (close and state.mip_node_count >= least_nodes):
            event.interrupt()

    highs.cbMipInterrupt += interrupt
    try:
        highs.run()
    finally:
        highspy.Highs.resetGlobalScheduler(False)  # as highspy 1.13 does, or Windows may hang as the thread ends


def _run(highs: Any, deadline: Deadline) -> bool:
    """Whether it was solved to the end."""
    if deadline.over:
        return False
    # HiGHS counts its limit from the model's first run.
    highs.setOptionValue("time_limit", highs.getRunTime() + deadline.left)
    highs.run()
    return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)
