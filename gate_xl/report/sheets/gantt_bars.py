"""What the Gantt shows: its rows, their bars, and the colours of the bars."""

from collections import Counter
from typing import NamedTuple

from ...domain.clock import DAY
from ...domain.plan import Stay, stays_by_gate
from ...domain.problem import BOARDING, DEBOARDING, Problem, Turn
from ...domain.sides import Side
from ..plan_report import PlanReport
from ..sheet import AMBER, INK, LIGHT_BLUE, NAVY, PALE, RED, WHITE

STAY, NEXT_STAY, PARKED, BUFFER, CLOSED, CLASH, NO_GATE, BAND, HEADING, OTHER = "optbcxu,hr"
BY_BUS = "•"  # before a label for its arrival, and after it for its departure
_APART_WITHOUT_GATE = 15  # minutes between two bars of one No gate row


class Paint(NamedTuple):
    fill: str
    text: str
    bold: bool = False


PAINTS = {
    CLASH: Paint(RED, WHITE, True),
    STAY: Paint(NAVY, WHITE),
    NEXT_STAY: Paint("35689B", WHITE),  # tells apart two stays that touch
    PARKED: Paint("6FA8DC", INK),
    BUFFER: Paint(LIGHT_BLUE, INK),
    CLOSED: Paint("A6A6A6", INK),
    NO_GATE: Paint(AMBER, INK),
    BAND: Paint(PALE, INK),
    HEADING: Paint("DDE3EA", INK),
}
# Five steps from dark to light, so that they differ in grey too. The next four repeat the steps, in bold.
_GROUP_PAINTS = (
    *(Paint(NAVY, WHITE), Paint("F0C040", INK), Paint("2E7D32", WHITE), Paint("3FB0B8", INK), Paint("2B1240", WHITE)),
    *(
        Paint("6D3A12", WHITE, True),
        Paint("E8B4D8", INK, True),
        Paint("A04FB0", WHITE, True),
        Paint("8FA832", INK, True),
    ),
)
_OTHER_PAINT = Paint("000000", WHITE, True)


class Bar(NamedTuple):
    start: int
    end: int
    code: str
    labels: tuple[str, ...]  # the fullest first; the last is shown even if it does not fit
    buffer: int = 0


class Row(NamedTuple):
    name: str
    kind: str
    bars: list[Bar]
    is_heading: bool = False
    is_gate: bool = False


class Colours:
    """A letter for each value of the column that the bars are coloured by, the commonest first."""

    def __init__(self, problem: Problem) -> None:
        counts = Counter(turn.colour_value for turn in problem.turns if turn.colour_value)
        common = sorted(counts, key=lambda value: (-counts[value], value))[: len(_GROUP_PAINTS)]
        self.codes = {value: str(number) for number, value in enumerate(common)}
        self.paints = PAINTS | {str(number): _GROUP_PAINTS[number] for number in range(len(common))}
        self.paints |= {OTHER: _OTHER_PAINT} if common else {}

    def code(self, turn: Turn, parked: bool) -> str:
        return self.codes.get(turn.colour_value, OTHER) if self.codes else PARKED if parked else STAY


def rows_of(report: PlanReport, colours: Colours) -> list[Row]:
    problem = report.problem
    broken = {(stay.turn, stay.gate) for breach in report.breaches for stay in breach.stays}
    lines, rows = stays_by_gate(problem, report.shown), []
    groups = list(dict.fromkeys(gate.group for gate in problem.gates))
    for group in groups:
        rows += [Row(group or "Other gates", "", [], True)] if len(groups) > 1 else []
        for position, gate in ((position, gate) for position, gate in enumerate(problem.gates) if gate.group == group):
            use = "parking" if gate.parking_only else "remote" if gate.remote else ""
            kind = " ".join(filter(None, (gate.size.label if gate.size else "", use)))
            bars = [
                Bar(
                    closure.start,
                    closure.end,
                    CLOSED,
                    (f"Closed: {closure.reason}" if closure.reason else "Closed", "Closed"),
                )
                for closure in problem.closures
                if closure.gate == position
            ]
            bars += [_bar(problem, stay, (stay.turn, position) in broken, colours) for stay in lines[position]]
            rows += [Row(gate.name, kind, lane, is_gate=True) for lane in _lanes(bars) or [[]]]
    waiting = [turn for turn, place in zip(problem.turns, report.shown, strict=True) if not place]
    bars = [Bar(turn.arrival, turn.departure, NO_GATE, _labels(problem, turn, turn.times)) for turn in waiting]
    return rows + [Row("No gate", "", lane) for lane in _lanes(bars, _APART_WITHOUT_GATE)]


def _bar(problem: Problem, stay: Stay, broken: bool, colours: Colours) -> Bar:
    turn = problem.turns[stay.turn]
    towed_in, towed_away = stay.start > turn.arrival, stay.end < turn.departure
    times = (stay.start if towed_in or turn.arrives else None, stay.end if towed_away or turn.departs else None)
    # The mark is for print in grey, where red and dark blue look alike.
    before, after = ("! " if broken else "") + ("»" if towed_in else ""), "»" if towed_away else ""
    if problem.has_terminals:
        by_bus = {
            side for side in turn.sides if side in stay.parts and Side(turn, side, problem.gates[stay.gate]).bused
        }
        before, after = before + BY_BUS * (DEBOARDING in by_bus), BY_BUS * (BOARDING in by_bus) + after
    labels = tuple(f"{before}{label}{after}" for label in _labels(problem, turn, times))
    code = CLASH if broken else colours.code(turn, stay.parked(turn))
    opens, closes = problem.horizon
    # An aircraft that is already there, or stays, runs off the edge of the chart.
    start = stay.start - (DAY if times[0] is None and stay.start == opens else 0)
    end = stay.end + (DAY if times[1] is None and stay.end == closes else 0)
    return Bar(start, end, code, labels, problem.buffer_after(turn))


def _labels(problem: Problem, turn: Turn, times: tuple[int | None, int | None]) -> tuple[str, ...]:
    flights = "/".join(dict.fromkeys(filter(None, (turn.flight, turn.departure_flight))))
    start, end = (None if minute is None else problem.clock.time(minute) for minute in times)
    period = f"{start}–{end}" if start and end else f"from {start}" if start else f"until {end}"
    with_type = f"{flights}  {turn.aircraft}".strip()
    return tuple(dict.fromkeys((f"{with_type}  {period}", with_type, flights, turn.flight)))


def _lanes(bars: list[Bar], apart: int = 0) -> list[list[Bar]]:
    """Bars that overlap go on further rows, so that none hides another."""
    lanes: list[list[Bar]] = []
    for bar in sorted(bars):
        lane = next((lane for lane in lanes if lane[-1].end + apart <= bar.start), None)
        if lane is None:
            lanes.append(lane := [])
        lane.append(bar)
    return lanes
