"""The user's workbook comes back whole."""

import re
import shutil
import stat
import zipfile
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from lxml import etree

from gate_xl.addin.install.build import build_addin
from gate_xl.commands import on_file
from gate_xl.commands.command import Options
from gate_xl.commands.optimize import OPTIMIZE
from gate_xl.workbook.file.book import FileBook
from gate_xl.workbook.file.package import MAIN, Package

from ...support.books import FLIGHTS, GATES, gate_xl, rows, save, table, text_on
from .checks import assert_sound, parts

OURS_TO_CHANGE = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def rewrite(path, change):
    contents = parts(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            if (changed := change(name, content)) is not None:
                archive.writestr(name, changed)
    return path


def rich_workbook(path, cached=100, **options):
    with xlsxwriter.Workbook(path, options) as book:
        clock = book.add_format({"num_format": "yyyy-mm-dd hh:mm", "bg_color": "yellow"})
        gates, flights, own = (book.add_worksheet(name) for name in ("Gates", "Flights", "Summary"))
        for sheet, content in ((gates, GATES), (flights, FLIGHTS)):
            for r, row in enumerate(rows(content)):
                for c, cell in enumerate(row):
                    timed = ":" in str(cell)
                    sheet.write(r, c, *((datetime.fromisoformat(f"2026-06-01 {cell}"), clock) if timed else (cell,)))
        flights.write_formula("E2", "=50*2", None, cached)
        flights.write_comment("A2", "VIP on board")
        flights.conditional_format("E2:E5", {"type": "cell", "criteria": ">", "value": 150, "format": clock})
        own.write_formula("A1", "=COUNTA(Flights!A:A)", None, 5)
        own.insert_textbox("B2", "Ours")
        own.add_sparkline("A3", {"range": "Flights!E2:E5"})
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Flights!$E$2:$E$5"})
        own.insert_chart("E2", chart)
        book.define_name("Pax", "=Flights!$E$2:$E$5")
        if path.suffix == ".xlsm":
            path.with_name("vba.bin").write_bytes(Package(build_addin(), "").read("xl/vbaProject.bin"))
            book.add_vba_project(str(path.with_name("vba.bin")))
    return path


def assert_whole(book):
    first = gate_xl("optimize", book, "--json")
    planned = Path(first.json["output"])
    before, after = parts(book), parts(planned)
    assert {name for name in before if before[name] != after.get(name)} <= OURS_TO_CHANGE
    assert_sound(planned)
    second = gate_xl("optimize", planned, "--in-place", "--json")
    assert first.gates == second.gates == {"F1": "G2", "F2": "G1", "F3": "G2", "F4": "G1"}
    again = parts(planned)
    assert (set(again), again["xl/styles.xml"]) == (set(after), after["xl/styles.xml"])
    assert_sound(planned)
    return planned


@pytest.mark.parametrize("name", ["day.xlsx", "día de ñ 日.xlsm"])
def test_from_xlsxwriter_with_everything_in_it(tmp_path, name):
    planned = assert_whole(rich_workbook(tmp_path / name))
    assert planned.suffix == Path(name).suffix
    book = openpyxl.load_workbook(planned)
    assert book["Flights"]["C2"].fill.fgColor.rgb == "FFFFFF00"
    assert (book["Summary"]["A1"].value, list(book.defined_names)) == ("=COUNTA(Flights!A:A)", ["Pax"])
    assert "All 4 turns" in text_on(planned, "Summary (gate-xl)")
    assert book["Results"]["A1"].fill.fgColor.rgb == "FF1F4E79"


def test_from_openpyxl(tmp_path):
    assert_whole(save(tmp_path / "day.xlsx"))


def test_from_libreoffice_and_through_it(office, tmp_path):
    planned = assert_whole(office.save(office.open(rich_workbook(tmp_path / "a.xlsx")), tmp_path / "day.xlsx"))
    mailed = office.save(office.open(planned), tmp_path / "mailed.xlsx")
    names = FileBook(mailed).source.names
    ran = gate_xl("optimize", mailed, "--in-place", "--json")
    assert (ran.code, ran.json["problems"], FileBook(mailed).source.names) == (0, [], names)
    assert_sound(mailed)


def test_with_namespace_prefixes(tmp_path):
    def prefixed(name, content):
        if f'xmlns="{MAIN}"'.encode() not in content:
            return content
        return re.sub(rb"<(/?)(\w+)(?=[ />])", rb"<\1x:\2", content).replace(
            b'xmlns="' + MAIN.encode(), b'xmlns:x="' + MAIN.encode()
        )

    planned = assert_whole(rewrite(save(tmp_path / "day.xlsx"), prefixed))
    assert etree.fromstring(parts(planned)["xl/workbook.xml"]).prefix == "x"


def test_dates_stay_right_in_the_1904_system(tmp_path):
    planned = assert_whole(rich_workbook(tmp_path / "day.xlsx", date_1904=True))
    assert table(planned, "Results")[0]["Arrival"] == datetime(2026, 6, 1, 8)


def test_a_formula_without_a_saved_value_is_reported(tmp_path):
    book = openpyxl.load_workbook(save(tmp_path / "a.xlsx"))
    book["Flights"]["E2"] = "=50*2"
    book.save(tmp_path / "a.xlsx")
    for path in (tmp_path / "a.xlsx", rich_workbook(tmp_path / "b.xlsx", cached=0)):
        assert "Flights!E2: The cell has a formula but no saved value" in gate_xl("check", path).err


def test_a_formula_that_reads_our_sheets_is_recalculated_on_opening(tmp_path):
    book = openpyxl.load_workbook(save(tmp_path / "a.xlsx"))
    book.calculation.fullCalcOnLoad = None
    for formula, expected in (("=Gates!A2", False), ("=Results!B2", True)):
        book["Gates"]["J1"] = formula
        book.save(tmp_path / "a.xlsx")
        gate_xl("optimize", tmp_path / "a.xlsx")
        assert (b"fullCalcOnLoad" in parts(tmp_path / "a.plan.xlsx")["xl/workbook.xml"]) == expected


def test_a_table_on_our_sheet_that_formulas_use_is_not_pulled_away(tmp_path):
    gate_xl("optimize", path := save(tmp_path / "a.xlsx"), "--in-place")
    for formula, code in ((None, 0), ("=COUNTA(Plan[Gate])", 2)):
        book = openpyxl.load_workbook(path)
        book["Results"].add_table(openpyxl.worksheet.table.Table(displayName="Plan", ref="A1:B5"))
        book["Gates"]["J1"] = formula
        book.save(path)
        assert gate_xl("optimize", path, "--in-place").code == code
        assert_sound(path)


def test_users_text_stays_text(tmp_path):
    flights, names = rows(FLIGHTS), ["=1+1", "6E123", '[red]_x0041_ <c s="1">', "007"]
    for row, name in zip(flights[1:], names, strict=True):
        row[0] = name.replace("_x", "_x005F_x")
    ran = gate_xl("optimize", save(tmp_path / "day.xlsx", [["Gate"], ["@G"]], flights))
    assert [row[1] for row in FileBook(tmp_path / "day.plan.xlsx").source.grid("Results").rows.values()][1:] == names
    assert not any(
        re.search(rb"<f[ >]", part) for name, part in parts(tmp_path / "day.plan.xlsx").items() if "sheets/" in name
    )
    assert any(name in ran.out for name in names)


def test_stray_formatting_down_to_the_last_row(tmp_path):
    empty = b"".join(b'<row r="%d" s="0"><c r="A%d" s="0"/></row>' % (n, n) for n in range(6, 1_048_576))
    last = b'<row r="1048576"><c r="J1048576" t="inlineStr"><is><t>end</t></is></c></row></sheetData>'
    book = rewrite(
        save(tmp_path / "day.xlsx"),
        lambda name, xml: xml.replace(b"</sheetData>", empty + last) if "sheet2" in name else xml,
    )
    assert list(FileBook(book).source.grid("Flights").rows) == [1, 2, 3, 4, 5, 1_048_576]
    assert gate_xl("check", book).code == 0


@pytest.mark.parametrize("obstacle", ["read-only", "lock file", "locked"])
def test_a_target_that_cannot_be_replaced_is_left_alone(tmp_path, monkeypatch, obstacle):
    book, target = save(tmp_path / "day.xlsx"), tmp_path / "day.plan.xlsx"
    target.write_bytes(b"theirs")
    if obstacle == "read-only":
        target.chmod(stat.S_IREAD)
    elif obstacle == "lock file":
        (tmp_path / "~$day.plan.xlsx").touch()
    else:
        replace = Path.replace

        def refuse(self, other):
            if other == target:
                raise PermissionError(13, "used by another process")
            return replace(self, other)

        monkeypatch.setattr(Path, "replace", refuse)
    ran = gate_xl("optimize", book, "--json")
    assert (ran.code, ran.json["output"], target.read_bytes()) == (0, str(tmp_path / "day.plan (2).xlsx"), b"theirs")
    assert "so the workbook was saved as" in ran.err
    assert not list(tmp_path.glob("*.tmp"))


def test_a_workbook_saved_meanwhile_is_not_overwritten(tmp_path):
    book, newer = save(tmp_path / "day.xlsx"), save(tmp_path / "newer.xlsx", settings={"Buffer": 5})
    done = on_file.run_file(OPTIMIZE, book, Options(progress=lambda *_: shutil.copy(newer, book)), book, False)
    assert (done.output.name, book.read_bytes()) == ("day (2).xlsx", newer.read_bytes())


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.xlsx", lambda good: b"", "is empty"),
        ("a.xlsx", lambda good: good[: len(good) // 2], "cut short"),
        ("a.xlsx", lambda good: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password-protected"),
        ("a.xlsx", lambda good: b"\xd0\xcf\x11\xe0", "old .xls"),
        ("a.xlsx", lambda good: b"Flight,Arrival", "text or some other format"),
        ("a.xlsx", lambda good: b"PK\x05\x06" + bytes(18), "not an .xlsx workbook inside"),
        ("~$a.xlsx", lambda good: b"\x05owner", "lock file"),
    ],
)
def test_what_is_not_a_workbook_gets_one_sentence(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content(save(tmp_path / "good.xlsx").read_bytes()))
    ran = gate_xl("optimize", tmp_path / name)
    assert (ran.code, ran.out, ran.err.count("\n"), ran.err.count(". ")) == (2, "", 1, 0)
    assert message in ran.err
    assert not list(tmp_path.glob("*.plan.*"))


def test_a_broken_sheet_and_a_huge_one_are_refused(tmp_path):
    book = rewrite(save(tmp_path / "a.xlsx"), lambda name, xml: xml[:-40] if "sheet2" in name else xml)
    assert "damaged" in gate_xl("optimize", book).err
    with (
        zipfile.ZipFile(save(book), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("big", "w") as big,
    ):
        for _ in range(501):
            big.write(bytes(1_000_000))
    assert "500 MB" in gate_xl("optimize", book).err
