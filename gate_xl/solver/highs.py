"""Hands a PuLP model to HiGHS and keeps it alive there.

PuLP's own interface loads a column at a time, cannot solve again with new costs, and calls a
solve that ran out of time optimal. So this reads HiGHS's own status and bound.
"""

from typing import Any, NamedTuple

import highspy
import numpy as np

from .deadline import Budget
from .flow import FlowModel
from .network import Array

_POLISH_NODES = 200


class Answer(NamedTuple):
    schedule: Array | None  # None unless a whole-numbered solution was found
    bound: float  # on the cost of the model's own choices
    finished: bool
    reduced: Array | None = None  # of an LP: what each choice would add to the bound


class LiveModel:
    def __init__(self, model: FlowModel) -> None:
        self.model = model
        variables = model.choices + model.idle
        column = {id(variable): index for index, variable in enumerate(variables)}
        lp = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = len(variables), len(model.rows)
        lp.col_cost_ = np.zeros(len(variables))
        lp.col_lower_ = [variable.lowBound for variable in variables]
        lp.col_upper_ = [variable.upBound for variable in variables]
        lp.row_lower_ = [-np.inf if row.getLb() is None else row.getLb() for row in model.rows]
        lp.row_upper_ = [np.inf if row.getUb() is None else row.getUb() for row in model.rows]
        lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        lp.a_matrix_.start_ = np.cumsum([0, *map(len, model.rows)])
        lp.a_matrix_.index_ = [column[id(variable)] for row in model.rows for variable, _ in row.items()]
        lp.a_matrix_.value_ = [value for row in model.rows for _, value in row.items()]
        self._lp = lp
        self._choices = np.arange(len(model.choices), dtype=np.int32)
        self._relaxation = self._load()

    def _load(self) -> Any:
        # The thread count is left alone: HiGHS fixes it once per process and fails silently on another.
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.passModel(self._lp)
        return highs

    def _set_costs(self, highs: Any, weights: Array, unit: float) -> float:
        scale = 10 / unit  # HiGHS's tolerances suit costs of about 1 to 100
        highs.changeColsCost(len(self._choices), self._choices, weights @ self.model.measures * scale)
        return scale

    def relax(self, weights: Array, unit: float, budget: Budget) -> Answer:
        """Solves the LP from the last basis. It is often whole-numbered, and then that is the optimum."""
        highs = self._relaxation
        scale = self._set_costs(highs, weights, unit)
        if not _run(highs, budget):
            return Answer(None, -np.inf, False)
        schedule = self._schedule(highs)
        reduced = np.array(highs.getSolution().col_dual[: len(self._choices)]) / scale
        return Answer(schedule, highs.getInfo().objective_function_value / scale, schedule is not None, reduced)

    def dive(self, budget: Budget) -> Array | None:
        """After `relax`: rounds the likeliest arc up and solves again, until the flow is whole-numbered."""
        highs, fixed, schedule = self._relaxation, [], None
        basis = highs.getBasis()
        while schedule is None:
            values = np.array(highs.getSolution().col_value)[: len(self._choices)]
            fixed.append(int(np.where(values < 1 - 1e-5, values, 0).argmax()))
            highs.changeColBounds(fixed[-1], 1, 1)
            if len(fixed) > len(self._choices) or not _run(highs, budget):
                break
            schedule = self._schedule(highs)
        for column in fixed:
            highs.changeColBounds(column, 0, 1)
        highs.setBasis(basis)
        return schedule

    def solve(
        self,
        weights: Array,
        unit: float,
        budget: Budget,
        start: Array,
        slack: float,
        polish: bool = False,
        nodes: int | None = None,
    ) -> Answer:
        """Solves the MIP to within `slack`; with `polish`, to the very optimum if that comes easily."""
        highs = self._load()
        scale = self._set_costs(highs, weights, unit)
        highs.changeColsIntegrality(len(self._choices), self._choices, np.ones(len(self._choices), np.uint8))
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        if nodes is not None:
            highs.setOptionValue("mip_max_nodes", nodes)
        solution = highspy.HighsSolution()
        solution.col_value = self.model.values(start)
        highs.setSolution(solution)

        def interrupt(event: Any) -> None:
            state = event.data_out
            close = state.mip_primal_bound - state.mip_dual_bound <= slack * scale
            if budget.over or (close and (not polish or state.mip_node_count >= _POLISH_NODES)):
                event.interrupt()

        highs.cbMipInterrupt += interrupt
        finished = _run(highs, budget)
        info = highs.getInfo()
        bound = info.mip_dual_bound / scale
        found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        return Answer(self._schedule(highs) if found else None, bound if found else -np.inf, finished)

    def _schedule(self, highs: Any) -> Array | None:
        values = np.array(highs.getSolution().col_value)
        return self.model.schedule(values) if np.abs(values - values.round()).max() < 1e-5 else None


def _run(highs: Any, budget: Budget) -> bool:
    if budget.over:
        return False
    # HiGHS counts its limit from the model's first run.
    highs.setOptionValue("time_limit", highs.getRunTime() + budget.left)
    highs.run()
    return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)
