"""Each form of table is recognised by what is in it, and where it could be two, the import asks."""

import gzip
from datetime import date, datetime, timedelta

import openpyxl
import pandas as pd
import pytest

import gate_xl
from gate_xl import InputError
from gate_xl.parsing.schedule_cells import parse_weekdays

from ..support import books
from ..support.schedules import imported, rows_of

LEGS = """Date,Flight,From,To,Aircraft,STD,STA
2026-03-02,ZQ10,HUB,AAA,320,21:30,06:10
2026-03-02,ZQ11,AAA,HUB,320,07:20,09:05
2026-03-02,ZQ20,HUB,BBB,320,10:00,11:40
2026-03-02,ZQ21,BBB,HUB,320,12:30,14:10
2026-03-02,ZQ30,HUB,CCC,320,15:00,16:20"""


def pairs(table):
    return [tuple(side and side[0] for side in row) for row in rows_of(table)]


def names(table):
    return [
        tuple(name if isinstance(name, str) else None for name in row)
        for row in table.reindex(columns=["Flight", "Departure flight"]).to_numpy()
    ]


def warnings(table):
    return " ".join(finding.message for finding in table.attrs["problems"])


@pytest.fixture
def read(tmp_path):
    return lambda files, **options: imported(tmp_path, files, **options)


@pytest.mark.parametrize(
    "header",
    [
        "Date,Flight,From,To,Aircraft,STD,STA",
        "FlightDate,FlightNo,DepAirport,ArrAirport,AircraftTypeIATA,Dep Time,Arr Time",
        "Day,Flt,Dep,Arr,Eqp,STD,STA",
        "Datum,Flugnummer,Von,Nach,Typ,Abflug,Ankunft",
        "Päivä,Lento,Mistä,Minne,Kone,Lähtö,Tulo",
    ],
)
def test_legs_become_turns_whatever_their_headers(read, header):
    table = read(header + "\n" + LEGS.partition("\n")[2])
    assert pairs(table) == [("ZQ11", "ZQ20"), ("ZQ21", "ZQ30"), (None, "ZQ10")]
    assert (table["Arrival"][0], set(table["Aircraft"])) == (datetime(2026, 3, 2, 9, 5), {"320"})


@pytest.mark.parametrize(
    ("columns", "cells", "arrival"),
    [
        ("STD,STA", "23:00,01:10", "2026-03-03 01:10"),
        ("STD,STA", "10:00,09:50", "2026-03-02 09:50"),
        ("STD,STA", "21:00,22:30+1", "2026-03-03 22:30"),
        ("STD,STA,Day offset", "21:00,06:00,2", "2026-03-04 06:00"),
        ("STD,STA,Duration", "08:00,09:00,16:00", "2026-03-03 09:00"),
        ("STD,STA,STD UTC,STA UTC", "17:00,10:00,08:00,18:00", "2026-03-02 10:00"),
    ],
)
def test_the_day_of_an_arrival_comes_from_its_flag_the_offsets_or_the_duration(read, columns, cells, arrival):
    table = read(f"Date,Flight,Route,{columns}\n2026-03-02,ZQ1,AAA/HUB,{cells}", airport="HUB", form="legs")
    assert table["Arrival"][0] == datetime.fromisoformat(arrival)


def test_a_network_needs_its_airport(read):
    network = LEGS + "\n2026-03-02,ZQ40,CCC,AAA,320,17:00,18:00\n2026-03-02,ZQ41,AAA,BBB,320,19:00,20:00"
    with pytest.raises(InputError, match='airport="HUB"'):
        read(network)
    with pytest.raises(InputError, match="no flight at XYZ"):
        read(network, airport="XYZ")
    assert pairs(read(network, airport="ccc")) == [("ZQ30", "ZQ40")]


