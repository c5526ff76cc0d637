"""Kinds of file that were once misread in silence, or refused for the wrong cause. Those in `files/` are made up."""

import json
from datetime import datetime, timedelta

import openpyxl
import pytest

import gate_xl
from gate_xl import InputError

from ..support import books
from ..support.schedules import imported, rows_of
from .test_files import FILES
from .test_forms import names, warnings

HUB = {"airport": "HUB"}
LEGS = [("ZQ12", "ZQ13"), ("ZQ14", None), (None, "ZQ11")]
HALVES = ("arrivals.csv", "departures.csv")


def read(*files, **options):
    return gate_xl.read_schedule([FILES / file for file in files], **options)


def on(day):
    return {"start": f"2026-06-{day:02d}", "end": f"2026-06-{day:02d}"}


@pytest.mark.parametrize(
    ("file", "options", "turns"),
    [
        ("legs_unknown_ends.csv", HUB, LEGS),
        ("legs_names_and_codes.csv", HUB, LEGS),
        ("legs_unnamed_times.csv", HUB, [("12", "13"), ("14", None), (None, "11")]),
        ("legs_city_names.csv", {}, [("ZQ11", "ZQ20"), ("ZQ21", "ZQ30"), (None, "ZQ10")]),
        ("legs_city_names.csv", HUB, [("ZQ11", "ZQ20"), ("ZQ21", "ZQ30"), (None, "ZQ10")]),
        ("legs_long_names.csv", {"form": "legs"}, [("ZQ11", "ZQ20"), ("ZQ21", "ZQ30"), (None, "ZQ10")]),
        ("days_unread.csv", on(1), [("ZQ12", None), ("ZQ14", "ZQ11")]),  # Sunday's arrival stays the night
        ("shares_by_stand.csv", {}, [("ZQ1", "ZQ2")]),
        ("operated_by.csv", {}, [("ZQ1", "ZQ2")]),
        ("codeshare_yes.csv", {}, [("ZQ1", "ZQ2"), ("ZQ3", "ZQ4")]),
        ("catering.csv", {}, [("ZQ1", None), ("ZQ2", None)]),
        ("reg_nan.csv", {}, [("ZQ1", "ZQ2"), ("YX3", "YX4")]),
        ("parked_11_days.csv", on(6), [("ZQ1", "ZQ2"), ("ZQ3", "ZQ4")]),
        ("direction_in_status.csv", {}, [("ZQ1", "ZQ2"), ("ZQ3", "ZQ4")]),
        ("list.json", {}, [("ZQ1", None), ("ZQ3", None)]),
    ],
)
def test_the_turns(file, options, turns):
    assert sorted(names(read(file, **options)), key=str) == sorted(turns, key=str)


@pytest.mark.parametrize(
    ("file", "options", "arrivals", "departures"),
    [
        ("days_ones.csv", {}, 7, 7),
        ("days_words.csv", {}, 7, 7),
        ("period_end_as_date.csv", {}, 6, 6),
        ("legs_one_round_trip.csv", HUB, 4, 4),
        ("report_footer.csv", {}, 10, 10),
        ("tow_rows.csv", {}, 3, 3),
    ],
)
def test_the_counts(file, options, arrivals, departures):
    table = read(file, **options)
    assert (table["Arrival"].count(), table["Departure"].count()) == (arrivals, departures)


@pytest.mark.parametrize(
    ("files", "options", "first"),
    [
        (["title_utc.csv"], {"timezone": "Europe/Berlin"}, (datetime(2026, 6, 1, 8), datetime(2026, 6, 1, 9))),
        (["unix_seconds.csv"], {}, (datetime(2026, 6, 1, 8), datetime(2026, 6, 1, 9))),
        (["hour_and_minute.csv"], {}, (timedelta(hours=8, minutes=5), timedelta(hours=9))),
        (["times_1899.csv"], {}, (timedelta(hours=8), timedelta(hours=9))),
        (["times_other.csv"], {}, (timedelta(hours=13, minutes=22), timedelta(hours=17, minutes=6))),
        ([f"far_end/{name}" for name in HALVES], {}, (datetime(2026, 6, 1, 10, 40), datetime(2026, 6, 1, 11, 30))),
    ],
)
def test_the_first_stay(files, options, first):
    table = read(*files, **options)
    assert (table["Arrival"][0], table["Departure"][0]) == first


