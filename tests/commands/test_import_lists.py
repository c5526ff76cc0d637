"""Transfers and Distances from files, and Transfers through imports and updates."""

import zipfile
from datetime import datetime

import openpyxl
import pytest

from gate_xl import InputError, import_schedule
from gate_xl.parsing.cells import MAX_LIST_ROWS
from gate_xl.workbook.file.book import FileBook
from gate_xl.workbook.file.reader import FileSource

from ..support.books import edit, gate_xl, save, table, text_on
from ..support.days import GATES, Airport, movements
from ..support.imports import Book
from ..workbook.file.checks import assert_sound

TURNS = ("ZQ1 A 08:00 320 AB-AAA", "ZQ2 D 09:00 320 AB-AAA", "YX3 A 08:30 320 AB-BBB", "YX4 D 10:30 320 AB-BBB")
DAY = movements(*TURNS)
TRANSFERS = "From flight,To flight,Pax\nZQ1,YX4,12\nYX3,ZQ2,5"
JUNE = datetime(2026, 6, 1)


def connections(book):
    turns = (problem := book.problem).turns
    return {(turns[one.arriving].flight, turns[one.departing].departure_flight): one.pax for one in problem.transfers}


@pytest.mark.parametrize(
    ("text", "more"),
    [
        ("Inbound flight;Outbound flight;Passengers\nZQ1;YX4;12", {}),
        ("Transfers today\n\nARR_FLT_NUM,DEP_FLT_NUM,CONN_PAX\nZQ1,YX4,12", {}),
        ("From,To,Arr Flt,Dep Flt,Count\nAAA,BBB,ZQ1,YX4,12", {"Original From": "AAA", "Original To": "BBB"}),
        ("到达航班,到达日期,出发航班,乘客数\nZQ1,2026/6/1,YX4,12", {"From date": JUNE}),
        ("Date (MM/DD/YYYY),From flight,To flight,Pax\n06/01/2026,ZQ1,YX4,12", {"From date": JUNE}),
        ("Date,From flight,To flight,Pax\n06/01/2026,ZQ1,YX4,12", {"From date": "06/01/2026"}),
        ('[{"fromFlight": "ZQ1", "toFlight": "YX4", "pax": 12}]', {}),
    ],
)
def test_transfers_import_under_other_headers_and_are_told_by_their_content(text, more):
    book = Book(DAY, gates=GATES).load(either=[text])
    assert book.rows("Transfers") == [{"From flight": "ZQ1", "To flight": "YX4", "Pax": 12, **more}]
    assert connections(book) == {("ZQ1", "YX4"): 12}


@pytest.mark.parametrize(
    ("text", "sheet"),
    [
        ("Inbound flight,STA,Outbound flight,STD,Pax\nZQ1,08:00,YX4,10:30,12\nZQ1,08:00,ZQ2,09:00,3", "Transfers"),
        ("Inbound flight,STA,Outbound flight,STD,Pax\nZQ1,08:00,ZQ2,09:00,120\nYX3,08:30,YX4,10:30,90", "Flights"),
        (
            "Flight,Departure flight,STA,STD,Pax\n2026-06-01\nZQ1,ZQ2,08:00,09:00,9\n2026-06-02\nZQ1,ZQ4,08:00,10:00,9",
            "Flights",
        ),
        ("Flight,From,To,Time,Distance\nZQ1,AAA,HUB,08:00,900\nZQ2,HUB,BBB,09:00,800", "Flights"),
        ("From,To,Distance,MCT\n101,102,530,25\n101,105,700,30", "Distances"),
        ("Gate,A,B\nA,0,70\nB,70,0", "Distances"),
        ("Stand,1,2,Terminal\n" + "".join(f"{n},5,9,1\n" for n in range(1, 9)), "Gates"),
        ("Gate,Walk\nA,70\nB,90", "Gates"),
    ],
)
def test_a_file_goes_to_the_sheet_that_its_content_shows(text, sheet):
    assert Book().load(either=[text]).imported.sheets.sheets[0].title == sheet


def test_a_column_that_is_not_recognised_is_asked_for_and_remembered():
    book, text = Book(DAY, gates=GATES), "Inbound,Outbound,Heads\nZQ1,YX4,{}"
    with pytest.raises(InputError, match=r'--column "Transfers\.Pax=HEADER"'):
        book.load(transfers=text.format(12))
    book.load(transfers=text.format(12), columns=["Transfers.Pax=Heads"])
    assert connections(book.load(either=[text.format(7)])) == {("ZQ1", "YX4"): 7}
    assert "Replaced transfers" not in book.source.names


