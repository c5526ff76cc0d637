"""Which arcs are in each other's way, as bits: one for each stretch of a gate's day, and each row of shared space.

An arc needs a few runs of bits, so the annealing tests or takes it in a few machine words.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Ints, spread_out
from ..network import Network

_WORD = 64
_ALL = np.uint64(2**_WORD - 1)


class Needs(NamedTuple):
    """Arc a needs masks[i] of words[i], for i from first[a] up to first[a + 1]. Its gate's bits come first."""

    first: Ints
    words: Ints
    masks: Ints
    n_words: int


def needs_of(network: Network, stays: Ints, gates: Ints) -> Needs:
    """For these arcs, which are numbered by their place in the list."""
    cuts, last_stretch = np.unique(np.searchsorted(network.start, network.end), return_inverse=True)
    line, runs = network.conflicts.n_spaces + gates * len(cuts), network.conflicts.space_runs
    in_space, run = network.conflicts.runs_of(stays, gates)
    arc = np.concatenate([np.arange(len(stays)), in_space])
    first = np.concatenate([line + np.searchsorted(cuts, stays, "right"), runs.first[run]])
    last = np.concatenate([line + last_stretch[stays] + 1, runs.last[run]])
    order = np.argsort(arc, kind="stable")
    which, words = spread_out(first[order] // _WORD, -(-last[order] // _WORD))
    below = np.maximum(first[order][which] - _WORD * words, 0).astype(np.uint64)
    above = np.maximum(_WORD * (words + 1) - last[order][which], 0).astype(np.uint64)
    starts = np.searchsorted(arc[order][which], np.arange(len(stays) + 1))
    return Needs(starts, words.astype(np.uint32), (_ALL << below) & (_ALL >> above), int(words.max(initial=0)) + 1)
