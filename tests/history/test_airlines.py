"""Learned rules hold however a later schedule spells its airlines."""

import pytest

from ..support.logs import Book, turns, untimed

CODES = {"ZQ": "ZQA", "YX": "YXA", "QZ": "QZA"}


def spelt_out(listed):
    return [row | {"Airline": CODES[row["Airline"]]} for row in listed]


@pytest.fixture(scope="module")
def both():
    return Book().learn(spelt_out(untimed()))


def wishes(book):
    return [(row["Value"], row["Gates"]) for row in book.table("Preferences") if "And value" not in row]


def test_each_airline_has_both_spellings_in_one_row_and_in_each_bar(both):
    assert wishes(both) == [("QZ, QZA", "C1, C2"), ("YX, YXA", "A3, A4"), ("ZQ, ZQA", "A1, A2, B1, B2")]
    assert (len(both.table("Preferences")), both.column("Gates", "Barred Airline")["C1"]) == (5, "YX, YXA, ZQ, ZQA")


@pytest.mark.parametrize(
    ("schedule", "gates"),
    [
        ("Flight | STA | STD | Aircraft\nYX1 | 08:00 | 09:00 | AT7", "A3 A4"),
        ("Flight | Airline | STA | STD | Aircraft\nYX1 | | 08:00 | 09:00 | AT7", "A3 A4"),
        ("Flight | Airline | STA | STD | Aircraft\n1 | YXA | 08:00 | 09:00 | AT7", "A3 A4"),
        ("Flight | A/D | Scheduled | Aircraft\nYX1 | A | 08:00 | AT7\nYX2 | D | 09:00 | AT7", "A3 A4"),
        (
            "Flight | From | To | STD | STA | Aircraft\nYX1 | BBB | AAA | 07:00 | 08:00 | AT7\n"
            "YX2 | AAA | CCC | 09:00 | 10:00 | AT7",
            "A3 A4",
        ),
        ("Flight | STA | STD | Aircraft\n1 | 08:00 | 09:00 | 788", "C1 C2"),
        ("Flight | A/D | Scheduled | Aircraft\n1 | A | 08:00 | 788\n2 | D | 09:00 | 788", "C1 C2"),
    ],
    ids=["turns", "blank", "the log's", "movements", "legs", "turns of nobody", "movements of nobody"],
)
def test_a_schedule_in_any_form_plans_by_them(schedule, gates, both):
    [gate] = both.copy().take(schedule).plan().values()
    assert gate in gates.split()


@pytest.mark.parametrize("mainline", ["ZQA", "ZQ"])
def test_a_prefix_that_a_regional_carrier_shares_is_barred_only_where_neither_goes(mainline):
    """QZA flies under ZQ's prefix, from pier C, where ZQ itself never is."""
    listed = [row | {"Flight": row["Flight"].replace("QZ", "ZQ")} for row in spelt_out(untimed())]
    book = Book().learn([row | {"Airline": row["Airline"].replace("ZQA", mainline)} for row in listed])
    barred = book.column("Gates", "Barred Airline")
    assert (barred["A1"], barred["C1"]) == ("QZA", "YX, YXA" + ", ZQA" * (mainline == "ZQA"))
    assert sorted(name for value, _ in wishes(book) for name in value.split(", ")) == sorted(
        {"QZA", "YX", "YXA", "ZQ", mainline}
    )
    assert mainline == "ZQ" or ("ZQ", "A1, A2, B1, B2, C1, C2") in wishes(book)


def test_a_name_with_a_comma_keeps_a_row_of_its_own():
    book = Book().learn([row | {"Airline": "Why, Inc."} for row in turns(1) if row["Airline"] == "YX"])
    assert [value for value, _ in wishes(book)] == ["WHY, INC.", "YX"]


def test_what_the_planner_says_of_one_spelling_holds_for_both(both):
    book = both.copy()
    book.type("Preferences", "YX, YXA")
    book.grids["Preferences"].add_row(20, enumerate(["Airline", "QZA", "A1", 1], 1))
    assert [value for value, _ in wishes(book.learn(spelt_out(untimed())))] == ["ZQ, ZQA", "QZA"]
    barred = book.column("Gates", "Barred Airline")
    assert ("A1" in barred, barred["A2"]) == (False, "QZ, QZA")
    assert "YX" not in [value for value, _ in wishes(book.learn(turns(1)))]
