"""Each question has an answer that leads to the right result, on the command line and on the Import sheet."""

import re
import shlex
from datetime import timedelta

import openpyxl
import pytest

from gate_xl import InputError
from gate_xl.commands.import_ import run_import
from gate_xl.commands.import_draft import ImportRefused
from gate_xl.commands.import_order import Order, openers
from gate_xl.domain.problem import Settings
from gate_xl.schedules.log import Log
from gate_xl.schedules.request import Request, Voice
from gate_xl.schedules.schedule import movements_of
from gate_xl.schedules.sources.documents import Document, Importer
from gate_xl.workbook.file.book import FileBook

from ..support import books
from ..support.schedules import imported
from .test_files import FILES
from .test_forms import names, warnings

WORDS = "Flight,Kind,Time\nZQ1,kom,08:00\nZQ2,fer,09:00\nZQ3,kom,10:00\nZQ4,fer,11:00"
HOURS = "Flight,Arrival,Departure\nZQ1,8.25,9.75\nZQ3,10.75,11.8\nZQ5,13.5,14.25"
BACKWARDS = "Flight,STD,STA\nZQ1,07:00,08:30\nZQ2,09:10,10:40"


def new(folder, files, *options):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return books.gate_xl("new", folder / "new.xlsx", *(f"--flights={folder / name}" for name in files), *options)


@pytest.mark.parametrize(
    ("files", "options", "turns"),
    [
        ({"day.csv": WORDS}, (), 2),
        ({"a.csv": "Flight,Time\nZQ1,08:00", "b.csv": "Flight,Time\nZQ2,09:00"}, (), 1),
        ({"day.csv": "Flight,STA,STD,Wo\nA1,8:00,9:00,HUB\nA2,8:00,9:00,HUB\nA3,8:00,9:00,AAA"}, ("--airport=HUB",), 2),
        ({"day.csv": "Flight,Date,STA,STD\nA1,010626,8:00,9:00\nA1,020626,8:00,9:00"}, (), 2),
        ({"day.csv": "Flight,Date,STA,STD,Xx\nA1,2026-06-01,8:00,9:00,2026-06-03"}, (), 3),
        ({"utc.csv": "Flight,Date,STA,STD\nA1,2026-06-01,8:00,9:00"}, ("--timezone=Berlin",), 1),
        ({"day.csv": (FILES / "legs_one_way.csv").read_text()}, (), 3),
    ],
)
def test_the_options_in_a_question_answer_it(tmp_path, files, options, turns):
    asked = new(tmp_path, files, *options)
    assert (asked.code, asked.err.count("Error"), (tmp_path / "new.xlsx").exists()) == (2, 1, False)
    answer = re.search(r'give (--[a-z-]+(?: "[^"]*")?)', asked.err)[1]
    assert new(tmp_path, files, *options, *shlex.split(answer)).code == 0
    assert len(books.table(tmp_path / "new.xlsx", "Flights")) == turns


def test_times_that_cannot_be_read_are_one_question(tmp_path):
    with pytest.raises(InputError, match=r"such as “8\.25”.*decimal hours"):
        imported(tmp_path, HOURS)
    assert imported(tmp_path, HOURS, time_format="decimal hours")["Departure"][0] == timedelta(hours=9, minutes=45)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (BACKWARDS, "2 of the 2 aircraft leave before they arrive"),
        ("Flight,STA,STD,Days\nZQ1,8:00,9:00,odd days\nZQ2,8:00,9:00,feasts", "may hold days of operation"),
        ("Type,STA,STD\n789,7:00,8:00\n789,8:00,19:00\n789,19:00,20:00", "parts of towed stays"),
        ("Flight,P,Q,R\nZQ1,kom,7:00,8:00\nZQ2,fer,9:00,9:50\nZQ3,kom,10:00,11:00", "may mean arrival"),
    ],
)
def test_an_unlikely_result_is_asked_about_and_can_be_accepted(tmp_path, text, doubt):
    with pytest.raises(InputError, match=f"{doubt}.*accept=True"):
        imported(tmp_path, text)
    table = imported(tmp_path, text, accept=True)
    assert (len(table), doubt in warnings(table)) == (text.count("\n"), True)


@pytest.mark.parametrize("text", [BACKWARDS, "Flight,ETA\nZQ1,08:00\nZQ3,09:00\nZQ5,10:00\nZQ7,11:00"])
def test_movements_alone_are_never_judged(text):
    assert len(movements_of([Document("news.csv", text)], Importer(Request(), Settings(), Log()))) == 4


