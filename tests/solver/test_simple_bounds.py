import numpy as np
import pytest

from gate_xl.solver.simple_bounds import mix_of_bounds


def test_a_mix_of_goals_inherits_the_best_mix_of_their_bounds():
    others, bounds = np.array([[1.0, 0], [0, 1], [1, 1]]), np.array([10.0, 20, 50])
    assert mix_of_bounds(np.array([3.0, 2]), others, bounds) == pytest.approx(2 * 50 + 10)
    assert mix_of_bounds(np.array([2.0, 0]), others, bounds) == pytest.approx(20)
    assert mix_of_bounds(np.array([1.0, 0]), others[1:], bounds[1:]) == 0


@pytest.mark.parametrize("seed", range(20))
def test_a_mix_of_true_bounds_is_true(seed):
    random = np.random.default_rng(seed)
    scale = np.array([1e8, 1e6, 1])
    plans, goals = (1 + random.random((50, 3))) * scale, random.random((12, 3)) / scale
    least = (goals @ plans.T).min(axis=1)
    assert 0 < mix_of_bounds(goals[0], goals[1:], least[1:]) <= least[0] * (1 + 1e-12)
