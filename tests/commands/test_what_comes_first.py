"""Priority, Notice, Shortest parking, hand edits and ties, as a planner meets them."""

import pytest

from gate_xl.report.summary_lines import lines

from ..support.books import edit, errors, gate_xl, gates_of, optimize, read, replan, save, table, text_on, warned

BIG_AND_SMALL = "Gate | Size | Walk\n G1 | F | 200\n G2 | B | 400"
BUMPED = """Flight | Aircraft | Arrival | Departure | Arriving pax | Departing pax | Current gate | Priority
    EK1 | A388 | 10:00 | 13:00 | 500 | 500 | G1 | {}
    N1 | GLF6 | 10:00 | 10:45 | 4 | 4 | |
    N2 | GLF6 | 12:00 | 12:45 | 4 | 4 | |"""
TWO = "Gate | Walk\n G1 | 200\n G2 | 210"
CLASH = """Flight | Arrival | Departure | Arriving pax | Departing pax | Current gate
    AA1 | 10:02 | 14:00 | 150 | 149 | G1
    BB2 | 14:10 | 15:00 | 150 | 150 | G1"""


def test_without_a_priority_summary_says_what_was_traded():
    said = dict(lines(replan(BIG_AND_SMALL, BUMPED.format(""), {"Now": "09:55"})))["Priority"]
    assert said.startswith("EK1 (1,000 passengers) is left out, and N1 and N2 (16 passengers) are in its way at G1")
    assert "higher Priority" in said


@pytest.mark.parametrize("command", [optimize, replan])
def test_a_priority_keeps_the_gate_and_no_false_claim_is_made(command):
    report = command(BIG_AND_SMALL, BUMPED.format(1), {"Format": 3.0})
    assert (gates_of(report), report.status) == ({"EK1": "G1", "N1": "", "N2": ""}, "optimal")
    said = dict(lines(report))
    assert said["Without a gate"].endswith("No plan leaves out fewer, taking each Priority in turn from the highest.")
    assert "Priority" not in said


@pytest.mark.parametrize("value", ["1", "VIP"])
@pytest.mark.parametrize("settings", [{}, {"Format": 2.0}])
def test_an_older_workbooks_priority_only_warns(value, settings):
    reading = read(BIG_AND_SMALL, BUMPED.format(value), settings)
    assert {turn.priority for turn in reading.problem.turns} == {0}
    assert "set Format to 3" in warned(reading)["Flights!H1"]


@pytest.mark.parametrize("value", ["1.5", "VIP"])
def test_a_priority_is_a_whole_number(value):
    assert list(errors(BIG_AND_SMALL, BUMPED.format(value), {"Format": 3.0})) == ["Flights!H2"]


def test_a_negative_priority_goes_after_a_blank_one():
    assert [turn.priority for turn in read(BIG_AND_SMALL, BUMPED.format(-2), {"Format": 3.0}).problem.turns] == [
        -2,
        0,
        0,
    ]


def test_capacity_counts_turns_whatever_their_priority(tmp_path):
    books = [save(tmp_path / f"{n}.xlsx", BIG_AND_SMALL, BUMPED.format(n), {"Format": 3}) for n in (0, 1)]
    plain, ranked = (gate_xl("capacity", book, "--json").json | {"output": None} for book in books)
    assert plain == ranked


@pytest.mark.parametrize(("notice", "moved"), [(0.0, "AA1"), (1.0, "AA1"), (2.0, "BB2"), (30.0, "BB2")])
def test_a_notice_spares_the_turn_that_is_about_to_arrive(notice, moved):
    report = replan(TWO, CLASH, {"Now": "10:00", "Notice (min)": notice})
    assert [change.flight for change in report.changes] == [moved]
    assert ("while sparing turns due within" in dict(lines(report))["Changes"]) == (moved == "BB2")


@pytest.mark.parametrize("setting", ["Notice", "Shortest parking"])
def test_an_older_workbook_with_a_new_setting_is_told_to_raise_its_format(setting, tmp_path):
    book = save(tmp_path / "day.xlsx", TWO, CLASH, {setting: 30, "Format": 2})
    assert f"has a {setting}, which an older gate-xl" in gate_xl("check", book).err


def test_a_minutes_parking_is_neither_planned_nor_passed(tmp_path):
    gates, flights = "Gate | Parking only\n G1 | no\n P1 | yes", "Flight | Arrival | Departure\n AA1 | 08:00 | 09:46"
    closures = "Gate | From | To\n G1 | 08:45 | 08:46"
    book = save(tmp_path / "day.xlsx", gates, flights, {"Tow stays over": 100}, closures=closures)
    assert gate_xl("optimize", book, "--in-place").code == 0
    checked = gate_xl("check", book, "--set", "Shortest parking=30")
    assert "AA1 stands at P1 for 1 min between two tows; the Shortest parking is 30." in checked.err
    assert gate_xl("replan", book, "--set", "Shortest parking=30", "--json").gates == {"AA1": None}


