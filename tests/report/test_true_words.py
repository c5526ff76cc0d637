"""Each sentence that carries a figure, against a calculation of its own."""

import random
import re
from dataclasses import replace
from itertools import pairwise

import pytest

from gate_xl.report import summary_lines
from gate_xl.report.sheets import demand, summary

from ..support.books import optimize, replan

SEEDS = range(6)


def hhmm(minute):
    return f"{minute // 60:02d}:{minute % 60:02d}"


class Day:
    """Plain lists, and sums over them that share no code with the product."""

    def __init__(self, seed, **settings):
        pick = random.Random(seed)
        self.gates = {
            f"G{n}": {
                "remote": n > 3,
                "walk": pick.randrange(100, 900),
                "taxi": pick.randrange(4, 15),
                "pier": "AB"[n % 2],
            }
            for n in range(6)
        }
        starts = (pick.randrange(360, 900, 5) for _ in range(26))
        self.turns = [
            {
                "name": f"F{n}",
                "on": on,
                "off": on + pick.choice([45, 60, 90, 260]),
                "in": pick.randrange(200),
                "out": pick.randrange(200),
            }
            for n, on in enumerate(starts)
        ]
        self.current = {turn["name"]: pick.choice(list(self.gates)) for turn in self.turns[:9]}
        self.settings = {"Buffer": 20.0, "Weight walking": 1.0} | settings

    def sheets(self):
        gates = [
            [name, "yes" if g["remote"] else "no", g["walk"], g["taxi"], g["pier"]] for name, g in self.gates.items()
        ]
        flights = [
            [t["name"], hhmm(t["on"]), hhmm(t["off"]), t["in"], t["out"], self.current.get(t["name"])]
            for t in self.turns
        ]
        header = ["Flight", "Arrival", "Departure", "Arriving pax", "Departing pax", "Current gate"]
        return [["Gate", "Remote", "Walk", "Taxi", "Pier"], *gates], [header, *flights], self.settings

    def plan(self, account):
        return {
            turn["name"]: [f"G{gate}" for gate in place] for turn, place in zip(self.turns, account.plan, strict=True)
        }

    def sides(self, plan):
        """Passengers and their gate, for each side of each placed turn."""
        placed = ((turn, plan[turn["name"]]) for turn in self.turns if plan.get(turn["name"]))
        return [(turn[pax], self.gates[gates[end]]) for turn, gates in placed for pax, end in (("in", 0), ("out", -1))]

    def total(self, plan, what):
        worst = max(gate[what] for gate in self.gates.values())
        charge = sum((turn["in"] + turn["out"]) * worst for turn in self.turns if plan.get(turn["name"]) == [])
        return sum(pax * gate[what] for pax, gate in self.sides(plan)) + charge

    def first_come(self):
        order = sorted(self.gates, key=lambda name: (self.gates[name]["remote"], self.gates[name]["walk"], name))
        plan, free = {}, dict.fromkeys(order, 0)
        for turn in sorted(self.turns, key=lambda turn: (turn["on"], turn["name"])):
            plan[turn["name"]] = [name for name in order if free[name] <= turn["on"]][:1]
            free |= dict.fromkeys(plan[turn["name"]], turn["off"] + 20)
        return plan

    def on_ground(self, minute, buffer=0):
        return sum(turn["on"] <= minute < turn["off"] + buffer for turn in self.turns)


def change(name, new, old):
    return f"{name} {abs(new - old) / old:.1%} {'lower' if new < old else 'higher'}"