@pytest.mark.parametrize("option", ["arrivals_in", "arrival_words", "time_format", "code_shares"])
def test_an_answer_that_fits_nothing_is_refused(tmp_path, option):
    with pytest.raises(InputError, match="“hhmmss”"):
        imported(tmp_path, "Flight,STA,STD\nZQ1,08:00,09:00", **{option: "hhmmss"})


def test_rows_that_only_look_like_code_shares_can_be_kept(tmp_path):
    text = (FILES / "shares_by_stand.csv").read_text()
    assert "YX7001 (ZQ1)" in warnings(imported(tmp_path, text))
    assert len(names(imported(tmp_path, text, code_shares="keep"))) == 3


def click_import(book, text):
    """As the button does. Gives the Import sheet's text."""
    (file := book.with_name("day.csv")).write_text(text)
    opened = FileBook(book)
    try:
        sheets = run_import(opened.source, Order(either=openers([file]), request=Request(voice=Voice.SHEET))).sheets
    except ImportRefused as refused:
        sheets = refused.sheets
    opened.write(sheets, book, "")
    return books.text_on(book, "Import")


def choose(book, label, answer):
    sheet = openpyxl.load_workbook(book)["Import"]
    (row,) = (row[0].row for row in sheet.iter_rows() if row[0].value == label and row[3].value)
    books.edit(book, "Import", **{f"C{row}": answer})


@pytest.mark.parametrize(
    ("text", "label", "answer"),
    [
        (WORDS, "Word for arrival", "kom"),
        (HOURS, "Times are written", "decimal hours"),
        ("Flight,Way,Alpha,Beta\nZQ1,A,06:10,06:20\nZQ2,D,07:15,07:30", "Alpha", "Time"),
    ],
)
def test_an_answer_on_the_sheet_holds_for_the_next_such_file(tmp_path, text, label, answer):
    book = books.save(tmp_path / "airport.xlsx")
    shown = click_import(book, text)
    assert ("Question" in shown, "--" in shown) == (True, False)
    choose(book, label, answer)
    assert "Question" not in click_import(book, text) + click_import(book, text.replace("ZQ", "YX"))


def test_it_is_right_holds_for_one_file_only(tmp_path):
    book = books.save(tmp_path / "airport.xlsx")
    assert "stays 22 h 30 min" in click_import(book, BACKWARDS)
    choose(book, "It is right", "yes")
    assert "Flights has 2 turns" in click_import(book, BACKWARDS)
    assert "Question" in click_import(book, BACKWARDS.replace("ZQ", "YX"))


def test_the_sheet_shows_what_was_understood_and_what_was_dropped(tmp_path):
    shown = click_import(books.save(tmp_path / "airport.xlsx"), (FILES / "operated_by.csv").read_text())
    assert "ZQ1 (320) arrives at 08:00 on Mon 2 Mar 2026, stays 1 h 00 min, leaves as ZQ2 at 09:00" in shown
    assert "The median is 1 h 00 min. The peak is 1 aircraft at 08:00 on Mon 2 Mar 2026." in shown
    assert (
        "YX9002 | Departure at 09:00 on Mon 2 Mar 2026: day.csv, row 5 | code-share duplicates: flown as ZQ2" in shown
    )


def test_a_header_that_comes_twice_is_named_by_its_letter(tmp_path):
    text = "Flight,Way,Xx,Xx\nZQ1,A,06:10,06:20\nZQ2,D,07:15,07:30"
    with pytest.raises(InputError, match="“Column C” or “Column D”"):
        imported(tmp_path, text)
    assert imported(tmp_path, text, columns={"Time": "Column D"})["Arrival"][0] == timedelta(hours=6, minutes=20)


@pytest.mark.parametrize("stay", ["2026-06-01 10:00,2026-06-02 06:00", "10:00,06:00+1", "10:00,10:05"])
def test_long_or_short_stays_that_the_file_states_are_no_question(tmp_path, stay):
    assert len(imported(tmp_path, f"Flight,STA,STD\nZQ1,{stay}\nZQ3,{stay}")) == 2


def test_code_shares_with_nothing_but_their_minute_are_a_question(tmp_path):
    rows = [
        f"{name},{way},{hour}:00" for hour, way in enumerate("ADAD", 8) for name in (f"ZQ{hour}", f"YX70{hour:02d}")
    ]
    text = "\n".join(["Flight,A/D,Time", *rows])
    with pytest.raises(InputError, match='code_shares="once"'):
        imported(tmp_path, text)
    assert [len(imported(tmp_path, text, code_shares=answer)) for answer in ("once", "keep")] == [2, 4]
