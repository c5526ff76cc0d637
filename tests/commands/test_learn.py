"""Learn on files, from the command line and from Python."""

import shutil
import zipfile
from pathlib import Path

import pytest

import gate_xl as api

from ..support.books import edit, gate_xl, save, table, text_on
from ..support.logs import GATES, movements, turns, untimed, without, write

FORMATS = Path(__file__).parents[1] / "formats"


@pytest.fixture(scope="module")
def learned(tmp_path_factory):
    """A new workbook, its learned copy, and what the command printed. The log is in two files."""
    folder = tmp_path_factory.mktemp("learn")
    assert gate_xl("new", folder / "apron.xlsx").code == 0
    listed = turns()
    logs = write(folder / "one.csv", movements(listed[:112])), write(folder / "two.csv", movements(listed[112:]))
    ran = gate_xl("learn", folder / "apron.xlsx", "--history", *logs, "--json")
    return folder / "apron.xlsx", folder / "apron.learned.xlsx", ran


@pytest.fixture
def log(tmp_path):
    return write(tmp_path / "log.csv", movements())


def test_json_has_the_trial_and_the_output_is_beside_the_workbook(learned):
    book, output, ran = learned
    assert (ran.code, table(book, "Gates")) == (0, [])
    assert ran.json == {
        "movements": 448,
        "days": 14,
        "gates": 8,
        "trial": {"days": 3, "allowed": 1, "gates_allowed": pytest.approx(0.4, abs=0.05), "top_3": 1, "same_area": 1},
        "set_aside": [],
        "one_stand": [],
        "problems": [],
        "output": str(output),
    }
    assert [row["Gate"] for row in table(output, "Gates")] == GATES


def test_tomorrows_turns_go_where_their_airlines_do_and_no_import_changes_a_learned_row(learned, tmp_path):
    book, later = shutil.copy(learned[1], tmp_path), turns(16)[-32:]
    usual = table(book, "Usual gates")
    for day in (later[:16], later[16:]):
        schedule = write(tmp_path / "day.csv", without(day, "Gate", "Airline", "ATA", "ATD"))
        assert gate_xl("import", book, "--flights", schedule, "--in-place").code == 0
        planned = gate_xl("optimize", book, "--in-place", "--json")
        assert {flight: gate[0] for flight, gate in planned.gates.items()} == {t["Flight"]: t["Gate"][0] for t in day}
        assert (planned.json["usual_gates"], planned.json["problems"]) == ({"at_usual": 16, "of": 16}, [])
    assert table(book, "Usual gates") == usual


@pytest.mark.thorough
def test_an_edit_in_the_file_outlasts_learning_again_and_imported_gates_start_afresh(learned, log, tmp_path):
    book = Path(shutil.copy(learned[1], tmp_path))
    edit(book, "Gates", K2="WQ")
    assert api.learn(book, log, output=book).trial["allowed"] == 1
    assert [row["Barred Airline"] for row in table(book, "Gates")[:2]] == ["WQ", "QZ"]
    (stands := tmp_path / "stands.csv").write_text("Stand\nA1\nA3\nB1\nC1\n")
    gate_xl("import", book, "--gates", stands, "--in-place")
    assert gate_xl("learn", book, "--history", log, "--in-place").code == 0
    assert [row["Barred Airline"] for row in table(book, "Gates")] == ["QZ", "QZ", "QZ, YX", "YX, ZQ"]
    assert {row["Gates"] for row in table(book, "Preferences")} == {"A1", "A3", "B1", "A1, B1", "C1"}


def test_the_users_own_sheets_stay_whole_and_names_stay_text(tmp_path):
    names = dict(zip(GATES, ("001", "=1+1", "6E1", "1-2", "5", "6", "7", "8"), strict=True))
    log = write(tmp_path / "log.csv", [row | {"Gate": names[row["Gate"]]} for row in untimed()])
    book = save(tmp_path / "own.xlsx", "Gate | Note", "Flight | Arrival | Departure\nZQ1 | 8:00 | 9:00", history="Mine")
    assert gate_xl("learn", book, "--history", log, "-o", out := tmp_path / "out.xlsx").code == 0
    assert {row["Gate"] for row in table(out, "Gates")} == set(names.values())
    assert len({zipfile.ZipFile(one).read("xl/worksheets/sheet3.xml") for one in (book, out)}) == 1
    assert "Who goes where" in text_on(out, "History (gate-xl)")
    assert gate_xl("optimize", out).code == 0


@pytest.mark.thorough
def test_an_older_workbook_keeps_its_format_and_its_plan_is_marked(tmp_path):
    book = Path(shutil.copy(FORMATS / "2.xlsx", tmp_path))
    gate_xl("new", tmp_path / "tour.xlsx", "--regional")
    before = {problem["message"] for problem in gate_xl("check", book, "--json").json["problems"]}
    assert (
        "plans ignore the usual gates"
        in gate_xl("learn", book, "--history", tmp_path / "tour-log.csv", "--in-place").err
    )
    assert "OUT OF DATE" in text_on(book, "Summary")
    assert "Format | 2.0" in text_on(book, "Settings")
    after = gate_xl("check", book, "--json").json["problems"]
    assert {problem["message"] for problem in after if problem["level"] == "warning"} == before


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((), "no column of gates. Its columns are “Flight”, “A/D”"),
        (("--set", "Load factor=80"), "has no bearing on reading a log"),
        (("--column", "Gates.Gate=Sector"), "Flights.Gate=Stand"),
        (("--in-place", "-o", "other.xlsx"), "cannot go with"),
    ],
)
def test_a_refusal_writes_nothing(options, words, learned, tmp_path):
    book, log = shutil.copy(learned[0], tmp_path), write(tmp_path / "log.csv", without(movements(turns(1)), "Gate"))
    ran = gate_xl("learn", book, "--history", log, "--json", *options)
    assert (ran.code, words in ran.err, len(list(tmp_path.iterdir()))) == (2, True, 2)
    assert options or ran.json["status"] == "invalid"


def test_a_learned_bar_on_an_airline_that_does_not_fly_today_is_no_warning(learned, tmp_path):
    (day := tmp_path / "day.csv").write_text("Flight,Arrival,Departure,Aircraft\nNEW1,08:00,09:00,320")
    book = tmp_path / "day.xlsx"
    assert gate_xl("import", learned[1], "--flights", day, "-o", book).code == 0
    assert "No flight has the Airline" not in gate_xl("check", book).err
    edit(book, "Gates", K2="KLL")
    assert "No flight has the Airline “KLL”" in gate_xl("check", book).err
