"""Hand edits, check and re-plan, through the command line."""

import openpyxl
import pytest

from ..support.books import edit, gate_xl, gates_of, replan, save, table, text_on

GATES = "Gate | Walk\n G1 | 100\n G2 | 200\n G3 | 300"
FLIGHTS = """
    Flight | Arrival | Departure | Pax | Current gate | Fixed gate
    A      | 08:00   | 09:00     | 200 |              |
    B      | 08:00   | 09:00     | 100 |              |
    A      | 12:00   | 13:00     | 50  |              |
    C      | 10:00   | 11:00     | 300 |              |
"""


@pytest.fixture
def book(tmp_path):
    path = save(tmp_path / "day.xlsx", GATES, FLIGHTS)
    assert gates(gate_xl("optimize", path, "--in-place", "--json")) == ["G1", "G2", "G1", "G1"]
    return path


def gates(ran):
    return [turn["gate"] for turn in ran.json["assignments"]]


def test_check_judges_the_edited_plan_and_writes_only_when_told(book):
    edit(book, "Results", B3="G1", B5="G3")
    before = book.read_bytes()
    ran = gate_xl("check", book, "--json")
    assert (ran.code, ran.json["status"], ran.json["output"], book.read_bytes()) == (3, "checked", None, before)
    assert ran.json["objectives"]["walking"] == 2 * (350 * 100 + 300 * 300)
    assert [(p["level"], p["cell"]) for p in ran.json["problems"] if p["sheet"] == "Results"] == [("error", "B3")]
    for _ in range(2):  # a check does not make the edits its own
        gate_xl("check", book, "--in-place")
        assert "2 turns differ: walking 66.7% higher" in text_on(book, "Summary")
    assert "! B" in text_on(book, "Gantt")
    assert table(book, "Results")[3]["Note"] == "Optimised plan: G1."


def test_sorting_results_does_no_harm(book):
    workbook = openpyxl.load_workbook(book)
    for row, values in enumerate(reversed(list(workbook["Results"].values)[1:]), 2):
        for column, value in enumerate(values, 1):
            workbook["Results"].cell(row, column).value = value
    workbook.save(book)
    ran = gate_xl("check", book, "--json")
    assert (ran.code, gates(ran)) == (0, ["G1", "G2", "G1", "G1"])
    assert "hand edit" not in gate_xl("optimize", book).err
    edit(book, "Results", B4="G1")  # B, which was in row 3
    assert "Results!B4" in gate_xl("check", book).err
    assert "Results!B3" in gate_xl("check", book, "--in-place").err


def test_an_unknown_gate_and_a_tie_are_refused_with_their_cells(book):
    edit(book, "Results", B3="G9")
    edit(book, "Flights", B2="11:00", C2="11:20", B4="13:00", C4="14:00")
    ran = gate_xl("check", book)
    assert ran.code == 2
    assert "Results!B3: There is no gate “G9”" in ran.err
    assert "Results!A4: This row fits Flights rows 2 and 4 equally well" in ran.err


def test_optimize_lists_the_hand_edits_it_replaces(book):
    edit(book, "Results", B5="G3")
    assert "1 hand edit was replaced" in gate_xl("optimize", book, "--in-place").err
    assert [tuple(row.values())[:3] for row in table(book, "Changes", 4)] == [("C", "G3", "G1")]
    gate_xl("optimize", book, "--in-place")
    assert "G3" not in text_on(book, "Changes")


def test_an_edited_plan_file_is_not_overwritten_by_default(tmp_path):
    gate_xl("optimize", book := save(tmp_path / "day.xlsx", GATES, FLIGHTS))
    edit(tmp_path / "day.plan.xlsx", "Results", B5="G3")
    assert "has hand edits on Results, so the workbook was saved as" in gate_xl("optimize", book).err
    assert table(tmp_path / "day.plan.xlsx", "Results")[3]["Gate"] == "G3"


def test_bad_input_marks_the_last_plan_and_keeps_it(book):
    edit(book, "Flights", B2="?")
    assert gate_xl("optimize", book, "--in-place").code == 2
    assert all("OUT OF DATE" in text_on(book, sheet) for sheet in ("Summary", "Results", "Gantt"))
    assert openpyxl.load_workbook(book)["Problems"]["C5"].hyperlink.location == "'Flights'!B2"
    edit(book, "Flights", B2="8:00")
    assert gate_xl("replan", book, "--json").json["changes"] == 0


