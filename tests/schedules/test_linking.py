"""Which arrival leaves as which departure, and what is dropped on the way."""

from datetime import datetime

import pytest

from gate_xl import InputError
from gate_xl.intake.reader import read_problem

from ..support.imports import Book
from ..support.schedules import imported, rows_of, ssim_file, ssim_record
from .test_forms import names, warnings


@pytest.fixture
def read(tmp_path):
    return lambda files, **options: imported(tmp_path, files, **options)


def movements(columns, *rows):
    """Each row starts with its flight, its direction and its time in March 2026."""
    lines = (
        f"ZQ{number},{way},2026-03-{time},{rest}" for number, way, time, rest in (row.split(",", 3) for row in rows)
    )
    return "\n".join([f"Flight,Way,Time,{columns}", *lines])


def linked(table):
    return {
        pair: basis if isinstance(basis, str) else None
        for pair, basis in zip(names(table), table["Linked by"], strict=True)
    }


def test_a_link_goes_before_an_onward_flight_a_registration_and_a_guess(read):
    rows = ["1,A,02 06:00,k,ZQ4,", "3,A,02 06:10,,ZQ6,X-AAA", "5,A,02 06:20,,,X-BBB", "7,A,02 06:30,,,"]
    rows += ["8,D,02 08:00,,,", "2,D,02 08:10,,,X-BBB", "6,D,02 08:20,,,", "4,D,02 08:30,k,,"]
    assert linked(read(movements("Link,Onward,Reg", *rows))) == {
        ("ZQ1", "ZQ4"): "link",
        ("ZQ3", "ZQ6"): "onward flight",
        ("ZQ5", "ZQ2"): "registration",
        ("ZQ7", "ZQ8"): "guess",
    }


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (["1,A,02 09:00,k", "2,D,02 08:00,k"], "leaving before the arrival"),
        (["1,A,02 09:00,k", "2,D,12 08:00,k"], "over a week long"),
        (["1,A,02 06:00,k", "2,D,02 08:00,k", "4,D,02 09:00,k"], "used twice"),
    ],
)
def test_a_link_that_cannot_be_right_is_reported_and_not_used(read, rows, reason):
    table = read(movements("Link", *rows))
    assert "link" not in linked(table).values()
    assert f"1 link not used, {reason}" in warnings(table)
    assert "ZQ1 (schedule.csv, row 2)" in warnings(table)


def test_a_link_that_comes_again_each_day_is_sound(read):
    table = read(movements("Link", "1,A,02 22:00,k", "2,D,03 06:00,k", "1,A,03 22:00,k", "2,D,04 06:00,k"))
    assert table["Linked by"].tolist() == ["link", "link"]


def test_a_link_under_any_header_is_known_by_its_pairs(read):
    rows = [f"{n},A,02 06:{n:02d},v{n}" for n in range(12)] + [f"{n + 50},D,02 09:{30 - n},v{n}" for n in range(12)]
    assert linked(read(movements("Besuch", *rows))) == {(f"ZQ{n}", f"ZQ{n + 50}"): "link" for n in range(12)}


def test_a_guess_never_joins_two_named_aircraft_and_keeps_to_its_limits(read):
    assert len(read(movements("Reg", "1,A,02 06:00,X-AAA", "2,D,02 08:00,X-BBB"))) == 2
    assert len(read(movements("Reg", "1,A,02 06:00,X-AAA", "2,D,02 08:00,TBA"))) == 1
    short = movements("Type", "1,A,02 06:00,320", "2,D,02 06:20,32N")
    assert (len(read(short)), len(read(short, settings={"Shortest guessed stay": 20}))) == (2, 1)
    long = movements("Type", "1,A,02 06:00,320", "2,D,02 16:00,")
    assert (len(read(long)), len(read(long, settings={"Longest guessed stay": 300}))) == (1, 2)


def test_what_does_not_fly_is_dropped_and_lookalikes_are_pointed_out(read):
    rows = ["1,A,02 06:00,320,AAA,,", "3,A,02 06:05,320,AAA,CNX,", "5,A,02 06:10,BUS,AAA,,", "7,A,02 06:00,320,AAA,,Y"]
    rows += ["1,A,02 06:00,320,AAA,,", "2,D,02 08:00,320,CNX,,", "9,D,02 08:00,320,CNX,,"]
    table = read(movements("Type,Station,Status,Codeshare", *rows))
    assert names(table) == [("ZQ1", "ZQ2"), (None, "ZQ9")]
    assert "ZQ2/ZQ9" in warnings(table)


def test_a_cancelled_side_of_a_turn_leaves_the_other(read):
    table = read(
        "Flight,Departure flight,STA,STD,Status\nA1,D1,08:00,09:00,Cancelled\n"
        "A2,D2,08:00,09:00,DEP CXL\nA3,D3,8:00,9:00,"
    )
    assert (names(table), table["Departure"].isna().tolist()) == ([("A2", None), ("A3", "D3")], [True, False])


