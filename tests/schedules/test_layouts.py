"""Lists that were laid out for the eye, and the words of boards and trackers."""

import openpyxl
import pytest

import gate_xl

from ..support.schedules import imported, rows_of
from .test_forms import warnings
from .test_vendors import TURN, at

TWO_DAYS = [*TURN, (("ZQ3", at(16, 900)), ("ZQ4", at(16, 1000)))]


@pytest.mark.parametrize(
    "text",
    [
        "Date,A/D,Flight,Time\n2026-06-15,A,ZQ1,08:00\n,D,ZQ2,08:50\n2026-06-16,A,ZQ3,09:00\n,D,ZQ4,10:00",
        "Date,A/D,Flight,Time\n2026-06-15\n,A,ZQ1,08:00\n,D,ZQ2,08:50\n2026-06-16\n,A,ZQ3,09:00\n,D,ZQ4,10:00",
        "A/D,Flight,Time\n2026-06-15\nA,ZQ1,08:00\nD,ZQ2,08:50\n2026-06-16\nA,ZQ3,09:00\nD,ZQ4,10:00",
    ],
)
def test_a_date_given_once_holds_for_the_rows_below(tmp_path, text):
    assert rows_of(imported(tmp_path, text)) == TWO_DAYS


def test_a_blank_date_is_filled_with_a_warning_unless_other_rows_repeat_theirs(tmp_path):
    text = "Date,A/D,Flight,Time\n2026-06-15,A,ZQ1,08:00\n{},D,ZQ2,08:50\n,A,ZQ3,09:00"
    assert "the one above" in str(warnings(imported(tmp_path, text.format(""))))
    assert "09:00" in list(imported(tmp_path, text.format("2026-06-15"))["Arrival"])


@pytest.mark.parametrize("number", ["1,041", "1 041", "1\u202f041", "1.041", "1'041", "１０４１"])
def test_a_formatted_flight_number_joins_its_carrier(tmp_path, number):
    text = f"Date;A/D;Carrier;Flight;Time\n2026-06-15;A;XV;{number};08:00\n2026-06-15;D;XV;2;08:50"
    assert rows_of(imported(tmp_path, text)) == [(("XV1041", at(15, 800)), ("XV2", at(15, 850)))]


@pytest.mark.parametrize(
    ("header", "arrives", "leaves", "cancelled"),
    [
        ("Datum;Tid;Ankomst/Avgång;Flygnummer;Status", "Ankomst", "Avgång", "Inställd"),
        ("Dato;Tid;Retning;Rutenummer;Status", "Ankomst", "Avgang", "Innstilt"),
        ("Päivä;Aika;Suunta;Lento;Tila", "Saapuva", "Lähtevä", "Peruttu"),
    ],
)
def test_nordic_boards(tmp_path, header, arrives, leaves, cancelled):
    rows = [f"08:00;{arrives};ZQ1;", f"08:50;{leaves};ZQ2;", f"09:00;{arrives};ZQ3;{cancelled}"]
    assert rows_of(imported(tmp_path, header + "".join(f"\n15.06.2026;{row}" for row in rows))) == TURN


def test_a_dutch_list_of_turns_keeps_its_departing_flight(tmp_path):
    text = "Datum;Vlucht in;Aankomst;Vlucht uit;Vertrek\n15-06-2026;ZQ1;08:00;ZQ2;08:50"
    assert rows_of(imported(tmp_path, text)) == TURN


def test_gate_times_go_before_runway_times(tmp_path):
    text = """date,ident,origin,destination,scheduled_out,scheduled_off,scheduled_on,scheduled_in
2026-06-15,ZQ1,AAA,HUB,07:00,07:10,07:50,08:00
2026-06-15,ZQ2,HUB,BBB,08:50,09:00,09:40,09:50"""
    assert rows_of(imported(tmp_path, text)) == TURN


def test_a_time_repeated_with_its_date_is_no_question(tmp_path):
    text = """flightName,flightDirection,scheduleTime,scheduleDateTime
ZQ1,A,08:00:00,2026-06-15T08:00:00+02:00
ZQ2,D,08:50:00,2026-06-15T08:50:00+02:00"""
    assert rows_of(imported(tmp_path, text)) == TURN


def test_lists_side_by_side_are_linked_by_registration(tmp_path):
    text = """ARRIVALS,,,,DEPARTURES,,,
Date,Flight,Time,Reg,Date,Flight,Time,Reg
2026-06-15,ZQ1,08:00,PH-AAA,2026-06-15,ZQ4,09:00,PH-AAB
2026-06-15,ZQ3,08:10,PH-AAB,2026-06-15,ZQ2,09:30,PH-AAA"""
    assert [(a[0], d[0]) for a, d in rows_of(imported(tmp_path, text))] == [("ZQ1", "ZQ2"), ("ZQ3", "ZQ4")]


def test_lists_side_by_side_make_no_night_stops(tmp_path):
    text = """Date,Arr flight,STA,,Dep flight,STD
2026-06-15,ZQ1,08:00,,ZQ8,06:00
2026-06-15,ZQ3,10:00,,ZQ2,08:50
2026-06-15,,,,ZQ4,11:00"""
    table = imported(tmp_path, text)
    assert rows_of(table) == [(None, ("ZQ8", at(15, 600))), *TURN, (("ZQ3", at(15, 1000)), ("ZQ4", at(15, 1100)))]
    assert "side by side" in str(warnings(table))


def test_turns_with_an_empty_column_stay_turns(tmp_path):
    text = "Date,Arr flight,STA,,Dep flight,STD\n2026-06-15,ZQ1,21:00,,ZQ2,06:00\n2026-06-15,ZQ3,22:00,,ZQ4,07:00"
    assert [departure for _, departure in rows_of(imported(tmp_path, text))] == [
        ("ZQ2", at(16, 600)),
        ("ZQ4", at(16, 700)),
    ]


def test_a_flight_in_both_codes_is_not_a_turn(tmp_path):
    text = """date,ident,ident_iata,origin,destination,scheduled_out,scheduled_in
2026-06-15,ZQA1,ZQ1,AAA,HUB,07:00,08:00
2026-06-15,ZQA2,ZQ2,HUB,BBB,08:50,09:50"""
    assert rows_of(imported(tmp_path, text)) == TURN


def test_a_sheet_may_have_its_departures_under_its_arrivals(tmp_path):
    book = openpyxl.Workbook()
    for title, time, flight, clock in (("Arrivals", "STA", "ZQ1", 800), ("Departures", "STD", "ZQ2", 850)):
        for row in ([title], ["Flight", time], [flight, at(15, clock)], []):
            book.active.append(row)
    book.save(tmp_path / "day.xlsx")
    assert rows_of(gate_xl.read_schedule(tmp_path / "day.xlsx")) == TURN