@pytest.mark.parametrize(
    ("text", "columns", "expected"),
    [
        ("Origin gate,Destination gate,Distance (ft)\nA,B,1000", (), {"From": "A", "To": "B", "Walk (m)": 304.8}),
        ("Gate1;Gate2;MCT (h)\nA;B;0,5", (), {"From": "A", "To": "B", "Time (min)": 30}),
        ("x,y,z\nA,B,100", ("From=x", "To=y", "Walk (yd)=z"), {"From": "A", "To": "B", "Walk (m)": 91.44}),
        ("Walk (ft),A,B\nA,-,1000\nB,1000,-", (), {"Walk (m)": "A", "B": 304.8}),
        ("Distances in feet\n,A,B\nA,,1000\nB,1000,", (), {"Walk (m)": "A", "B": 304.8}),
        ("Gate,A,B\nA,,1000\nB,1000,", ("Walk (ft)=Gate",), {"Walk (m)": "A", "B": 304.8}),
        ("m,A,B\nA,,40\n,-,-\nB,40,", (), {"Walk (m)": "A", "B": 40}),
        ("MCT,A,B\nA,,40\nB,40,", (), {"Time (min)": "A", "B": 40}),
    ],
)
def test_distances_come_in_our_units(text, columns, expected):
    book = Book(DAY, gates=GATES, distances=text, columns=[f"Distances.{one}" for one in columns])
    distances = book.problem.distances
    assert book.rows("Distances")[0] == expected
    assert {*distances.walks.values(), *distances.times.values()} == {[*expected.values()][-1]}


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("From,To,Distance (miles)\nA,B,1", "not one that can be converted"),
        ("Walk (steps),A,B\nA,0,1\nB,1,0", "the unit “steps” is not known"),
        ("A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0", "D2: this cell has no name above it"),
        ("Gate,A,B\n,ft,ft\nA,0,1\nB,1,0", "row 2: this row has no name"),
        ("From,To,Walk\n,B,70", "The column “From” of distances.csv is empty"),
        ("m,A,B,B\nA,0,1,2\nB,1,0,3", "more than one column for “B”"),
        ("x,y,z\nA,B,70\nB,C,80\nC,A,90", "recognised as From"),
        ("From,To,Walking time\nA,B,7", "recognised as Walk"),
    ],
)
def test_distances_that_could_be_misread_are_refused(text, fault):
    with pytest.raises(InputError, match=fault):
        Book(distances=text)


def test_a_grid_and_a_list_replace_each_other_whole():
    book, listed = Book(DAY, gates=GATES), "From,To,Walk\nA,B,70"
    book.load(distances=listed).load(distances=",A,B\nA,0,80\nB,80,0")
    assert "does not name its unit" in book.said
    assert list(book.source.grid("Distances").rows[1].values()) == ["Walk (m)", "A", "B"]
    book.answer("Column 1", "Walk (ft)")
    assert book.load(distances=",A,B\nA,0,1000\nB,80,0").rows("Distances")[0]["B"] == 304.8
    assert book.load(distances=listed).rows("Distances") == [{"From": "A", "To": "B", "Walk (m)": 70}]
    assert "Replaced distances" not in book.source.names


def test_transfers_follow_their_flights():
    book, both = Book(DAY, gates=GATES, transfers=TRANSFERS), {("ZQ1", "YX4"): 12, ("YX3", "ZQ2"): 5}
    assert connections(book.load(movements("AA9 A 06:00", *reversed(TURNS)))) == both
    book.load(DAY.replace("09:00,320,AB-AAA", "09:00,320,AB-BBB").replace("10:30,320,AB-BBB", "10:30,320,AB-AAA"))
    assert (connections(book), [one.arriving == one.departing for one in book.problem.transfers]) == (both, [True] * 2)
    assert connections(book.load(DAY).load("Flight,ETA\nZQ1,08:15", update=True)) == both
    assert connections(book.load("Flight,ETA\nYX3,09:30", update=True)) == {("ZQ1", "YX4"): 12}
    assert "a departure too early: YX3 to ZQ2" in book.said
    assert connections(book.load("Flight,Status\nYX4,Cancelled", update=True)) == {}
    assert "a flight that does not fly: ZQ1 to YX4" in book.said


def test_an_update_replaces_transfers_unless_they_have_a_fault():
    book = Book(DAY, gates=GATES, transfers=TRANSFERS)
    book.load(either=["Flight,Departure flight,Pax\nZQ1,ZQ2,80", "From flight,To flight,Pax\nZQ1,YX4,9"], update=True)
    assert (connections(book), book.problem.turns[0].arriving_pax) == ({("ZQ1", "YX4"): 9}, 80)
    with pytest.raises(InputError, match="The new Transfers, in the row “ZQ1, YX4”: “many” is not a number"):
        book.load(transfers="From flight,To flight,Pax\nZQ1,YX4,many", update=True)