def test_workbooks_say_their_side_by_their_names():
    assert read("by_file_name/Arrivals.xlsx", "by_file_name/Departures.xlsx")["Linked by"].count() == 2


def test_korean_is_read_as_korean():
    assert read("korean.csv")["Airline"][0] == "대한항공"


def test_only_a_flights_own_status_cancels_it_on_the_flights_sheet():
    reading = books.read("Gate\nG", (FILES / "catering.csv").read_text().replace(",", "|"))
    assert [turn.flight for turn in reading.problem.turns] == ["ZQ1", "ZQ2"]


def test_departures_of_a_day_without_arrivals_hold_no_gate_the_day_before():
    halves = [f"short_side/{name}" for name in HALVES]
    table = read(*halves, **on(1))
    assert (len(table), "The arrivals cover 2026-06-01, but" in warnings(table)) == (3, True)
    with pytest.raises(InputError, match='start="2026-06-01", end="2026-06-01"'):
        read(*halves)


def test_a_stay_too_long_for_a_plan_is_cut_to_the_dates():
    table = read("parked_50_days.csv", **on(10))
    assert rows_of(table)[0][0] == ("ZQ1", datetime(2026, 6, 9, 23, 59))
    assert (table["Departure"][0], "cut" in warnings(table)) == (datetime(2026, 6, 11, 0, 1), True)


def test_a_long_gap_is_no_stay_where_flights_are_missing(tmp_path):
    text = (FILES / "parked_11_days.csv").read_text() + "2026-06-07,09:00,D,ZQ6,XBBB,320"
    assert ("ZQ1", "ZQ2") not in names(imported(tmp_path, text))


def test_an_open_period_has_no_made_up_end_or_counts(tmp_path):
    dates = ("--from", "2026-12-07", "--to", "2026-12-08")
    shown = books.gate_xl("new", tmp_path / "new.xlsx", "--flights", FILES / "open_ended.ssim", *dates).out
    assert "runs from 2026-04-06, with no end" in shown
    assert ("Read:" in shown, "Outside" in shown, "2 arrivals and 2 departures" in shown) == (False, False, True)


def test_the_rows_of_a_towed_stay_may_repeat_its_flights(tmp_path):
    text = "Flight,Departure flight,STA,STD\nZQ1,ZQ2,08:00,09:00\nZQ3,ZQ4,08:30,09:30\nZQ1,ZQ2,09:10,16:00"
    table = imported(tmp_path, text)
    assert (names(table), table["Departure"][0]) == ([("ZQ1", "ZQ2"), ("ZQ3", "ZQ4")], timedelta(hours=16))


def test_flights_that_share_a_belt_are_no_code_shares(tmp_path):
    rows = [f"{line}{n},A,08:{n * 5:02d},B1" for n in range(10) for line in ("ZQ", "YX")]
    assert len(imported(tmp_path, "\n".join(["Flight,A/D,Time,Gate", *rows]))) == 20


@pytest.mark.parametrize("header", ["Xyz time,Abc def time", "Hora,Abc", "Xyz,Abc"])
def test_of_two_times_with_unknown_words_the_scheduled_one_is_on_the_five_minutes(tmp_path, header):
    table = imported(tmp_path, f"Flight,A/D,{header}\nZQ1,A,08:07,08:00\nZQ2,D,09:13,09:05")
    assert (table["Arrival"][0], table["Departure"][0]) == (timedelta(hours=8), timedelta(hours=9, minutes=5))


