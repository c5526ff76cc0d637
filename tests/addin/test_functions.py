"""The worksheet functions and the live reader, fed what Excel really sends."""

from datetime import datetime
from decimal import Decimal
from types import SimpleNamespace

from gate_xl.addin.functions import gate_check, gate_costs, gate_plan
from gate_xl.parsing.cells import Fault, Percent
from gate_xl.workbook.live.reader import LiveSource

from ..support.books import rows

GATES = (("Gate", "Size", "Walk", None), (101.0, "L", Decimal(100), None), (102.0, "S", 300.0), (None,) * 4)
FLIGHTS = (
    ("Flight", "Size", "Arrival", "Departure", "Arriving pax", "Departing pax"),
    ("A", "S", 1 / 3, 0.375, 200.0, 100.0),
    (7.0, "S", 0.3888888888888889, datetime(1899, 12, 31, 1, 30), 100.0, 0.0),
    (None,),
)
NOTHING = [[None]]


def test_gate_plan_spills_a_table():
    plan = gate_plan(FLIGHTS, GATES, [[1.0, 0.0, 0.0]], NOTHING)
    assert [row[:3] for row in plan] == [["Flight", "Gate", "Arrival"], ["A", "101", "08:00"], ["7", "102", "09:20"]]
    assert [row[1] for row in gate_plan(FLIGHTS, GATES, [[1.0], [0.0], [0.0]], [[20.0]])[1:]] == ["101", "101"]
    closures = [["Gate", "From", "To"], [101.0, 0.25, 0.35]]
    assert [row[1] for row in gate_plan(FLIGHTS, GATES, None, None, closures)[1:]] == ["102", "101"]


def test_warnings_stand_beside_the_plan():
    plan = gate_plan(FLIGHTS, GATES, settings=[["Setting", "Value"], ["Bufer", 5.0]])
    assert (len(plan), len({len(row) for row in plan}), plan[0][-1]) == (3, 1, "Warnings")
    assert "Did you mean" in plan[1][-1]


def test_gate_costs_takes_a_column_or_a_spilled_plan():
    assert gate_costs(FLIGHTS, GATES, [["Stand"], [102.0], ["101"]])[1] == [100_000, 0, 0.5]
    assert gate_costs(FLIGHTS, GATES, gate_plan(FLIGHTS, GATES, [[1, 0, 0]]))[1] == [60_000, 0, 0.5]


def test_gate_check_lists_broken_rules_or_names_those_it_covered():
    shared = [["Gate"], [101.0], [101.0]]
    assert "20 min apart" in gate_check(FLIGHTS, GATES, shared)[0][0]
    assert gate_check(FLIGHTS, GATES, shared, 20.0) == [["No rule is broken. Checked: the 20 min buffer and size."]]
    neighbours = [["Gate", "Blocks gate"], [101.0, 102.0]]
    assert "block each other" in gate_check(FLIGHTS, GATES, [["Gate"], [101.0], [102.0]], neighbours=neighbours)[0][0]
    assert gate_check(FLIGHTS, GATES, [["Gate"], [101.0], [None]]) == [["7 has no gate."]]


def test_faults_come_back_as_text():
    flights = [FLIGHTS[0], ("A", "S", "#N/A", -2146826243, 1.0, 1.0)]
    assert [row[0][:45] for row in gate_plan(flights, GATES)] == [
        "Error: Flights!C2: The cell shows the error #",
        "Error: Flights!D2: The cell shows the error #",
    ]
    assert "no header row" in gate_plan(5.0, GATES)[0][0]
    assert "with its header" in gate_check(FLIGHTS, GATES, [[101.0], [102.0]])[0][0]
    assert "assigned!A3: There is no gate" in gate_costs(FLIGHTS, GATES, [["Gate"], [101.0], ["X"]])[0][0]
    assert "three numbers" in gate_plan(FLIGHTS, GATES, [[1.0, 2.0]])[0][0]


def test_the_live_reader_takes_errors_from_the_macro():
    """Excel sends an error cell as a blank, and LibreOffice's VBA cannot tell one either."""
    answers = {
        "GateXlBookFacts": "1;0",
        "GateXlExtent": "2;2;3",
        "GateXlOddities": "error 1 2 #DIV/0!\nformat 2 1 0 %\nhidden 2\n",
    }

    class Sheets(list):
        def __getitem__(self, name):
            values = SimpleNamespace(value=[["a", None], [0.02, None]])
            return SimpleNamespace(range=lambda area: SimpleNamespace(options=lambda ndim: values))

    app = SimpleNamespace(macro=lambda name: lambda *_: answers[name])
    grid = LiveSource(SimpleNamespace(app=app, name="day", sheets=Sheets())).grid("Flights")
    assert (grid.rows[1][2], type(grid.rows[2][1]), grid.hidden_rows, grid.date1904) == (
        Fault("#DIV/0!"),
        Percent,
        {2},
        True,
    )


