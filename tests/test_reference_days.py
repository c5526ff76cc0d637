"""Days with known optima, and real airports' files. They are not ours to publish, so these skip without them."""

import csv
import re
from importlib.resources import files
from pathlib import Path

import pandas as pd
import pytest

import gate_xl
from gate_xl.domain.checker import Board
from gate_xl.domain.plan import stays_of
from gate_xl.intake.reader import read_problem
from gate_xl.workbook.file.book import FileBook

from .support import books

MANUAL = Path(__file__).parents[1] / "docs/workbook.md"


@pytest.mark.parametrize(
    ("name", "left_out", "least"),
    [
        ("paper_day", 0, {"walking": 17_834_433, "taxi": 499_452.0, "gate_cost": 5.0}),
        ("ruled_day", 2, {"walking": 18_921_001, "taxi": 531_731.8, "gate_cost": 10.6}),
        pytest.param(
            "apron_day", 0, {"walking": 18_079_669, "taxi": 502_992.7, "gate_cost": 4.3}, marks=pytest.mark.thorough
        ),
        ("peer_150", 5, {"walking": 9_158_944, "gate_cost": 6.4}),
        ("pudong", 47, {"gate_cost": 47.0}),
        ("baiyun", 33, {"gate_cost": 217.0}),
    ],
)
def test_known_optima(shared, name, left_out, least):
    result = gate_xl.optimize(shared / "cases" / f"{name}.xlsx", time_limit=600)
    assert (result.status, result.unplaced) == ("optimal", left_out)
    assert {key: result.ranges.get(key, [result.objectives[key]])[0] for key in least} == least


@pytest.mark.thorough
def test_of_the_cheapest_plans_one_that_leaves_out_few_passengers_is_taken(shared):
    book = shared / "cases/baiyun.xlsx"
    day, gates = problem(book), gate_xl.optimize(book, time_limit=600).assignments["gate"]
    board = Board(day)
    left_out = [position for position, missing in enumerate(gates.isna()) if missing]
    stays = ([stays_of(day, position, (gate,))[0] for gate in range(len(day.gates))] for position in left_out)
    placeable = [day.turns[own[0].turn] for own in stays if any(map(board.takes, own))]
    assert 5_004 <= sum(turn.passengers for turn in placeable) <= 5_004 * 1.1


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("paper_day", (20, 0, 2, 0)),
        ("pudong", (65, 14, 14, 0)),
        pytest.param("baiyun", (148, 16, 90, 14), marks=pytest.mark.thorough),
        ("dfw", (78, 0, 0, 0)),
        ("peer_400", (30, 27, 27, 0)),
        ("hub_700", (90, 0, 0, 0)),
    ],
)
def test_known_capacities(shared, name, counts):
    result = gate_xl.capacity(shared / "cases" / f"{name}.xlsx", time_limit=600)
    answers = result.gates_needed, result.to_add, result.contact_to_add
    assert (*(answer["count"] for answer in answers), len(result.fit_nowhere)) == counts
    assert all(answer["proven"] for answer in answers)


def imported(tmp_path, flights, gates, *columns, options=()):
    ran = books.gate_xl(
        "new",
        tmp_path / "new.xlsx",
        "--flights",
        flights,
        "--gates",
        gates,
        *options,
        *(f"--column={c}" for c in columns),
    )
    assert ran.code == 0, ran.err
    return tmp_path / "new.xlsx"


def problem(path):
    return read_problem(FileBook(path).source).problem


def stays(day):
    return {turn.flight: (day.clock.moment(turn.arrival), day.clock.moment(turn.departure)) for turn in day.turns}


def test_pudong_imports_with_the_right_times(shared, tmp_path):
    raw = shared / "raw/pudong/InputData.xlsx"
    columns = (
        "Flights.Flight=飞机转场记录号",
        "Flights.Arrival=到达日期+到达时刻",
        "Flights.Departure=出发日期+出发时刻",
        "Gates.Gate=登机口",
    )
    found = stays(problem(imported(tmp_path, raw, raw, *columns)))
    assert len(found) == 753
    assert stays(problem(shared / "cases/pudong.xlsx")).items() <= found.items()


def test_dfw_imports_without_any_mapping(shared, tmp_path):
    folder, case = shared / "raw/dfw", problem(shared / "cases/dfw.xlsx")
    day = problem(
        imported(
            tmp_path,
            folder / "Formatted_Sample_Day_May_2nd.csv",
            folder / "Walking Distances Arriving and Departing Pax.csv",
        )
    )
    assert day.gates == case.gates
    assert [(t.flight, t.arrival, t.departure, t.arriving_pax, t.departing_pax) for t in day.turns] == [
        (t.flight, t.arrival, t.departure, t.arriving_pax, t.departing_pax) for t in case.turns
    ]


