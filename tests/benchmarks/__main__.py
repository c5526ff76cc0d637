"""The benchmark: python -m tests.benchmarks [PART...]. It prints Markdown, and needs Linux or macOS.

The reference days are used when GATE_XL_SHARED names their folder; made-up days always are.
"""

import os
import platform
import random
import sys
import time
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import openpyxl
import pandas as pd

from gate_xl.commands.command import Options
from gate_xl.commands.optimize import OPTIMIZE
from gate_xl.domain.problem import OBJECTIVES
from gate_xl.report import sheet_set
from gate_xl.study.delays import Delays
from gate_xl.study.outcome import divisor
from gate_xl.study.run import run
from gate_xl.workbook.file.book import FileBook

from ..support.books import gate_xl
from .days import hub_day, with_rules
from .features import capacity, lanes, scenarios
from .measure import baseline, compile_kernels, problem_of, product
from .passengers import preferences, terminals, transfers
from .releases import imports, release_commands, release_studies
from .studies import STUDIES, limits, reference_studies, smoke, studies
from .tables import made_up, reference, row, table
from .tangled import every_rule

WALKING = ("--weights", "1,0,0")


def paper(folder):
    table("The paper's day", "Model", "Solves", "Time (s)", "Peak (MB)", "Largest gap", "Time ÷ gate-xl's")
    gate_xl("new", book := folder / "example.xlsx", "--example")
    runs = [product("optimize", book, folder / "out.xlsx") for _ in range(5)]
    facts, seconds = runs[0].facts, median(one.seconds for one in runs)
    worst = max(entry["gap"] for entry in facts["study"])
    row("gate-xl, whole command, median of 5", 40, f"{seconds:.1f}", f"{runs[0].megabytes:.0f}", f"{worst:.2%}", 1)
    mixes = [*(entry["weights"] for entry in facts["study"]), dict.fromkeys(OBJECTIVES, 1 / 3)]
    sets = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    sets += [[mix[name] / divisor(*facts["ranges"][name]) for name in OBJECTIVES] for mix in mixes]
    for label, model in (
        ("Time-line network, plain MIP", "time_line_network"),
        ("Paper's network", "connection_network"),
    ):
        other = baseline(model, book, sets, 0, 600)
        took = other.facts["seconds"]
        row(label, len(sets), f"{took:.1f}", f"{other.megabytes:.0f}", "≤ 0.01%", f"{took / seconds:.1f}")


def hubs(folder):
    headers = ("Day", "Limit (s)", "Command (s)", "Left out", "Cost", "Bound", "Gap", "Peak (MB)")
    table("One objective", *headers, "Plain MIP: above our bound", "Its time (s)", "Its peak (MB)")
    limits = {"hub_300": 1.5, "dfw": 12, "hub_700": 12, "hub_1400": 55, "baiyun": 27, "peer_400": 8}
    days = [(*day, limits[day[0].strip("`")]) for day in reference(*limits)]
    for (turns, gates, limit), seed in (
        ((300, 70, 1.5), 11),
        ((300, 70, 1.5), 12),
        ((700, 150, 12), 13),
        ((1400, 280, 55), 14),
    ):
        days.append((*made_up(folder, f"made-up {turns}, seed {seed}", hub_day(turns, gates, seed)), limit))
    for name, book, limit in days:
        objective = 0 if 0 in problem_of(book).objectives else 2
        weights = [int(k == objective) for k in range(3)]
        ours = product(
            "optimize", book, folder / "out.xlsx", "--weights", ",".join(map(str, weights)), "--time-limit", limit
        )
        facts = ours.facts
        cost = facts["objectives"][OBJECTIVES[objective]]
        bound = cost * (1 - facts["gap"])
        plain = baseline("time_line_network", book, [weights], facts["unplaced"], limit)
        above = "no plan" if plain.facts["cost"] == float("inf") else f"{max(1 - bound / plain.facts['cost'], 0):.2%}"
        figures = (f"{ours.seconds:.1f}", facts["unplaced"], f"{cost:,.0f}", f"{bound:,.0f}", f"{facts['gap']:.3%}")
        row(
            name,
            limit,
            *figures,
            f"{ours.megabytes:.0f}",
            above,
            f"{plain.facts['seconds']:.0f}",
            f"{plain.megabytes:.0f}",
        )


def week(folder):
    headers = ("Days", "Turns", "Command (s)", "Per day (s)", "Gap", "Peak (MB)", "Reading and writing (s)")
    table("Made-up days of 700 turns in a row, walking only, to a Target gap of 0.5%", *headers)
    for days in (1, 2, 4, 7):
        _, book = made_up(folder, "week", hub_day(700, 150, 16, days))
        ours = product("optimize", book, folder / "out.xlsx", *WALKING, "--set", "Target gap=0.5", "--time-limit", 105)
        began = time.perf_counter()
        opened = FileBook(book)
        account = OPTIMIZE.run(opened.source, Options({"Walking weight": 1, "Time limit": 0.01}))
        opened.write(sheet_set.of_report(account, opened.source), folder / "out.xlsx")
        rest = time.perf_counter() - began - account.outcome.seconds
        figures = (f"{ours.seconds:.1f}", f"{ours.seconds / days:.1f}", f"{ours.facts['gap']:.2%}")
        row(days, 700 * days, *figures, f"{ours.megabytes:.0f}", f"{rest:.1f}")


