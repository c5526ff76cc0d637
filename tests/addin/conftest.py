import pytest

from gate_xl.addin.install.build import build_addin, modules

from ..support import engine
from ..support.transport import stand_in


@pytest.fixture
def addin(office, tmp_path):
    """The add-in, open. Its message boxes go to a file, since nobody is there to click OK."""

    def load(configured=True, sources=None):
        sources = (sources or modules()) | {"xlwings": stand_in(tmp_path, office.pipe, configured)}
        del sources["Dictionary"]
        sources["xlwings"] += (
            "\nPublic Sub Shown(text As String, style As Long, title As String)\n"
            f'Open "{tmp_path}/said" For Output As #9\nPrint #9, text\nClose #9\nEnd Sub\n'
        )
        sources["GateXlRun"] = sources["GateXlRun"].replace(" MsgBox ", " Shown ")
        (tmp_path / "gate-xl.xlam").write_bytes(build_addin(sources))
        return office.open(tmp_path / "gate-xl.xlam")

    return load


@pytest.fixture(autouse=True)
def looks_only_when_asked(request, monkeypatch):
    monkeypatch.setattr(engine.DRAWS, "looks", "looks" in request.fixturenames)


@pytest.fixture
def looks():
    """Has the stand-in for Excel apply colours, widths, rules and page set-up too."""