def test_the_time_of_the_last_update_is_no_departure(tmp_path):
    table = imported(tmp_path, "Flight,A/D,Time,LAST_XYZ\nZQ1,A,08:00,23:00\nZQ2,D,09:05,23:00")
    assert table["Departure"][0] == timedelta(hours=9, minutes=5)


def test_a_sheet_for_each_day_has_its_date_in_its_name(tmp_path):
    book = openpyxl.Workbook()
    for name in ("Mo 01-06-2026", "Tu 02-06-2026"):
        for row in (["Flight", "STA", "STD"], ["ZQ1", "08:00", "09:00"]):
            (book[name] if name in book else book.create_sheet(name)).append(row)
    book.save(tmp_path / "week.xlsx")
    assert gate_xl.read_schedule(tmp_path / "week.xlsx")["Arrival"].tolist() == [
        datetime(2026, 6, d, 8) for d in (1, 2)
    ]


def test_a_feed_names_its_sides_in_outer_keys(tmp_path):
    def board(flight, leaves, lands):
        times = {"departure": f"2026-06-01 {leaves}", "arrival": f"2026-06-01 {lands}"}
        return {"data": [{"flight": flight, "scheduled": times}]}

    feed = {"arrivals": board("ZQ1", "07:00", "08:00"), "departures": board("ZQ2", "09:00", "10:00")}
    table = imported(tmp_path, {"feed.json": json.dumps(feed)})
    assert rows_of(table) == [(("ZQ1", datetime(2026, 6, 1, 8)), ("ZQ2", datetime(2026, 6, 1, 9)))]


def test_a_status_that_comes_twice_is_once_for_each_side(tmp_path):
    table = imported(tmp_path, "Flight,STA,Status,Flight,STD,Status\nZQ1,08:00,,ZQ2,09:00,ΑΚΥΡΩΘΗΚΕ")
    assert names(table) == [("ZQ1", None)]


def test_headers_with_endings_show_their_sides_and_their_code_page(tmp_path):
    text = "Let;Datum příletu;Čas příletu;Datum odletu;Čas odletu\nZQ1;1.6.2026;08:00;3.6.2026;09:00"
    (file := tmp_path / "den.csv").write_bytes(text.encode("cp1250"))
    assert gate_xl.read_schedule(file)["Departure"][0] == datetime(2026, 6, 3, 9)


@pytest.mark.parametrize("status", ["取消CANCELLED", "feed.FlightStatus:Cancelled", "Annulé / Cancelled"])
def test_a_cancellation_in_two_languages_or_with_a_prefix(tmp_path, status):
    text = f"Flight,A/D,Time,Status\nZQ1,A,08:00,\nZQ2,D,09:00,\nZQ3,A,10:00,{status}"
    assert names(imported(tmp_path, text)) == [("ZQ1", "ZQ2")]


def test_legs_may_have_only_the_time_at_one_end(tmp_path):
    text = "Flight,From,To,STD,STA\nZQ1,AAA,HUB,NA,08:00\nZQ2,HUB,BBB,09:00,NA\nZQ3,AAA,BBB,NA,10:00"
    assert names(imported(tmp_path, text, **HUB)) == [("ZQ1", "ZQ2")]


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("Days,Valido dal,Valido al", "1234567,2026-06-01,2026-06-02"),
        ("Days,Valid from,Valid to", "月・火,2026-06-01,2026-06-07"),
        ("Seg,Ter,Qua,Qui,Sex,Sáb,Dom,Valid from,Valid to", "1,2,0,0,0,0,0,2026-06-01,2026-06-07"),
        ("Days,Xx,Yy", "12,2026-06-07,2026-06-01"),
        ("Valid from,Valid to", "1.6.2569,2.6.2569"),
    ],
)
def test_a_period_whatever_its_words_its_order_or_its_era(tmp_path, columns, cells):
    table = imported(tmp_path, f"Flight,STA,STD,{columns}\nZQ1,08:00,09:00,{cells}")
    assert table["Arrival"].tolist() == [datetime(2026, 6, day, 8) for day in (1, 2)]


