"""Files as other programs write them, and as Excel changes them."""

import re
import tempfile
import zipfile
from datetime import date, datetime, timedelta

import openpyxl
import pytest

import gate_xl as api
from gate_xl.intake.reader import read_problem
from gate_xl.workbook.file.book import FileBook

from ...support.books import errors, gate_xl, read, save, table, warned

TIMES = "Flight | Arrival | Departure"
OTHER_FORMATS = [("xls", "MS Excel 97"), ("ods", "calc8")]


def changed(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path


def rewritten(path, part, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part], times = re.subn(old, new, parts[part])
    assert times
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def reading(path):
    return read_problem(FileBook(path).source)


def imported(path, *options):
    return gate_xl("new", path.with_name("new.xlsx"), "--flights", path, *options), path.with_name("new.xlsx")


@pytest.mark.parametrize(("suffix", "kind"), OTHER_FORMATS)
def test_merged_hidden_and_error_cells_count_as_in_xlsx(office, tmp_path, suffix, kind):
    gates = "Gate | Walk | Allowed Airline | Remote\n 1 | 100 | KL |\n 2 | 200 | |\n 3 | 900 | |"
    flights = [["Date", "Flight", "Airline", "Arrival", "Departure"], [date(2026, 6, 1), "KL1", "KL", "8:00", "9:00"]]
    flights.append([None, "AF2", "AF", timedelta(hours=23), timedelta(hours=26, minutes=24)])

    def change(book):
        book["Gates"].merge_cells("C2:C3")
        book["Flights"].merge_cells("A2:A3")
        book["Flights"].row_dimensions[3].hidden = True
        book["Gates"]["A2"].number_format, book["Gates"]["D4"] = "000", "=1/0"

    ours = changed(save(tmp_path / "day.xlsx", gates, flights), change)
    theirs = office.save(office.open(ours), tmp_path / f"day.{suffix}", kind)
    ran, book = imported(theirs, "--gates", theirs)
    assert [(row["Gate"], row["Allowed Airline"]) for row in table(book, "Gates")] == [
        ("001", "KL"),
        ("2", "KL"),
        ("3", None),
    ]
    assert table(book, "Flights")[1]["Departure"] == datetime(2026, 6, 2, 2, 24)
    assert "Gates!C4: The cell shows the error #DIV/0!" in ran.err
    assert "1 hidden or filtered row" in ran.err


@pytest.mark.parametrize("minutes", [1512, 1584, 1656, 1728, 2016])
def test_a_time_past_midnight_is_what_its_cell_shows(minutes):
    flights = [TIMES.split(" | "), ["A", timedelta(hours=23), timedelta(minutes=minutes)]]
    assert read("Gate\nG", flights).problem.turns[0].departure == minutes


def test_a_date_without_a_time_is_not_midnight(tmp_path):
    flights = [
        TIMES.split(" | "),
        ["A", date(2026, 6, 1), datetime(2026, 6, 1, 9)],
        ["B", datetime(2026, 6, 1), datetime(2026, 6, 1, 1)],
    ]
    flights += [[f"C{hour}", datetime(2026, 6, 1, hour), datetime(2026, 6, 1, hour + 1)] for hour in range(8, 14)]
    book = save(tmp_path / "day.xlsx", "Gate\nG", flights)
    for ran in (gate_xl("check", book), imported(book, "--gates", book)[0]):
        assert (ran.err.count("has no time of day"), ran.err.count("Error")) == (1, 1)


def test_dates_without_a_year_take_that_of_the_others_or_the_nearest():
    day = read("Gate\nG", f"{TIMES}\n A | 2025-12-31 20:00 | 01JAN 0805").problem
    assert day.clock.moment(day.turns[0].departure) == datetime(2026, 1, 1, 8, 5)
    alone = read("Gate\nG", f"{TIMES}\n A | 01JUN 0805 | 01JUN 09:00")
    assert abs(alone.problem.clock.origin - datetime.now()).days <= 184
    assert "no year" in warned(alone)["Flights!B2"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("中国国际航空", "gbk"),
        ("东方航空", "gbk"),
        ("Аэрофлот", "cp1251"),
        ("Zürich Málaga", "cp1252"),
        ("にほんこうくう", "cp932"),
    ],
)
def test_a_few_foreign_words_are_enough_to_tell_the_encoding(tmp_path, name, encoding):
    (file := tmp_path / "day.csv").write_bytes(f"Flight,Airline,STA,STD\nA,{name},8:00,9:00".encode(encoding))
    assert api.read_schedule(file)["Airline"][0] == name