def test_replan_keeps_hand_edits_and_moves_the_cheaper_of_two(book):
    edit(book, "Results", B3="G3")
    edit(book, "Flights", B5="10:50", C5="11:50", A6="New", B6="8:00", C6="9:00", D6=10)
    ran = gate_xl("replan", book, "--in-place", "--json")
    assert (ran.code, gates(ran), ran.json["changes"]) == (0, ["G1", "G3", "G2", "G1", "G2"], 1)
    moved, new = table(book, "Changes", 4)
    assert "10 min apart" in moved["Reason"]
    assert (new["Flight"], new["Old gate"], new["New gate"]) == ("New", None, "G2")


def test_current_gate_counts_only_once_it_has_changed(book):
    edit(book, "Flights", E5="G3")
    assert gates(gate_xl("replan", book, "--in-place", "--json"))[3] == "G3"
    assert gates(gate_xl("optimize", book, "--in-place", "--json"))[3] == "G1"
    assert gates(gate_xl("replan", book, "--in-place", "--json"))[3] == "G1"


def test_a_deleted_gate_is_a_move_not_an_error(book):
    edit(book, "Gates", A3="G4")
    ran = gate_xl("replan", book, "--json")
    assert [(move["from"], move["to"]) for move in ran.json["moves"]] == [("G2", "G4")]
    assert ran.json["changes"] == 1


def test_turns_that_have_arrived_stay_even_if_they_now_break_a_rule():
    flights = (
        "Flight | Arrival | Departure | Current gate\n A | 8:00 | 10:00 | G1\n B | 9:00 | 10:00 | G1\n C | 10:10 "
        "| 11:00 | G1"
    )
    account = replan(GATES, flights, {"Now": "9:30"})
    assert gates_of(account) == {"A": "G1", "B": "G1", "C": "G2"}
    assert [(f.level, f.cell) for f in account.findings if "overlap" in f.fault] == [("warning", "B3")]
    assert account.exit_code == 3


def test_placing_a_new_turn_is_worth_a_move():
    flights = "Flight | Size | Arrival | Departure | Current gate\n A | S | 8:00 | 9:00 | Big\n New | L | 8:00 | 9:00 |"
    account = replan("Gate | Size\n Big | L\n Small | S", flights)
    assert account.changes[0] == ("A", "Big", "Small", "Makes room at Big for New.")


def test_replan_uses_given_weights_then_the_last_runs_then_equal_ones(tmp_path):
    book = save(tmp_path / "day.xlsx")

    def weights(command, *options):
        ran = gate_xl(command, book, "--in-place", "--json", *options)
        assert ran.json["study"] == []
        return list(ran.json["weights"].values())

    assert weights("replan") == [1 / 3] * 3
    assert weights("optimize", "--weights", "2,1,1") == weights("replan") == [0.5, 0.25, 0.25]
    assert weights("replan", "--weights", "0,1,0") == [0, 1, 0]


def test_a_hand_edit_is_remembered_through_replans(book):
    edit(book, "Results", B5="G3")
    for _ in range(2):
        gate_xl("replan", book, "--in-place")
    assert "1 hand edit was replaced" in gate_xl("optimize", book, "--in-place").err


def test_a_time_typed_on_results_is_not_dropped_silently(book):
    assert "was changed here" not in gate_xl("replan", book).err
    edit(book, "Results", H5="11:45")
    assert "A time of C was changed here" in gate_xl("replan", book).err


def test_a_plan_made_afresh_counts_and_lists_the_turns_that_change_gate(tmp_path):
    flights = (
        "Flight | Arrival | Departure | Pax\n X | 08:00 | 09:00 | 50\n Y | 08:00 | 09:00 | 90\n Z | 12:00 | 13:00 | 9"
    )
    book = save(tmp_path / "day.xlsx", "Gate | Walk\n A | 100\n B | 200", flights)
    assert "changes" not in gate_xl("optimize", book, "--in-place", "--json").json
    assert "0 of the 3 turns that had a gate" in gate_xl("optimize", book, "--in-place").out
    edit(book, "Flights", D2=500)
    assert gate_xl("optimize", book, "--json").json["changes"] == 2
    assert "2 of the 3 turns that had a gate" in gate_xl("optimize", book, "--in-place").out
    assert [tuple(row.values())[:3] for row in table(book, "Changes", 4)] == [("X", "B", "A"), ("Y", "A", "B")]


def test_without_a_plan_to_keep_a_replan_does_not_say_that_none_moved(tmp_path):
    said = gate_xl("replan", save(tmp_path / "day.xlsx")).out
    assert ("There was no plan to keep" in said, "moved" in said) == (True, False)
