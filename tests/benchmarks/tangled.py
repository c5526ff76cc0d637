"""Days with every rule together, with towing and without."""

from .days import hub_day, with_every_rule
from .measure import product
from .tables import CASES, made_up, row, table

_DAYS = ((70, 18, 41, 10), (150, 34, 42, 15), (300, 64, 43, 20), (700, 150, 44, 40))  # turns, gates, seed, seconds


def every_rule(folder):
    table("Every rule together, walking only", "Day", "Towing", "Limit (s)", "Command (s)", "Left out", "Gap")
    days = [("`towing_hurts`", CASES.parent / "faults/plans/towing_hurts.xlsx", 30)] if CASES else []
    for turns, gates, seed, limit in _DAYS:
        days.append((*made_up(folder, f"made-up {turns}", with_every_rule(hub_day(turns, gates, seed), seed)), limit))
    for name, book, limit in days:
        for towing, setting in (("on", ()), ("off", ("--set", "Tow stays over=44640"))):
            ours = product("optimize", book, folder / "out.xlsx", "--weights", "1,0,0", "--time-limit", limit, *setting)
            row(name, towing, limit, f"{ours.seconds:.1f}", ours.facts["unplaced"], f"{ours.facts['gap']:.2%}")