def test_files_go_into_a_workbook_that_keeps_what_was_typed(tmp_path):
    airport = Airport(tmp_path, DAY)
    edit(airport.book, "Transfers", A2="ZQ1", B2="ZQ2", C2=3)
    airport.plan()
    (transfers := tmp_path / "t.csv").write_text(TRANSFERS)
    (distances := tmp_path / "d.csv").write_text("ft,A,B\nA,0,1000\nB,1000,0")
    ran = airport.run("import", "--transfers", transfers, "--distances", distances)
    assert (ran.code, "1 row of Transfers had been typed" in ran.err) == (0, True)
    assert "ZQ1 | ZQ2 | 3" in text_on(airport.book, "Replaced transfers")
    assert "OUT OF DATE. This plan is from before new transfers and distances" in text_on(airport.book, "Summary")
    book = openpyxl.load_workbook(airport.book)
    assert (book["Transfers"].sheet_state, book["Distances"].sheet_state) == ("visible", "visible")
    assert (airport.plan("replan").json["transfers"]["passengers"], assert_sound(airport.book)) == (17, None)
    assert airport.run("import", "--transfers", transfers, "--update").code == 0
    assert "OUT OF DATE" in text_on(airport.book, "Summary")


def test_python_imports_the_same_files(tmp_path):
    book, file = save(tmp_path / "day.xlsx"), tmp_path / "lists.xlsx"
    save(file, "Stand | 1\n G1 | 4", tickets="In | Out | Heads\n F1 | F3 | 8", walks="From | To | Walk\n G1 | G1 | 5")
    columns = {
        "Gates.Bus to 1": "1",
        "Transfers.From flight": "In",
        "Transfers.To flight": "Out",
        "Transfers.Pax": "Heads",
    }
    import_schedule(book, output=book, gates=file, transfers=file, distances=file, columns=columns)
    cells = [("Gates", "Bus to 1 (min)"), ("Transfers", "Pax"), ("Distances", "Walk (m)")]
    assert [table(book, sheet)[0][header] for sheet, header in cells] == [4, 8, 5]
    with pytest.raises(InputError, match='transfers_sheet="'):
        import_schedule(book, output=book, transfers=save(tmp_path / "other.xlsx"))
    with pytest.raises(ValueError, match="airport needs a schedule"):
        import_schedule(book, output=book, transfers=file, airport="HUB")


@pytest.mark.parametrize("option", ["--transfers-sheet=x", "--column=Transfers.Pax=x", "--airport=HUB"])
def test_an_option_without_its_file_is_refused(option, tmp_path):
    (file := tmp_path / "d.csv").write_text("From,To,Walk\nA,B,5")
    assert "need the file that they belong to" in gate_xl("new", tmp_path / "x.xlsx", "--distances", file, option).err


def test_too_many_rows_are_refused_before_they_are_parsed(tmp_path, monkeypatch):
    many = MAX_LIST_ROWS + 1000
    (file := tmp_path / "t.csv").write_text("From flight,To flight,Pax\n" + "ZQ1,ZQ2,1\n" * many)
    ran = gate_xl("new", tmp_path / "x.xlsx", "--transfers", file)
    assert ("more than 200,000 filled rows" in ran.err, "Keep the transfers of a shorter" in ran.err) == (True, True)
    small, large = zipfile.ZipFile(save(tmp_path / "small.xlsx", transfers="Pax")), tmp_path / "large.xlsx"
    with small, zipfile.ZipFile(large, "w") as archive:
        for name in small.namelist():
            rows = b"<row><c><v>1</v></c></row>" * many * name.endswith("sheet3.xml")
            archive.writestr(name, small.read(name).replace(b"</sheetData>", rows + b"</sheetData>"))
    monkeypatch.delattr(FileSource, "_elements")
    with pytest.raises(InputError, match="more than 200,000 filled rows"):
        FileBook(large).source.grid("Transfers")


def test_pudongs_tickets_import_as_they_are(shared, tmp_path):
    assert gate_xl("new", tmp_path / "pvg.xlsx", "--transfers", shared / "raw/pudong/InputData.xlsx").code == 0
    first = table(tmp_path / "pvg.xlsx", "Transfers")[0]
    assert list(first.values())[:5] == ["NV677", "NV3446", 2, datetime(2018, 1, 19), datetime(2018, 1, 19)]