FULL = """Flight | Arrival | Departure | Arriving pax | Departing pax
    AA1 | 08:00 | 09:00 | {0} | {0}
    BB2 | 08:10 | 09:10 | {1} | {1}"""


@pytest.mark.parametrize("gates", ["Gate\n G1", "Gate | Remote\n G1 | no\n R1 | yes"])
@pytest.mark.parametrize(("pax", "fuller"), [((20, 300), "BB2"), ((300, 20), "AA1")])
def test_the_fuller_aircraft_gets_the_gate(gates, pax, fuller):
    assert gates_of(optimize(gates, FULL.format(*pax)))[fuller] == "G1"


THREE = "Gate | Size | Walk\n A | E | 100\n B | E | 200\n C | C | 300"
DAY = """Flight | Size | Arrival | Departure | Pax | Fixed gate
    Long | C | 08:00 | 12:00 | 10 |
    X | C | 08:00 | 09:00 | 300 |
    Y | C | 10:00 | 11:00 | 300 |
    Wide | E | 14:00 | 15:00 | 300 |
    Z | E | 14:00 | 15:00 | 100 |"""


@pytest.fixture
def planned(tmp_path):
    book = save(tmp_path / "day.xlsx", THREE, DAY, {"Walking weight": 1})
    assert list(gate_xl("optimize", book, "--in-place", "--json").gates.values()) == list("BAAAB")
    return book


def test_a_hand_edit_is_kept_though_more_turns_must_move_and_it_lasts(planned):
    edit(planned, "Results", B2="A")
    ran = gate_xl("replan", planned, "--in-place", "--json")
    assert (ran.gates["Long"], ran.json["changes"], ran.json["edits_undone"]) == ("A", 2, [])
    assert "the fewest possible while sparing hand edits. 1 hand edit was kept." in text_on(planned, "Summary")
    edit(planned, "Flights", C5="09:00", D5="09:30", C6="11:00", D6="11:30")
    assert gate_xl("replan", planned, "--json").gates["Long"] == "A"


@pytest.mark.parametrize(
    ("results", "flights", "undone", "why"),
    [
        ({"B5": "C"}, {}, ("Wide", "C"), "Wide (size E) is too large for C (C)."),
        ({"B2": "A"}, {"F2": "C"}, ("Long", "A"), "Its Fixed gate is C."),
        ({"B2": "A"}, {"F3": "A"}, ("Long", "A"), "That is the Fixed gate of X."),
        ({"B2": "C", "B3": "C", "B4": "C"}, {}, ("Long", "C"), "X is there by a hand edit too."),
        (
            {"B2": "A"},
            {"C5": "11:45", "C6": "11:45"},
            ("Long", "A"),
            "leaving out a turn",
        ),
    ],
)
def test_summary_says_which_edit_was_undone_and_why(planned, results, flights, undone, why):
    edit(planned, "Results", **results)
    edit(planned, "Flights", **flights)
    ran = gate_xl("replan", planned, "--in-place", "--json")
    (said,) = ran.json["edits_undone"]
    assert ((said["flight"], said["gate"]), ran.json["unplaced"]) == (undone, 0)
    assert why in said["reason"]
    assert f"Hand edits undone | {undone[0]} at {undone[1]}: {said['reason']}" in text_on(planned, "Summary")
    assert f"Hand edit undone. {said['reason']}" in text_on(planned, "Changes")
    assert gate_xl("replan", planned, "--json").json["edits_undone"] == []


def test_an_edit_yields_to_an_aircraft_that_has_arrived_but_corrects_its_own(planned):
    edit(planned, "Results", B4="B", B3="C")
    ran = gate_xl("replan", planned, "--in-place", "--json", "--set", "Now=08:30")
    assert [row["Gate"] for row in table(planned, "Results")][:3] == ["B", "C", "A"]
    assert ran.json["edits_undone"][0]["reason"].endswith("Long is already there.")


def test_a_kept_edit_whose_gate_is_then_deleted_is_told_as_undone(planned):
    edit(planned, "Results", B2="C")
    gate_xl("replan", planned, "--in-place")
    edit(planned, "Gates", A4="D")
    assert "Long at C: Its gate is no longer on the Gates sheet." in gate_xl("replan", planned).out