def rules(folder):
    table("20 closures and 30 neighbour pairs", "Day", "Run", "Command (s)", "Left out", "Gap", "Moved")
    days = [
        (name, {s.title: list(map(list, s.values)) for s in openpyxl.load_workbook(book)})
        for name, book in reference("hub_700")
    ]
    for name, day in [*days, ("made-up 700", hub_day(700, 150, 17))]:
        _, book = made_up(folder, "ruled", with_rules(day, 20, 30, seed=1))
        planned = folder / "planned.xlsx"
        first = product("optimize", book, planned, *WALKING, "--time-limit", 55)
        row(name, "walking only", f"{first.seconds:.1f}", first.facts["unplaced"], f"{first.facts['gap']:.2%}", "")
        product("optimize", book, planned, "--weights", "1,1,1")  # for the scale that a re-plan keeps
        workbook, pick = openpyxl.load_workbook(planned), random.Random(2)
        for number in pick.sample(range(2, 702), 20):
            delay = timedelta(minutes=pick.randrange(20, 120))
            for column in "CD":
                workbook["Flights"][f"{column}{number}"].value += delay
        workbook.save(planned)
        again = product("replan", planned, folder / "out.xlsx")
        row(
            name,
            "re-plan after 20 delays",
            f"{again.seconds:.1f}",
            again.facts["unplaced"],
            f"{again.facts['gap']:.2%}",
            again.facts["changes"],
        )


def towing(folder):
    table("Towing", "Day", "Tow stays over (min)", "Left out", "Turns towed", "Gate cost", "Gap", "Command (s)")
    for name, book in reference("baiyun"):
        for over in ("", 360, 180):
            ours = product("optimize", book, folder / "out.xlsx", "--set", f"Tow stays over={over}")
            facts, towed = ours.facts, sum("parts" in turn for turn in ours.facts["assignments"])
            row(
                name,
                over or "never",
                facts["unplaced"],
                towed,
                f"{facts['objectives']['gate_cost']:g}",
                f"{facts['gap']:.2%}",
                f"{ours.seconds:.1f}",
            )


def _actual_conflicts(book, plan):
    flights = pd.read_excel(book, "Flights", engine="openpyxl")
    if "Actual arrival" not in flights:
        return ""
    turns = flights.assign(gate=[place[0] for place in plan]).reset_index()
    pairs = turns.merge(turns, on="gate").query("index_x < index_y")
    meet = (pairs["Actual arrival_x"] < pairs["Actual departure_y"]) & (
        pairs["Actual arrival_y"] < pairs["Actual departure_x"]
    )
    return int(meet.sum())


def robustness(folder):
    table("Delays, walking only", "Day", "Plan", "More walking", "Simulated conflicts", "At the actual times")
    for name, book in [*reference("dfw", "hub_300"), made_up(folder, "made-up 300", hub_day(300, 70, 18))]:
        problem = problem_of(book)

        def solve(problem=problem, **changes):
            return run(replace(problem, settings=replace(problem.settings, weights=(1, 0, 0), **changes)))

        robust = solve(allowance_percent=2, time_limit=30)
        plans = {"cheapest": robust.before_allowance, "allowance 2%": robust.chosen}
        # The least buffer that costs at least as much as the allowance did, and the one before it.
        for buffer in range(problem.settings.buffer + 5, 60, 5):
            plans[f"buffer {buffer} min"] = wider = solve(buffer=buffer, time_limit=6).chosen
            if wider.objectives[0] >= robust.chosen.objectives[0]:
                break
        for label, solved in plans.items():
            more = solved.objectives[0] / robust.before_allowance.objectives[0] - 1
            row(name, label, f"{more:.2%}", f"{solved.conflicts:.1f}", _actual_conflicts(book, solved.plan))


def simulation(folder):
    table("The simulation's share of a study", "Day", "Command (s)", "Simulating 41 plans (s)", "Share")
    gate_xl("new", example := folder / "simulated.xlsx", "--example")
    for name, book in [("example", example), made_up(folder, "made-up 700", hub_day(700, 150, 15))]:
        ours, problem = product("optimize", book, folder / "out.xlsx"), problem_of(book)
        names = [gate.name for gate in problem.gates]
        plan = tuple((names.index(turn["gate"]),) if turn["gate"] else () for turn in ours.facts["assignments"])
        began, delays = time.perf_counter(), Delays(problem)
        for _ in range(41):
            delays.conflicts(plan)
        took = time.perf_counter() - began
        row(name, f"{ours.seconds:.1f}", f"{took:.2f}", f"{took / ours.seconds:.1%}")


_USUAL = (studies, reference_studies, limits, paper, hubs, week, rules, towing, robustness, simulation)
_USUAL += (lanes, capacity, scenarios, imports, every_rule, release_studies, release_commands)
_USUAL += (terminals, transfers, preferences)
PARTS = {part.__name__: part for part in (*_USUAL, smoke)}
PARTS |= {f"studies:{study.key}": partial(studies, only=study.key) for study in STUDIES}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no part {', '.join(unknown)}. The parts are: {', '.join(PARTS)}.")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    compile_kernels()
    with TemporaryDirectory() as scratch:
        for chosen in sys.argv[1:] or [part.__name__ for part in _USUAL]:
            PARTS[chosen](Path(scratch))
