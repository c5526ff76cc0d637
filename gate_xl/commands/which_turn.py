"""Which turn a user means: by a flight number and perhaps its date, or by a cell of Results or the Gantt."""

from datetime import date
from typing import NamedTuple

from ..domain.clock import DAY
from ..domain.findings import refusal
from ..domain.problem import Problem, Turn
from ..domain.words import MANY, listing
from ..intake.sheets import output_name
from ..intake.usual_gates import flight_key
from ..parsing.cells import Source, Unreadable, fold, key, quoted, suggestion
from ..parsing.times import Habit, parse_stamp
from ..report.sheets.gantt import bar_at
from .plan_in_hand import PlanInHand

SELECT_A_TURN = "First select a turn on Results, or its bar on the Gantt."


class Named(NamedTuple):
    flight: str  # its arriving or its departing number
    when: str = ""  # a date, a time of day or both, of its arrival or its departure


class Selected(NamedTuple):
    sheet: str
    row: int  # 0 if no cell is selected
    column: int


def which_turn(wanted: Named | Selected, hand: PlanInHand, source: Source) -> int:
    problem = hand.problem
    if isinstance(wanted, Named):
        return _named(wanted, problem)
    if hand.earlier.results and wanted.sheet == hand.earlier.results.sheet:
        if (found := next((p for p, row in hand.rows.items() if row.number == wanted.row), None)) is not None:
            return found
    elif wanted.sheet == output_name(source, "Gantt") and (
        bar := bar_at(source.grid(wanted.sheet), *wanted[1:], problem)
    ):
        # The label says which flight. The time only tells its days apart, as the chart may be older than Flights.
        flight, minute = bar
        turns = {p: turn for p, turn in enumerate(problem.turns) if turn.flight == flight}
        if turns:
            return min(turns, key=lambda p: max(turns[p].arrival - minute, minute - turns[p].departure))
    raise refusal(SELECT_A_TURN)


def name_of(problem: Problem, position: int) -> Named:
    """Enough to find it again."""
    turn = problem.turns[position]
    moment = problem.clock.moment(minute := next(one for one in turn.times if one is not None))
    return Named(turn.flight, f"{moment:%Y-%m-%d %H:%M}" if isinstance(moment, date) else problem.clock.text(minute))


def _spelt(flight: str) -> str:
    return flight_key(flight) or fold(flight)


def _named(wanted: Named, problem: Problem) -> int:
    def sides(turn: Turn) -> list[int]:
        """The minutes of the movements that have this number. A turn with one number has it on both sides."""
        numbers = turn.flight, turn.departure_flight or turn.flight
        pairs = zip(numbers, turn.times, strict=True)
        minutes = [at for number, at in pairs if at is not None and _spelt(number) == _spelt(wanted.flight)]
        return minutes or [turn.arrival] * (_spelt(turn.flight) == _spelt(wanted.flight))

    found = {position: minutes for position, turn in enumerate(problem.turns) if (minutes := sides(turn))}
    if not found:
        if any(_spelt(row.flight) == _spelt(wanted.flight) for row in problem.skipped):
            raise refusal(
                f"{wanted.flight} is marked Skip or cancelled, so it needs no gate.", "Clear that on Flights."
            )
        hint = suggestion(wanted.flight, {key(turn.flight): turn.flight for turn in problem.turns}, 0.7).strip()
        raise refusal(f"There is no flight {quoted(wanted.flight)} on Flights.", hint)
    fitting = [p for p, minutes in found.items() if any(_is_then(problem, at, wanted.when) for at in minutes)]
    first_side = [p for p in fitting if _is_then(problem, found[p][0], wanted.when)]
    if len(chosen := first_side or fitting) == 1:
        return chosen[0]
    times = listing((quoted(name_of(problem, position).when) for position in chosen or found), MANY)
    fault = f"{wanted.flight} has {len(chosen)} turns" if chosen else f"{wanted.flight} has no turn at {wanted.when}"
    raise refusal(f"{fault}.", f"Give the date, and if need be the time, of one of these: {times}.")


def _is_then(problem: Problem, minute: int, when: str) -> bool:
    if not when:
        return True
    try:
        stamp = parse_stamp(when, Habit())
    except Unreadable as fault:
        raise refusal(fault.fault, "Write the date like 2026-06-01, or 2026-06-01 08:05.") from None
    wall, origin = problem.clock.wall(minute), problem.clock.origin
    days = {day.toordinal() for day in (stamp.day_first, stamp.month_first) if day}
    if days and (not origin or origin.toordinal() + wall // DAY not in days):
        return False
    return stamp.minutes is None or round(stamp.minutes) == (wall % DAY if origin else wall)