def test_buffers_and_lanes_bind_the_functions():
    buffers, lanes = (
        [["Column", "Value", "Buffer (min)"], ["Flight", "A", 10.0]],
        [["Gates", "Apart (min)"], ["101, 102", 25.0]],
    )
    assert [row[1] for row in gate_plan(FLIGHTS, GATES, [[1.0, 0.0, 0.0]], buffers=buffers)[1:]] == ["101", "101"]
    assert "must be 25 min apart" in gate_check(FLIGHTS, GATES, [["Gate"], [101.0], [102.0]], lanes=lanes)[0][0]


def test_a_plan_with_a_turn_that_only_departs_can_be_checked():
    flights = [["Flight", "Arrival", "Departure"], ["A", None, "07:00"], ["A", None, "12:00"], ["B", "13:00", "14:00"]]
    plan = gate_plan(flights, [["Gate"], ["G1"], ["G2"]])
    assert [row[2:4] for row in plan[:3]] == [["Arrival", "Departure"], ["", "07:00"], ["", "12:00"]]
    assert gate_check(flights, [["Gate"], ["G1"], ["G2"]], plan)[0][0].startswith("No rule is broken")


def test_terminals_bridges_buses_and_avoid_bind_the_functions():
    gates = rows("""
        Gate | Taxi | Terminal | Bridge for Sector | Bus to 1 (min) | Bus to 2 (min)
        A    | 1    | 1        | D                 | 4              | 9
        B    | 2    | 2        | D                 | 7              | 5
        C    | 3    | 2        | I                 | 7              | 6
    """)
    flights = rows("Flight | Arrival | Departure | Pax | Terminal | Sector\n F | 08:00 | 09:00 | 100 | 2 | I")
    settings, avoid = (
        rows("Setting | Value\n Format | 3"),
        rows("Column | Value | Gates | Penalty | Avoid\n Flight | F | C | 5 | yes"),
    )
    costs = [gate_costs(flights, gates, [["Gate"], [gate]], settings, avoid)[1][1:] for gate in "ABC"]
    assert costs == [[200 * (1 + 9), 1], [200 * (2 + 5), 1], [200 * 3, 5]]
    assert gate_plan(flights, gates, [[0, 1, 0]], settings=settings)[1][1] == "C"
    assert gate_plan(flights, gates, [[0, 1, 9]], settings=settings, preferences=avoid)[1][1] == "B"


def test_transfers_and_distances_are_the_last_arguments():
    gates = rows("Gate | Walk\n A | 100\n B | 110\n C | 120")
    flights = rows("Flight | Arrival | Departure | Pax\n F | 08:00 | 11:00 | 100\n G | 08:00 | 11:00 | 50")
    lists = rows("From flight | To flight | Pax\n F | G | 40"), rows("m | A | B | C\n A | | 900 | 10\n B | | | 900")
    assert [row[1] for row in gate_plan(flights, gates, [[1, 0, 0]])[1:]] == ["A", "B"]
    plan = gate_plan(flights, gates, [[1, 0, 0]], *[NOTHING] * 8, *lists)
    assert [row[1] for row in plan[1:]] == ["A", "C"]
    assert gate_costs(flights, gates, plan, *[NOTHING] * 3, *lists)[1][0] == 160 * 100 + 60 * 120 + 40 * 10


def test_the_live_reader_takes_a_week_of_transfers():
    values = [["From flight", "To flight", "Pax"], *[["F1", "G1", 2.0]] * 60_000]
    answers = {"GateXlBookFacts": "0;0", "GateXlExtent": "60001;3;180003", "GateXlOddities": ""}
    page = SimpleNamespace(range=lambda area: SimpleNamespace(options=lambda ndim: SimpleNamespace(value=values)))

    class Sheets(list):
        def __getitem__(self, name):
            return page

    app = SimpleNamespace(macro=lambda name: lambda *_: answers[name])
    assert len(LiveSource(SimpleNamespace(app=app, name="week", sheets=Sheets())).grid("Transfers").rows) == 60_001
