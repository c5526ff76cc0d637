"""What a run found."""

from dataclasses import dataclass, field
from enum import StrEnum

from ..domain.plan import Plan
from ..domain.problem import Triple
from ..solver.rounding import ROUNDING, relative_gap

PROVEN = 1e-4  # a gap this small counts as optimal

Ranges = dict[int, tuple[float, float]]  # objective: its least and its worst value


class Basis(StrEnum):
    """Where the chosen plan's weights come from."""

    STUDY = "study"
    PICKED = "picked"
    GIVEN = "given"
    LAST_RUN = "last run"
    EQUAL = "equal"
    ONE_OBJECTIVE = "one objective"
    NONE = "none"


class Ending(StrEnum):
    """Why the run ended."""

    TARGET = "target"  # the chosen plan is within the Target gap
    NO_PROGRESS = "no progress"
    TIME_LIMIT = "time limit"  # the clock cut some of the work, so another run may give another plan
    INTERRUPTED = "interrupted"


def divisor(least: float, worst: float) -> float:
    """What an objective is divided by, to put it on the scale from 0 to 1."""
    return worst - least if worst - least > ROUNDING * max(abs(worst), 1) else max(least, 1.0)


def normalised(objectives: Triple, ranges: Ranges) -> dict[int, float]:
    return {k: (objectives[k] - least) / divisor(least, worst) for k, (least, worst) in ranges.items()}


@dataclass
class Solved:
    """The best plan found for one set of weights."""

    weights: Triple
    plan: Plan
    objectives: Triple
    idle_variance: float
    cost: float
    bound: float
    seconds: float
    conflicts: float = 0.0
    cluster: int = 0

    @property
    def gap(self) -> float:
        return relative_gap(self.cost, self.bound)


@dataclass
class Outcome:
    chosen: Solved
    basis: Basis
    least_left_out: int = 0  # proven: no plan leaves out fewer, unless it leaves out more of a higher priority
    ranges: Ranges = field(default_factory=dict)
    alone: dict[int, Solved] = field(default_factory=dict)  # each objective minimised by itself
    equal: Solved | None = None
    sweep: list[Solved] = field(default_factory=list)
    recommended: Solved | None = None  # the one in `sweep`
    ignored_walking: float | None = None  # with transfers: that of the recommendation of a study without them
    silhouettes: dict[int, float] = field(default_factory=dict)
    before_allowance: Solved | None = None  # the best plan, from which `chosen` was made more regular or more robust
    before_robustness: Solved | None = None  # the plan between the two allowances; None if the second is off
    left_out_proven: bool = True
    counts_proven: bool = True  # every level: the turns left out, and those moved
    study_cut: bool = False  # there was no time for a good plan for every set of weights, so there is no sweep
    compiling: bool = False  # the run had to begin before its compiled loops were ready
    interrupted: bool = False
    ending: Ending = Ending.TARGET
    seconds: float = 0.0

    @property
    def optimal(self) -> bool:
        return self.counts_proven and self.chosen.gap <= PROVEN
