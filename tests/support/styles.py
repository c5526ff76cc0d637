"""Known rotations, written in a random style. `python -m tests.support.styles 1000` scores the import on that many."""

import csv
import io
import json
import random
import sys
from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

import gate_xl
from gate_xl.schedules.request import Choice, Question

from .schedules import MONDAY, Leg, Stay

CITIES = {"HUB": "Hubton", "AAA": "Alphaville", "BBB": "Betaburg", "CCC": "Gammatown", "DDD": "Delta Bay"}
CITIES |= {"EEE": "Eppsilon", "FFF": "Zetaport", "GGG": "Etaville", "HHH": "Thetaby"}
FIELDS = "flight in_flight out_flight arrival departure time date from to way type reg days first last actual".split()  # noqa: SIM905
# The last two are in no language that the import knows.
HEADERS = [
    "Flight,Inbound,Outbound,STA,STD,Scheduled,Date,From,To,A/D,Type,Reg,Days,Valid from,Valid to,Actual",
    "flt_no,arr_flt,dep_flt,sched_arr,sched_dep,sched_time,op_date,orig,dest,dir,eqp,tail,dow,eff,disc,act_time",
    "Flug,Flug an,Flug ab,Ankunft,Abflug,Zeit,Datum,Von,Nach,Richtung,Muster,Kennung,Tage,Gültig ab,Gültig bis,Ist",
    "Vol,Vol arrivée,Vol départ,Arrivée,Départ,Heure,Jour,Origine,Destination,Sens,Avion,Immat,Jours,Du,Au,Réel",
    "Vuelo,Vuelo llegada,Vuelo salida,Llegada,Salida,Hora,Fecha,Origen,Destino,Tipo,Avión,Matr,Días,Desde,Hasta,Real",
    "航班号,进港航班,出港航班,到达时间,出发时间,计划时间,日期,始发,目的,进出港,机型,机号,班期,开始,结束,实际时间",
    "Reis,Reis sisse,Reis välja,Saabub,Väljub,Kell,Kuupäev,Kust,Kuhu,Suund,Lennuk,Märk,Päevad,Algus,Lõpp,Tegelik",
    ",".join(f"c{number}" for number in range(len(FIELDS))),
]
WAYS = [
    ("A", "D"),
    ("ARR", "DEP"),
    ("Inbound", "Outbound"),
    ("Llegada", "Salida"),
    ("进港", "出港"),
    ("Koma", "Brottför"),
]
CLOCKS = ["%H:%M", "%H:%M", "%H:%M:%S", "%H%M", "%I:%M %p", "%Hh%M"]
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d%b%y", "%a %d %B %Y"]
WEEKS = [
    lambda days: "".join(str(day) if day in days else "." for day in range(1, 8)),
    lambda days: "".join("01"[day in days] for day in range(1, 8)),
    lambda days: "".join("NY"[day in days] for day in range(1, 8)),
    lambda days: " ".join(("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")[day - 1] for day in days),
    lambda days: "/".join(("seg", "ter", "qua", "qui", "sex", "sáb", "dom")[day - 1] for day in days),
]
DECOYS = {
    "Pax": lambda pick: pick.randrange(20, 300),
    "Handler": lambda pick: pick.choice(["Swissport", "Menzies", "Aviator"]),
    "Belt": lambda pick: pick.randrange(1, 9),
    "Xk": lambda pick: f"{pick.choice('ABC')}{pick.randrange(10, 40)}",
    "Created": lambda pick: f"2026-01-{pick.randrange(10, 29)} {pick.randrange(10, 24)}:17",
    "Catering status": lambda pick: pick.choice(["ordered", "loaded", "cancelled"]),
    "Ref": lambda pick: pick.randrange(100_000, 999_999),
}
FORMS = ("turns", "movements", "two files", "legs", "network")


@dataclass
class Case:
    about: str
    files: dict[str, str]
    options: dict
    movements: Counter  # of (side, time)
    turns: Counter | None  # of (arrival, departure), where the file says which they are
    answers: dict = field(default_factory=dict)  # what the user knows: by a choice, or by a column's role


def day_of_stays(pick):
    """Aircraft that fly out and back all day, on the five minutes."""
    stays, numbers = [], iter(pick.sample(range(100, 999), 400))
    for tail in range(pick.randint(3, 12)):
        airline, kind = pick.choice(["ZQ", "Y2", "XV"]), pick.choice(["320", "738", "E90", "77W"])
        at, there = MONDAY + timedelta(minutes=pick.randrange(330, 560, 5)), pick.choice(list(CITIES)[1:])
        while at.hour < 19 and at.day == MONDAY.day:
            leaves = at + timedelta(minutes=pick.choice([35, 45, 50, 70, 95, 160]))
            arrival = Leg(airline, next(numbers), at, there, pick.randrange(45, 150, 5))
            there = pick.choice(list(CITIES)[1:])
            departure = Leg(airline, next(numbers), leaves, there, pick.randrange(45, 130, 5))
            stays.append(Stay(arrival, departure, kind, f"X-AA{chr(65 + tail)}"))
            at = leaves + timedelta(minutes=departure.minutes + 190)
    return stays


