"""Files that are opened or written on the way through an import."""

import sys
from pathlib import Path

import pytest

import gate_xl
from gate_xl.intake import scenarios
from gate_xl.workbook.file.saving import write_atomically

from ..support import books

FILES = Path(__file__).with_name("files")


def test_merged_cells_and_errors_in_xlsb_keep_their_gate_rules(tmp_path):
    gates = FILES / "merged_gates.xlsb"
    ran = books.gate_xl("new", tmp_path / "new.xlsx", "--gates", gates, "--flights", FILES / "merged_flights.csv")
    allowed = {gate["Gate"]: gate["Allowed Airline"] for gate in books.table(tmp_path / "new.xlsx", "Gates")}
    assert (allowed["A1"], allowed["A2"], allowed["A3"]) == ("KL", "KL", None)
    assert "Gates!H4: The cell shows the error #N/A" in ran.err


def test_the_draft_of_a_killed_run_is_removed_by_the_next(tmp_path):
    for name in (".gate-xl-0123456789ab.tmp", ".gate-xl-notes.tmp"):
        (tmp_path / name).write_bytes(b"half")
    write_atomically(tmp_path / "day.xlsx", b"whole")
    assert sorted(path.name for path in tmp_path.iterdir()) == [".gate-xl-notes.tmp", "day.xlsx"]


@pytest.mark.skipif(sys.platform == "win32", reason="there an open file cannot be deleted")
def test_the_draft_of_a_run_that_is_still_writing_stays(tmp_path, monkeypatch):
    def write_another(_):
        monkeypatch.undo()
        write_atomically(tmp_path / "other.xlsx", b"other")

    monkeypatch.setattr("os.fsync", write_another)
    write_atomically(tmp_path / "day.xlsx", b"whole")
    assert (tmp_path / "day.xlsx").read_bytes() == b"whole"


def test_text_that_starts_like_a_zip_is_text():
    assert gate_xl.read_schedule(FILES / "starts_with_pk.csv")["Flight"].tolist() == ["PK301", "PK303"]


def test_a_flight_number_saved_in_e_notation_gets_a_warning():
    (warning,) = gate_xl.read_schedule(FILES / "flight_e_notation.csv").attrs["problems"]
    assert "turned this name into a number: “6.00E+123”" in warning.message


def test_turns_without_types_get_one_error(tmp_path):
    files = ("--flights", FILES / "no_types.csv", "--gates", FILES / "gates_sized.csv")
    assert books.gate_xl("new", tmp_path / "new.xlsx", *files).err.count("Error") == 1


def test_an_error_in_most_rows_is_said_once():
    flights = "Flight | Arrival | Departure\n" + "\n".join(f"A{n} | at {n} | 20:00" for n in range(8))
    ((cell, message),) = books.errors("Gate\nG", flights + "\nB | 8:00 | 9:00").items()
    assert (cell, "7 more rows of the 9" in message) == ("Flights!B2", True)


def test_thousands_of_scenarios_are_counted_without_comparing_each_with_each(tmp_path, monkeypatch):
    compared = []
    monkeypatch.setattr(scenarios, "_numbered_alike", lambda *names: not compared.append(names))
    gates = "Gate | Only in scenario\n" + "\n".join(f"G{n} | case {n}" for n in range(1000))
    assert "1000 scenarios besides Base" in books.gate_xl("compare", books.save(tmp_path / "day.xlsx", gates)).err
    assert len(compared) < 10_000


def test_far_too_many_gates_are_refused_as_such(tmp_path):
    (gates := tmp_path / "gates.csv").write_text("Gate\n" + "\n".join(f"G{n}" for n in range(50_000)))
    assert "has 50,000 gates. The limit is 600" in books.gate_xl("new", tmp_path / "new.xlsx", "--gates", gates).err
