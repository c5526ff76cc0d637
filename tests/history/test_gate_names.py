"""A log's column of gates neither invents a gate nor merges two."""

import pytest

from gate_xl.history.log_columns import names_a_gate

from ..support.logs import GATES, Book, turns, untimed, without

WORDS = ("CNX", "Cancelled", "BUS", "Remote stand", "DIV", "not assigned", "N/A", "?")


def test_status_words_and_two_gates_in_a_cell_are_no_gate_unless_typed():
    listed = untimed(turns(4))
    for at, name in enumerate(2 * (*WORDS, "A1/A3", "A1/3", "A1 - B1", "X/9", "Gate 5")):
        row = listed[4 * at]
        listed.append(row | {"Gate": name, "Flight": f"ZQ{900 + at}", "Scheduled": row["Scheduled"].replace(hour=23)})
    book = Book().learn(listed)
    assert list(book.column("Gates", "Gate")) == [*GATES, "Gate 5", "X/9"]
    assert all(f"“{name}” (2)" in book.said for name in (*WORDS, "A1/A3", "A1/3", "A1 - B1"))
    assert "Left out | 22 with no gate." in book.history
    assert {"BUS", "A1/A3"} < set(Book(Gates="Gate\nBUS\nA1/A3").learn(listed).lessons.apron.gates)


def test_an_airline_is_not_barred_from_gates_that_it_has_two_at_a_time():
    listed = turns()
    for turn in listed[15::32]:
        turn["Gate"] = "B1/B2"
    barred = Book().learn(untimed(listed)).column("Gates", "Barred Airline")
    assert (barred["A1"], barred["B1"]) == ("QZ", "YX")


def in_terminals():
    """Piers A and B are terminals 1 and 2. Both use stand 90, but never at once."""
    listed = []
    for at, turn in enumerate(without(turns(3), "ATA", "ATD")):
        pier, number = turn["Gate"]
        place = (str(1 + at % 2), "90") if pier == "C" else (str("AB".index(pier) + 1), number)
        listed.append(turn | dict(zip(("Terminal", "Gate"), place, strict=True)))
    return listed


def test_numbers_that_repeat_across_terminals_are_told_apart_but_a_shared_stand_is_one():
    listed = [turn | {"Gate": "1"} if turn["Gate"] == "2" else turn for turn in in_terminals()]
    book = Book().learn(listed)
    assert book.column("Gates", "Pier") == {"T1-1": "T1", "T1-3": "T1", "T1-4": "T1", "T2-1": "T2"}
    assert ("with its terminal: T1-1 and T2-1." in book.said, "each is one stand: 90." in book.said) == (True, True)
    before = book.table("Gates")
    assert book.learn([turn for turn in listed[:16] if turn["Terminal"] == "1"]).table("Gates") == before


def test_typed_names_decide_how_terminals_are_told_apart():
    book = Book(Gates="Gate\n1\nT1 2\n2/2").learn(in_terminals())
    assert {"1", "T1 2", "2/2"} < set(book.lessons.apron.gates)
    assert "more than one terminal for each of 1, but Gates has one" in book.said


@pytest.mark.parametrize("header", ["Standplatz", "Parkposition", "Porte d'embarquement", "Puerta", "Flugsteig Abflug"])
def test_other_languages_name_a_gate(header):
    assert (names_a_gate(header), names_a_gate("Transport")) == (True, False)


def test_a_flugsteig_is_a_gate():
    listed = [without([row], "Gate")[0] | {"Flugsteig": row["Gate"]} for row in turns(1)]
    assert Book().learn(listed).lessons.apron.gates == sorted({row["Flugsteig"] for row in listed})