class Style:
    def __init__(self, seed):
        self.pick = pick = random.Random(seed)
        self.form, language = pick.choice(FORMS), pick.randrange(len(HEADERS))
        self.headers = dict(zip(FIELDS, HEADERS[language].split(","), strict=True))
        self.known = language < len(HEADERS) - 2
        self.json, self.series = pick.random() < 0.15, pick.random() < 0.25
        self.headless = language == len(HEADERS) - 1 and not self.json and pick.random() < 0.5
        self.clock, self.date, self.week = pick.choice(CLOCKS), pick.choice(DATES), pick.choice(WEEKS)
        self.stamps = "" if self.series else pick.choice(["", "", "", "joined", "joined", "unix"])
        self.ways, self.place = pick.choice(WAYS), pick.choice(["{code}", "{code}", "{city}", "{city} ({code})"])
        self.left_out = {name for name in ("type", "reg", "out_flight") if pick.random() < 0.3}
        self.left_out |= {"actual"} if pick.random() < 0.6 else set()
        self.decoys = pick.sample(list(DECOYS), pick.randint(0, 3))
        self.shares = self.form != "turns" and pick.random() < 0.3
        if (
            not self.known
        ):  # a decoy has no better a header than the rest, and what is cancelled would be anyone's guess
            self.decoys = [name for name in self.decoys if name != "Catering status"]
        self.headers |= {name: name if self.known else f"x{name[0]}q" for name in self.decoys}

    def at(self, moment):
        if self.stamps == "unix":
            return int(moment.replace(tzinfo=UTC).timestamp())
        return moment.strftime(f"{self.date} {self.clock}" if self.stamps else self.clock)

    def named(self, code):
        return self.place.format(code=code, city=CITIES[code])

    def rows_of(self, stay):
        """Each with its side."""
        came, left = stay.arrival, stay.departure
        if self.form == "turns":
            row = {"in_flight": came.name, "from": self.named(came.station), "arrival": self.at(came.at)}
            yield "", row | {"out_flight": left.name, "to": self.named(left.station), "departure": self.at(left.at)}
            return
        for side, leg in stay.sides:
            ends, air = [self.named("HUB"), self.named(leg.station)], timedelta(minutes=leg.minutes)
            if self.form in ("legs", "network"):
                start, ends = (leg.at, ends) if side == "D" else (leg.at - air, ends[::-1])
                row = {"from": ends[0], "to": ends[1], "departure": self.at(start), "arrival": self.at(start + air)}
            else:
                late = leg.at + timedelta(minutes=self.pick.randint(-9, 40))
                row = {"time": self.at(leg.at), "actual": self.at(late)}
                row |= {"from" if side == "A" or self.form == "movements" else "to": ends[1]}
                row |= {"way": self.ways[side == "D"]} if self.form == "movements" else {}
            yield side, {"flight": leg.name} | row
            if self.shares and leg.number % 2:
                yield side, {"flight": f"WW{leg.number + 7000}"} | row
            if self.form == "network" and side == "D" and leg.number % 3 == 0:
                hop = {"from": ends[1], "to": self.named("HHH" if leg.station != "HHH" else "AAA")}
                times = {"departure": self.at(leg.at - air), "arrival": self.at(leg.at)}
                yield side, {"flight": f"QQ{leg.number}"} | hop | times | {"reg": f"X-BB{leg.station[0]}"}

    def text(self, rows):
        pick, columns = self.pick, [name for name in rows[0] if name not in self.left_out]
        # Where headers say nothing, a reader too needs From before To, and each flight in the order of its time.
        loose = (
            columns[:] if self.known else [name for name in columns if name in ("type", "reg", "date", *self.decoys)]
        )
        columns = [name for name in columns if name not in loose]
        for name in loose:
            columns.insert(pick.randint(0, len(columns)), name)
        header, body = [self.headers[name] for name in columns], [[row[name] for name in columns] for row in rows]
        if self.json:
            records = [dict(zip(header, row, strict=True)) for row in body]
            return json.dumps(pick.choice([records, {"count": len(body), "data": {"items": records}}]))
        title = pick.choice([[], [], [["Hubton Airport"], []], [["Report 17", "Operations"], ["Summer"], []]])
        footer = pick.choice([[], [], [["End of report"]], [[], ["Report options"], ["", "Airlines", "All"]]])
        writer = csv.writer(stream := io.StringIO(), delimiter=pick.choice(",;\t"), lineterminator="\n")
        writer.writerows(body + footer if self.headless else [*title, header, *body, *footer])
        self.headers |= {name: f"Column {chr(65 + at)}" for at, name in enumerate(columns) if self.headless}
        return stream.getvalue()