def test_a_long_number_is_no_period(tmp_path):
    assert len(imported(tmp_path, "Row,Flight,STA,STD\n4582635356,ZQ1,08:00,09:00")) == 1


def test_a_flight_that_lists_its_code_shares_is_its_operators(tmp_path):
    text = "Flight,A/D,Time\nZQ1 / YX7001,A,08:00\nXW3 / YX7003,A,08:10\nXW4,D,09:00\nZQ2,D,09:10"
    assert [departure for _, departure in names(imported(tmp_path, text))] == ["ZQ2", "XW4"]


@pytest.mark.parametrize(("own", "share"), [("", "ZQ1"), ("Master", "Slave")])
def test_code_shares_are_marked_under_any_header(tmp_path, own, share):
    text = f"Flight,A/D,Time,Xx\nYX7,A,08:00,{share}\nZQ1,A,08:00,{own}\nZQ2,D,09:00,{own}"
    assert names(imported(tmp_path, text)) == [("ZQ1", "ZQ2")]


@pytest.mark.parametrize(("remark", "turns"), [("CANCELLED - fog", 1), ("Cancelled - reinstated", 2)])
def test_a_cancellation_may_give_its_reason(tmp_path, remark, turns):
    assert len(imported(tmp_path, f"Flight,STA,STD,Remarks\nZQ1,8:00,9:00,\nZQ3,8:00,9:00,{remark}")) == turns


def test_times_in_utc_take_the_date_in_their_title(tmp_path):
    text = "DATE:,19-JUL-2026,ALL TIMES UTC\n\nFlight,Reg,STA,STD\nZQ1,X-AAA,04:10,05:05"
    assert imported(tmp_path, text, timezone="Athens")["Arrival"][0] == datetime(2026, 7, 19, 7, 10)


def test_titled_lists_side_by_side_may_be_in_any_order(tmp_path):
    rows = ["ZQ1,08:00,,ZQ6,13:00", "ZQ3,10:00,,ZQ2,09:00", "ZQ5,12:00,,ZQ4,11:00"]
    table = imported(tmp_path, "\n".join(["Arrivals by time,,,Departures by city,", "Flight,Time,,Flight,Time", *rows]))
    assert names(table) == [("ZQ1", "ZQ2"), ("ZQ3", "ZQ4"), ("ZQ5", "ZQ6")]


def test_a_time_column_may_mix_colons_and_dots(tmp_path):
    rows = ["ZQ1,07.45,08:20", "ZQ3,09:10,09:50", "ZQ5,11.15,11:55", "ZQ7,14:00,15:00"]
    assert imported(tmp_path, "\n".join(["Flight,Due,Out", *rows]))["Arrival"][0] == timedelta(hours=7, minutes=45)


@pytest.mark.parametrize("city", ["OSLO", "Oslo Gardermoen"])
def test_a_named_operator_holds_however_its_city_is_spelt(tmp_path, city):
    text = (FILES / "operated_by.csv").read_text().replace("Oslo", city, 1)
    assert names(imported(tmp_path, text)) == [("ZQ1", "ZQ2")]


@pytest.mark.parametrize(("other", "turns"), [("YX700", 1), ("YX", 2)])
def test_two_airlines_to_one_place_at_one_minute_are_one_only_with_a_marketing_number(tmp_path, other, turns):
    rows = [
        f"{line}{n},{way},{at},Oslo" for n, way, at in ((1, "A", "8:00"), (2, "D", "9:00")) for line in ("ZQ", other)
    ]
    assert len(imported(tmp_path, "\n".join(["Flight,A/D,Time,Origin", *rows]))) == turns


def test_a_wide_title_is_no_header(tmp_path):
    text = "Report 17,Hubton\n\nXx,Yy,Zz\nZQ1,08:00,09:00\nZQ3,10:00,11:00"
    assert imported(tmp_path, text)["Flight"].tolist() == ["ZQ1", "ZQ3"]
