from dataclasses import replace
from datetime import datetime

import pytest

from gate_xl.intake import settings
from gate_xl.intake.reader import read_problem
from gate_xl.workbook.file.book import FileBook

from ..support.books import FLIGHTS, GATES, gate_xl, read, rows, save, table, text_on

AS_NEW = {setting.label: setting.advised for setting in settings.ALL if setting.advised} | {"Format": 3}


@pytest.fixture
def new(tmp_path):
    def run(flights, gates="Gate\nG", *options, encoding="utf-8"):
        for name, text in (("flights.csv", flights), ("gates.txt", gates)):
            (tmp_path / name).write_bytes(text.encode(encoding))
        ran = gate_xl(
            "new",
            tmp_path / "new.xlsx",
            "--flights",
            tmp_path / "flights.csv",
            "--gates",
            tmp_path / "gates.txt",
            *options,
        )
        return ran, tmp_path / "new.xlsx"

    return run


def problem(path):
    return read_problem(FileBook(path).source).problem


def delimited(text, separator):
    return "\r\n".join(separator.join(cell.strip() for cell in line.split("|")) for line in text.strip().splitlines())


@pytest.mark.parametrize(
    ("encoding", "separator"), [("utf-8-sig", ","), ("utf-16", "\t"), ("utf-16-be", "|"), ("cp1252", ";")]
)
def test_any_common_encoding_and_separator(new, encoding, separator):
    flights = FLIGHTS.replace("F1", "Zürich")
    ran, book = new(delimited(flights, separator), delimited(GATES, separator), encoding=encoding)
    assert (ran.code, problem(book)) == (0, read(GATES, flights, AS_NEW).problem)
    assert "Arriving pax: from “Arriving pax”" in ran.out


@pytest.mark.parametrize(
    ("suffix", "kind"), [("xls", "MS Excel 97"), ("ods", "calc8"), ("xlsm", "Calc MS Excel 2007 VBA XML")]
)
def test_other_spreadsheet_formats(office, tmp_path, suffix, kind):
    flights = [
        [datetime.strptime(f"2026-06-01 {c}", "%Y-%m-%d %H:%M") if ":" in str(c) else c for c in row]
        for row in rows(FLIGHTS)
    ]
    theirs = office.save(office.open(save(tmp_path / "day.xlsx", GATES, flights)), tmp_path / f"day.{suffix}", kind)
    assert gate_xl("new", tmp_path / "new.xlsx", "--flights", theirs, "--gates", theirs).code == 0
    assert problem(tmp_path / "new.xlsx") == read(GATES, flights, AS_NEW).problem


def test_foreign_headers_quoted_lists_and_a_backward_turn(new):
    flights = (
        "公司\t号码\t日期\t进\t出\t属性\t备注\nXA\t1\t2026-6-1\t 8:5\t2026-6-1 "
        "9:20:00\t国际\t=1+1\nXA\t2\t2026-6-1\t10:00\t2026-6-1 9:00:00\t国内\t"
    )
    gates = '机位\t远近\t属性\n001\t近机位\t"国际,国内"\n002\t远机位\t国际、国内'
    mapping = [
        "Flights.Flight=公司+号码",
        "Flights.Arrival=日期+进",
        "Flights.Departure=出",
        "Flights.Sector=属性",
        "Gates.Gate=机位",
        "Gates.Remote=远近",
        "Gates.Allowed Sector=属性",
    ]
    ran, book = new(flights, gates, *(f"--column={one}" for one in mapping), encoding="gbk")
    first = table(book, "Flights")[0]
    assert (first["Flight"], first["Arrival"], first["Sector"], first["备注"]) == (
        "XA1",
        datetime(2026, 6, 1, 8, 5),
        "国际",
        "=1+1",
    )
    assert [(gate["Gate"], gate["Remote"]) for gate in table(book, "Gates")] == [("001", "no"), ("002", "yes")]
    assert text_on(book, "Problems").count("Error") == 1
    assert "Flights | G3 | The departure is before the arrival" in text_on(book, "Problems")
    assert "Mend the 1 error" in ran.out


