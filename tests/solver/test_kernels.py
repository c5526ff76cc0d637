"""Numba is loaded only for large days, and nothing depends on its cache."""

import os
import subprocess
import sys
import threading

import pytest
from numba.core.caching import FunctionCache
from numba.core.dispatcher import Dispatcher

from gate_xl.domain.checker import check_plan
from gate_xl.solver import compile_kernels, tuning
from gate_xl.solver.linked import bound, pushes, swaps
from gate_xl.solver.search import annealing, belief_propagation, compiler, loading, paths
from gate_xl.study.outcome import Ending
from gate_xl.study.run import run

from ..support.brute import random_day


def double(number):
    return 2 * number


def test_a_small_day_never_loads_numba(planned_example):
    code = "import sys, gate_xl, gate_xl.solver; gate_xl.optimize(sys.argv[1]); sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, os.fspath(planned_example[0])]).returncode == 0


def test_compile_kernels_leaves_nothing_for_a_run_to_compile(monkeypatch):
    compile_kernels()
    kernels = [
        one for module in (paths, belief_propagation, annealing, swaps, pushes, bound) for one in vars(module).values()
    ]
    kernels = [one for one in kernels if isinstance(one, Dispatcher)]
    compiled = [list(one.signatures) for one in kernels]
    monkeypatch.setattr(tuning, "WHOLE_MODEL_ARCS", -1)
    for rules in (False, True):
        run(random_day(1, rules, turns=30, gates=6, weight_step=0.25))
    run(random_day(1, "transfers", turns=9, gates=4, weights=(1, 1, 1)))
    assert any(compiled)
    assert [list(one.signatures) for one in kernels] == compiled


@pytest.mark.parametrize(
    ("step", "error"), [("__init__", RuntimeError), ("save_overload", OSError), ("load_overload", EOFError)]
)
def test_a_cache_that_cannot_be_made_written_or_read_is_no_error(step, error, monkeypatch):
    def fail(*_):
        raise error

    monkeypatch.setattr(FunctionCache, step, fail)
    assert compiler.kernel(double)(4) == 8


def test_a_run_does_not_wait_for_a_slow_compilation(monkeypatch):
    release = threading.Event()

    def endless(*_):
        release.wait()
        yield

    monkeypatch.setattr(loading, "_compiled", threading.Event())
    monkeypatch.setattr(loading, "compile_in_steps", endless)
    monkeypatch.setattr(tuning, "WHOLE_MODEL_ARCS", -1)
    problem = random_day(2, True, turns=40, gates=9, time_limit=0.5)
    try:
        outcome = run(problem)
    finally:
        release.set()
    assert (outcome.ending, outcome.study_cut, outcome.optimal) == (Ending.TIME_LIMIT, True, False)
    assert outcome.compiling
    assert check_plan(problem, outcome.chosen.plan) == []
