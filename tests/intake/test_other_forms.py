"""A Flights sheet that holds legs, movements or series is never planned as if it held turns."""

from datetime import date

import pytest

from ..support.books import errors, read, warned

LEGS = """Flight | From | To | STD | STA
    Z10 | HUB | AAA | 21:30 | 06:10
    Z11 | AAA | HUB | 07:20 | 09:05
    Z20 | HUB | BBB | 10:00 | 11:40"""
ONE_TIME_EACH = "Flight | Arrival | Departure\n" + "".join(f"A{n} | {n}:00 |\n D{n} | | {n}:50\n" for n in range(6, 10))


@pytest.mark.parametrize(
    "flights",
    [
        LEGS,
        LEGS.replace("From | To", "Route").replace("HUB | A", "HUB-A").replace("A | H", "A-H").replace("B | B", "B-B"),
        "Flight | Origin | Dest | STA | STD\n 1 | HUB | AAA | 9:00 | 8:00\n 2 | AAA | HUB | 11:00 | 10:00\n"
        " 3 | HUB | BBB | 14:00 | 12:00",
        "Flight | Way | Time\n Z1 | A | 08:00\n Z2 | D | 09:00",
        "Flight | A/D | STA | STD\n Z1 | ARR | 08:00 | 06:00\n Z2 | DEP | 11:00 | 09:00",
        ONE_TIME_EACH,
    ],
)
def test_legs_and_movements_are_refused_with_the_way_to_import_them(flights):
    assert any("gate-xl import" in message for message in errors("Gate\nG", flights).values())


@pytest.mark.parametrize(
    "flights",
    [
        "Flight | From | To | STA | STD\n 1 | HUB | HUB | 8:00 | 9:00\n 2 | HUB | HUB | 22:00 | 12:00+1\n"
        " 3 | HUB | HUB | 10:00 | 11:00",
        "Flight | From | To | STA | STD\n 1 | HUB | AAA | 8:00 | 9:00\n 2 | HUB | BBB | 10:00 | 11:00\n"
        " 3 | CCC | HUB | 12:00 | 13:00",
        "Flight | Pier | Arrival | Departure\n 1 | A | 8:00 | 9:00\n 2 | D | 10:00 | 11:00",
        "Flight | Arrival | Departure\n" + "".join(f"D{n} | | 6:0{n}\n A{n} | 22:0{n} |\n" for n in range(4)),
    ],
)
def test_a_list_of_turns_is_not_mistaken_for_them(flights):
    assert not any("import" in message for message in warned(read("Gate\nG", flights)).values())


def test_days_of_operation_get_a_warning():
    flights = "Flight | Arrival | Departure | Frequency\n Z1 | 8:00 | 9:00 | 1.3....\n Z2 | 8:00 | 9:00 | 2"
    assert "days of operation" in warned(read("Gate\nG", flights))["Flights!D1"]


@pytest.mark.parametrize(
    ("header", "day"), [("Date (MM/DD/YYYY)", date(2026, 3, 4)), ("Date (dd/mm/yy)", date(2026, 4, 3))]
)
def test_a_header_settles_the_order_of_day_and_month(header, day):
    reading = read("Gate\nG", f"Flight | {header} | Arrival | Departure\n Z1 | 03/04/2026 | 8:00 | 9:00")
    assert (reading.problem.clock.origin.date(), reading.warnings) == (day, [])
