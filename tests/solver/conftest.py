import pytest

from gate_xl.solver import compile_kernels, tuning


@pytest.fixture(params=["whole", "large"])
def path(request, monkeypatch):
    """Runs the test twice: with HiGHS on the whole model, and with the large-day search."""
    if request.param == "large":
        compile_kernels()
        monkeypatch.setattr(tuning, "WHOLE_MODEL_ARCS", -1)
    return request.param
