"""Names for the kinds of array that the solver passes round. Docstrings give their shapes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
Sparse = Any  # a scipy.sparse.csr_array

Schedule = Ints  # each stay's gate, or NOWHERE
NOWHERE = -1


def incidence(rows: Sequence[Any], n_columns: int) -> Sparse:
    """A matrix with ones in the columns that each row lists."""
    from scipy import sparse  # here, as commands that solve nothing use the names above too

    columns = np.concatenate([np.zeros(0, int), *rows]).astype(np.int64)
    starts = np.cumsum([0, *map(len, rows)])
    return sparse.csr_array((np.ones(len(columns), np.float32), columns, starts), shape=(len(rows), n_columns))


def spread_out(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """Every number of every range from `first` up to `last`: which range it is in, and the number."""
    lengths = last - first
    which = np.repeat(np.arange(len(first)), lengths)
    return which, np.arange(len(which)) + (last - np.cumsum(lengths))[which]
