"""The figures of a schedule that a goal can weigh. None is ever negative."""

import numpy as np

from ..domain.problem import OBJECTIVES
from .arrays import Floats

MEASURES = range(11)  # a day with several priorities has one more for each: its turns that are left out
WALKING, TAXI, GATE_COST, LEFT_OUT, MOVES, UNUSUAL = MEASURES[:6]
EDITS_UNDONE, NEW_TOWS, IMMINENT_MOVES, PAX_LEFT_OUT, PAX_BUSED = MEASURES[6:]
N_OBJECTIVES = len(OBJECTIVES)

# Each counts some of the turns that no longer have the gates they had. A re-plan minimises them in this order.
MOVE_COUNTS = [EDITS_UNDONE, NEW_TOWS, IMMINENT_MOVES, MOVES]
PASSENGER_TIES = [PAX_LEFT_OUT, PAX_BUSED]  # decide among plans of equal cost, in this order

_NAMES = [*OBJECTIVES, "left_out", "moves", "away_from_usual_gates", "edits_undone", "new_tows", "imminent_moves"]
_NAMES += ["passengers_left_out", "passengers_bused"]


def only(measure: int, n_measures: int = len(MEASURES)) -> Floats:
    """The weights that count this measure and no other."""
    weights = np.zeros(n_measures)
    weights[measure] = 1.0
    return weights


def measure_name(measure: int) -> str:
    return _NAMES[measure] if measure in MEASURES else f"left_out_of_rank_{measure - len(MEASURES) + 1}"