def test_baiyun_reports_exactly_its_ten_backward_turns(shared, tmp_path):
    flights = {
        "Flight": "航空公司+进港航班号",
        "Arrival": "进机位时间",
        "Departure": "出机位时间",
        "Airline": "航空公司",
        "Aircraft": "机型",
        "Service": "飞行任务",
        "Pax": "人数",
    }
    gates = {
        "Gate": "停机位",
        "Remote": "远近机位属性",
        "Allowed Airline": "航空公司",
        "Allowed Aircraft": "机型",
        "Allowed Service": "飞行任务",
    }
    columns = [
        f"{sheet}.{ours}={theirs}"
        for sheet, pairs in (("Flights", flights), ("Gates", gates))
        for ours, theirs in pairs.items()
    ]
    with pytest.raises(gate_xl.InputError) as caught:
        problem(imported(tmp_path, shared / "raw/baiyun/flight1.txt", shared / "raw/baiyun/flight.txt", *columns))
    assert [f.fault[:35] for f in caught.value.problems if f.level == "error"] == [
        "The departure is before the arrival"
    ] * 10


def test_wingspans_agree_with_the_faa(shared):
    faa = pd.read_excel(next((shared / "raw/aircraft").glob("FAA*.xlsx")), engine="openpyxl").set_index("ICAO_Code")
    spans = (
        faa.filter(like="Wingspan").apply(pd.to_numeric, errors="coerce").max(axis=1).groupby(level=0).max() * 0.3048
    )
    ours = {
        row["icao"]: float(row["wingspan_m"])
        for row in csv.DictReader(files("gate_xl.domain").joinpath("aircraft.csv").read_text().splitlines())
    }
    unchecked = re.search(r"(?s)from general knowledge: (.*?)\.", MANUAL.read_text(encoding="utf-8"))[1]
    assert set(ours) - set(spans.index) == set(re.findall(r"[A-Z]\w+", unchecked))
    differences = {code: span - spans[code] for code, span in ours.items() if code in spans}
    assert {code for code, difference in differences.items() if abs(difference) > 0.06} == {
        "B744",
        "B735",
        "B77L",
        "AT75",
    }
    assert min(differences.values()) > -0.06  # where we differ, we are larger


REAL_SCHEDULES = {
    "manchester": (["season.csv.gz"], {"busiest_day": True}, ("2025-09-26",) * 2, (336, 344)),
    "sheremetyevo": (["Timetable_baseline.csv"], {}, ("2019-08-17",) * 2, (542, 553)),
    "toronto": (["legs.csv"], {}, ("2025-09-01", "2025-10-01"), (464, 462)),
    "reunion": (
        ["sample.ssim"],
        {"airport": "RUN", "start": "2005-07-04", "end": "2005-07-10"},
        ("2005-07-04", "2005-07-10"),
        (48, 49),
    ),
    "bts": (
        ["Detailed_Statistics_Arrivals.csv", "Detailed_Statistics_Departures.csv"],
        {"start": "2023-01-02", "end": "2023-01-08"},
        ("2023-01-02", "2023-01-08"),
        (15, 16),
    ),
}


@pytest.mark.parametrize("name", REAL_SCHEDULES)
def test_real_schedules_import_whole_and_plan(shared, name):
    names, options, (first, last), counts = REAL_SCHEDULES[name]
    flights = gate_xl.read_schedule([shared / "raw" / name / file for file in names], **options)
    within = [pd.to_datetime(flights[side]).dt.normalize().between(first, last) for side in ("Arrival", "Departure")]
    assert (within[0].sum(), within[1].sum()) == counts
    gates = pd.DataFrame({"Gate": [f"G{n}" for n in range(250)], "Size": "F" if "Aircraft" in flights else None})
    result = gate_xl.optimize({"Gates": gates, "Flights": flights}, time_limit=20)
    assert result.unplaced == 0
    if name == "manchester":
        source = pd.read_csv(shared / "raw/manchester/season.csv.gz", usecols=["LinkID"])["LinkID"].value_counts()
        ids = flights[["Arrival LinkID", "Departure LinkID"]]
        sound = ids.isin(set(source.index[source == 2])).any(axis=1)
        assert (ids[sound].nunique(axis=1, dropna=False) == 1).all()
        assert sound.sum() == (flights["Linked by"] == "link").sum() > 80


@pytest.mark.parametrize(("name", "least"), [("sheremetyevo", 210.5), ("transfers_88", 1.9)])
def test_the_least_gate_cost_with_terminals_and_soft_rules(shared, name, least):
    result = gate_xl.optimize(shared / "cases" / f"{name}.xlsx", weights=(0, 0, 1), time_limit=600)
    assert (result.status, result.objectives["gate_cost"]) == ("optimal", least)


@pytest.mark.parametrize(
    ("name", "best_known", "within", "most_gap", "left_out"),
    [
        ("transfers_88", 7_817_495, 0.005, 0.05, 0),
        pytest.param("transfers_700", 122_194_460, 0.015, 0.13, 0, marks=pytest.mark.thorough),
        pytest.param("dfw_transfers", 17_602_917, 0.01, 0.45, 0, marks=pytest.mark.thorough),
        pytest.param("pudong_transfers", 93_500, 0, 0, 47, marks=pytest.mark.thorough),
    ],
)
def test_walking_with_transfers(shared, name, best_known, within, most_gap, left_out):
    result = gate_xl.optimize(shared / "cases" / f"{name}.xlsx", weights=(1, 0, 0), time_limit=600)
    assert result.objectives["walking"] <= best_known * (1 + within)
    assert (result.gap <= most_gap, result.unplaced) == (True, left_out)
