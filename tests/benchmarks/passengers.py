"""Terminals, transfers and long lists of preferences."""

import random
from itertools import islice
from itertools import product as pairs
from statistics import median

from .days import hub_day
from .measure import product
from .tables import made_up, reference, row, table

_WALKING, _TAXI, _GATE_COST = ("--weights", "1,0,0"), ("--weights", "0,1,0"), ("--weights", "0,0,1")
_BEST_KNOWN = {
    "transfers_88": 7_817_495,
    "transfers_700": 122_194_460,
    "dfw_transfers": 17_602_917,
    "pudong_transfers": 93_500,
}
_PREFERENCES = 3_241


def terminals(folder):
    table("One objective with terminals, with a limit of 30 s", "Day", "Objective", "Value", "Gap", "Command (s)")
    for (name, book), (key, weights) in pairs(reference("sheremetyevo"), (("gate_cost", _GATE_COST), ("taxi", _TAXI))):
        ran = product("optimize", book, folder / "out.xlsx", *weights, "--time-limit", 30)
        row(name, key, f"{ran.facts['objectives'][key]:,.10g}", f"{ran.facts['gap']:.3%}", f"{ran.seconds:.1f}")


def transfers(folder):
    headers = "Above the best known", "Proven gap", "Left out", "Ended", "Command (s)", "Peak (MB)"
    table("Walking alone with transfers, with a limit of 30 s", "Day", *headers)
    for (name, book), best in zip(reference(*_BEST_KNOWN), _BEST_KNOWN.values(), strict=False):
        facts, seconds, peak, _ = product("optimize", book, folder / "out.xlsx", *_WALKING, "--time-limit", 30)
        above = f"{facts['objectives']['walking'] / best - 1:.2%}"
        row(name, above, f"{facts['gap']:.1%}", facts["unplaced"], facts["ended"], f"{seconds:.1f}", f"{peak:.0f}")

    table("The study with transfers", "Day", "Penalty at risk", "Walking", "At risk", "Ended", "Command (s)")
    for (name, book), penalty in pairs(reference("transfers_700"), (0, 0.1)):
        facts, seconds, *_ = product("optimize", book, folder / "out.xlsx", "--set", f"Penalty at risk={penalty}")
        figures = f"{facts['objectives']['walking']:,.0f}", f"{facts['transfers']['at_risk']:.0f}", facts["ended"]
        row(name, penalty, *figures, f"{seconds:.1f}")


def preferences(folder):
    """The same plan must come out, or the times would compare two searches. So the rows either have no
    penalty, or are for flights of other days."""
    table(f"{_PREFERENCES:,} Preferences rows, median of 3", "Day", "Without (s)", "With (s)", "Added")
    day, pick = hub_day(700, 150, 21), random.Random(1)
    gates, flights = ([line[0] for line in day[sheet][1:]] for sheet in ("Gates", "Flights"))
    others = (f"YY{number}" for number in range(_PREFERENCES))
    rows = [["Flight", flight, pick.choice(gates), 0] for flight in flights]
    rows += [
        ["Flight", flight, ", ".join(pick.sample(gates, 3)), 0.5] for flight in islice(others, _PREFERENCES - len(rows))
    ]
    days = day, day | {"Preferences": [["Column", "Value", "Gates", "Penalty"], *rows]}
    books = [made_up(folder, f"day {number}", one)[1] for number, one in enumerate(days)]
    runs = [[product("optimize", book, folder / "out.xlsx").seconds for book in books] for _ in range(3)]
    without, with_them = map(median, zip(*runs, strict=True))
    row("made-up 700", f"{without:.1f}", f"{with_them:.1f}", f"{with_them / without - 1:.1%}")
