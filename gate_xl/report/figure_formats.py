"""How each kind of figure is headed and formatted, wherever it appears."""

from datetime import datetime

from ..domain.clock import DAY
from ..domain.problem import OBJECTIVE_NAMES, Problem, Triple
from .sheet import Field

WHOLE, TENTHS, HUNDREDTHS, SHARE = "#,##0", "#,##0.0", "0.00", "0%"

COSTS = (Field("Walking (pax·m)", 14, WHOLE), Field("Taxi (pax·min)", 12, WHOLE), Field("Gate cost", 9, "#,##0.00"))
SCALED = tuple(Field(f"{name} (normalised)", 12, HUNDREDTHS) for name in OBJECTIVE_NAMES)
WEIGHTS = tuple(Field(f"{name} weight", 10, HUNDREDTHS) for name in OBJECTIVE_NAMES)
GAP = Field("Gap", 9, "0.00%")
SCALED_GAP = Field("Gap, share of the scale", 12, "0.0%")
VARIANCE = Field("Idle variance (min²)", 13, WHOLE)
CONFLICTS = Field("Expected conflicts", 10, TENTHS)
_TIME_WIDTH, _DATED_WIDTH = 11, 13
_SAME = 1e-6  # two costs this close differ only by rounding
_LEAST_SHARE = 0.0005  # a smaller one would print as 0.0%


def time_field(problem: Problem, header: str) -> Field:
    if not problem.clock.origin:
        return Field(header, _TIME_WIDTH, '[>=2]hh:mm"+2";[>=1]hh:mm"+1";hh:mm')
    one_day = max(turn.departure for turn in problem.turns) < DAY
    return Field(header, _TIME_WIDTH, "hh:mm") if one_day else Field(header, _DATED_WIDTH, "d mmm hh:mm")


def day_text(problem: Problem) -> str:
    clock, (start, end) = problem.clock, problem.day
    first = clock.moment(start)
    if not isinstance(first, datetime):
        return clock.period(start, end)
    last = clock.time(end) if clock.date(end) == clock.date(start) else f"{clock.date(end)} {clock.time(end)}"
    return f"{clock.date(start)} {first.year} {clock.time(start)} to {last}"


def as_of_now(problem: Problem) -> str:
    """For a sheet that later plans do not rewrite."""
    return f"For {day_text(problem)}, as the workbook was at {datetime.now():%Y-%m-%d %H:%M}."


def weights_text(problem: Problem, weights: Triple) -> str:
    return ", ".join(f"{OBJECTIVE_NAMES[k].lower()} {weights[k]:.2g}" for k in problem.objectives)


def amount(objective: int, value: float) -> str:
    return (f"{value:,.0f} pax·m", f"{value:,.0f} pax·min", f"{round(value, 2):,.10g}")[objective]


def change_text(objective: int, new: float, old: float) -> str:
    """'walking 3.1% lower'"""
    name = OBJECTIVE_NAMES[objective].lower()
    if abs(new - old) < _SAME:
        return f"{name} the same"
    share = abs(new - old) / old if old else 0.0
    size = f"{share:.1%}" if objective < 2 and share >= _LEAST_SHARE else amount(objective, abs(new - old))
    return f"{name} {size} {'lower' if new < old else 'higher'}"


def changes_text(problem: Problem, new: Triple, old: Triple) -> str:
    return ", ".join(change_text(k, new[k], old[k]) for k in problem.objectives)
