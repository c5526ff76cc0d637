"""What the planner typed always wins, and learning again replaces only what is still ours."""

import pytest

from ..support.logs import FLEETS, GATES, Book, movements, turns, untimed

MOVED = [*FLEETS[:3], ("QZ", "Int", "788", ("D1", "D2"))]
FLIGHTS = "Flight | Airline | Aircraft | Arrival sector | Departure sector | Arrival | Departure | Fixed gate\n"


def typed_gates(header="", **cells):
    return "\n".join([f"Gate | {header}".strip("| "), *(f"{gate} | {cells.get(gate, '')}" for gate in GATES)])


def test_a_typed_rule_stands_and_the_movements_against_it_are_counted():
    book = Book(Gates=typed_gates("Airlines allowed", A1="YX", C1="QZ, ZQ")).learn()
    at_a1 = 2 * sum(turn["Gate"] == "A1" for turn in turns())
    assert book.column("Gates", "Airlines allowed") == {"A1": "YX", "C1": "QZ, ZQ"}
    assert book.column("Gates", "Barred Airline").keys() == set(GATES) - {"A1", "C1"}
    [against] = book.learned.outcome.disagreements
    assert str(against).startswith(f"Gates!B2: In the log, {at_a1} movements of {at_a1} at A1 broke this Airlines")


def test_blank_sizes_are_filled_in_the_planners_own_classes():
    book = Book(Gates=typed_gates("Size", C1="narrow")).learn()
    assert book.column("Gates", "Size") == dict.fromkeys(GATES, "narrow") | {"C2": "wide"}
    assert "at C1 broke this Size: 788 (" in book.said


def test_the_log_is_held_against_the_other_sheets_too():
    book = Book(
        Gates=typed_gates("Parking only | Pier", B1="| B", B2="yes | B"),
        Preferences="Column | Value | Gates | Penalty\nAirline | QZ | Pier B | 1",
        Usual_gates="Flight | Gates\nYX 0301 | A1",
        Neighbours="Gate | Blocks gate\nA1 | A3",
        Settings="Setting | Value\nArrival spread | 3",
    ).learn(movements())
    both = sum(a["Gate"] == "A1" and b["Gate"] == "A3" for a, b in zip(turns(), turns()[8:], strict=False))
    for words in (
        "at B2 broke this Parking only",
        "Preferences!C2: In the log, 112 movements of QZ's 112 had other gates",
        "Usual gates!B2: In the log, all 14 departures of YX 0301 had other gates",
        f"{both} stays at A1 overlapped one at A3",
        "Arrival spread (min) is 3, but the log's 448 actual times fit 1",
    ):
        assert words in book.said
    assert [row["Gates"] for row in book.table("Preferences") if row["Value"] == "QZ"] == ["Pier B"]
    assert book.column("Gates", "Barred Airline")["B1"] == "YX"
    assert (book.column("Usual gates", "Gates")["YX 0301"], "YX301" in book.column("Usual gates", "Gates")) == ("A1", 0)
    assert book.column("Settings", "Value")["Arrival spread"] == 3


def test_learned_penalties_never_outweigh_a_typed_one():
    wish = "Column | Value | Gates | Penalty\nAircraft | 320 | A4 | 0.1"
    book = Book(Gates=typed_gates(), Preferences=wish, Flights=FLIGHTS + "ZQ1 | ZQ | 320 | Dom | Dom | 08:00 | 09:00")
    assert book.learn().plan() == {"ZQ1": "A4"}


def test_gates_missing_from_a_typed_sheet_are_listed_and_in_no_rule():
    book = Book(Gates="Gate\na01\nA3\nC1\nR9", Flights=FLIGHTS + "QZ1 | QZ | 788 | Int | Int | 08:00 | 09:00").learn()
    assert list(book.column("Gates", "Gate")) == ["a01", "A3", "C1", "R9"]
    assert "5 gates that this sheet lacks, so not added" in book.said
    assert {row["Gates"] for row in book.table("Preferences")} == {"a01", "A3", "C1"}
    assert book.plan() == {"QZ1": "C1"}


def test_a_fixed_gate_is_opened_to_its_turn():
    book = Book(Gates=typed_gates(), Flights=FLIGHTS + "QZ1 | QZ | 788 | Int | Int | 08:00 | 09:00 | A1").learn()
    assert book.plan() == {"QZ1": "A1"}
    assert book.column("Gates", "Barred Airline")["A2"] == "QZ"
    eased = "The learned rules were eased for the Fixed gate of QZ1:"
    assert book.grids["Gates"].rows[1][2] == "Size"
    for words in (
        f"{eased} Size is E instead of C at A1 (cell B2).",
        f"{eased} Barred Airline leaves out QZ at A1 (cell",
    ):
        assert (words in book.said, words in book.history) == (True, True)
    assert book.said.count(eased) == 4


