"""The regional example's made-up log: its day flown over the four weeks before, with habits and delays from a seed."""

import csv
import io
from datetime import datetime, timedelta
from random import Random
from typing import NamedTuple

from .examples import regional_movements

_DAYS, _SEED = 28, 1
_HEADERS = ("Flight", "A/D", "Scheduled", "Actual", "Stand", "Type", "Dom/Int", "Station")
_HABITS = {  # each airline's stands, its favourite first
    "YX": ("A1", "A2", "A3", "B1", "R1", "R2"),
    "ZQ": ("B1", "A3", "B2", "A2", "B3", "R2", "R1", "R3"),
    "WQ": ("R1", "R2", "R3"),
    "XV": ("B3", "B2", "B4", "R3"),
    "QZ": ("B4", "R3"),
}
_TAKES = {"A": {"Dom"}, "B": {"Int"}}  # by pier, as the example's Gates sheet has it
_SWING = "B1"  # which takes either
_FAITHFUL = 0.75  # the chance of the first stand that is free
_GAP, _SHORTEST_TURN = timedelta(minutes=10), timedelta(minutes=30)
_SPREAD, _DELAYED, _MEAN_DELAY, _DEPARTURE_DELAY = 8, 0.15, 35, 4  # minutes, but for the share delayed


class _Flight(NamedTuple):
    due: datetime
    row: dict[str, str]


def regional_log() -> str:
    random, free_from, lines = Random(_SEED), dict[str, datetime](), []
    for turn in _turns():
        stand = _stand(turn, free_from, random)
        free_from[stand], ready = turn[-1].due + _GAP, datetime.min
        for due, row in turn:
            actual = max(due, ready) + _late(random, row["A/D"])
            ready = actual + _SHORTEST_TURN
            times = (f"{moment:%Y-%m-%d %H:%M}" for moment in (due, actual))
            flight = row["Carrier"] + row["FltNo"]
            lines.append((flight, row["A/D"], *times, stand, row["ActType"], row["Dom/Int"], row["Station"]))
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows([_HEADERS, *sorted(lines, key=lambda one: one[2])])
    return text.getvalue()


def _turns() -> list[list[_Flight]]:
    """In order of their first times. A visitor without a registration leaves under the next number."""
    rows = [row for row in csv.DictReader(regional_movements().splitlines()) if not row["Status"]]
    turns, waiting = [], dict[str, list[_Flight]]()
    for days_before in range(_DAYS, 0, -1):
        for row in rows:
            due = datetime.strptime(row["Date"] + row["SchedTime"], "%d/%m/%Y%H%M") - timedelta(days=days_before)
            aircraft = row["Reg"] or f"{row['Carrier']}{int(row['FltNo']) + (row['A/D'] == 'A')}"
            if aircraft in waiting:
                waiting.pop(aircraft).append(_Flight(due, row))
            else:
                turns.append([_Flight(due, row)])
                waiting |= {aircraft: turns[-1]} if row["A/D"] == "A" else {}
    return turns


def _stand(turn: list[_Flight], free_from: dict[str, datetime], random: Random) -> str:
    sectors = {flight.row["Dom/Int"] for flight in turn}
    stands = [one for one in _HABITS[turn[0].row["Carrier"]] if one == _SWING or sectors <= _TAKES.get(one[0], sectors)]
    free = [one for one in stands if free_from.get(one, datetime.min) <= turn[0].due] or stands[-1:]
    return next((one for one in free if random.random() < _FAITHFUL), free[0])


def _late(random: Random, side: str) -> timedelta:
    if side == "D":
        return timedelta(minutes=random.expovariate(1 / _DEPARTURE_DELAY))
    delay = random.expovariate(1 / _MEAN_DELAY) if random.random() < _DELAYED else 0
    return timedelta(minutes=random.gauss(0, _SPREAD) + delay)
