"""The habits of other people's exports, each of which could be misread without a word."""

from datetime import datetime

import pytest

from gate_xl.parsing.schedule_cells import parse_weekdays

from ..support.schedules import imported, rows_of
from .test_forms import names, warnings


@pytest.fixture
def read(tmp_path):
    return lambda files, **options: imported(tmp_path, files, **options)


def at(day, clock):
    return datetime(2026, 6, day, *divmod(clock, 100))


TURN = [(("ZQ1", at(15, 800)), ("ZQ2", at(15, 850)))]


def test_on_time_data_gives_scheduled_times_and_drops_cancelled_flights(read):
    text = """FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,DEP_TIME,CRS_ARR_TIME,ARR_TIME,CANCELLED
2026-06-15,ZQ,1,AAA,HUB,700,712,800,815,0.00
2026-06-15,ZQ,2,HUB,BBB,850,901,950,1003,0.00
2026-06-15,ZQ,3,CCC,HUB,900,,1055,,1.00"""
    assert rows_of(read(text)) == TURN


@pytest.mark.parametrize(
    ("header", "day"),
    [
        ("YEAR,MONTH,DAY,DAY_OF_WEEK", "2026,6,15,1"),
        ("Year,Month,DayofMonth,DayOfWeek", "2026,6,15,1"),
        ("Jahr,Monat,Tag", "2026,6,15"),
        ("DAY_OF_ORIGIN", "2026-06-15"),
    ],
)
def test_a_date_in_parts_or_of_origin_is_no_series(read, header, day):
    text = f"{header},Flight,From,To,STD,STA\n{day},ZQ1,AAA,HUB,07:00,08:00\n{day},ZQ2,HUB,BBB,08:50,09:50"
    assert rows_of(read(text, airport="HUB")) == TURN


@pytest.mark.parametrize("period", ["Gültig von,Gültig bis", "Gültig ab,Gültig bis", "Desde,Hasta", "Du,Au", "Od,Do"])
def test_a_period_in_another_language(read, period):
    text = f"""Flight,A/D,Time,Days,{period}
ZQ1,A,08:00,1......,13.06.2026,21.06.2026
ZQ2,D,08:50,1......,13.06.2026,21.06.2026"""
    assert rows_of(read(text)) == TURN


@pytest.mark.parametrize("days", ["Di Do So", "mar, jeu, dim", "-M-J--D", ".D.D..S", "martes jueves domingo"])
def test_weekdays_in_another_language(days):
    assert parse_weekdays(days) == {2, 4, 7}


@pytest.mark.parametrize(("header", "sides"), [("An/Ab", ("An", "Ab")), ("Tipo de movimiento", "LS"), ("Tipo", "LS")])
def test_directions_in_another_language(read, header, sides):
    text = f"Flight,{header},Time\nZQ1,{sides[0]},2026-06-15 08:00\nZQ2,{sides[1]},2026-06-15 08:50"
    assert rows_of(read(text)) == TURN


def test_boards_say_their_side_by_the_column_of_cities(read):
    files = {
        "one.csv": "Time,Flight,Arriving from\n2026-06-15 08:00,ZQ1,Amsterdam",
        "two.csv": "Time,Flight,Departing to\n2026-06-15 08:50,ZQ2,Frankfurt",
    }
    assert rows_of(read(files)) == TURN


@pytest.mark.parametrize(("header", "mark"), [("Status", "CX"), ("Observations", "Vol annulé"), ("Dup Marker", "D")])
def test_marks_of_a_row_that_does_not_fly(read, header, mark):
    text = f"""Flight,A/D,Time,{header}
ZQ1,A,2026-06-15 08:00,
ZQ2,D,2026-06-15 08:50,
ZQ3,A,2026-06-15 09:00,{mark}"""
    assert rows_of(read(text)) == TURN


def test_cx_in_a_remark_is_an_airline(read):
    assert rows_of(read("Flight,A/D,Time,Remarks\nZQ1,A,2026-06-15 08:00,CX\nZQ2,D,2026-06-15 08:50,CX")) == TURN


def test_a_code_share_without_an_aircraft_gets_a_warning(read):
    text = "Flight,A/D,Time,Airport,Type\nZQ1,A,08:00,AAA,320\nYY9,A,08:00,AAA,\nZQ2,D,08:50,BBB,320"
    assert "YY9/ZQ1" in warnings(read(text))


def test_a_link_may_be_the_other_flights_number(read):
    text = "Flight,A/D,Time,Turn Flight No\nZQ1,A,08:00,4\nZQ3,A,08:10,2\nZQ2,D,09:00,3\nZQ4,D,10:00,1"
    assert names(read(text)) == [("ZQ1", "ZQ4"), ("ZQ3", "ZQ2")]


@pytest.mark.parametrize(
    ("header", "mark", "lands", "day"),
    [
        ("Overnight", "1", "09:00", 16),
        ("Nights", "2", "22:00", 17),
        ("RON", "Y", "09:00", 16),
        ("RON", "Y", "00:30", 15),
        ("Night stop", "N", "09:00", 15),
    ],
)
def test_a_turn_stays_for_the_nights_that_its_row_gives(read, header, mark, lands, day):
    table = read(f"Date,Inbound,Outbound,STA,STD,{header}\n2026-06-15,ZQ1,ZQ2,{lands},11:00,{mark}")
    assert rows_of(table)[0][1] == ("ZQ2", at(day, 1100))
    assert ("a day or more" in warnings(table)) == (day > 15)


def test_a_scheduled_time_without_a_colon_is_no_flight_number(read):
    text = """Date,FLIGHT_NUMBER,AIRLINE,ORIGIN,DEST,SCHEDULED_DEPARTURE,DEPARTURE_TIME,SCHEDULED_ARRIVAL,ARRIVAL_TIME
2026-06-15,1,ZQ,AAA,HUB,0700,0712,0800,0815
2026-06-15,2,ZQ,HUB,BBB,0850,0901,0950,1003"""
    assert rows_of(read(text, airport="HUB")) == TURN


def test_arrivals_and_departures_one_under_the_other(read):
    text = "ARRIVALS\nFlight,Time\nZQ1,2026-06-15 08:00\n\nDEPARTURES\nTime,Flight\n2026-06-15 08:50,ZQ2"
    assert rows_of(read(text)) == TURN


@pytest.mark.parametrize("header", ["Local Arr Day", "Arr Flag"])
def test_a_count_of_days_carries_a_leg_over_the_date_line(read, header):
    text = f"""Date,Flight,From,To,STD,STA,{header}
2026-06-13,ZQ1,AAA,HUB,22:30,08:00,2
2026-06-15,ZQ2,HUB,BBB,08:50,09:50,0"""
    assert rows_of(read(text, airport="HUB")) == TURN
