"""gate-xl import: tomorrow's flights into the airport's own workbook."""

import zipfile

import openpyxl
import pytest

from gate_xl.workbook.file.book import FileBook

from ..support.books import edit, gate_xl, save, table, text_on

GATES = "Stand | Walk | Allowed Handler\n G1 | 100 |\n G2 | 200 |"
FLIGHTS = "Flt no | Handler | STA | STD\n ZQ1 | X | 08:00 | 09:00\n ZQ9 | X | 08:00 | 09:00"


def schedule(day):
    return (
        "Flight,Way,Plan,Slot,Pax\n"
        f"ZQ1,A,2026-03-{day:02d} 08:00,2026-03-{day:02d} 08:10,100\n"
        f"ZQ2,D,2026-03-{day:02d} 09:00,2026-03-{day:02d} 09:10,90"
    )


@pytest.fixture
def book(tmp_path):
    path = save(tmp_path / "airport.xlsx", GATES, FLIGHTS, {"Buffer": 20, "Format": 2}, notes="Mine\n 1")
    assert gate_xl("optimize", path, "--in-place").code == 0
    return path


def run(book, text, *options):
    (file := book.with_name("tomorrow.csv")).write_text(text)
    return gate_xl("import", book, "--flights", file, "--in-place", *options)


def choose(book, label, answer):
    sheet = openpyxl.load_workbook(book)["Import"]
    (row,) = (row[0].row for row in sheet.iter_rows() if row[0].value == label and row[3].value)
    edit(book, "Import", **{f"C{row}": answer})


def parts(book, *sheets):
    package = FileBook(book).source.package
    with zipfile.ZipFile(book) as archive:
        return [archive.read(package.sheets[name].part) for name in sheets]


def test_only_the_flights_are_replaced_and_their_columns_keep_their_places(book):
    before = parts(book, "Gates", "Settings", "Notes")
    ran = run(book, schedule(3))
    assert (ran.code, parts(book, "Gates", "Settings", "Notes")) == (0, before)
    (turn,) = table(book, "Flights")
    assert list(turn)[:4] == ["Flight", "Handler", "Arrival", "Departure"]
    assert (turn["Departure flight"], turn["Linked by"]) == ("ZQ2", "guess")
    assert "nothing for “Handler”" in ran.err
    shown = text_on(book, "Import")
    assert all(part in shown for part in ("tomorrow.csv: movements", "2026-03-03", "1 by guess", "Way | A | Direction"))
    assert "For 1 of the 1 turn, the import guessed" in gate_xl("optimize", book).out


def test_the_old_plan_is_out_of_date_and_is_never_matched_to_the_new_turns(book):
    edit(book, "Results", B2="G2", B3="G1")
    run(book, schedule(3))
    assert all("OUT OF DATE" in text_on(book, sheet) for sheet in ("Summary", "Results", "Gantt", "Utilization"))
    assert gate_xl("check", book, "--in-place", "--json").json["assignments"] == []
    ran = gate_xl("replan", book, "--in-place", "--json")
    assert (ran.gates, ran.json["changes"]) == ({"ZQ1": "G1"}, 0)
    assert gate_xl("check", book, "--json").gates == {"ZQ1": "G1"}
    assert "OUT OF DATE" not in text_on(book, "Summary")


def test_rows_typed_by_hand_are_kept_and_named(book):
    assert "2 rows of Flights had been typed or changed by hand: ZQ1 and ZQ9" in run(book, schedule(3)).err
    assert [row["Flt no"] for row in table(book, "Replaced flights", 4)] == ["ZQ1", "ZQ9"]
    edit(book, "Settings", B2=25)  # saved by another program
    assert "by hand" not in run(book, schedule(4)).err
    edit(book, "Flights", A3="VIP1", C3="10:00", D3="11:00")
    assert "1 row of Flights had been typed or changed by hand: VIP1" in run(book, schedule(5)).err


def test_a_correction_holds_for_the_next_file_with_those_headers(book):
    run(book, schedule(3))
    choose(book, "Slot", "Time")
    for day in (4, 5):
        run(book, schedule(day))
        assert table(book, "Flights")[0]["Arrival"].minute == 10
    run(book, "Flight,STA,STD,Slot\nZQ5,10:00,11:00,10:30")  # another export, in between
    assert table(book, "Flights")[0]["Arrival"].seconds == 10 * 3600
    run(book, schedule(6))
    assert table(book, "Flights")[0]["Arrival"].minute == 10


def test_options_are_remembered_but_yesterdays_dates_are_not(book):
    options = (
        "--column",
        "Flights.Handler=Pax",
        "--utc",
        "--timezone",
        "Asia/Tokyo",
        "--from",
        "2026-03-03",
        "--to",
        "2026-03-03",
    )
    run(book, schedule(3), *options)
    ran = run(book, schedule(9))
    assert "From the Import sheet: Time zone Asia/Tokyo; Times are in UTC" in ran.out
    assert [
        (turn["Arrival"].day, turn["Arrival"].hour, turn["Arrival Handler"]) for turn in table(book, "Flights")
    ] == [(9, 17, "100")]
    run(book, "Flight,Date,STA,STD\nZQ5,2026-03-10,10:00,11:00")  # its times are not known to be in UTC
    assert table(book, "Flights")[0]["Arrival"].hour == 10


def test_dates_can_be_chosen_on_the_sheet(book):
    season = "\n".join([schedule(3), *(schedule(day).partition("\n")[2] for day in (10, 17))])
    run(book, season)
    choose(book, "From", "2026-03-10")
    choose(book, "To", "2026-03-10")
    run(book, season)
    assert [turn["Arrival"].day for turn in table(book, "Flights")] == [10]
    choose(book, "To", "someday")
    assert "Import: C" in run(book, season).err


def test_a_refusal_writes_nothing_and_the_default_output_overwrites_nothing(book):
    before = book.read_bytes()
    assert (run(book, "Flight,STA\nZQ1,08:00").code, book.read_bytes()) == (2, before)
    assert "has no bearing on an import" in run(book, schedule(3), "--set", "Buffer=5").err
    for name in ("airport.imported.xlsx", "airport.imported (2).xlsx"):
        assert gate_xl("import", book, "--flights", book.with_name("tomorrow.csv")).code == 0
        assert book.with_name(name).exists()
    assert book.read_bytes() == before


def test_a_sheet_of_the_users_called_import_is_left_alone(tmp_path):
    book = save(tmp_path / "airport.xlsx", GATES, FLIGHTS, **{"import": "Mine\n 1"})
    run(book, schedule(3))
    assert (text_on(book, "Import"), "movements" in text_on(book, "Import (gate-xl)")) == ("Mine\n1.0", True)
