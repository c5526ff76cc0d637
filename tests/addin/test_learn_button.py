"""The Learn button, on a workbook open in LibreOffice."""

import pytest

from gate_xl.addin.click import Click

from ..support.books import gate_xl
from ..support.logs import movements, write
from .desk import Desk
from .test_import_buttons import in_file


def test_a_question_is_answered_on_a_sheet_and_then_it_learns_as_the_command_does(office, addin, tmp_path, monkeypatch):
    listed = [{"Where" if name == "Gate" else name: cell for name, cell in row.items()} for row in movements()]
    monkeypatch.setattr(Click, "arguments", [str(log := write(tmp_path / "log.csv", listed))])
    gate_xl("new", tmp_path / "day.xlsx")
    live = Desk(office, addin(), tmp_path / "day.xlsx").click("learn")
    [alert] = live.seen.alerts
    assert alert.startswith("Nothing was learned. log.csv has no column of gates.")
    assert "on the sheet Import of log and click Learn again" in alert
    row = next(r for (r, c), value in live.cells("Import of log").items() if (c, value) == (1, "Where"))
    live["Import of log"].getCellRangeByName(f"C{row}").String = "Current gate"
    gate_xl("learn", tmp_path / "day.xlsx", "--history", log, "--column", "Flights.Gate=Where")
    for _ in range(2):  # the answer holds for the next time
        live.click("learn")
        assert (live.seen.alerts, live.active) == ([alert], "History")
        for sheet in ("Gates", "Preferences", "Usual gates", "Settings"):
            assert live.cells(sheet) == pytest.approx(in_file(tmp_path / "day.learned.xlsx", sheet))
    assert (live["Preferences"].IsVisible, live["gate-xl learned"].IsVisible) == (True, False)
