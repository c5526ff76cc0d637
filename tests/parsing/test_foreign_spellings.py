"""Days, dates, times and records as other countries and other programs write them."""

import json
from datetime import date, datetime

import pytest

from gate_xl import InputError
from gate_xl.parsing.cells import Unreadable
from gate_xl.parsing.encoding import guess_text
from gate_xl.parsing.json_tables import tables_of_json
from gate_xl.parsing.schedule_cells import airport_of, registration_of
from gate_xl.parsing.time_formats import rewriter
from gate_xl.parsing.times import Habit, parse_stamp
from gate_xl.parsing.weekdays import parse_weekdays, weekday_reader


@pytest.mark.parametrize(
    ("days", "texts"),
    [
        ("12345", ["1111100", "YYYYYNN", "XXXXX--", "Weekdays", "Mon to Fri", "Mo.-Fr.", "lun-ven", "12345--", "X67"]),
        ("123457", ["Daily except Sat", "täglich außer Sa", "ex Sat", "1-5,7", "Sun-Fri"]),
        ("13", ["Segunda Quarta", "segunda-feira e quarta-feira", "пн, ср", "周一、周三", "Wed Mon", "1-3----"]),
        ("135", ["Mo-We-Fr", "1-3-5", "ma wo vr", "Pzt Çar Cum", "월,수,금"]),
    ],
)
def test_days_of_operation(days, texts):
    assert {text: parse_weekdays(text) for text in texts} == dict.fromkeys(texts, frozenset(map(int, days)))


@pytest.mark.parametrize("text", ["0000000", "except", "Daily except holidays", "Mon Oslo", "531", "11", "Y"])
def test_what_is_no_list_of_days(text):
    with pytest.raises(Unreadable):
        parse_weekdays(text)


def test_a_column_shows_the_language_and_the_lost_zeros_of_its_days():
    assert [weekday_reader([other, "Do"])("Do") for other in ("Lu Ju", "Di Mi")] == [{7}, {4}]
    assert weekday_reader([1111100.0, 11.0])(11.0) == {6, 7}


@pytest.mark.parametrize(
    ("text", "minutes", "offset"),
    [
        ("1899-12-30 08:00:00", 480, None),
        ("13:22 PM", 802, None),
        ("8h 5m", 485, None),
        ("8時05分", 485, None),
        ("6:00 am (UTC+2)", 360, 120),
        ("06:00 GMT+5:30", 360, 330),
        ("06:00 UTC-03:00", 360, -180),
    ],
)
def test_a_time_with_one_reading(text, minutes, offset):
    stamp = parse_stamp(text, Habit())
    assert (stamp.minutes, stamp.offset, stamp.dated) == (minutes, offset, False)


@pytest.mark.parametrize(
    "cell",
    [
        *("1 juin 2026 08:00", "Montag, 1. Juni 2026 08:00", "1 de junio de 2026 8:00", "01-giu-26 08:00"),
        *("1 июня 2026 08:00", "20260601T080000Z", "1780300800", 1780300800.0, 1780300800000.0),
    ],
)
def test_a_date_and_time_with_one_reading(cell):
    stamp = parse_stamp(cell, Habit())
    assert (stamp.day_first, stamp.month_first, stamp.minutes) == (date(2026, 6, 1), date(2026, 6, 1), 480)


@pytest.mark.parametrize("text", ["until 2026-06-01 08:00", "2026060108", "2106010805", "13:22 AM"])
def test_what_only_looks_like_a_time(text):
    with pytest.raises(Unreadable):
        parse_stamp(text, Habit())


@pytest.mark.parametrize(
    ("name", "cell", "plain"),
    [
        ("decimal hours", "8,25", "08:15"),
        ("minutes after midnight", 1500.0, "01:00+1"),
        ("hh.mm", 8.5, "08:50"),
        ("HHMMSS", 80500.0, "08:05"),
        ("yymmddhhmm", "2606010805", datetime(2026, 6, 1, 8, 5)),
        ("hh:mm DD MMM YY", "8:05 1 mai 26", datetime(2026, 5, 1, 8, 5)),
        ("DDMMYY", "010626", datetime(2026, 6, 1)),
        ("DDMMYY", "320626", None),
    ],
)
def test_a_time_written_as_the_user_says(name, cell, plain):
    assert rewriter(name)(cell) == plain


@pytest.mark.parametrize("name", ["quickly", "hh", "hhmm hhmm", "DD/MM"])
def test_a_pattern_must_give_a_whole_time_or_date(name):
    with pytest.raises(Unreadable, match="not a way of writing times"):
        rewriter(name)


def test_airports_with_their_names_and_placeholders_for_registrations():
    assert set(map(airport_of, ["Hubton / Main (HUB/EHUB)", "HUB Hubton", "Hubton HUB", "HUB/EHUB"])) == {"HUB"}
    assert set(map(registration_of, ["nan", "N/A", "XXXXX", "00000", "undefined"])) == {""}


@pytest.mark.parametrize(("text", "codec"), [("대한항공,아시아나항공", "cp949"), ("中国国航,东方航空", "gb18030")])
def test_a_few_korean_words_are_told_from_chinese(text, codec):
    assert guess_text(text.encode(codec), []) == (text, codec)


FLIGHT = {"flight": {"iata": "ZQ1"}, "time": "08:00", "shares": [{"no": "YX7"}, {"no": "XW9"}]}
ROW = {"flight.iata": "ZQ1", "time": "08:00", "shares.no": "YX7, XW9"}


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (json.dumps([FLIGHT]), [ROW]),
        (json.dumps({"count": 1, "data": {"flights": [FLIGHT]}}), [ROW]),
        (f"{json.dumps(FLIGHT)}\n{json.dumps(FLIGHT)}\n", [ROW, ROW]),
        (json.dumps([{"date": "2026-06-01", "list": [FLIGHT]}]), [{"date": "2026-06-01"} | ROW]),
        (json.dumps({"2026-06-01": [FLIGHT]}), [{"key": "2026-06-01"} | ROW]),
        (json.dumps([list(ROW), list(ROW.values())]), [ROW]),
    ],
)
def test_the_records_of_a_feed_are_found_however_they_are_wrapped(text, rows):
    (grid,) = tables_of_json(text, "feed.json")
    header, *body = grid.rows.values()
    assert [{header[column]: cell for column, cell in row.items()} for row in body] == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [('[{"a": 1},\n{"a"', "cut short, at line 2"), ('{"error": "no key"}', "no list"), ("[" * 100_000, "not a list")],
    ids=["cut", "empty", "deep"],
)
def test_a_feed_without_records_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        tables_of_json(text, "feed.json")