@pytest.mark.parametrize("towing", [{}, {"Tow stays over (min)": 200.0}])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_summarys_figures(seed, towing):
    day = Day(seed, **towing)
    account = optimize(*day.sheets())
    said, plan = dict(summary_lines.lines(account)), day.plan(account)
    sides, without = day.sides(plan), [name for name, gates in plan.items() if not gates]
    pax = sum(number for number, _ in sides)

    assert said["Result"] == (
        f"{26 - len(without)} of 26 turns placed; {len(without)} without a gate."
        if without
        else "All 26 turns have a gate."
    )
    assert re.findall(r"F\d+", said.get("Without a gate", "")) == without
    walk, taxi = (sum(number * gate[what] for number, gate in sides) / pax for what in ("walk", "taxi"))
    assert said["Walking"].startswith(f"{walk:,.0f} m per passenger. In all {day.total(plan, 'walk'):,} pax·m")
    assert said["Taxi"].startswith(f"{taxi:.1f} min per passenger. In all {day.total(plan, 'taxi'):,} pax·min")

    share = sum(number for number, gate in sides if not gate["remote"]) / pax
    remote = sum(day.gates[gates[0]]["remote"] or day.gates[gates[-1]]["remote"] for gates in plan.values() if gates)
    assert re.findall(r"[\d.]*\d", said["At contact gates"]) == [f"{100 * share:.1f}", str(remote)]

    tows = [sum(here != there for here, there in pairwise(gates)) for gates in plan.values()]
    assert re.findall(r"\d+", said.get("Tows", "")) == (
        [str(sum(tows)), str(sum(map(bool, tows)))] if any(tows) else []
    )

    simple = day.first_come()
    text = said["Against first come, first served"].lower()
    assert change("walking", day.total(plan, "walk"), day.total(simple, "walk")) in text
    left_out = sum(not gates for gates in simple.values())
    assert (f"leaves {left_out} turn" if left_out else "places every turn") in text

    new, old = {name: plan[name] for name in day.current}, {name: [gate] for name, gate in day.current.items()}
    assert (
        f"For the 9 turns with one: {change('walking', day.total(new, 'walk'), day.total(old, 'walk'))}"
        in said["Against Current gate"]
    )
    assert "26 turns and 6 gates" in said["Run"]

    page = summary.sheet(account, demand.sheet(account.demand).charts[0])
    (row,) = (row for (row, _), text in page.cells.items() if text == "walk per passenger")
    tiles = {text: page.cells[row - 1, column] for (at, column), text in page.cells.items() if at == row}
    assert [tiles[name] for name in ("walk per passenger", "taxi per passenger", "at contact gates")] == pytest.approx(
        [walk, taxi, share]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_bottleneck_and_the_demands_peak(seed):
    day = Day(seed)
    account = optimize(*day.sheets())
    hours, minutes, aircraft = map(
        int, re.search(r"(\d\d):(\d\d) to \S+ (\d+) aircraft, 6 gates", account.bottleneck).groups()
    )
    assert (
        day.on_ground(hours * 60 + minutes, 20) == aircraft == max(day.on_ground(minute, 20) for minute in range(1440))
    )
    counts = [day.on_ground(minute) for minute in range(1440)]
    page = demand.sheet(account.demand)
    size, peak, when, gates, held = (page.cells[7, column] for column in range(1, 6))
    assert (size, peak, when[:5], gates, held) == ("All", max(counts), hhmm(counts.index(max(counts))), 6, aircraft)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_replans_counts(seed):
    day = Day(seed, Now="08:00")
    account = replan(*day.sheets())
    plan = day.plan(account)
    moved = sum(plan[name] != [gate] for name, gate in day.current.items())
    first = sum(bool(gates) for name, gates in plan.items() if name not in day.current)
    arrived = sum(turn["on"] <= 480 for turn in day.turns if turn["name"] in day.current)
    assert re.findall(r"(\d+) turn", dict(summary_lines.lines(account))["Changes"]) == [
        str(moved),
        str(first),
        str(arrived),
    ]


def test_the_allowance_tells_what_was_paid_and_gained():
    day = Day(1, **{"Robustness allowance (%)": 5.0})
    account = optimize(*day.sheets())
    said, before = dict(summary_lines.lines(account)), account.outcome.before_allowance
    paid = change(
        "walking", day.total(day.plan(account), "walk"), day.total(day.plan(replace(account, plan=before.plan)), "walk")
    )
    assert f"Up to 5% per weighted objective. Paid: {paid}" in said["Robustness allowance"]
    conflicts = [account.delays.conflicts(plan) for plan in (before.plan, account.plan)]
    assert "fall from {:.1f} to {:.1f}".format(*conflicts) in said["Robustness allowance"]
    assert "Fewer conflicts" not in said
    assert "Robustness allowance to 1" in dict(summary_lines.lines(optimize(*Day(1).sheets())))["Fewer conflicts"]


def test_the_gap_is_a_share_of_the_plans_own_cost_and_is_rounded_up():
    account = optimize("Gate | Walk\n G | 190", "Flight | Arrival | Departure\n F | 08:00 | 09:00")
    account.outcome.chosen = replace(account.outcome.chosen, cost=300.0, bound=200.0)
    assert "could save at most 33.34% of its cost" in dict(summary_lines.lines(account))["Status"]


def test_nothing_is_said_of_remote_gates_where_there_are_none():
    assert "remote" not in str(summary_lines.lines(optimize("Gate | Walk\n G1 | 100\n G2 | 200")))
    said = dict(summary_lines.lines(optimize("Gate | Remote\n G1 | no\n G2 | no\n R | yes")))
    assert said["At contact gates"] == "100% of the passengers placed."
