import re
import subprocess
from pathlib import Path

import openpyxl
import pytest

from gate_xl.intake.sheets import OUTPUTS, WHEN_NEEDED
from gate_xl.report.sheets import gantt

from ...support.books import GATES, edit, gate_xl, optimize, save, table, text_on
from ...workbook.file.checks import assert_sound, parts

TEMPLATES = Path(__file__).parents[3] / "templates"


@pytest.mark.parametrize(
    ("name", "options"), [("blank.xlsx", ()), ("example.xlsx", ("--example",)), ("regional.xlsx", ("--regional",))]
)
def test_the_templates_are_current(tmp_path, name, options):
    gate_xl("new", tmp_path / name, *options)
    assert_sound(tmp_path / name)
    made, kept = (parts(folder / name) for folder in (tmp_path, TEMPLATES))
    assert {part for part in made if made[part] != kept.get(part)} <= {"docProps/core.xml", "docProps/app.xml"}


def test_the_blank_template_asks_for_rows_and_is_never_overwritten(tmp_path):
    gate_xl("new", book := tmp_path / "day.xlsx")
    ran = gate_xl("check", book, "--json")
    assert [(p["sheet"], p["cell"]) for p in ran.json["problems"]] == [("Gates", "A2"), ("Flights", "A2")]
    assert gate_xl("new", book, "--example").code == 2


def test_the_example_gets_every_sheet_and_they_agree(planned_example):
    _, planned, ran = planned_example
    assert_sound(planned)
    book, facts = openpyxl.load_workbook(planned), ran.json
    assert set(book.sheetnames) & set(OUTPUTS) == set(OUTPUTS) - set(WHEN_NEEDED)  # test_tabs.py has their order
    assert (book.active.title, len(book["Clusters"]._charts), len(book["Utilization"]._charts)) == ("Summary", 3, 2)
    (bars,) = book["Utilization"]._charts[0].series
    assert (bars.tx.strRef.strCache.pt[0].v, sum(float(point.v) for point in bars.val.numRef.numCache.pt)) == (
        "Turns",
        88,
    )
    results = table(planned, "Results")
    assert {row["Flight"]: row["Gate"] for row in results} == ran.gates
    assert sum(row["Walking (pax·m)"] for row in results) == facts["objectives"]["walking"]
    totals = [row for row in book["Objectives"].values if row[0] == "Total"]
    assert [row[2] + row[3] for row in totals] == [facts["objectives"]["walking"]] * 2
    (marked,) = [row for row in table(planned, "Weights", 5) if row["Choice"]]
    assert (marked["Walking weight"], marked["Idle variance (min²)"]) == (
        facts["weights"]["walking"],
        facts["idle_variance"],
    )
    assert sum(row[1] for row in book["Clusters"].values if re.fullmatch(r"Cluster \d+", str(row[0]))) == 36
    assert sum(row["Turns"] for row in table(planned, "Utilization", 5)) == 88


def test_without_a_study_its_sheets_say_why(tmp_path):
    gate_xl("optimize", save(tmp_path / "day.xlsx"), "--weights", "1,1,2")
    assert "because weights were given" in text_on(tmp_path / "day.plan.xlsx", "Clusters")
    assert "Walking 0.25, taxi 0.25, gate cost 0.5" in text_on(tmp_path / "day.plan.xlsx", "Summary")


def test_the_gantt_draws_stays_buffers_closures_and_turns_without_a_gate():
    flights = "Flight | Arrival | Departure | Fixed gate\n A | 8:00 | 9:00 | G\n B | 8:30 | 9:00 |"
    closures = "Gate | From | To | Reason\n G | 10:00 | 10:30 | Paint"
    page = gantt.sheet(optimize("Gate\nG", flights, {"Gantt step": 15, "Day end": "11:00"}, closures=closures))
    assert [page.cells[row, 3].replace(",", ".") for row in (6, 7)] == ["oooobb..cc..", "..uu........"]
    assert [page.cells[place] for place in ((6, 4), (6, 12), (7, 1), (7, 6))] == [
        "A  08:00–09:00",
        "Closed: Paint",
        "No gate",
        "B  08:30–09:00",
    ]


def red_rows(office, path):
    """The Results rows whose Gate LibreOffice paints red."""
    page = office.save(office.open(path), path.with_suffix(".html"), "HTML (StarCalc)").read_text(encoding="utf-8")
    results = page.split("<em>Results</em>")[1].split("</table>")[0]
    return [re.sub("<.*?>", "", row).split()[0] for row in results.split("<tr>")[1:] if "#D92B1F" in row]


def test_a_clash_typed_on_results_turns_red_without_the_add_in(office, tmp_path):
    flights = (
        "Flight | Size | Arrival | Departure\n A | S | 8:00 | 9:00\n B | S | 9:29 | 10:00\n C | S | 10:30 | 11:00\n "
        "D | L | 15:00 | 16:00"
    )
    gate_xl("optimize", book := save(tmp_path / "day.xlsx", GATES, flights), "--in-place")
    assert red_rows(office, book) == []
    office.close_documents()
    edit(book, "Results", B2="G1", B3="g1", B4="G1", B5="G1")  # C follows B by exactly the buffer; D is too large
    assert red_rows(office, book) == ["A", "B", "D"]


def test_a_tow_is_red_only_where_its_parts_clash(office, tmp_path):
    flights = "Flight | Arrival | Departure\n Long | 6:00 | 18:00\n B | 10:00 | 10:20"
    book = save(
        tmp_path / "day.xlsx", "Gate | Walk\n 1 | 100\n 2 | 900", flights, {"Tow stays over": 120, "Walking weight": 1}
    )
    gate_xl("optimize", book, "--in-place")
    assert [(row["Gate"], row["Parking gate"]) for row in table(book, "Results")] == [("1", "2"), ("1", None)]
    assert "Long»" in text_on(book, "Gantt")
    assert red_rows(office, book) == []
    office.close_documents()
    edit(book, "Results", B3=2)
    assert red_rows(office, book) == ["Long", "B"]


def test_nothing_is_too_narrow_in_print(office, planned_example, tmp_path):
    printed = office.save(office.open(planned_example[1]), tmp_path / "plan.pdf", "calc_pdf_Export")
    text = subprocess.run(["pdftotext", printed, "-"], capture_output=True, text=True, check=True).stdout
    assert "###" not in text
    assert text.count("Gantt, page") == 1


def test_the_recommended_plan_is_its_clusters_steadiest_even_in_a_tie(tmp_path):
    gate_xl("optimize", save(tmp_path / "day.xlsx", "Gate | Walk | Taxi\n G1 | 100 | 5\n G2 | 200 | 9"))
    assert "Recommended" in text_on(tmp_path / "day.plan.xlsx", "Clusters")
