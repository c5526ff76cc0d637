"""Random rotations at the airport HUB, and each form of schedule that they can be written in."""

import random
from dataclasses import dataclass
from datetime import datetime, timedelta

import pandas as pd

import gate_xl

MONDAY = datetime(2026, 3, 16)
OFFSET = timedelta(hours=1)  # of HUB from UTC
STATIONS = {"AAA": 1, "BBB": -5, "CCC": 4, "DDD": 0}  # hours from UTC


@dataclass(frozen=True)
class Leg:
    airline: str
    number: int
    at: datetime  # at HUB
    station: str
    minutes: int  # in the air

    @property
    def name(self):
        return f"{self.airline}{self.number}"


@dataclass(frozen=True)
class Stay:
    arrival: Leg | None
    departure: Leg | None
    aircraft: str
    registration: str

    @property
    def sides(self):
        return [(side, leg) for side, leg in (("A", self.arrival), ("D", self.departure)) if leg]

    @property
    def row(self):
        return tuple(leg and (leg.name, leg.at) for leg in (self.arrival, self.departure))


def random_stays(seed, days=3, aircraft=6):
    """Each aircraft may start and end at HUB. The loose ends come first and last, so nothing can pair them."""
    pick, stays, numbers = random.Random(seed), [], iter(range(100, 10_000))
    for tail in range(aircraft):
        airline, kind = pick.choice(["ZQ", "Y2", "XVW"]), pick.choice(["320", "321", "738", "E90", "77W"])

        def leg(at, airline=airline):
            return Leg(airline, next(numbers), at, pick.choice(list(STATIONS)), pick.randrange(45, 600, 5))

        at, mark = (
            MONDAY + timedelta(minutes=pick.randrange(60, 300, 5)),
            f"X-A{chr(65 + tail // 26)}{chr(65 + tail % 26)}",
        )
        if pick.random() < 0.5:
            stays.append(Stay(None, leg(at), kind, mark))
        while (at := at + timedelta(minutes=pick.randrange(300, 900, 5))) < MONDAY + timedelta(days=days):
            leaves = at + timedelta(minutes=pick.choice([15, 45, 70, 200, 600, 1700]))
            stays.append(Stay(leg(at), leg(leaves), kind, mark))
            at = leaves
        if pick.random() < 0.5:
            stays.append(
                Stay(leg(MONDAY + timedelta(days=days + 2, minutes=pick.randrange(0, 600, 5))), None, kind, mark)
            )
    pick.shuffle(stays)
    return stays


def rows_of(table):
    """An imported table as `Stay.row`s."""
    table = table.reindex(columns=["Flight", "Arrival", "Departure flight", "Departure"])
    return [
        tuple(None if pd.isna(at) else (name, pd.Timestamp(at).to_pydatetime()) for name, at in (row[:2], row[2:]))
        for row in table.to_numpy().tolist()
    ]


def imported(folder, files, **options):
    """`files` are texts by name, or one text."""
    files = {"schedule.csv": files} if isinstance(files, str) else files
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return gate_xl.read_schedule([folder / name for name in files], **options)


def csv(*rows):
    return "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in rows)


def as_turns(stays):
    def side(leg):
        return (leg.name, leg.station, f"{leg.at:%d/%m/%Y %H:%M}") if leg else (None,) * 3

    header = ("Inbound", "Orig", "Scheduled_ARR", "Outbound", "Dest", "Scheduled_DEP", "Eqpm")
    return csv(header, *((*side(stay.arrival), *side(stay.departure), stay.aircraft) for stay in stays))


def as_movements(stays, linked=True):
    rows = [
        (
            f"{leg.at:%d-%b-%Y}",
            f"{leg.at:%H%M}",
            leg.airline,
            leg.number,
            side,
            stay.aircraft,
            leg.station,
            f"k{n}" * linked,
        )
        for n, stay in enumerate(stays)
        for side, leg in stay.sides
    ]
    return csv(("Day", "SchedTime", "Carrier", "FltNo", "A/D", "Actyp", "Other end", "TurnID"), *rows)


def as_two_files(stays):
    return {
        f"{name}.csv": csv(
            ("Flight", "Tail", "Time"),
            *((leg.name, stay.registration, leg.at) for stay in stays for side, leg in stay.sides if side == wanted),
        )
        for wanted, name in (("A", "arrivals"), ("D", "departures"))
    }


