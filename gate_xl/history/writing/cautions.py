"""The warnings that come with what was learned: where it is thin, and where the workbook cannot use it yet."""

from collections.abc import Mapping
from datetime import date

from ...domain.findings import Findings
from ...domain.problem import Settings
from ...domain.words import MANY, count, listing
from ...intake.schema import GATES, SETTINGS, USUAL_GATES
from ...intake.usual_gates import flight_key
from ..areas import in_order
from ..evidence import FEWEST_DAYS, FEWEST_IN_ALL
from ..hard_rules import AIRLINE, DEPARTURE_SECTOR, SIZE, HardRules
from ..lessons import Lessons
from .gate_cells import GateList, header_for
from .record import Changes
from .rule_rows import is_from_import
from .setting_cells import BY_FIELD
from .typed import Typed

_MOST = 0.5  # of the airlines on Flights; a few new ones are natural
_FAR_OFF = 1.5  # times; a typed delay setting this far from the fitted one is named


def cautions(typed: Typed, lessons: Lessons, gates: GateList, settings: Settings) -> Findings:
    found, movements = Findings(), lessons.movements
    if lessons.too_short:
        had = f"{count(len(movements), 'movement')} on {count(movements.day.nunique(), 'day')}"
        fault = f"The log is too short for hard rules: it has {had}. Only soft rules were written."
        remedy = f"Learn from at least {FEWEST_DAYS} days and {FEWEST_IN_ALL} movements; a month is best."
        found.warn("", "", fault, remedy)
    if corrupt := lessons.days.corrupt:
        days = listing((str(date.fromordinal(day)) for day in corrupt), MANY)
        found.warn("", "", f"{count(len(corrupt), 'day was', 'days were')} set aside as corrupt: {days}.", "")
    if gates.missing and typed.has_own_gates:
        uses = movements.gate.value_counts()
        names = listing((f"{gate} ({times:,})" for gate, times in uses.items() if gate in gates.missing), MANY)
        fault = f"The log has {count(len(gates.missing), 'gate')} that this sheet lacks, so not added: {names}."
        found.warn(typed.tables[GATES.name].sheet, "", fault, "Add any that you plan with, and learn again.")
    if pairs := _open_pairs(typed, lessons, gates):
        fault = f"{count(len(pairs), 'pair')} of gates may be one stand, which a plan could fill twice over"
        found.warn("", "", f"{fault}: {listing(pairs, 3)}.", "History lists them. Add the true ones to Neighbours.")
    if lessons.usual_gates and not settings.regularity_percent:
        fault = "The Regularity allowance is 0, so plans ignore the usual gates."
        found.warn(SETTINGS.name, "", fault, "Set it to 1.")
    if typed.flights and typed.flights.rows and lessons.wishes:
        flown, logged = typed.flown(AIRLINE), lessons.spellings.related(movements.airline.unique())
        if not flown:
            fault = "No flight has an Airline, so the rules for airlines do nothing yet."
            found.warn(typed.flights.sheet, "", fault, "Fill in that column, or import the schedule again.")
        elif len(new := sorted(name.upper() for name in flown - logged)) > _MOST * len(flown):
            fault = f"Most airlines here are not in the log, so no rule was learned for them: {listing(new)}."
            found.warn(typed.flights.sheet, "", fault, "Check that both spell them alike.")
    return found


def lost_rows(changes: Mapping[str, Changes]) -> Findings:
    """A few go with every new log. When most do, it may be of one airline only."""
    found = Findings()
    for sheet, one in changes.items():
        if one.removed > one.written:
            fault = (
                f"{count(one.removed, 'learned row was', 'learned rows were')} removed, and {one.written:,} written."
            )
            found.warn(sheet, "", fault, "If this log has only some of your flights, learn from all the logs together.")
    return found


def unreachable_usual_gates(typed: Typed, lessons: Lessons, rules: HardRules) -> Findings:
    """The planner's usual gates that a learned size or sector closes to their flights."""
    found, lines = Findings(), {line.text("Gate"): line for line in typed.gates}
    latest = lessons.movements[~lessons.movements.arrives].drop_duplicates("flight", keep="last")
    flights = {flight_key(one.flight): one for one in latest.itertuples()}
    for line in (line for line in typed.own_rows(USUAL_GATES.name) if not is_from_import(line)):
        if not (one := flights.get(flight_key(line.text("Flight")))):
            continue
        for gate in in_order(typed.gates_in(line.text("Gates")) & lines.keys()):
            for column, sector, size in ((SIZE, "", one.size), (DEPARTURE_SECTOR, one.sector, "")):
                header = header_for(typed, column)
                if typed.is_free(lines[gate], header) and not rules.open_to([gate], "", sector, False, size)[0]:
                    table = typed.tables[USUAL_GATES.name]
                    fault = (
                        f"{line.text('Flight')} is {sector or f'size {size}'}, which the log does not show at {gate}"
                    )
                    remedy = f"If {gate} can take it, change its {header} on Gates."
                    found.warn(
                        table.sheet, table.address(line.row, "Gates"), f"{fault}, so it cannot go there.", remedy
                    )
    return found


def _open_pairs(typed: Typed, lessons: Lessons, gates: GateList) -> list[str]:
    """Those that Neighbours does not have yet."""
    names = typed.names.names
    known = {frozenset((names[rule.gate], names[rule.blocked_gate])) for rule in typed.neighbours}
    pairs = (pair[:2] for pair in lessons.apron.pairs)
    return [" with ".join(pair) for pair in pairs if gates.names.issuperset(pair) and frozenset(pair) not in known]


def typed_delays(typed: Typed, lessons: Lessons, settings: Settings) -> Findings:
    found, timed = Findings(), int(lessons.movements.delay.count())
    for field, fitted in lessons.delays.items():
        least, most = sorted((own := getattr(settings, field), fitted))
        if most > _FAR_OFF * least + 1:
            fault = f"{BY_FIELD[field].label} is {own:g}, but the log's {timed:,} actual times fit {fitted:g}."
            found.warn(typed.tables[SETTINGS.name].sheet, "", fault, "Your value stands.")
    return found
