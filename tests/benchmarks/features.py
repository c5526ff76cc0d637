"""Lanes, capacity, scenarios and imports."""

from datetime import timedelta

from .days import hub_day, with_rules
from .measure import product
from .tables import made_up, reference, row, table


def _with_lanes(day):
    """Every other group of five gates shares a lane."""
    names = [gate[0] for gate in day["Gates"][1:]]
    lanes = [[", ".join(names[first : first + 5]), 5] for first in range(0, len(names), 10)]
    return day | {
        "Lanes": [["Gates", "Apart (min)"], *lanes],
        "Buffers": [["Column", "Value", "Buffer (min)"], ["Size", "L", 40]],
    }


def lanes(folder):
    table("Lanes and buffers, walking only, with a limit of 27 s", "Day", "Command (s)", "Left out", "Walking", "Gap")
    day = hub_day(700, 150, 21)
    days = [made_up(folder, "made-up 700 without them", day), made_up(folder, "made-up 700", _with_lanes(day))]
    for name, book in [*reference("hub_lanes"), *days]:
        ours = product("optimize", book, folder / "out.xlsx", "--weights", "1,0,0", "--time-limit", 27)
        facts = ours.facts
        row(
            name,
            f"{ours.seconds:.1f}",
            facts["unplaced"],
            f"{facts['objectives']['walking']:,.0f}",
            f"{facts['gap']:.3%}",
        )


def capacity(folder):
    table("Capacity", "Day", "Gates needed", "To add", "Contact gates to add", "Command (s)", "÷ planning it once")
    ruled = made_up(folder, "made-up 700, 30 neighbour pairs", with_rules(hub_day(700, 110, 22), 20, 30, seed=1))
    for name, book in [*reference("paper_day", "pudong", "baiyun", "dfw", "peer_400", "hub_700"), ruled]:
        ours = product("capacity", book, folder / "out.xlsx")
        plan = product("optimize", book, folder / "out.xlsx", "--weights", "1,1,1", "--time-limit", 20)
        counts = (ours.facts[key] for key in ("gates_needed", "to_add", "contact_to_add"))
        shown = (one["count"] if one["proven"] else f"{one['count']} (at least {one['bound']})" for one in counts)
        row(name, *shown, f"{ours.seconds:.1f}", f"{ours.seconds / plan.seconds:.1f}")


def scenarios(folder):
    table("Five scenarios of 700 turns, equal weights", "Seed", "Command (s)", "Largest gap", "÷ planning Base alone")
    for seed in (23, 24):
        day = hub_day(700, 150, seed)
        (header, *gates), (flight_header, *flights) = day["Gates"], day["Flights"]
        new_gates = [[f"N{n}", *gate[1:], "New stands", None] for n, gate in enumerate(gates[:8])]
        gates = [[*gate, None, "Pier closed" if n < 12 else None] for n, gate in enumerate(gates)]
        later = timedelta(minutes=35)
        new_flights = [
            [f"N{n}", one[1], one[2] + later, one[3] + later, *one[4:], "New airline", None]
            for n, one in enumerate(flights[::25])
        ]
        flights = [[*one, None, "Airline leaves" if n % 20 == 0 else None] for n, one in enumerate(flights)]
        marks = ["Only in scenario", "Not in scenario"]
        day |= {
            "Gates": [header + marks, *gates, *new_gates],
            "Flights": [flight_header + marks, *flights, *new_flights],
        }
        _, book = made_up(folder, "scenarios", day)
        ours = product("compare", book, folder / "out.xlsx")
        alone = product("optimize", book, folder / "out.xlsx", "--weights", "1,1,1")
        assert len(ours.facts["scenarios"]) == 5
        gap = max(one["gap"] for one in ours.facts["scenarios"])
        row(seed, f"{ours.seconds:.1f}", f"{gap:.3%}", f"{ours.seconds / alone.seconds:.1f}")