def test_a_wish_opens_a_gate_to_its_airline_but_raises_no_size_and_lifts_no_sector(clean):
    book = clean.copy()
    book.type("Usual gates", "QZ401", Gates="A1")
    book.grids["Preferences"].add_row(20, enumerate(["Airline", "QZ", "A2", 1], 1))
    book.learn()
    for header in ("Size", "Barred Arrival sector", "Barred Departure sector"):
        assert book.column("Gates", header) == clean.column("Gates", header)
    for words in (
        "Usual gates!B2: QZ401 is size E, which the log does not show at A1",
        "Usual gates!B2: QZ401 is Int, which the log does not show at A1",
        "for your usual gate for QZ401: Barred Airline leaves out QZ at A1 (cell",
        "for your preference for QZ: Barred Airline leaves out QZ at A2 (cell",
    ):
        assert words in book.said


def test_a_large_aircraft_today_does_not_enlarge_a_gate_that_the_log_lacks():
    book = Book(Gates=typed_gates() + "\nR9", Flights=FLIGHTS + "QZ1 | QZ | 388 | Int | Int | 08:00 | 09:00").learn()
    assert [gate for gate, size in book.column("Gates", "Size").items() if size == "F"] == ["C1", "C2"]
    assert "turns like QZ1, which no gate took: Size is F instead of E at C1 (cell B8) and C2 (cell B9)." in book.said


@pytest.mark.parametrize(
    ("turn", "gates"),
    [("ZQ1 | ZQ | 320 | Int | Dom", {"A1", "A2", "B1", "B2"}), ("YX1 | YX | 388 | Dom | Dom", {"C1", "C2"})],
)
def test_a_turn_that_the_log_never_saw_the_like_of_still_gets_a_gate(turn, gates):
    book = Book(Flights=f"{FLIGHTS}{turn} | 08:00 | 09:00").learn()
    assert (set(book.plan().values()) <= gates, "were eased" in book.said) == (True, True)


def test_a_remote_stand_takes_any_airline_and_sector():
    book = Book(Gates=typed_gates("Remote", C2="yes")).learn()
    assert book.table("Gates")[-1] == {"Gate": "C2", "Remote": "yes", "Size": "E", "Pier": "C"}


def test_an_airline_that_the_planner_has_moved_is_not_barred_from_the_rest():
    book = Book(Gates=typed_gates("Barred Airline", A3="YX", A4="YX", A1="YX", A2="YX")).learn()
    assert book.column("Gates", "Barred Airline")["B1"] == "QZ"
    assert (
        "flights of YX whose gates your sheet lacks or closes: Barred Airline leaves out YX at B1 (cell B6)"
        in book.said
    )


def test_flights_without_the_columns_that_rules_need_still_plan():
    book = Book(Flights="Flight | Arrival | Departure\nZQ1 | 08:00 | 09:00").learn()
    assert book.plan()["ZQ1"] in GATES
    assert (book.column("Gates", "Size"), book.column("Gates", "Barred Airline")["A1"]) == ({}, "QZ")
    assert "Sizes were not written" in book.said
    assert "No flight has an Airline" in book.said


@pytest.mark.thorough
def test_rules_use_the_workbooks_spelling_of_airlines_and_its_one_column_of_sectors():
    book = Book(
        Flights="Flight | Airline | Aircraft | Dom/Int | Arrival | Departure\nZQ1 | ZQ | 320 | Int | 8:00 | 9:00"
    )
    book.learn([row | {"Airline": row["Airline"] + "A"} for row in movements()])
    assert (book.column("Gates", "Barred Airline")["C1"], book.column("Gates", "Barred Dom/Int")["A1"]) == (
        "YX, YXA, ZQ, ZQA",
        "Int",
    )
    assert book.plan()["ZQ1"] in ("B1", "B2")


def test_a_sheet_of_the_users_with_one_of_our_names_is_left_alone():
    book = Book(Usual_gates="Crew | Likes\nAnn | A1").learn(turns(2))
    assert book.table("Usual gates") == [{"Crew": "Ann", "Likes": "A1"}]
    assert ("so nothing was written on it" in book.said, "On Usual gates | 0 flights" in book.history) == (True, True)


def test_the_same_log_again_changes_nothing(clean):
    book = clean.copy().learn(movements())
    assert (book.learned.sheets.edits, [one.title for one in book.learned.sheets.sheets]) == (
        [],
        ["History", "gate-xl learned"],
    )


