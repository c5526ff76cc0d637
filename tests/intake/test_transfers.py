"""Which flights a transfer joins, and how far it is between their gates."""

import pytest

from gate_xl.domain.connections import Connections
from gate_xl.domain.costs import objectives, turn_costs
from gate_xl.intake import reader

from ..support.books import errors, gate_xl, read, save, warned

NEW = {"Format": 3}
GATES = """
    Gate | Pier | Terminal | Arrival walk | Departure walk | Remote | Bus (min)
    A1   | A    | 1        | 100          | 110            |        |
    A2   | A    | 1        | 200          | 210            |        |
    B1   | B    | 1        | 300          | 310            | yes    | 7
"""
FLIGHTS = """
    Flight | Departure flight | Arrival | Departure | Arriving pax | Departing pax | Arrival sector | Departure sector
    ZQ1    | ZQ2              | 08:00   | 09:00     | 100          | 100           | I              | I
    ZQ3    | ZQ4              | 08:10   | 08:40     | 100          | 100           | D              | D
"""
ONE = "From flight | To flight | Pax\n zq 001 | ZQ4 | 10"


def connection(distances, gates):
    problem = read(GATES, FLIGHTS, NEW, transfers=ONE, **({"distances": distances} if distances else {})).problem
    return Connections(problem).between(problem.transfers[0], gates)


LIST = """
    From | To | Arrival sector | Departure sector | Walk (m) | Time (min)
    1    | 1  |                |                  | 900      | 50
    A    | A  |                |                  | 70       |
    A    | A  | I              | D                | 140      |
    A    | A  | D              |                  | 5        | 5
    B1   | A1 |                |                  | 350      |
    A2   | B1 |                |                  | 420      |
    B1   | A2 |                |                  | 490      | 45
"""


@pytest.mark.parametrize(
    ("distances", "gates", "walk", "spare"),
    [
        ("", (0, 1), 100 + 210, 40 - 25 - 310 / 70),
        ("", (1, 1), 0, 40 - 25),
        ("", (2, 0), 300 + 110, 40 - 25 - 410 / 70 - 7),
        ("", None, 300 + 310, None),
        (LIST, (2, 2), 900, -10),
        (LIST, (0, 1), 140, -10),
        (LIST, (0, 2), 350, -10),
        (LIST, (1, 2), 420, -5),
        (LIST, (2, 1), 490, -5),
        (LIST, None, 900, None),
        (" | A1 | A2 | B1\n A1 | - | 70 | 140\n A2 | | 0 | 210\n B1 | 280 | |", (1, 0), 70, 14),
        (" | A1 | A2 | B1\n A1 | - | 70 | 140\n A2 | | 0 | 210\n B1 | 280 | |", (2, 0), 280, 4),
        ("Walk (ft) | A | B\n A | 10 | 1000\n B | | 10", (2, 0), 304.8, 8 - 304.8 / 70),
        ("Minimum connection times (min)\n | A | B\n A | 20 | 35\n B | | 20", (0, 2), 410, 5),
        ("MCT | A | B\n A | 20 | 35\n B | | 20", (0, 2), 410, 5),
        ("min | A | B\n A | 20 | 35\n B | | 20", (0, 2), 410, 5),
    ],
)
def test_the_most_specific_row_counts(distances, gates, walk, spare):
    assert connection(distances, gates)[1:] == pytest.approx((walk, spare))


def test_transfer_passengers_do_not_walk_to_the_hall_and_each_flight_has_half_of_their_walk():
    problem = read(GATES, FLIGHTS, NEW | {"Penalty at risk": 0.5}, transfers=ONE, distances=LIST).problem
    plan = (0,), (1,)
    assert objectives(problem, plan) == (90 * 100 + 100 * 110 + 100 * 200 + 90 * 210 + 10 * 140, 0, 5)
    assert [cost.objectives for cost in turn_costs(problem, plan)] == [(20_700, 0, 2.5), (39_600, 0, 2.5)]


WEEK = """
    Flight | Departure flight | Arrival          | Departure        | Pax | Skip | Arrival as scheduled
    ZQ1    | ZQ2              | 2026-06-01 08:00 | 2026-06-01 09:00 | 90  |      |
    ZQ1    | ZQ2              | 2026-06-02 08:00 | 2026-06-02 09:00 | 90  |      |
    ZQ3    | ZQ4              | 2026-06-01 10:00 | 2026-06-01 11:00 | 90  |      |
    ZQ3    | ZQ4              | 2026-06-02 10:00 | 2026-06-02 11:00 | 90  |      |
    ZQ3    | ZQ4              | 2026-06-02 20:00 | 2026-06-02 21:00 | 90  |      |
    ZQ5    | ZQ6              | 2026-06-01 10:00 | 2026-06-01 11:00 | 90  | yes  |
    ZQ7    | ZQ8              | 2026-06-02 00:30 | 2026-06-02 03:00 | 90  |      | 2026-06-01 08:30
"""
HEADER = "From flight | To flight | Pax | From date | To date\n"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("ZQ1 | ZQ4 | 5", [(0, 2, 5), (1, 3, 5)]),
        ("ZQ1 | ZQ4 | 5 | 2026-06-02\n ZQ1 | ZQ4 | 2 | 02/06/2026", [(1, 3, 7)]),
        ("ZQ1 | ZQ4 | 5 | 2026-06-01 | 2026-06-02 21:00", [(0, 4, 5)]),
        ("ZQ3 | ZQ2 | 5 | | 2026-06-02", [(2, 1, 5)]),
        ("ZQ7 | ZQ8 | 5 | 2026-06-01", [(5, 5, 5)]),  # it was delayed past midnight
        ("ZQ7 | ZQ4 | 5", []),  # and has missed the flight that was meant
    ],
)
def test_which_turns_a_row_joins(rows, expected):
    assert list(read(GATES, WEEK, NEW, transfers=HEADER + rows).problem.transfers) == expected