def _legs(stays):
    """Each with its two ends as (airport, local time, offset), and the onward flight and its layover."""
    for stay in stays:
        for side, leg in stay.sides:
            offset = timedelta(hours=STATIONS[leg.station])
            flown = timedelta(minutes=leg.minutes if side == "D" else -leg.minutes)
            ends = [("HUB", leg.at, OFFSET), (leg.station, leg.at + flown - OFFSET + offset, offset)]
            onward = stay.departure if side == "A" else None
            yield stay, leg, *(ends if side == "D" else ends[::-1]), onward, onward and (onward.at - leg.at).days


def as_legs(stays):
    rows = [
        (
            *(f"{leaves:%d%b%y}", leg.name, f"{origin}-{destination}", f"{leaves:%H:%M}", f"{lands:%H:%M}"),
            *(f"{leaves - there:%H:%M}", f"{lands - here:%H:%M}", stay.aircraft),
            onward and onward.name + f"/{layover}" * bool(layover),
        )
        for stay, leg, (origin, leaves, there), (destination, lands, here), onward, layover in _legs(stays)
    ]
    return csv(("Date", "Flight", "Routing", "STD", "STA", "STD UTC", "STA UTC", "Type", "Next flight"), *rows)


def as_series(stays):
    rows = [
        (
            leg.name,
            side,
            f"{leg.at:%H:%M}",
            (leg.at - timedelta(2)).date(),
            (leg.at + timedelta(3)).date(),
            _days(leg.at, "."),
            f"k{n}",
        )
        for n, stay in enumerate(stays)
        for side, leg in stay.sides
    ]
    return csv(("Flight", "Way", "Time", "Effective from", "Effective to", "DOOP", "Rotation"), *rows)


def _days(day, blank):
    return "".join(str(n) if n == day.isoweekday() else blank for n in range(1, 8))


def ssim_record(fields):
    """By position, counted from 1."""
    record = [" "] * 200
    for position, text in fields.items():
        record[position - 1 : position - 1 + len(text)] = text
    return "".join(record)


def ssim_file(legs, mode="L"):
    return "\n".join(
        [
            ssim_record({1: "1AIRLINE STANDARD SCHEDULE DATA SET"}),
            "0" * 200,
            ssim_record({1: f"2{mode}ZQ"}),
            *legs,
            ssim_record({1: "5"}),
        ]
    )


def as_ssim(stays, mode="L"):
    records = []
    for stay, leg, (origin, leaves, there), (destination, lands, here), onward, layover in _legs(stays):
        leaves, lands = (leaves - there, lands - here) if mode == "U" else (leaves, lands)
        zones = [f"{offset // timedelta(hours=1):+03d}00" for offset in (there, here)]
        fields = {
            1: f"3 {leg.airline:3}{leg.number:4}0101J{leaves:%d%b%y}{leaves:%d%b%y}{_days(leaves, ' ')}".upper(),
            37: f"{origin}{leaves:%H%M%H%M}{zones[0]}  {destination}{lands:%H%M%H%M}{zones[1]}  {stay.aircraft}",
            138: f"{onward.airline:3}{onward.number:4}{layover or ' '}" if onward else "",
            173: "C12Y168",
            195: f"{len(records):06d}",
        }
        records.append(ssim_record(fields))
    return ssim_file(records, mode)


def as_slots(stays):
    lines = ["SCR", "/ref", "W25", "01FEB", "HUB"]
    for stay in stays:
        arrives, leaves = (leg and leg.at - OFFSET for leg in (stay.arrival, stay.departure))
        nights = (leaves.date() - arrives.date()).days if arrives and leaves else 0
        day, names = arrives or leaves, [leg.name for _, leg in stay.sides]
        times = [f"{stay.arrival.station}{arrives:%H%M}"] if arrives else []
        times += [f"{leaves:%H%M}{nights or ''}{stay.departure.station}"] if leaves else []
        period = f"{day:%d%b}{day:%d%b} {_days(day, '0')}" if len(lines) % 2 else f"{day:%d%b}"
        lines.append(
            f"K{' ' * (not arrives)}{' '.join(names)} {period.upper()} "
            f"180{stay.aircraft} {' '.join(times)} {'J' * len(names)}"
        )
    return "\n".join([*lines, "GI BRGDS"])
