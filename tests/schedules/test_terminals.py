"""Terminals, bridges and buses, from a list of stands and from every form of schedule."""

import pytest

from gate_xl.intake.reader import read_problem
from gate_xl.workbook.file.book import FileBook

from ..support.books import gate_xl
from ..support.imports import Book

DAY = """Flight,A/D,Time,Registration,Sector,Terminal
ZQ1,A,2026-06-01 08:00,AB-CDE,Domestic,1
ZQ2,D,2026-06-01 09:00,AB-CDE,International,2
"""
ARRIVING, DEPARTING = "Bridge for Arrival sector", "Bridge for Departure sector"


def stands(text, flights=DAY, **options):
    book = Book(flights, gates=text, **options)
    return book, [{k: cell for k, cell in row.items() if k != "Gate"} for row in book.rows("Gates")]


def terminals(book):
    return [(turn.arrival_terminal, turn.departure_terminal) for turn in book.problem.turns]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Stand,JetBridge_on_Arrival,JetBridge_on_Departure\nA,D,D\nB,N,N\nC,D/I,I+D",
            [
                {"Remote": "no", "Bridge for Sector": "Domestic"},
                {"Remote": "yes"},
                {"Remote": "no", "Bridge for Sector": "Domestic, International"},
            ],
        ),
        (
            "Stand,Bridge\nA,Intl\nB,none\nC,both",
            [{"Remote": "no", "Bridge for Sector": "International"}, {"Remote": "yes"}, {"Remote": "no"}],
        ),
        (
            "Stand,Arr PBB,Dep PBB\nA,yes,no\nB,no,no\nC,dom,yes",
            [{"Remote": "no", DEPARTING: "none"}, {"Remote": "yes"}, {"Remote": "no", ARRIVING: "Domestic"}],
        ),
        ("Stand,Air bridges\nA,2\nB,0", [{"Remote": "no"}, {"Remote": "yes"}]),
        ("Stand,Jet bridge (Y/N)\nA,Y\nB,N", [{"Remote": "no"}, {"Remote": "yes"}]),
        (
            "Stand,Remote,Jetway\nA,no,N\nB,yes,N",
            [{"Remote": "no", ARRIVING: "none", DEPARTING: "none"}, {"Remote": "yes"}],
        ),
        ("Stand,Bridge for Sector\nA,Domestic\nB,", [{"Bridge for Sector": "Domestic"}, {}]),
        (
            "Stand,Terminal(s),Concourse,Airlines allowed\nA,1/2,North,ZQ",
            [{"Terminal": "1, 2", "Pier": "North", "Allowed Airline": "ZQ"}],
        ),
        (
            "Stand,Term,Bus time T1,Bus (min),Walk to T2 (ft)\nA,1.0,4,6.5,1000",
            [{"Terminal": "1", "Bus to 1 (min)": 4, "Bus (min)": 6.5, "Walk to 2 (m)": 304.8}],
        ),
        (
            "Stand,Walk 1,Walk 2,T2 bus (s)\nA,100,200,90",
            [{"Walk to 1 (m)": 100, "Walk to 2 (m)": 200, "Bus to 2 (min)": 1.5}],
        ),
    ],
)
def test_a_list_of_stands_lands_in_our_columns(text, expected):
    book, rows = stands(text)
    assert (rows, book.imported.report.log.sources[-1].kept) == (expected, [])
    assert len(book.problem.gates) == len(rows)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Stand,Bridge type\nA,apron drive\nB,fixed", "“Bridge type” was only kept, as it has “apron drive”"),
        ("Stand,Bridge\nA,D\nB,", "a blank was read as no bridge, in 1 row: 3"),
        ("Stand,Bridge\nA,S\nB,N", "“N” was read as no bridge"),
        (
            "Stand,Bridge for Sector\nA,International\nB,D",
            "No flight has the Arrival sector “D” and “International”, and no bridge lists “Domestic”",
        ),
        ("Stand,Bus distance\nA,90", "“Bus distance” was only kept"),
        ("Stand,Walk to baggage\nA,90", "no flight has that terminal"),
        ("Stand,Sector\nA,Domestic", "“Sector” is not used as a rule"),
        (
            "Stand,T1,T2\nA,4,5",
            "“T1” and “T2” are not used, though they are named for terminals. Head each like Bus to 1",
        ),
        ("Stand,Bus to T1 (miles)\nA,4", "Gates!Q2: “4 miles” is not a number with a unit that belongs here"),
    ],
)
def test_what_is_in_doubt_is_said(text, said):
    assert said in stands(text)[0].said


def test_n_is_a_sector_where_the_flights_have_it():
    book, rows = stands("Stand,Bridge\nA,S\nB,N", DAY.replace("Domestic", "S").replace("International", "N"))
    assert [row["Bridge for Sector"] for row in rows] == ["S", "N"]
    assert "“N” was read as the sector that Flights has" in book.said


def test_columns_are_named_by_an_option_or_on_the_import_sheet():
    text, expected = "Stand,1,2\nA,4,300", [{"Bus to 1 (min)": 4, "Bus to 2 (min)": 5}]
    assert stands(text, columns=["Gates.Bus to 1=1", "Gates.Bus to T2 (s)=2"])[1] == expected
    book, _ = stands(text)
    book.answer("1", "Bus to 1 (min)")
    book.answer("2", "Bus to 2 (s)")
    for _ in range(2):
        assert book.load(gates=text).problem.gates[0].rides == {"1": 4, "2": 5}


