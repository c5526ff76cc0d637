"""The exported model, solved afresh from its file, has the optimum that we report."""

import highspy
import numpy as np
import pytest

from gate_xl.domain.plan import fixed_plan
from gate_xl.study.outcome import divisor
from gate_xl.study.run import Restart, export_model, run

from ..support.books import gate_xl, save
from ..support.brute import every_plan, random_day


def optimum(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getInfo().objective_function_value


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("seed", range(800, 812))
def test_with_one_weight_the_optimum_is_that_objectives_figure(seed, suffix, tmp_path):
    problem = random_day(seed, True, turns=14, gates=4, weights=tuple(np.eye(3)[seed % 3]))
    outcome = run(problem)
    export_model(problem, None, outcome, path := tmp_path / f"day{suffix}")
    assert optimum(path) == pytest.approx(outcome.chosen.objectives[seed % 3], abs=1e-6)


@pytest.mark.parametrize("seed", range(820, 826))
def test_a_replans_model_holds_the_moves(seed, tmp_path):
    problem = random_day(seed, True, weights=(1, 0, 0))
    dearest = max(every_plan(problem), key=lambda entry: (-entry[0].count(()), entry[1][0]))
    outcome = run(problem, restart := Restart(dearest[0], fixed_plan(problem)))
    export_model(problem, restart, outcome, path := tmp_path / "day.lp")
    assert optimum(path) == pytest.approx(dearest[1][0])


def test_the_command_exports_the_recommended_weights_on_the_studys_scale(planned_example, tmp_path):
    path = tmp_path / "day.mps"
    facts = gate_xl("optimize", planned_example[0], "-o", tmp_path / "out.xlsx", "--json", "--export-model", path).json
    cost = sum(facts["weights"][k] * facts["objectives"][k] / divisor(*ends) for k, ends in facts["ranges"].items())
    assert optimum(path) == pytest.approx(cost)


def test_names_are_readable_and_distinct(tmp_path):
    flights = "Flight | Arrival | Departure\n KL 1 | 8:00 | 9:00\n KL-1 | 8:30 | 9:30\n 航 | 8:40 | 9:40"
    book = save(tmp_path / "day.xlsx", "Gate | Walk\n A 1 | 10\n A/1 | 20", flights)
    ran = gate_xl("optimize", book, "--json", "--export-model", path := tmp_path / "day.lp")
    assert {"hold_KL1_at_A1", "hold_KL1.2_at_A1.2", "leave_out_x", "most_left_out:"} <= set(path.read_text().split())
    assert optimum(path) == ran.json["objectives"]["walking"]


def test_a_day_with_nothing_to_choose_still_has_a_model(tmp_path):
    flights = "Flight | Arrival | Departure | Pax | Fixed gate\n A | 8:00 | 9:00 | 10 | G"
    book = save(tmp_path / "day.xlsx", "Gate | Arrival walk (m)\n G | 7", flights)
    assert gate_xl("optimize", book, "--export-model", path := tmp_path / "day.lp").code == 0
    assert optimum(path) == 70