def case(seed):
    style = Style(seed)
    pick, rows, flown = style.pick, [], []
    for stay in day_of_stays(pick):
        days = sorted(pick.sample(range(1, 8), pick.randint(1, 7))) if style.series else [1]
        period = {"first": MONDAY.strftime(style.date), "last": (MONDAY + timedelta(6)).strftime(style.date)}
        when = (
            {"days": style.week(days)} | period if style.series else {} if style.stamps else {"date": period["first"]}
        )
        for side, row in style.rows_of(stay):
            decoys = {name: DECOYS[name](pick) for name in style.decoys}
            rows.append((side, row | when | {"type": stay.aircraft, "reg": row.get("reg", stay.registration)} | decoys))
        flown += [tuple(leg.at + timedelta(day - 1) for _, leg in stay.sides) for day in days]
    if pick.random() < 0.5:
        pick.shuffle(rows)
    suffix = ".json" if style.json else ".csv"
    stems = pick.choice([("arrivals", "departures"), ("Ankunft_0316", "Abflug_0316"), ("one", "two")])
    if style.form == "two files":
        parts = {stem: [row for side, row in rows if side == own] for stem, own in zip(stems, "AD", strict=True)}
    else:
        parts = {"export": [row for _, row in rows]}
    files = {stem + suffix: style.text(part) for stem, part in parts.items()}
    airport = "Hubton" if style.place == "{city}" else "HUB"
    roles = {"Arrival": "arrival", "Departure": "departure", "Time": "time", "From": "from", "To": "to"}
    roles |= {"Direction": "way", "Days": "days", "Date": "date", "Valid to": "last"}
    answers = {role: {"columns": {role: style.headers[name]}} for role, name in roles.items() if name in rows[0][1]}
    answers |= {
        Choice.FORM: {"form": {"two files": "movements", "network": "legs"}.get(style.form, style.form)},
        Choice.CODE_SHARES: {"code_shares": "once" if style.shares else "keep"},
        Choice.AIRPORT: {"airport": airport},
        Choice.ARRIVALS_IN: {"arrivals_in": stems[0]},
        Choice.ARRIVAL_WORDS: {"arrival_words": style.ways[0]} if style.form == "movements" else {"accept": True},
    }
    about = f"{style.form}; {list(style.headers.values())[:2]}; {style.date} {style.clock} {style.stamps}"
    movements = Counter(pair for turn in flown for pair in enumerate(turn))
    options = {"airport": airport} if style.form == "network" or pick.random() < 0.3 else {}
    return Case(about, files, options, movements, Counter(flown) if style.form == "turns" else None, answers)


def outcome(one, folder):
    """'right', 'asked' if true answers lead to the right result, 'refused' or 'wrong'; and the messages on the way."""
    for name, text in one.files.items():
        (folder / name).write_text(text, encoding="utf-8")
    options, asked = dict(one.options), []
    for _ in range(4):
        try:
            table = gate_xl.read_schedule([folder / name for name in one.files], **options)
        except gate_xl.InputError as error:
            asked.append(str(error))
            if not isinstance(error, Question) or not (answer := one.answers.get(error.choice or error.role)):
                break
            options |= answer | {"columns": options.get("columns", {}) | answer.get("columns", {})}
            continue
        times = table[["Arrival", "Departure"]].to_numpy(object).tolist()
        turns = [tuple(None if pd.isna(at) else at for at in row) for row in times]
        movements = Counter((side, at) for turn in turns for side, at in enumerate(turn) if at is not None)
        dated = all(isinstance(at, datetime) for _, at in movements)
        right = dated and movements == one.movements and one.turns in (None, Counter(turns))
        return ("asked" if asked else "right") if right else "wrong", asked
    return "refused", asked


if __name__ == "__main__":
    tally = Counter()
    with TemporaryDirectory() as scratch:
        for number in range(int(sys.argv[2]) if sys.argv[2:] else 0, int(sys.argv[1])):
            result, messages = outcome(made := case(number), Path(scratch))
            tally[result] += 1
            if result != "right":
                print(number, result, made.about, *messages[-1:], sep=" | ")
    print(dict(tally))