def test_a_column_that_is_only_to_be_kept_has_no_effect():
    text, kept = "Stand,Terminal,Bus to 1\nA,1,5", "(keep as it is)"
    book, rows = stands(text, columns=[f"Gates.{kept}=Terminal", f"Gates.{kept}=Bus to 1"])
    assert (rows, terminals(book)) == ([{"Original Terminal": "1", "Original Bus to 1": "5"}], [("", "")])
    assert terminals(Book(DAY, gates=text, columns=[f"Flights.{kept}=Terminal"])) == [("", "")]


GATES = "Stand,Terminal\nA,1\nB,2"
LEGS = f"\nZQ1,AAA,{7},HUB,{1},06:00,08:00\nZQ2,HUB,{2},BBB,{8},09:00,11:00"


@pytest.mark.parametrize(
    "flights",
    [
        DAY,
        DAY.replace(",1\n", ",1.0\n"),
        "Flight,A/D,Time,From,Terminal,To,Terminal\nZQ1,A,08:00,AAA,7,HUB,1\nZQ2,D,09:00,HUB,2,BBB,8",
        "Flight,A/D,Time,Dep Term,Arr Term\nZQ1,A,08:00,7,1\nZQ2,D,09:00,2,8",
        "Flight,A/D,Time,Origin terminal,Terminal\nZQ1,A,08:00,7,1\nZQ2,D,09:00,2,2",
        "Flight,Departure flight,STA,STD,Term in,Term out,Origin terminal\nZQ1,ZQ2,08:00,09:00,1,2,7",
        "Flight,STA,Terminal,Departure flight,STD,Terminal\nZQ1,08:00,1,ZQ2,09:00,2",
        "Flight,From,DepTerminal,To,ArrTerminal,STD,STA" + LEGS,
        "Flight,From,From terminal,To,To terminal,STD,STA" + LEGS,
        "Flight,From,Terminal,To,Terminal,STD,STA" + LEGS,
    ],
)
def test_each_side_gets_the_terminal_at_our_airport(flights):
    assert terminals(Book(flights, gates=GATES, airport="HUB" * ("HUB" in flights))) == [("1", "2")]


def test_one_terminal_of_a_turn_serves_both_sides():
    assert terminals(Book("Flight,Departure flight,STA,STD,Term\nZQ1,ZQ2,08:00,09:00,2", gates=GATES)) == [("2", "2")]


def test_one_terminal_of_a_leg_is_ours_only_on_the_users_word():
    legs = "Flight,From,To,STD,STA,Terminal\nZQ1,AAA,HUB,06:00,08:00,1\nZQ2,HUB,BBB,09:00,11:00,2"
    book = Book(legs, gates=GATES, airport="HUB")
    assert (terminals(book), "either end of a leg" in book.said) == ([("", "")], True)
    for role, expected in (("Terminal", ("1", "2")), ("Departure terminal", ("", "2"))):
        assert terminals(Book(legs, gates=GATES, airport="HUB", columns=[f"Flights.{role}=Terminal"])) == [expected]


def test_ssim_gives_the_terminal_at_our_end():
    def leg(number, start, leaves, first, end, lands, last):
        head = f"3 ZQ {number:04d}0101J01JUN2601JUN261       "
        return f"{head[:36]}{start}{leaves * 2}+0000{first:2}{end}{lands * 2}+0000{last:2}320".ljust(200)

    legs = leg(1, "AAA", "0600", "7", "HUB", "0800", "1"), leg(2, "HUB", "0900", "2", "BBB", "1100", "8")
    text = "\n".join(["1AIRLINE STANDARD SCHEDULE DATA SET".ljust(200), "2LZQ".ljust(200), *legs])
    assert terminals(Book(text, gates=GATES, airport="HUB")) == [("1", "2")]


def test_an_update_keeps_changes_and_adds_terminals():
    book = Book(DAY, gates=GATES)
    assert terminals(book.load("Flight,ETA,Dep terminal\nZQ1,08:10,1", update=True)) == [("1", "2")]
    book.load("Flight,A/D,Time,Terminal\nZQ2,D,09:00,T1\nYX5,A,15:00,2\nZQ1,A,08:10,9", update=True)
    assert terminals(book) == [("1", "1"), ("2", "")]
    assert "no flight has the terminal “9”" in book.said
    assert ("ZQ1", "Departure from 2 to 1.", "At another terminal") in book.imported.report.differences
    assert terminals(book.load(DAY))[0] == ("1", "1")


def test_sheremetyevos_own_files_give_its_case(shared, tmp_path):
    raw, book = shared / "raw" / "sheremetyevo", tmp_path / "svo.xlsx"
    files = ("--gates", raw / "Aircraft_Stands_Private.csv", "--flights", raw / "Timetable_baseline.csv")
    assert gate_xl("new", book, *files, *(f"--column=Gates.Bus to {n}={n}" for n in range(1, 6))).code == 0
    ours, case = (
        read_problem(FileBook(path).source).problem for path in (book, shared / "cases" / "sheremetyevo.xlsx")
    )
    assert ours.gates == case.gates
    sides = [
        sorted((t.flight, t.arrival, t.arrival_terminal, t.departure_terminal) for t in p.turns) for p in (ours, case)
    ]
    assert sides[0] == sides[1]
