"""The Learn button, on a workbook open in LibreOffice."""

import pytest

from gate_xl.addin.click import Click

from ..support.books import gate_xl
from ..support.logs import movements, turns, write
from .desk import Desk
from .test_import_buttons import in_file


@pytest.fixture
def live(office, addin, tmp_path, monkeypatch):
    """A new workbook. The dialog gives log.csv."""
    monkeypatch.setattr(Click, "arguments", [str(tmp_path / "log.csv")])
    gate_xl("new", tmp_path / "day.xlsx")
    return Desk(office, addin(), tmp_path / "day.xlsx")


def test_it_learns_as_the_command_does(live, tmp_path):
    gate_xl("learn", tmp_path / "day.xlsx", "--history", write(tmp_path / "log.csv", movements(turns(7))))
    assert (live.click("learn").seen.alerts, live.active) == ([], "History")
    for sheet in ("Gates", "Preferences", "Usual gates", "Settings"):
        assert live.cells(sheet) == pytest.approx(in_file(tmp_path / "day.learned.xlsx", sheet))
    assert (live["Preferences"].IsVisible, live["gate-xl learned"].IsVisible) == (True, False)


@pytest.mark.thorough
def test_a_question_is_answered_on_a_sheet_which_keeps_the_answer(live, tmp_path):
    listed = [{"Where" if name == "Gate" else name: cell for name, cell in row.items()} for row in movements()]
    write(tmp_path / "log.csv", listed)
    [alert] = live.click("learn").seen.alerts
    assert alert.startswith("Nothing was learned. log.csv has no column of gates.")
    assert "on the sheet Import of log and click Learn again" in alert
    row = next(r for (r, c), value in live.cells("Import of log").items() if (c, value) == (1, "Where"))
    live["Import of log"].getCellRangeByName(f"C{row}").String = "Current gate"
    for _ in range(2):
        assert (live.click("learn").seen.alerts, live.active, live["Gates!A9"].String) == ([alert], "History", "C2")