def test_those_that_cannot_be_made_are_left_out_with_one_warning():
    rows = "ZQ1 | XX9 | 1\n ZQ5 | ZQ4 | 2\n ZQ3 | ZQ2 | 3 | 2026-06-02 10:00\n ZQ1 | ZQ2 | 4 | 2026-06-01"
    reading = read(GATES, WEEK, NEW, transfers=HEADER + rows)
    assert reading.problem.transfers == ((0, 0, 4),)
    ((cell, message),) = ((cell, text) for cell, text in warned(reading).items() if cell.startswith("Transfers"))
    assert cell == "Transfers!A2"
    assert "3 transfers of 6 passengers left out" in message
    for kind in (
        "no such arrival or departure: ZQ1 to XX9 in row 2",
        "does not fly: ZQ5 to ZQ4 in row 3",
        "too early: ZQ3 to ZQ2",
    ):
        assert kind in message


@pytest.mark.parametrize(
    ("row", "cell", "remedy"),
    [
        ("ZQ3 | ZQ2 | 5 | 2026-06-02", "D2", "Add the time of the arrival"),
        ("ZQ1 | ZQ4 | 5 | 2026-06-01 | 2026-06-02", "E2", "Add the time of the departure"),
        ("ZQ1 | ZQ4 | many", "C2", "number"),
        ("ZQ1 | | 5", "B2", "Fill it in"),
    ],
)
def test_an_ambiguous_or_faulty_row_is_an_error_with_its_cell(row, cell, remedy):
    assert remedy in errors(GATES, WEEK, NEW, transfers=HEADER + row)[f"Transfers!{cell}"]


@pytest.mark.parametrize(
    ("monday", "why"),
    [
        ("ZQ3 | ZQ4 | 2026-06-01 10:00 | 2026-06-01 11:00 | yes |", "does not fly"),
        ("ZQ3 | ZQ4 | 2026-06-01 10:00 | 2026-06-01 11:00 | | DEP CNX", "does not fly"),
        ("ZQ5 | ZQ6 | 2026-06-01 10:00 | 2026-06-01 11:00 | |", "no departure within a day"),
    ],
)
def test_passengers_never_wait_for_the_next_days_flight_in_place_of_their_own(monday, why):
    flights = f"""
        Flight | Departure flight | Arrival | Departure | Skip | Status
        ZQ1 | ZQ2 | 2026-06-01 08:00 | 2026-06-01 09:00
        ZQ1 | ZQ2 | 2026-06-02 08:00 | 2026-06-02 09:00
        ZQ3 | ZQ4 | 2026-06-02 10:00 | 2026-06-02 11:00
        {monday}
    """
    reading = read(GATES, flights, NEW, transfers=HEADER + "ZQ1 | ZQ4 | 5")
    assert reading.problem.transfers == ((1, 2, 5),)
    assert why in warned(reading)["Transfers!A2"]


def test_several_days_of_transfers_need_dates_on_flights():
    rows = "ZQ1 | ZQ4 | 5 | 2026-06-01\n ZQ1 | ZQ4 | 5 | 2026-06-02"
    assert set(errors(GATES, FLIGHTS, NEW, transfers=HEADER + rows)) == {"Transfers!D3"}


def test_faulty_distances_get_their_cells():
    assert set(errors(GATES, FLIGHTS, NEW, distances="From | To | Walk\n A1 | Z9 | 5")) == {"Distances!B2"}
    assert set(errors(GATES, FLIGHTS, NEW, distances="From | To | Walk\n A | B | 50\n A | B | 60")) == {"Distances!C3"}
    assert set(errors(GATES, FLIGHTS, NEW, distances=" | A1 | A2 | Z9\n A1 | 0 | far | 1\n A2 | 5")) == {
        "Distances!C2",
        "Distances!D1",
    }


@pytest.mark.parametrize(
    "own", [{"transfers": "Hotel | Bus\n Ritz | 08:00"}, {"distances": "From | To | Distance\n AMS | LHR | 370"}]
)
def test_an_older_workbooks_own_sheet_of_that_name_only_warns(own):
    reading = read(GATES.replace("Bus (min)", "Note"), FLIGHTS, {"Format": 2}, **own)
    assert any("not used" in message for message in warned(reading).values())


def test_an_older_workbook_with_transfers_or_rides_is_told_to_raise_its_format(tmp_path):
    book = save(tmp_path / "old.xlsx", "Gate | Bus (min)\n A | 10", FLIGHTS, {"Format": 2}, transfers=ONE)
    assert "has bus rides and Transfers, which an older gate-xl does not understand" in gate_xl("check", book).err


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(reader, "MAX_LIST_ROWS", 1)
    assert "The limit is 1" in errors(GATES, FLIGHTS, NEW, transfers=ONE + "\n ZQ1 | ZQ2 | 1")["Transfers!"]