def test_digit_times_an_unnamed_column_and_single_columns(new):
    flights = (
        '"","Flight Number","Arrival Time","Off Time","Arrival Time Minutes","Passengers"\n"1","X1","530","1106",'
        '330,"150"\n"2","X2","5","45",5,"75"'
    )
    _, book = new(flights, "Stand;Walk (ft);Taxi\nA8;1.000,0;9,5")
    day = problem(book)
    assert [(t.arrival, t.departure, t.arriving_pax, t.departing_pax) for t in day.turns] == [
        (330, 666, 150, 150),
        (5, 45, 75, 75),
    ]
    assert (day.gates[0].departure_walk, day.gates[0].taxi_in) == (304.8, 9.5)
    assert [row["Column 1"] for row in table(book, "Flights")] == ["1", "2"]


def test_what_is_faulty_or_doubtful_stays_so(new):
    _, book = new(
        "Flight,STA,STD\nA,02/06/2026 8:00,02/06/2026 9:00\nB,03/06/2026 8:00,soon\n,,\nC,,", "Gate,Walk (min)\nG,5"
    )
    assert [row["Departure"] for row in table(book, "Flights")] == ["02/06/2026 9:00", "soon", None]
    problems = text_on(book, "Problems")
    assert all(
        part in problems
        for part in (
            "day or the month first",
            "“soon” is not a time",
            "Arrival is blank",
            "“5 min” is not a number with a unit",
        )
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--column", "Flights.Remark=Ankunft"), 'Name it with --column "Flights.Arrival=HEADER"'),
        (("--column", "Flights.Arrival=Ankunf"), "Did you mean “Ankunft”?"),
        (("--column", "Arrival"), "not understood"),
    ],
)
def test_a_mapping_that_is_missing_or_wrong_writes_nothing(new, options, message):
    ran, book = new("Flight,Ankunft,Departure\nA,8:00,9:00", "Gate\nG", *options)
    assert (ran.code, book.exists()) == (2, False)
    assert message in ran.err


@pytest.mark.parametrize(
    ("flights", "gates"),
    [
        (
            "Flight | STA | STD | Pax in | Pax out | Pax\n A | 8:00 | 9:00 | | | 70",
            "Gate | Remote | Contact | Arrival walk | Walk\n G | | x | | 90\n H | | | | 80",
        ),
        ("Flight | Date | STA | STD\n A | 01/06/2026 | 24:30 | 01:30+1\n B | 01/06/2026 | 22:00-1 | 6:00", "Gate\nG"),
        ("Flight | Date | STA (UTC) | STD (UTC) | Fixed gate\n A | 2026-06-01 | 23:00 | 01:00 | -", "Gate\nG"),
        ("Flight | Date | STA | STD\n A | 01/06/2026 | 03/06/2026 00:30 | 03/06/2026 01:30", "Gate\nG"),
    ],
)
def test_an_import_means_what_the_same_cells_mean_in_a_workbook(new, flights, gates):
    def meaning(day):
        moments = [[day.clock.moment(minute) for minute in turn.times] for turn in day.turns]
        return day.gates, moments, [replace(turn, arrival=0, departure=0) for turn in day.turns]

    imported = problem(new(delimited(flights, ";"), delimited(gates, ";"))[1])
    assert meaning(imported) == meaning(read(gates, flights, AS_NEW).problem)


@pytest.mark.parametrize(
    ("flights", "message"),
    [
        ('Flight,STA,STD,Remark\nA,8:00,9:00,"VIP\nB,8:00,9:00,\n', "quotation mark"),
        ("Flight,STA,STD,Pax in,Pax out\nA,8:00,9:00,1,088,120\n", "Line 2 of flights.csv has 6 fields"),
        ("Flight,STA (UTC),STD\nA,8:00,9:00\n", "is in UTC"),
    ],
)
def test_a_file_that_would_lose_or_shift_values_is_refused(new, flights, message):
    ran, book = new(flights)
    assert (ran.code, book.exists(), message in ran.err) == (2, False, True)