def test_a_later_log_replaces_all_that_nobody_has_changed(clean):
    later = movements(turns(fleets=MOVED, seed=1))
    again, fresh = clean.copy().learn(later), Book().learn(later)
    for sheet in ("Preferences", "Usual gates", "Settings"):
        assert again.table(sheet) == fresh.table(sheet)
    assert again.column("Gates", "Barred Airline") == fresh.column("Gates", "Barred Airline")
    assert "Removed, as this log does not have them: C1 and C2" in again.history


def test_what_was_changed_cleared_or_deleted_stays_so_for_good(clean):
    book = clean.copy()
    book.type("Gates", "A1", Barred_Airline="WQ", Size="D")
    book.type("Gates", "A2", Barred_Airline=None)
    book.type("Gates", "A4")
    book.type("Preferences", "YX")
    book.type("Preferences", "Dom", Penalty=5)
    book.type("Usual gates", "ZQ101", Gates="A3")
    book.type("Usual gates", "ZQ103")
    book.type("Settings", "Arrival spread (min)", Value=10)
    for seed in (1, 2):
        book.learn(movements(turns(fleets=MOVED, seed=seed)))
        barred, usual = book.column("Gates", "Barred Airline"), book.column("Usual gates", "Gates")
        assert (barred["A1"], book.column("Gates", "Size")["A1"], "A2" in barred) == ("WQ", "D", False)
        assert sorted(book.column("Gates", "Gate")) == ["A1", "A2", "A3", "B1", "B2", "D1", "D2"]
        wishes = {
            (row["Value"], row.get("And value")): (row["Gates"], row["Penalty"]) for row in book.table("Preferences")
        }
        assert wishes == {
            ("QZ", None): ("D1, D2", 0.6),
            ("ZQ", None): ("A1, A2, B1, B2", 0.6),
            ("ZQ", "Dom"): ("A1, A2", 5),
            ("ZQ", "Int"): ("B1, B2", 0.3),
        }
        assert (usual["ZQ101"], "ZQ103" in usual) == ("A3", False)
        assert book.column("Settings", "Value")["Arrival spread (min)"] == 10


def test_a_preference_typed_later_takes_the_place_of_all_its_airlines_rows(clean):
    book = clean.copy()
    book.grids["Preferences"].add_row(20, enumerate(["Airline", "ZQ", "C1", 0.2], 1))
    assert [row["Gates"] for row in book.learn().table("Preferences") if row["Value"] == "ZQ"] == ["C1"]


@pytest.mark.thorough
def test_a_learned_gate_stays_while_anything_of_the_planners_needs_it():
    book = Book(Closures="Gate | From | To\nC1 | 08:00 | 09:00").learn()
    book.type("Gates", "C2", Remote="yes")
    assert {"C1", "C2"} < book.learn(turns(fleets=MOVED)).column("Gates", "Gate").keys()


def test_a_short_log_leaves_the_hard_rules_of_a_long_one(clean):
    book = clean.copy()
    before = book.table("Gates")
    book.learn(turns(1, [("ZQ", "Dom", None, ("A9",))]))
    assert book.table("Gates") == [*before, {"Gate": "A9", "Size": "E"}]


def test_a_short_log_leaves_the_soft_rules_of_the_airlines_and_flights_that_it_lacks(clean):
    book = clean.copy()
    book.type("Gates", "C2")
    book.learn(turns(2, [("ZQ", "Dom", "320", ("A2",))]))
    wishes = [(row["Value"], row["Gates"]) for row in book.table("Preferences")]
    assert wishes == [("QZ", "C1"), ("YX", "A3, A4"), ("ZQ", "A2")]
    assert "2 rows learned earlier removed" in book.history
    usual, before = (one.column("Usual gates", "Gates") for one in (book, clean))
    assert (usual["ZQ101"], usual["YX301"], usual["ZQ201"]) == ("A2", before["YX301"], before["ZQ201"])


def test_a_long_log_of_one_airline_says_how_many_rows_it_removes(clean):
    book = clean.copy().learn(untimed(turns(fleets=FLEETS[:1])))
    assert "Preferences: 4 learned rows were removed" in book.said
    assert "On Usual gates | 4 flights. 12 rows learned earlier removed." in book.history


def test_an_older_format_gets_only_rows_that_its_release_understands():
    assert {len(row) for row in Book(Settings="Setting | Value\nFormat | 2").learn().table("Preferences")} == {4}


def test_a_row_that_an_import_wrote_gives_way_only_to_one_for_its_flight():
    usual = "Flight | Gates | Written by import\nQZ401 | A1 | QZ401 at A1\nWQ1 | A2 | WQ1 at A2"
    found = Book(Usual_gates=usual).learn(turns(2)).column("Usual gates", "Gates")
    assert (found["QZ401"][0], found["WQ1"], len(found)) == ("C", "A2", 17)
