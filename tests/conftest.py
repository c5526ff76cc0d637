import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

from gate_xl.solver import compile_kernels, tuning

from .support import office as libreoffice
from .support.books import gate_xl

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=300, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_temporary_folder(tmp_path_factory, monkeypatch):
    """The ribbon's lock file is there, and tests run side by side."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path_factory.getbasetemp()))


@pytest.fixture(scope="session")
def shared():
    if not (folder := os.environ.get("GATE_XL_SHARED")):
        pytest.skip("needs the reference data, which is not public: set GATE_XL_SHARED")
    return Path(folder)


@pytest.fixture(scope="session")
def planned_example(tmp_path_factory):
    """The example workbook, its planned copy, and what the command printed."""
    book = tmp_path_factory.mktemp("example") / "example.xlsx"
    assert gate_xl("new", book, "--example").code == 0
    return book, book.with_name("example.plan.xlsx"), gate_xl("optimize", book, "--json")


@pytest.fixture(scope="session")
def running_office(tmp_path_factory):
    with libreoffice.started(tmp_path_factory.mktemp("profile")) as office:
        yield office


@pytest.fixture
def office(running_office):
    yield running_office
    running_office.close_documents()


@pytest.fixture(params=["whole", "large"])
def path(request, monkeypatch):
    """Runs the test twice: with HiGHS on the whole model, and with the large-day search."""
    if request.param == "large":
        compile_kernels()
        monkeypatch.setattr(tuning, "WHOLE_MODEL_ARCS", -1)
    return request.param
