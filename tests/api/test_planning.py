import pandas as pd
import pytest

import gate_xl

from ..support.books import save, sheets


def frames(**tables):
    return {name: pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in sheets(**tables).items()}


def test_frames_and_a_path_give_the_same_result(tmp_path):
    first, second = gate_xl.optimize(frames()), gate_xl.optimize(save(tmp_path / "day.xlsx"))
    pd.testing.assert_frame_equal(first.assignments, second.assignments)
    assert (first.status, len(first.study), first.clusters["weight_sets"].sum()) == ("optimal", 36, 36)
    assert first.assignments["walking"].sum() == first.objectives["walking"]
    assert (second.output, len(list(tmp_path.iterdir()))) == (None, 1)


def test_pandas_own_types_are_read():
    tables = frames()
    flights = tables["Flights"].convert_dtypes().set_index("Flight")
    for column in ("Arrival", "Departure"):
        flights[column] = pd.to_datetime("2026-06-01 " + flights[column]).dt.tz_localize("Europe/Paris")
    flights.loc["F4", "Arriving pax"] = pd.NA
    result = gate_xl.optimize(tables | {"Flights": flights}, weights=(1, 0, 0), settings={"Buffer": 10}, time_limit=5)
    assert result.assignments["arrival"][0] == pd.Timestamp("2026-06-01 08:00")
    assert [problem.cell for problem in result.problems] == ["E5"]


def test_check_and_replan_take_a_plan_as_a_frame():
    tables = frames(results="Flight | Gate\n F1 | G2\n F2 | G2\n F3 | G2\n F4 | G1")
    assert [problem.level for problem in gate_xl.check(tables).problems if "overlap" in problem.message] == ["error"]
    assert len(gate_xl.replan(tables).changes) == 1


def test_bad_input_raises_with_every_fault():
    with pytest.raises(gate_xl.InputError, match="Gates!B2") as caught:
        gate_xl.optimize(frames(gates="Gate | Size\n G | huge\n H | vast"))
    assert [problem.cell for problem in caught.value.problems] == ["B2", "B3"]


def test_the_public_names():
    assert all(hasattr(gate_xl, name) for name in gate_xl.__all__)
    assert {"optimize", "check", "replan", "Result", "Finding", "InputError", "FileError", "GateXLError"} <= set(
        gate_xl.__all__
    )


def test_a_result_says_why_the_run_ended(planned_example):
    result = gate_xl.optimize(planned_example[0], weights=(1, 0, 0))
    assert (result.ended, result.study_cut) == ("target", False)
    assert gate_xl.check(planned_example[1]).ended is None