@pytest.mark.parametrize(
    "rows",
    [
        "1,HUB,08:00,HUB,09:00\n2,HUB,10:00,HUB,11:00\n3,HUB,12:00,HUB,13:00",
        "1,HUB,08:00,AAA,09:00\n2,BBB,10:00,HUB,11:00\n3,HUB,12:00,CCC,13:00",
        "1,AAA,08:00,BBB,09:00\n2,CCC,10:00,DDD,11:00\n3,EEE,22:00,FFF,06:00",
    ],
)
def test_a_list_of_turns_is_not_mistaken_for_legs(read, rows):
    table = read(f"Flight,From,STA,To,STD\n{rows}")
    assert (table["Arrival"][0], table["Departure"][0], len(table)) == (timedelta(hours=8), timedelta(hours=9), 3)
    assert {"From", "To"} <= set(table)


def test_rows_that_could_be_legs_or_turns_are_asked_about(read):
    rows = "Flight,From,To,STD,STA\n1,HUB,AAA,17:00,10:00\n2,BBB,HUB,18:00,12:00\n3,HUB,CCC,19:00,15:00"
    with pytest.raises(InputError, match='form="legs"'):
        read(rows)
    assert read(rows, form="turns")["Linked by"].tolist() == ["link"] * 3


@pytest.mark.parametrize(
    "text",
    [
        "Carrier,Flight,Way,Date,Time,Type\nZQ,1,A,02-Mar-2026,0610,320\nZQ,2,D,02-Mar-2026,0715,320",
        "Flight,Type,Scheduled,Estimated\nZQ1,ARR,2026-03-02 06:10,2026-03-02 06:40\n"
        "ZQ2,DEP,2026-03-02 07:15,2026-03-02 07:50",
        "Flight,In/Out,Date,STA,STD\nZQ1,I,2026-03-02,06:10,04:00\nZQ2,O,2026-03-02,09:00,07:15",
        "Flight,Date,STA,STD\nZQ1,2026-03-02,06:10,\nZQ2,2026-03-02,,07:15",
        "Flight,Origin,Destination,Time\nZQ1,AAA,HUB,2026-03-02 06:10\nZQ2,HUB,BBB,2026-03-02 07:15",
        "Movements at HUB\n\nvlucht,soort,wanneer\nZQ1,Arrival,2026-03-02 06:10\n"
        "ZQ2,Departure,2026-03-02 07:15\nPrinted by AODB",
        "ZQ1,A,2026-03-02 06:10\nZQ2,D,2026-03-02 07:15",
    ],
)
def test_movements_in_one_table(read, text):
    assert rows_of(read(text)) == [(("ZQ1", datetime(2026, 3, 2, 6, 10)), ("ZQ2", datetime(2026, 3, 2, 7, 15)))]


def test_two_times_with_equal_claims_are_asked_about(read):
    text = "Flight,Way,Alpha,Beta\nZQ1,A,06:10,06:20\nZQ2,D,07:15,07:30"
    with pytest.raises(InputError, match="“Alpha” or “Beta”"):
        read(text)
    assert read(text, columns={"Time": "Beta"})["Arrival"][0] == timedelta(hours=6, minutes=20)


def test_what_can_differ_between_two_flights_is_named_by_its_side(read):
    table = read(
        "Flight,A/D,Time,Type,Dom/Int,Terminal,Handler,Seats,Link\n"
        "ZQ1,A,06:10,320,I,T1,X,180,k\nZQ2,D,07:15,332,D,T2,Y,J20Y280,k",
        settings={"Load factor": 50},
    )
    row = table.iloc[0]
    assert row[["Aircraft", "Arriving pax", "Departing pax"]].tolist() == ["332", 90, 150]
    assert row[["Arrival sector", "Departure sector", "Arrival terminal", "Departure Handler"]].tolist() == [
        "I",
        "D",
        "T1",
        "Y",
    ]
    gates = pd.DataFrame({"Gate": ["A", "B", "C"], "Walk": [1, 2, 3], "Allowed Terminal": ["T1", "T2", "T1, T2"]})
    assert gate_xl.optimize({"Gates": gates, "Flights": table}).assignments["gate"].tolist() == ["C"]


