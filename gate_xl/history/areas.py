"""Puts gates into areas: piers by the letters of their names, and the rest by the airlines that share them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import fcluster, linkage

from .evidence import tally, well_known

_LETTERS_FIRST = re.compile(
    r"(?i)(?:(?:gate|stand|bay)[-_ ]*)?+([^\W\d_]\d[-_ /][^\W\d_]?|[^\W\d_]{1,2})[-_ ]?\d+\D{0,2}"
)
_ALIKE = 0.5  # the cosine distance up to which two gates' mixes of airlines are one group's


@dataclass(frozen=True)
class Areas:
    piers: dict[str, str]  # by gate, where its name tells
    of: dict[str, str]  # the area of each gate that has one
    guessed: dict[str, list[str]]  # the gates of each area that is no pier

    @property
    def are_piers(self) -> bool:
        """Whether most gates are in one."""
        return 2 * sum(map(len, self.guessed.values())) < len(self.of)


def in_order(names: Iterable[str]) -> list[str]:
    """A2 before A10."""
    return sorted(
        names, key=lambda name: [int(one) if n % 2 else one for n, one in enumerate(re.split(r"(\d+)", name))]
    )


def find_areas(movements: pd.DataFrame, typed: Mapping[str, str]) -> Areas:
    """`typed` are the piers that the planner has given, by gate."""
    gates = in_order(movements.gate.unique())
    named = {gate: found[1].upper().strip("-_ /") for gate in gates if (found := _LETTERS_FIRST.fullmatch(gate))}
    if len(set(named.values())) == 1 and len(named) == len(gates):  # G1 to G20 are only numbered
        named = {}
    named = _in_typed_words(named, typed)
    piers = named | {gate: typed[gate] for gate in gates if gate in typed}
    loose = movements[movements.gate.isin(well_known(movements, "gate").difference(list(piers)))]
    guessed = {f"Group {number}": group for number, group in enumerate(_groups(loose), 1)}
    return Areas(named, piers | {gate: name for name, group in guessed.items() for gate in group}, guessed)


def _in_typed_words(named: dict[str, str], typed: Mapping[str, str]) -> dict[str, str]:
    """If the planner calls the pier of A1 North, that is the pier of A2."""
    words = {letter: {typed[gate] for gate in typed if named.get(gate) == letter} for letter in set(named.values())}
    return {gate: min(words[letter], default=letter) for gate, letter in named.items() if len(words[letter]) < 2}


def _groups(movements: pd.DataFrame) -> list[list[str]]:
    if movements.gate.nunique() < 2:
        return [[gate] for gate in movements.gate.unique()]
    mixes = np.sqrt(tally(movements, "gate", "airline"))  # so that the largest airline does not decide alone
    labels = dict(zip(mixes.index, fcluster(linkage(mixes, "average", "cosine"), _ALIKE, "distance"), strict=True))
    groups: dict[int, list[str]] = {}
    for gate in in_order(labels):
        groups.setdefault(labels[gate], []).append(gate)
    return list(groups.values())