def test_a_stray_byte_does_not_spoil_utf_8(tmp_path):
    (file := tmp_path / "day.csv").write_bytes(
        "Flight,Airline,STA,STD\nA,Zoë Müller,8:00,9:00\nB,".encode() + b"\xe9,10:00,11:00"
    )
    assert api.read_schedule(file)["Airline"].tolist() == ["Zoë Müller", "é"]


def test_what_programs_write_into_text_files(tmp_path):
    (file := tmp_path / "day.csv").write_text('Flight,Type,STA,STD\n="001",320.0,8:00,9:00\n12.0,NaN,10:00,NULL')
    flights = api.read_schedule(file)
    assert (flights["Flight"].tolist(), flights["Aircraft"][0], flights["Departure"].isna().tolist()) == (
        ["001", "12"],
        "320",
        [False, True],
    )


@pytest.mark.parametrize("start", ["MIME-Version: 1.0\nX-Document-Type: Workbook\n\n", "\n", "Report\n"])
def test_a_web_page_that_is_named_like_a_workbook(tmp_path, start):
    (file := tmp_path / "day.xls").write_text(f"{start}<html><table><tr><td>a,b</td></tr></table></html>")
    assert "open it in Excel and save it as .xlsx" in imported(file)[0].err


def test_names_that_excel_has_changed_get_a_warning(tmp_path):
    book = save(
        tmp_path / "day.xlsx", [["Gate"], [datetime(2026, 1, 2)], [7]], [TIMES.split(" | "), [6e123, "8:00", "9:00"]]
    )
    changed(book, lambda book: setattr(book["Gates"]["A3"], "number_format", "000"))
    found = reading(book)
    assert found.problem.gates[1].name == "007"
    assert {place for place, text in warned(found).items() if "Excel seems" in text} == {"Gates!A2", "Flights!A2"}
    assert imported(book, "--gates", book)[0].err.count("Excel seems") == 2


def test_text_in_a_number_cell_is_only_that_cells_fault(tmp_path):
    book = save(tmp_path / "day.xlsx", "Gate\nG", f"{TIMES} | Mine\n A | 8:00 | 9:00 | 77")
    assert len(reading(rewritten(book, "xl/worksheets/sheet2.xml", b"<v>77</v>", b"<v>NULL</v>")).problem.turns) == 1


def test_an_import_says_when_a_formula_has_no_saved_value(tmp_path):
    book = save(tmp_path / "day.xlsx", "Gate\nG", f"{TIMES} | Skip\n A | 8:00 | 9:00 | no")
    changed(book, lambda book: book["Flights"].__setitem__("D2", "=1=2"))
    assert "D2: The cell has a formula but no saved value" in imported(book)[0].err


def test_sheets_exported_from_numbers_are_found_and_others_suggested(tmp_path):
    book = save(tmp_path / "day.xlsx", "Gate\nG", f"{TIMES}\n A | 8:00 | 9:00")
    assert reading(changed(book, lambda book: setattr(book["Gates"], "title", "Gates - Table 1"))).warnings == []
    changed(book, lambda book: setattr(book.worksheets[0], "title", "Summer gates 2026"))
    assert "Did you mean “Summer gates 2026”" in gate_xl("check", book).err


def test_one_direction_of_walks_and_an_endless_name():
    assert (
        "no Departure walk" in warned(read("Gate | Arrival walk\n G | 100", f"{TIMES}\n A | 8:00 | 9:00"))["Gates!B1"]
    )
    assert "too long" in errors([["Gate"], ["A"], ["Z" * 32_767]], f"{TIMES}\n A | 8:00 | 9:00")["Gates!A3"]


def test_our_relationship_parts_get_a_content_type(tmp_path):
    book = rewritten(save(tmp_path / "day.xlsx"), "[Content_Types].xml", rb'<Default Extension="rels"[^>]*>', b"")
    assert gate_xl("optimize", book, "--in-place", "--weights", "1,0,0").code == 0
    assert zipfile.ZipFile(book).read("[Content_Types].xml").count(b'Extension="rels"') == 1


def test_a_plan_is_written_without_a_temp_folder(tmp_path, monkeypatch):
    book = save(tmp_path / "day.xlsx")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    assert api.optimize(book, weights=(1, 0, 0), output=tmp_path / "plan.xlsx").output.exists()