def test_arrivals_alone_are_refused_and_two_sheets_are_one_schedule(read, tmp_path):
    with pytest.raises(InputError, match="only arrivals"):
        read("Flight,STA\nZQ1,08:00")
    book = openpyxl.Workbook()
    for name, flight, time in (("Arrivals", "ZQ1", "08:00"), ("Departures", "ZQ2", "09:00")):
        for row in (["Flight", "Time"], [flight, time]):
            (book[name] if name in book else book.create_sheet(name)).append(row)
    book.save(tmp_path / "day.xlsx")
    assert names(gate_xl.read_schedule(tmp_path / "day.xlsx")) == [("ZQ1", "ZQ2")]


def test_several_sheets_of_turns_are_asked_about(tmp_path):
    head = "Flight | Arrival | Departure\n"
    book = openpyxl.load_workbook(
        books.save(tmp_path / "day.xlsx", morning=f"{head}A | 6:00 | 7:00", late=f"{head}B | 20:00 | 21:00")
    )
    del book["Flights"]
    book.save(tmp_path / "day.xlsx")
    with pytest.raises(InputError, match="Morning and Late"):
        gate_xl.read_schedule(tmp_path / "day.xlsx")
    assert gate_xl.read_schedule(tmp_path / "day.xlsx", sheet="late")["Flight"].tolist() == ["B"]
    assert gate_xl.read_schedule(tmp_path / "day.xlsx", sheet="all")["Flight"].tolist() == ["A", "B"]


@pytest.mark.parametrize("text", ["1.3.5..", "1030500", "1 3 5", "135", "M.W.F..", "Mon, Wed, Fri", "X2467", 135.0])
def test_days_of_operation(text):
    assert parse_weekdays(text) == {1, 3, 5}


def test_weekdays_without_dates_ask_for_them(read):
    text = "Flight,Arrival,Departure,Frequency\n" + "\n".join(f"ZQ{n},08:00,09:00,{n}" for n in range(1, 6))
    with pytest.raises(InputError, match="no dates"):
        read(text)
    table = read(text, start="2026-03-02", end="2026-03-08")
    assert [(row[0][0], row[0][1].isoweekday()) for row in rows_of(table)] == [(f"ZQ{n}", n) for n in range(1, 6)]


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("From,To,Days", "2026-03-02,2026-03-15,1.....7"),
        ("Period,Days", "02MAR26-15MAR26,17"),
        ("Start date,End date,Mo,Tu,We,Th,Fr,Sa,Su", "2.3.2026,15.3.2026,x,,,,,,x"),
    ],
)
def test_a_series_of_night_stops(read, columns, cells):
    table = read(f"Flight,STA,STD,{columns}\nZQ1,22:00,06:00+1,{cells}")
    assert [(row[0][1].day, row[1][1].day) for row in rows_of(table)] == [(2, 3), (8, 9), (9, 10), (15, 16)]


def test_a_season_gets_its_span_its_busiest_day_and_what_to_type(tmp_path):
    days = [date(2026, 4, 1) + timedelta(n) for n in range(90)]
    rows = [f"ZQ1,{day} 08:00,{day} 09:00" for day in days] + ["ZQ2,2026-05-06 10:00,2026-05-06 11:00"]
    (file := tmp_path / "season.csv.gz").write_bytes(gzip.compress("\n".join(["Flight,STA,STD", *rows]).encode()))
    ran = books.gate_xl("new", tmp_path / "new.xlsx", "--flights", file)
    assert (ran.code, (tmp_path / "new.xlsx").exists()) == (2, False)
    for part in (
        "2026-04-01 to 2026-06-29",
        "2026-05-06, with 4 movements",
        "--busiest-day",
        "--from 2026-05-04 --to 2026-05-10",
    ):
        assert part in ran.err
    assert gate_xl.read_schedule(file, busiest_day=True)["Flight"].tolist() == ["ZQ1", "ZQ2"]
    assert len(gate_xl.read_schedule(file, start="2026-06-20")) == 10
    with pytest.raises(InputError, match="no flight on those dates"):
        gate_xl.read_schedule(file, start="2027-01-01", end="2027-01-02")


