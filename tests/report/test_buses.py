"""What Summary, Results and the Gantt say of buses and preferences."""

from gate_xl.report.sheets import gantt, results
from gate_xl.report.summary_lines import lines

from ..support.books import optimize

GATES = """
    Gate | Remote | Terminal | Bus (min) | Allowed Airline
    A    | no     | 1        | 10        | KL
    B    | no     | 2        | 10        | AF, BA
    R    | yes    |          | 30        |
"""
FLIGHTS = """
    Flight | Airline | Arrival | Departure | Arriving pax | Departing pax | Arrival terminal | Departure terminal
    KL1    | KL      | 08:00   | 09:00     | 100          | 50            | 1                | 2
    AF1    | AF      | 08:00   | 09:30     | 200          | 200           | 2                | 2
    BA1    | BA      | 08:40   | 10:00     | 30           | 20            | 2                | 2
"""
WISHES = "Column | Value | Gates | Penalty | Avoid\n Airline | AF | 2 | 0.5\n Airline | BA | R | 0.1 | yes"


def planned():
    return optimize(GATES, FLIGHTS, {"Format": 3, "Gate cost weight": 1}, preferences=WISHES)


def test_summary_counts_passengers_at_bridges_and_on_buses():
    said = dict(lines(planned()))
    assert said["At a bridge"] == "83.3% of the passengers placed; 2 turns with a side by bus."
    assert (
        said["By terminal"]
        == "Passengers at a bridge. Terminal 1: 100%, or 100 of 100. Terminal 2: 80.0%, or 400 of 500."
    )
    assert said["On buses"] == "At most 80 passengers at once, at 08:50."
    assert said["Preferences"].startswith("1 of the 2 turns with a preference got it.")


def test_a_note_says_why():
    notes = {row["flight"]: row["note"] for row in planned().rows}
    assert notes["KL1"].startswith("Departure by bus: A joins terminal 1, not 2. No one bridge serves both")
    assert notes["AF1"] == ""
    assert notes["BA1"].startswith("By bus: R is remote. 1 bridge gate that could take it is held: B (AF1 is there).")
    assert "At a gate that Airline BA should avoid. 1 other gate that could take it is held: B" in notes["BA1"]


def test_results_and_the_gantt_mark_a_bused_side():
    report = planned()
    cells = results.sheet(report, "").cells
    assert [cells.get((row, results.COLUMN["by_bus"])) for row in (2, 3, 4)] == ["departure", None, "both"]
    labels = [text for text in gantt.sheet(report).cells.values() if isinstance(text, str) and "1" in text]
    marks = {(text.strip("•")[:3], text[0] == "•", text[-1] == "•") for text in labels}
    assert {("KL1", False, True), ("AF1", False, False), ("BA1", True, True)} <= marks
