"""The manual is true, and old workbooks still open."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from gate_xl.cli import entry
from gate_xl.intake import schema, settings

from .support.books import gate_xl, table

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def blocks(language):
    return [code for text in PAGES.values() for code in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.split()[1])
def test_the_python_examples_run(code, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(code, names)
    assert names["result"].status == "optimal"


def test_the_command_examples_run(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "templates", tmp_path / "templates")
    monkeypatch.chdir(tmp_path)
    Path("schedule.csv").write_text("Flt no,STA,STD\nKL1,0800,0900")
    Path("stands.xls").write_text("Stand\nA1")
    Path("arrivals.csv").write_text("Flight;STA\nKL1;8:00")
    Path("departures.csv").write_text("Flight;STD\nKL2;9:00")
    lines = [line for code in blocks("sh") for line in code.splitlines()]
    assert len(lines) > 5
    for line in lines:
        assert gate_xl(*shlex.split(line.split("gate-xl ", 1)[1])).code == 0, line


def test_the_reference_has_every_column_setting_and_flag():
    workbook, commands = (PAGES[ROOT / "docs" / name] for name in ("workbook.md", "commands.md"))
    for column in (column for layout in schema.INPUTS for column in layout.template):
        assert f"{column.header}{'**' * column.required} | {column.hint} |" in workbook
    for setting in settings.ALL:
        default = "" if setting.default is None else f"{setting.default:g}"
        assert f"| {setting.label} | {default} | {setting.hint} |" in workbook
    options = [option for command in entry.gate_xl.commands.values() for option in command.params]
    assert all(
        option.opts[0] in commands + PAGES[ROOT / "docs/schedules.md"]
        for option in options
        if option.opts[0].startswith("-")
    )


def test_every_link_leads_somewhere():
    for path, text in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            linked = (path.parent / target).resolve() if target else path
            assert linked.exists(), (path.name, target)
            headings = re.findall(r"(?m)^#+ (.*)", PAGES.get(linked, ""))
            assert not anchor or anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ], anchor


def test_a_workbook_of_format_1_opens_whole(tmp_path):
    book = shutil.copy(ROOT / "tests/formats/1.xlsx", tmp_path)
    checked = gate_xl("check", book, "--json")
    assert (checked.code, checked.json["problems"], checked.json["weights"]["walking"]) == (0, [], 0.5)
    assert checked.gates == {"F1": "G3", "F2": "G1", "F3": "G2", "F4": "G1", "F5": "G2", "F6": None}
    assert "1 hand edit" in gate_xl("optimize", book, "--in-place").err


def test_a_workbook_of_format_2_opens_whole(tmp_path):
    book = shutil.copy(ROOT / "tests/formats/2.xlsx", tmp_path)
    checked = gate_xl("check", book, "--json")
    assert (checked.code, [problem["level"] for problem in checked.json["problems"]]) == (0, ["warning"])
    assert (len(checked.gates), checked.gates["XV1043"], checked.json["weights"]["walking"]) == (43, "R2", 0.5)
    assert [len(turn["parts"]) for turn in checked.json["assignments"] if "parts" in turn] == [3]
    compared = gate_xl("compare", book, "--json").json["scenarios"]
    assert [scenario["name"] for scenario in compared] == ["Base", "Two new stands", "Pier A closed"]
    assert "1 hand edit" in gate_xl("optimize", book, "--in-place").err


def test_a_workbook_of_format_3_opens_whole(tmp_path):
    """Its second day, after an update and a move."""
    book = shutil.copy(ROOT / "tests/formats/3.xlsx", tmp_path)
    checked = gate_xl("check", book, "--json")
    assert (checked.code, checked.json["problems"], checked.gates["YX5"]) == (0, [], "R")
    assert checked.json["usual_gates"]["of"] == 3
    (news := tmp_path / "news.csv").write_text("Flight,ETA\nZQ1,08:00")
    assert "Retimed: 1" in gate_xl("import", book, "--flights", news, "--update", "--in-place").out
    assert (table(book, "Flights")[0]["Standing at"], table(book, "Flights")[1]["Departure"].minute) == ("A", 0)
    assert gate_xl("replan", book, "--json").gates == checked.gates
    assert "1 hand edit" in gate_xl("optimize", book, "--in-place").err


def test_a_workbook_of_format_3_with_terminals_transfers_and_learned_rules_opens_whole():
    checked = gate_xl("check", ROOT / "tests/formats/3-passengers.xlsx", "--json").json
    assert checked["objectives"] == {"walking": 2_800_010, "taxi": 71_645.5, "gate_cost": 11.65}
    assert (checked["problems"], checked["transfers"]["passengers"], checked["usual_gates"]["of"]) == ([], 19, 37)
    assert sum(bool(turn.get("by_bus")) for turn in checked["assignments"]) == 13
