import json
import os
import signal
import subprocess
import sys

import joblib
import pytest

from gate_xl.commands import solving

from ..benchmarks.days import hub_day
from ..support.books import GATES, gate_xl, save, text_on


def test_json_has_the_promised_keys(planned_example):
    _, planned, ran = planned_example
    assert (ran.code, ran.out.count("\n"), ran.json["output"]) == (0, 1, str(planned))
    promised = "status gap unplaced weights objectives ranges idle_variance assignments study problems output"
    assert set(promised.split()) <= set(ran.json)
    assert {"weights", "objectives", "gap", "idle_variance", "cluster"} <= set(ran.json["study"][0])


def test_bad_input_gives_only_its_problems_and_no_plan(tmp_path):
    ran = gate_xl(
        "optimize",
        save(tmp_path / "day.xlsx", GATES, "Flight | Size | Arrival | Departure\n A | Q | x | 9:00"),
        "--json",
    )
    assert (ran.code, list(ran.json), ran.json["status"]) == (2, ["status", "problems"], "invalid")
    assert [p["cell"] for p in ran.json["problems"] if p["level"] == "error"] == ["B2", "C2"]
    assert "“x” is not a time" in text_on(tmp_path / "day.plan.xlsx", "Problems")


def test_a_towed_turn_has_parts(tmp_path):
    flights = "Flight | Arrival | Departure\n L | 6:00 | 18:00\n B | 10:00 | 11:00"
    book = save(tmp_path / "day.xlsx", "Gate | Walk\n G | 10\n P | 900", flights)
    ran = gate_xl("optimize", book, "--json", "--set", "tow stays over=120", "--weights", "1,0,0")
    assert [(p["part"], p["gate"], p["from"]) for p in ran.json["assignments"][0]["parts"]] == [
        ("deboarding", "G", "06:00"),
        ("parking", "P", "06:45"),
        ("boarding", "G", "17:00"),
    ]


@pytest.mark.parametrize(
    "options",
    [
        ("--weights", "1,2"),
        ("--weights", "0,0,0"),
        ("--weights", "a,b,c"),
        ("--time-limit", "0"),
        ("--set", "Buffer"),
        ("--set", "Bufer=5"),
        ("-o", "x.csv"),
        ("-o", "no/x.xlsx"),
        ("-o", "x.xlsx", "--in-place"),
        ("--jobs", "0"),
        ("--export-model", "model.txt"),
        ("--export-model", "no/model.lp"),
        ("--export-model", "model.lp", "other.xlsx"),
    ],
)
def test_a_bad_option_is_refused_and_nothing_is_written(tmp_path, monkeypatch, options):
    monkeypatch.chdir(tmp_path)
    ran = gate_xl("optimize", save(tmp_path / "day.xlsx"), *options)
    assert (ran.code, [path.name for path in tmp_path.iterdir()]) == (2, ["day.xlsx"])
    assert "Error" in ran.err


def test_a_plan_that_fails_its_check_is_not_written(tmp_path, monkeypatch):
    solve = solving.run

    def careless(problem, *rest):
        outcome = solve(problem, *rest)
        outcome.chosen.plan = ((1,),) * len(problem.turns)
        return outcome

    monkeypatch.setattr(solving, "run", careless)
    ran = gate_xl("optimize", save(tmp_path / "day.xlsx"))
    assert (ran.code, (tmp_path / "day.plan.xlsx").exists(), "Traceback" in ran.err) == (1, False, False)
    assert "failed its check" in ran.err
    assert "Traceback" in gate_xl("optimize", tmp_path / "day.xlsx", "--debug").err


def command(*arguments, **options):
    return subprocess.Popen(
        [sys.executable, "-m", "gate_xl", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **options,
    )


def test_many_workbooks_side_by_side_and_one_bad_one(tmp_path):
    books = [save(tmp_path / "a.xlsx"), tmp_path / "missing.xlsx", save(tmp_path / "c.xlsx", "Gate\nG")]
    with command("optimize", *books, "--jobs", 2, "--json") as process:
        results = [json.loads(line) for line in process.communicate()[0].splitlines()]
    assert [(one["status"], one.get("unplaced")) for one in results] == [
        ("optimal", 0),
        ("invalid", None),
        ("optimal", 2),
    ]
    assert process.returncode == 2
    assert gate_xl("optimize", books[0], books[2]).code == 3


def test_workbooks_side_by_side_get_one_core_each(tmp_path, monkeypatch):
    solve, cores = solving.run, []

    def watched(*arguments):
        cores.append(arguments[-1])
        return solve(*arguments)

    monkeypatch.setattr(solving, "run", watched)
    books = [save(tmp_path / name) for name in ("a.xlsx", "b.xlsx")]
    with joblib.parallel_config("sequential"):  # in this process, where the watch is
        gate_xl("optimize", *books, "--jobs", 2, "--weights", "1,0,0")
    gate_xl("optimize", *books, "--weights", "1,0,0")
    assert cores == [1, 1, None, None]


def test_a_narrow_terminal_encoding_does_not_crash(tmp_path):
    book = save(tmp_path / "日.xlsx", "Gate\nG", "Flight | Arrival | Departure\n 航 | 8:00 | 9:00\n 班 | 8:00 | 9:00")
    with command("optimize", book, env=os.environ | {"PYTHONIOENCODING": "ascii"}) as process:
        assert "Without a gate: \\u" in process.communicate()[0]
    assert process.returncode == 3


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process on Windows")
def test_ctrl_c_writes_the_best_plan_so_far(tmp_path):
    day = hub_day(500, 120, seed=4)
    book = save(tmp_path / "day.xlsx", day["Gates"], day["Flights"], {"Buffer": 15, "Time limit": 3000})
    with command("optimize", book) as process:
        assert "Placing turns" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode in (0, 3), "Traceback" in err) == (True, False)
    assert "Stopped early" in out
    assert "Stopped early" in text_on(tmp_path / "day.plan.xlsx", "Summary")
