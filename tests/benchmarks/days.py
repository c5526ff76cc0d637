"""Made-up days of the kinds that the benchmark measures, as rows by sheet."""

from datetime import datetime, timedelta

import numpy as np

MIDNIGHT = datetime(2026, 6, 1)
_GATE_HEADERS = ["Gate", "Size", "Remote", "Taxi-in (min)", "Taxi-out (min)", "Arrival walk (m)", "Departure walk (m)"]
_FLIGHT_HEADERS = ["Flight", "Size", "Arrival", "Departure", "Arriving pax", "Departing pax"]


def at(minute):
    return MIDNIGHT + timedelta(minutes=int(minute))


def hub_day(turns, gates, seed, days=1):
    """Banks of arrivals at a hub where about a quarter of the stands are remote."""
    random = np.random.default_rng(seed)
    stands = [_GATE_HEADERS]
    for number in range(1, gates + 1):
        remote = random.random() < 0.27
        taxi = round(random.uniform(13, 23) if remote else random.uniform(6, 18), 1)
        walk = int(random.uniform(700, 1300) if remote else random.uniform(130, 800))
        size = str(random.choice(list("DEF"), p=[0.5, 0.32, 0.18]))
        taxi_out, walk_out = round(taxi + random.uniform(0, 2.7), 1), walk + int(random.uniform(40, 150))
        stands.append([f"G{number}", size, "yes" if remote else "no", taxi, taxi_out, walk, walk_out])
    flights = [_FLIGHT_HEADERS]
    for day in range(days):
        banks = random.choice([420, 600, 780, 940, 1110, 1290], turns) + random.normal(0, 42, turns)
        arrivals = np.where(random.random(turns) < 0.55, banks, random.uniform(330, 1380, turns))
        for arrival in np.sort(arrivals.clip(300, 1400)) // 5 * 5 + 1440 * day:
            kind = random.choice(3, p=[0.66, 0.25, 0.09])
            stay = ((45, 80, 110)[kind] + min(random.exponential(38), 200)) // 5 * 5
            pax = ((180, 280, 400)[kind] * random.uniform(0.6, 1, 2)).astype(int).tolist()
            flights.append([f"F{len(flights)}", "DEF"[kind], at(arrival), at(arrival + stay), *pax])
    return {"Gates": stands, "Flights": flights, "Settings": [["Setting", "Value"], ["Buffer (min)", 15]]}


def with_rules(day, closures, pairs, seed):
    """Closures of one to four hours, and neighbours: two wingtip limits to each split stand."""
    random = np.random.default_rng(seed)
    names = [row[0] for row in day["Gates"][1:]]
    large = [row[0] for row in day["Gates"][1:] if row[1] != "D"]
    shut = [
        [str(gate), at(start), at(start + random.integers(12, 49) * 5), "Works"]
        for gate, start in zip(
            random.choice(names, closures, False), random.integers(72, 240, closures) * 5, strict=True
        )
    ]
    neighbours = [
        [
            str(gate),
            None if index % 3 == 0 else "E",
            names[(names.index(gate) + 1) % len(names)],
            None if index % 3 == 0 else "D",
        ]
        for index, gate in enumerate(random.choice(large, pairs, False))
    ]
    return day | {
        "Closures": [["Gate", "From", "To", "Reason"], *shut],
        "Neighbours": [["Gate", "From size", "Blocks gate", "Blocks from size"], *neighbours],
    }


def with_every_rule(day, seed):
    """Towing, with closures, neighbours and lanes at half the gates each, buffers, parking stands and priorities."""
    random, (header, *stands), (heading, *flights) = np.random.default_rng(seed), day["Gates"], day["Flights"]
    names = random.permutation([row[0] for row in stands]).tolist()
    lanes = [
        [", ".join(names[first : first + 4]), int(random.choice([5, 10, 15])), "departures" if first % 8 else None]
        for first in range(0, len(names) // 2, 4)
    ]
    towing = {"Tow stays over (min)": 90, "Deboarding (min)": 30, "Boarding (min)": 30, "Shortest parking (min)": 30}
    return with_rules(day, len(names) // 8, len(names) // 3, seed) | {
        "Gates": [[*header, "Parking only"], *([*row, "yes" if row[0] in names[-3:] else "no"] for row in stands)],
        "Flights": [[*heading, "Priority"], *([*row, int(row[1] == "F")] for row in flights)],
        "Lanes": [["Gates", "Apart (min)", "Applies to"], *lanes],
        "Buffers": [["Column", "Value", "Buffer (min)"], ["Size", "F", 30]],
        "Settings": [*day["Settings"], *map(list, towing.items()), ["Format", 3]],
    }
