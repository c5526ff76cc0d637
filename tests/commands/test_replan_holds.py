"""A re-plan holds what has happened by Now, and no more."""

from datetime import datetime
from types import SimpleNamespace

import pytest

from gate_xl.intake import settings
from gate_xl.report.summary_lines import lines

from ..support.books import edit, gate_xl, gates_of, replan, save, table

GATES = "Gate | Walk | Remote\n A | 100 | no\n B | 200 | no\n R | 900 | yes"
PARKING = "Gate | Walk | Parking only\n A | 100 | no\n P | | yes"
LONG = "Flight | Arrival | Departure | Current gate\n Long | 06:00 | 18:00 | A"
TOWED = "Flight | Gate | Parking gate | Boarding gate | Arrival\n Long | A | R | A | 06:00"
A_CLOSES = "Gate | From | To\n A | 16:00 | 20:00"


def at(now):
    return {"Now": now, "Tow stays over (min)": 240.0}


def test_a_boarding_gate_that_lies_ahead_may_change():
    account = replan(GATES, LONG, at("07:00"), results=TOWED, closures=A_CLOSES)
    assert (gates_of(account), account.breaches) == ({"Long": "A → R → B"}, [])


def test_once_boarding_has_begun_the_gate_stays_and_the_breach_is_told():
    account = replan(GATES, LONG, at("17:10"), results=TOWED, closures=A_CLOSES)
    assert gates_of(account) == {"Long": "A → R → A"}
    assert [breach.rule for breach in account.breaches] == ["Closures"]


def test_a_rule_broken_in_the_past_does_not_freeze_the_future():
    flights = LONG + "\n Early | 05:00 | 05:50 | A"
    account = replan(GATES, flights, at("07:00"), results=TOWED, closures=A_CLOSES)
    assert gates_of(account) == {"Long": "A → R → B", "Early": "A"}
    assert [breach.rule for breach in account.breaches] == ["Buffer"]


def test_an_aircraft_is_not_towed_merely_to_save_a_move():
    flights = LONG + "\n X | 12:00 | 13:00 | A \n Y | 14:00 | 15:00 | A"
    assert gates_of(replan(GATES, flights, at("10:00"))) == {"Long": "A", "X": "B", "Y": "B"}


def test_with_no_way_on_an_aircraft_stays_where_it_is():
    account = replan(PARKING, LONG, at("10:00"), closures=A_CLOSES)
    assert (gates_of(account), len(account.breaches)) == ({"Long": "A"}, 1)


def test_an_aircraft_is_towed_after_now_to_place_a_turn_and_the_time_is_remembered(tmp_path):
    flights = "Flight | Arrival | Departure | Current gate\n Long | 06:00 | 18:00 | A\n New | 12:00 | 13:00 |"
    # Had the tow been at the end of deboarding, P would have been closed.
    book = save(tmp_path / "day.xlsx", PARKING, flights, at("10:00"), closures="Gate | From | To\n P | 07:00 | 09:00")
    assert gate_xl("replan", book, "--in-place").code == 0
    assert "Towed to P at 10:01 and to A at 17:00." in table(book, "Results")[0]["Note"]
    assert gate_xl("check", book).code == 0
    edit(book, "Settings", B2="11:00")
    again = gate_xl("replan", book, "--in-place")
    assert (again.code, "0 turns moved" in again.out) == (0, True)
    assert "Towed to P at 10:01" in table(book, "Results")[0]["Note"]


@pytest.mark.parametrize("dated", [True, False])
def test_now_may_be_the_computers_clock(monkeypatch, dated):
    monkeypatch.setattr(settings, "datetime", SimpleNamespace(now=lambda: datetime(2026, 6, 1, 17, 10, 40)))
    day = "2026-06-01 " * dated
    flights = f"Flight | Arrival | Departure | Current gate\n X | {day}17:00 | {day}18:00 | A"
    flights += f"\n Y | {day}17:20 | {day}19:00 | A"
    report = replan(GATES, flights, {"Now": "Now"})
    assert (report.problem.settings.now, gates_of(report)) == (17 * 60 + 10, {"X": "A", "Y": "B"})
    assert "1 turn had arrived by 17:10 (this computer's clock, UTC" in dict(lines(report))["Changes"]
