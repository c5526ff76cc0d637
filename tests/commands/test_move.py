"""gate-xl move, and the same from Python."""

import pytest

import gate_xl as api
from gate_xl.study import move_options

from ..support.books import edit, gate_xl, save, table, text_on
from ..workbook.file.checks import assert_sound

GATES = "Gate | Size | Walk\n A | C | 100\n B | C | 200\n C | C | 300\n D | B | 50\n E | E | 400"
FLIGHTS = """Flight | Departure flight | Aircraft | Arrival | Departure | Pax | Current gate
    ZQ1 | ZQ2 | 320 | 08:00 | 09:00 | 100 | A
    ZQ3 | ZQ4 | 320 | 08:30 | 09:30 | 50 | B
    ZQ5 | ZQ6 | 77W | 08:30 | 10:00 | 10 | E
    ZQ7 | ZQ8 | 320 | 14:00 | 15:00 | 10 | A"""


@pytest.fixture
def book(tmp_path):
    path = save(tmp_path / "day.xlsx", GATES, FLIGHTS)
    gate_xl("replan", path, "--in-place")
    return path


def move(book, *words):
    return gate_xl("move", book, *words, "--json")


def test_the_options_are_every_other_gate_the_best_first_and_nothing_is_written(book):
    ran = move(book, "zq 02")
    options = ran.json["options"]
    assert (ran.code, ran.json["flight"], ran.json["gate"], ran.json["output"]) == (0, "ZQ1", "A", None)
    assert [(one["gate"], one["others_moved"]) for one in options] == [("C", 0), ("B", 1), ("D", None), ("E", None)]
    assert [one["objectives"]["walking"] for one in options[:2]] == [40_000, 10_000]
    assert options[1]["moves"] == [{"flight": "ZQ3", "from": "B", "to": "A"}]
    assert ("too large for D" in options[2]["reason"], "ZQ5 is in the way" in options[3]["reason"]) == (True, True)
    assert [path.name for path in book.parent.iterdir()] == ["day.xlsx"]
    assert "B: ZQ3 goes from B to A. Walking" in gate_xl("move", book, "ZQ1").out


def test_a_move_is_recorded_lasts_through_a_replan_and_puts_the_list_out_of_date(book):
    move(book, "ZQ1", "--in-place")
    assert "ZQ3 goes from B to A" in text_on(book, "Moves")
    ran = move(book, "ZQ1", "b", "--in-place")
    assert (ran.code, ran.json["status"], ran.json["changes"]) == (0, "optimal", 2)
    assert ran.gates == {"ZQ1": "B", "ZQ3": "A", "ZQ5": "E", "ZQ7": "A"}
    assert [[row[name] for name in ("Flight", "Old gate")] for row in table(book, "Changes", 4)] == [
        ["ZQ1", "A"],
        ["ZQ3", "B"],
    ]
    assert ("ZQ1 is now at B" in text_on(book, "Summary"), "ZQ3" in text_on(book, "Moves")) == (True, False)
    assert "hand edit" in move(book, "ZQ3").json["options"][1]["reason"]
    edit(book, "Flights", D5="09:10")
    assert gate_xl("replan", book, "--json").gates["ZQ1"] == "B"
    assert_sound(book)


@pytest.mark.parametrize(
    ("words", "why"), [(("D",), "too large"), (("E",), "ZQ5 is in the way"), (("B", "--set", "Now=08:40"), "already")]
)
def test_what_cannot_be_done_says_why_and_changes_nothing(book, words, why):
    before, ran = book.read_bytes(), move(book, "ZQ1", *words, "--in-place")
    assert (ran.code, ran.json["changes"], ran.json["output"], book.read_bytes() == before) == (3, 0, None, True)
    assert why in ran.json["problems"][-1]["message"]


def test_a_turn_that_has_arrived_is_moved_as_a_correction(book):
    ran = move(book, "ZQ1", "C", "--set", "Now=08:10", "--in-place")
    assert (ran.gates["ZQ1"], "corrects where it stands" in ran.err) == ("C", True)
    assert gate_xl("replan", book, "--json", "--set", "Now=08:20").gates["ZQ1"] == "C"


def test_a_towed_turn_keeps_its_stand_or_if_it_is_parked_gets_another_boarding_gate(tmp_path):
    gates = "Gate | Walk | Parking only\n A | 100 |\n B | 200 |\n R | 0 | yes"
    flights = "Flight | Arrival | Departure | Fixed gate\n L | 06:00 | 18:00 |\n"
    flights += " X | 11:00 | 12:00 | A\n Y | 11:00 | 12:00 | B"
    book = save(tmp_path / "day.xlsx", gates, flights, {"Tow stays over": 180})
    gate_xl("optimize", book, "--in-place")
    for now, expected in (("05:00", "BRB"), ("10:00", "ARB")):
        turn = move(book, "L", "B", "--set", f"Now={now}", "-o", tmp_path / "out.xlsx").json["assignments"][0]
        assert "".join(part["gate"] for part in turn["parts"]) == expected


def test_a_chain_too_long_to_list_is_found_by_the_solver(tmp_path, monkeypatch):
    monkeypatch.setattr(move_options, "_STEPS_FOR_LONG_CHAINS", 0)
    gates = "Gate | Allowed Airline\n" + "\n".join(f"G{n} | X{n}, X{n + 1}" for n in range(5))
    turns = "".join(f"\nF{n} | X{n} | 08:00 | 09:00 | G{n - 1}" for n in range(1, 5))
    book = save(tmp_path / "day.xlsx", gates, f"Flight | Airline | Arrival | Departure | Current gate{turns}")
    assert "more than 2 turns" in move(book, "F1").json["options"][0]["reason"]
    assert move(book, "F1", "G1").gates == {f"F{n}": f"G{n}" for n in range(1, 5)}
    edit(book, "Gates", B6="none")
    ran = move(book, "F1", "G1")
    assert (ran.code, "no moves make room" in ran.err) == (3, True)


def test_a_flight_that_is_unknown_or_flies_twice_is_refused_with_what_to_type(tmp_path):
    times = ("2026-06-01 08", "2026-06-02 08", "2026-06-02 18")
    turns = "".join(f"\nZQ1 | {time}:00 | {time}:50 | {gate}" for time, gate in zip(times, "ABC", strict=True))
    book = save(tmp_path / "day.xlsx", "Gate\nA\nB\nC", f"Flight | Arrival | Departure | Current gate{turns}")
    for words, said in (
        (("ZQ11",), "Did you mean"),
        (("ZQ1",), "has 3 turns"),
        (("ZQ1", "--date", "2026-06-02"), "“2026-06-02 18:00”"),
        (("ZQ1", "Z", "--date", "2026-06-01"), "no gate"),
    ):
        ran = move(book, *words)
        assert (ran.code, said in ran.err) == (2, True), ran.err
    assert [move(book, "ZQ1", "--date", day).json["gate"] for day in ("2026-06-01", "2026-06-02T18:00")] == ["A", "C"]
    assert len(list(tmp_path.iterdir())) == 1


def test_from_python(book):
    options = api.move_options(book, "ZQ1")
    assert options[["gate", "others_moved", "walking"]].iloc[1].tolist() == ["B", 1, 10_000]
    assert api.move(book, "ZQ1", "B").changes["new"].tolist() == ["B", "A"]
    with pytest.raises(api.InputError, match="too large"):
        api.move(book, "ZQ1", "D")