def test_a_night_stop_in_two_rows_of_a_turn_list_is_one_aircraft(read):
    text = (
        "Flight,Date,STA,STD\nZQ1,2026-03-02,22:00,N/S\nZQ2,2026-03-03,ORIG,06:00\n"
        "ZQ3,2026-03-03,08:00,N/S\nZQ4,2026-03-03,ORIG,20:00"
    )
    assert linked(read(text)) == {("ZQ1", "ZQ2"): "guess", ("ZQ3", None): None, (None, "ZQ4"): None}


@pytest.mark.parametrize(
    ("rows", "turns"),
    [
        ("Arr,ZQ1,,,08:00,09:24\nPark,,,,09:30,14:24\nDep,ZQ2,,,14:30,16:00", [("ZQ1", "ZQ2")]),
        (",ZQ1,AAA,,08:00,09:24\n,,AAA,,09:30,14:24\n,,AAA,ZQ2,14:30,16:00", [("ZQ1", "ZQ2")]),
        (",ZQ1,AAA,ZQ2,08:00,09:24\n,ZQ1,AAA,ZQ2,09:30,16:00", [("ZQ1", "ZQ2")]),
        (",ZQ1,AAA,ZQ2,08:00,09:00\n,ZQ3,AAA,ZQ4,09:25,16:00", [("ZQ1", "ZQ2"), ("ZQ3", "ZQ4")]),
        (",ZQ1,AAA,,08:00,09:00\n,,AAA,ZQ2,09:31,16:00", [("ZQ1", None), (None, "ZQ2")]),
    ],
)
def test_the_rows_of_one_towed_stay_are_one_turn(read, rows, turns):
    table = read(f"Part,Flight,Reg,Departure flight,Arrival,Departure\n{rows}")
    assert (names(table), table["Departure"].iloc[-1].seconds) == (turns, 16 * 3600)


def leg(number, route, times, more=None, sequence=1, period="02MAR2602MAR261      "):
    start = f"3 ZQ {number:4}01{sequence:02d}J{period}"
    ends = f"{route[:3]}{times[:4] * 2}+0100  {route[3:]}{times[4:] * 2}+0100  320"
    return ssim_record({1: start, 37: ends} | (more or {}))


def test_ssim_as_airlines_write_it(read):
    legs = [
        leg(1, "AAAHUB", "23000100", {138: "ZQ    1", 193: "01"}),
        leg(1, "HUBBBB", "01150300", {193: "11"}, sequence=2),
        leg(3, "AAAHUB", "22000600", {138: "ZQ    3"}),
        leg(3, "AAAHUB", "22000600", {138: "ZQ    3"}),
        leg(5, "AAAHUB", "22000600"),
        ssim_record({1: "4 ZQ    50101J", 31: "050", 40: "YX    9"}),
        leg(7, "HUBCCC", "06000800", {36: "2", 120: "DD", 173: "J10Y90VVABC"}, period="02MAR2617MAR261      "),
    ]
    table = read(ssim_file(legs), settings={"Longest one-sided stay": 60})
    assert rows_of(table) == [
        (None, ("ZQ7", datetime(2026, 3, 2, 6))),
        (("ZQ1", datetime(2026, 3, 3, 1)), ("ZQ1", datetime(2026, 3, 3, 1, 15))),
        (("ZQ3", datetime(2026, 3, 3, 6)), None),
        (None, ("ZQ7", datetime(2026, 3, 16, 6))),
    ]
    assert (table["Departing pax"][0], table["Departure sector"][0], warnings(table)) == (85, "Domestic", "")
    assert "cut short" in warnings(read(ssim_file(legs).rpartition("\n")[0]))


def test_an_open_period_asks_for_dates(read):
    text = ssim_file([leg(1, "AAAHUB", "08000900", period="02MAR2600XXX001234567")])
    with pytest.raises(InputError, match="start="):
        read(text, airport="HUB")
    assert rows_of(read(text, airport="HUB", start="2031-01-01", end="2031-01-01"))[-1][0][1] == datetime(2031, 1, 1, 9)


def test_slot_messages_as_coordinators_write_them(read):
    text = """Subject: your slots

        SIR
        W25
        01OCT
        HUB
        HZQ011 ZQ020 29DEC12JAN 1000000 180320 BBBAAA2300 06001CCCDDD JJ2
        / TA.1 TD.1 /
        CZQ31 30DEC 180320 AAA0800 J
        RZQ31 30DEC 180320 AAA2400 J
        O ZQ40 30DEC 180320 0900AAA J
        SI 2400 IS MIDNIGHT"""
    table = read(text)
    assert rows_of(table) == [
        (("ZQ11", datetime(2025, 12, 29, 23)), ("ZQ20", datetime(2025, 12, 30, 6))),
        (("ZQ31", datetime(2025, 12, 31)), None),
        (("ZQ11", datetime(2026, 1, 12, 23)), ("ZQ20", datetime(2026, 1, 13, 6))),
    ]
    assert table.loc[0, ["Arrival station", "Departure station"]].tolist() == ["AAA", "CCC"]


def test_a_number_that_starts_with_its_airlines_digit_gets_no_second_code():
    book = Book(
        "Flight,Airline,Direction,Scheduled\n4N813,ANT,A,2026-06-01 08:00\n814,ANT,D,2026-06-01 09:00", gates="Gate\nA"
    )
    assert "4N813" in [turn.flight for turn in read_problem(book.source).problem.turns]
