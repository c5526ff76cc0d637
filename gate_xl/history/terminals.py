"""Tells apart the gates that have one name in several terminals."""

import re

import pandas as pd

from ..domain.words import MANY, listing
from ..parsing.names import GateNames, terminal_key
from ..parsing.schedule_cells import registration_of
from ..schedules.log import Log
from .areas import in_order
from .evidence import SLIP

_AT_ONCE = 30  # minutes between two arrivals, or two departures, that no one stand could take
_STILL_THERE = 90  # the same, where the log has both sides and shows no aircraft leave or come in between
_CLASHES = 0.05  # of the movements outside a name's main terminal; a stand that both share has fewer
_JOINTS = ("-", " ", "/", ".", "")  # between a terminal and a gate, as a Gates sheet may have them


def by_terminal(table: pd.DataFrame, typed: GateNames, log: Log) -> pd.DataFrame:
    """Gate 5 of terminal 1 becomes T1-5, if terminal 2 has a 5 too. Without a terminal, such a row is dropped.

    A remote stand may serve two terminals, and a plan could fill it twice over if it had two names. So a name is only
    split if the log has two aircraft there at once.
    """
    labels = {one: _label(one) for one in table.terminal.unique()}
    table = table.assign(terminal=table.terminal.map(labels))
    stated = table[table.counts & (table.terminal != "")]
    if stated.empty:
        return table
    uses = stated.groupby(["gate", "terminal"]).size().sort_values(kind="stable")
    main = dict(uses.index.tolist())
    sound = stated[stated.groupby(["gate", "terminal"]).gate.transform("size") > SLIP]
    repeated = {str(gate): rows for gate, rows in sound.groupby("gate") if rows.terminal.nunique() > 1}
    several = {gate for gate, rows in repeated.items() if _has_two_at_once(rows, table.arrives.nunique() > 1)}
    split = {gate for gate in several if typed.find(gate) is None}
    series, names = set(map(_series, split)), dict[tuple[str, str], str | None]()
    for gate, terminal in table[["gate", "terminal"]].drop_duplicates().itertuples(index=False):
        if typed.find(gate) is not None or gate not in main:
            name: str | None = gate
        elif found := _on_gates(gate, terminal or ("" if gate in repeated else main[gate]), typed):
            name = found
        elif gate in split:
            name = f"{terminal}-{gate}" if terminal else None
        else:
            name = f"{main[gate]}-{gate}" if _series(gate) in series and gate not in repeated else gate
        names[gate, terminal] = name
    merged = {gate for (gate, _), name in names.items() if name == gate and gate in repeated}
    new = {name for (gate, _), name in names.items() if name and gate in split and typed.find(name) is None}
    _say(log, in_order(new), in_order(merged & several), in_order(merged - several))
    return table.assign(gate=[names[pair] for pair in zip(table.gate, table.terminal, strict=True)]).dropna(
        subset="gate"
    )


def _label(terminal: str) -> str:
    short = re.sub(r"\W+", " ", terminal_key(terminal).removesuffix(".0")).upper() if registration_of(terminal) else ""
    return f"T{short}" if short[:1].isdigit() else short


def _series(gate: str) -> str:
    """The letters before its number. Where 1 and 2 are named by their terminals, so is 3."""
    return re.split(r"\d", gate)[0]


def _on_gates(gate: str, terminal: str, typed: GateNames) -> str:
    spellings = [terminal + joint + gate for joint in _JOINTS]
    spellings += [re.sub(r"^T(?=\d)", "", terminal) + joint + gate for joint in "-/."]
    found = (typed.find(one) for one in spellings if terminal)
    return next((typed.names[position] for position in found if position is not None), "")


def _has_two_at_once(movements: pd.DataFrame, both_sides: bool) -> bool:
    rows = movements.assign(minute=movements.minute + movements.delay.fillna(0)).sort_values("minute")
    rows = rows[["minute", "arrives", "terminal"]]
    clashes = pd.Series(False, rows.index)
    for before, within in ((rows.groupby("arrives").shift(), _AT_ONCE), (rows.shift(), _STILL_THERE * both_sides)):
        alike = before.get("arrives", rows.arrives) == rows.arrives
        clashes |= alike & (before.terminal != rows.terminal) & (rows.minute - before.minute < within)
    return bool(clashes.sum() > max(SLIP, _CLASHES * (len(rows) - rows.terminal.value_counts().max())))


def _say(log: Log, new: list[str], typed: list[str], shared: list[str]) -> None:
    if new:
        fault = f"Gate names repeat across terminals, so each was named with its terminal: {listing(new, MANY)}."
        log.warn(fault, "Use those names wherever you type a gate.")
    if typed:
        fault = f"The log has a gate in more than one terminal for each of {listing(typed, MANY)}, but Gates has one"
        remedy = f"Give each a row on Gates, named like T1-{typed[0]}, and learn again."
        log.warn(f"{fault}, so their rules are mixed up.", remedy)
    if shared:
        fault = f"These serve more than one terminal, but not at once, so each is one stand: {listing(shared, MANY)}."
        log.warn(fault, f"If one is several gates, give each a row on Gates, like T1-{shared[0]}, and learn again.")