def test_more_than_half_a_million_movements_are_refused_before_they_are_made(read):
    text = "Flight,STA,STD,From,To\n" + "\n".join(f"ZQ{n},08:00,09:00,2026-01-01,2099-12-31" for n in range(2000))
    with pytest.raises(InputError, match="108,112,000 movements"):
        read(text)
    assert len(read(text, start="2030-01-01", end="2030-01-01")) == 2000
    with pytest.raises(InputError, match="500,000"):
        read("Flight,Way,Time\n" + "ZQ1,A,08:00\n" * 500_200)


def test_times_in_utc_become_local_or_stay_with_a_warning(read):
    text = "Flight,Way,Time (UTC)\nZQ1,A,2026-06-01 23:30\nZQ2,D,2026-06-02 00:30"
    assert "left so" in warnings(read(text))
    for local in (read(text, timezone="Europe/London"), read(text.replace(" (UTC)", ""), timezone="london", utc=True)):
        assert (local["Arrival"][0], warnings(local)) == (datetime(2026, 6, 2, 0, 30), "")
    with pytest.raises(InputError, match="Did you mean “Europe/London”"):
        read(text, timezone="Europe/Londn")


def test_a_stay_across_a_change_of_the_clocks_keeps_its_length(read):
    table = read("Flight,Way,Time (UTC)\nZQ1,A,2026-10-25 00:50\nZQ2,D,2026-10-25 01:20", timezone="Europe/London")
    (turn,) = books.read("Gate\nG", [list(table), *table.to_numpy().tolist()]).problem.turns
    assert (table["Departure"][0], turn.departure - turn.arrival) == ("2026-10-25 01:20+00:00", 30)


def test_a_time_that_cannot_be_read_goes_to_the_sheet_as_an_error(tmp_path):
    (file := tmp_path / "day.csv").write_text(
        "Flight,Way,Date,Time\n"
        + "ZQ1,A,2026-03-02,soon\nZQ2,D,2026-03-02,09:00\nZQ3,A,2026-03-02,10:00\nZQ4,D,2026-03-02,11:00"
    )
    ran = books.gate_xl("new", tmp_path / "new.xlsx", "--flights", file)
    assert "Flights!F2: “2026-03-02 soon” is not a time" in ran.err


def test_a_real_list_of_turns_and_its_stands_need_no_flags(tmp_path):
    (tmp_path / "day.csv").write_text(
        "Reg,Type,Inbound,From,STA,Outbound,To,STD,ExpectedPax,Aircraft_Stand\n"
        "X-AAA,A319,,,,ZQ101,AMS,06:10,140,1\nX-DDA,LJ45,,LTN,11:00,,FAB,12:00,3,\n"
        "X-EEA,77W,QZ31,DXB,12:20,QZ32,DXB,14:30,340,3\nX-AAA,A319,ZQ306,NCE,23:10,N/S,,N/S,150,"
    )
    (tmp_path / "stands.csv").write_text("Stand,Code,Type,Pier\n1,C,Contact,A\n3,E,Contact,B\n20,C,Remote,")
    ran = books.gate_xl(
        "new", book := tmp_path / "new.xlsx", "--flights", tmp_path / "day.csv", "--gates", tmp_path / "stands.csv"
    )
    assert "read as turns" in ran.out
    assert [(g["Size"], g["Remote"], g["Pier"]) for g in books.table(book, "Gates")] == [
        ("C", "no", "A"),
        ("E", "no", "B"),
        ("C", "yes", None),
    ]
    assert [(t["Departing pax"], t["Current gate"]) for t in books.table(book, "Flights")] == [
        (140, "1"),
        (3, None),
        (340, "3"),
        (None, None),
    ]
    assert books.gate_xl("optimize", book, "--json").gates == {"ZQ101": "1", "X-DDA": "1", "QZ31": "3", "ZQ306": "1"}
