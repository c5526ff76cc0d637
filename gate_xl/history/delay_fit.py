"""Fits the delay settings to a log's actual times, and holds them against the conflicts that those times bring."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import log_ndtr

from ..domain.clock import DAY
from ..domain.problem import Settings
from ..study.delays import departure_delay, draw

FIELDS = ("arrival_spread", "late_percent", "late_mean", "shortest_turn", "departure_delay")
CLOSE = 90  # minutes from a departure to an arrival, up to which the two are a close pair
LATE_BY = (15, 30, 60, 120)  # minutes, for the comparison

_CREDIBLE = (-120, 360)  # minutes; beyond, it is a fault in the log, or a flight that is planned anew
_FEWEST_TIMES, _FEWEST_HURRIED = 100, 30
_MOSTLY_COPIED = 0.9  # of the actual times are the scheduled ones, so the log has no real ones
_BOUNDS = ((1, 120), (0, 1), (5, 240))  # of the spread, the share delayed and the mean delay
_FREAK = 1e-7  # the chance of any one minute, so that a few wrong rows cannot steer the fit
_WORTH_A_TAIL = 3  # in log-likelihood: what the delayed arrivals must explain, or there are none
_TURNS = range(15, 125, 5)  # minutes; the Shortest turns that are tried
_PAIRS = 40_000  # drawn for a rate of conflicts, which is then good to a quarter of a point


class Rates(NamedTuple):
    """Shares: of each side that is later than each of LATE_BY, and of the close pairs that meet."""

    arrivals: list[float]
    departures: list[float]
    conflicts: float | None


def fit(movements: pd.DataFrame) -> dict[str, float]:
    """By field: the settings that the log has enough actual times for. `movements` have their stays."""
    arrivals, departures = _timed(movements)
    fitted = _fit_arrivals(arrivals.delay) if len(arrivals) else {}
    if len(departures):
        fitted |= _fit_turn(departures)
        inherited = departure_delay(as_settings(fitted), departures.stay, departures.inbound, 0 * departures.stay)
        own = departures.delay.clip(lower=0) - inherited  # known only where the arrival is
        own = own if own.count() >= _FEWEST_TIMES else departures.delay.clip(lower=0)
        fitted["departure_delay"] = round(max(float(own.mean()), 0), 1)
    return fitted


def as_settings(fitted: Mapping[str, Any]) -> Settings:
    return Settings(**fitted)


def _timed(movements: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The arrivals and the departures that have an actual time; none of a side that has too few."""
    rows = movements[["minute", "arrives", "delay", "stay", "inbound"]][movements.delay.between(*_CREDIBLE)]
    rows = rows.assign(inbound=rows.inbound.where(rows.inbound.between(*_CREDIBLE)))
    arrivals, departures = (
        side if len(side) >= _FEWEST_TIMES and (side.delay == 0).mean() < _MOSTLY_COPIED else side[:0]
        for side in (rows[rows.arrives], rows[~rows.arrives])
    )
    return arrivals, departures


def _fit_arrivals(delays: pd.Series) -> dict[str, float]:
    """The likeliest settings. The model has no habit of running early, so such a habit widens the spread."""
    minutes, counts = np.unique(delays.round(), return_counts=True)

    def unlikelihood(guess: np.ndarray) -> float:
        spread, share, mean = guess
        ordinary = np.exp(-0.5 * (minutes / spread) ** 2) / (spread * np.sqrt(2 * np.pi))
        exponent = 0.5 * (spread / mean) ** 2 - minutes / mean + log_ndtr(minutes / spread - spread / mean)
        return float(-counts @ np.log((1 - share) * ordinary + share * np.exp(exponent) / mean + _FREAK))

    usual = Settings()
    best = minimize(unlikelihood, [usual.arrival_spread, usual.late_percent / 100, usual.late_mean], bounds=_BOUNDS)
    spread, share, mean = map(float, best.x)
    plain = max(float(np.sqrt(np.mean(delays**2))), 1)
    if unlikelihood(np.array([plain, 0, mean])) - best.fun < _WORTH_A_TAIL:
        return {"arrival_spread": round(plain, 1), "late_percent": 0.0}
    return {"arrival_spread": round(spread, 1), "late_percent": round(100 * share, 1), "late_mean": float(round(mean))}


def _fit_turn(departures: pd.DataFrame) -> dict[str, float]:
    """The Shortest turn that best explains how late arrivals carried into their departures."""
    stays = departures[departures.stay + departures.delay > departures.inbound]  # the others were two aircraft
    hurried = stays[(stays.inbound > 0) & (stays.stay - stays.inbound < Settings().shortest_turn)]
    if len(hurried) < _FEWEST_HURRIED:
        return {}
    own = stays.delay[stays.inbound <= 0].median() if (stays.inbound <= 0).any() else 0

    def misfit(turn: float) -> float:
        expected = departure_delay(Settings(shortest_turn=turn), stays.stay, stays.inbound, np.array(own))
        return float((stays.delay - expected).abs().mean())

    return {"shortest_turn": float(min(_TURNS, key=misfit))}


def rates(movements: pd.DataFrame, settings: Settings | None = None) -> Rates:
    """As they really were; or with `settings`, as those would have them.

    A close pair is any departure with any arrival soon after, wherever they stood. The pairs that really shared a gate
    meet far less often, since the apron moved or held those that would have.
    """
    arrivals, departures = _timed(movements)
    random = np.random.default_rng(0)
    came, left = arrivals.delay.to_numpy(), departures.delay.to_numpy()
    leaving, coming = _close_pairs(departures.minute.to_numpy(), arrivals.minute.to_numpy(), random)
    gap = arrivals.minute.to_numpy()[coming] - departures.minute.to_numpy()[leaving]
    pair = left[leaving], came[coming]
    if settings:
        stays = departures.stay.fillna(DAY).to_numpy()
        came = draw(settings, (_PAIRS if len(came) else 0,), 0)[0]
        left = _departing(settings, random.choice(stays, _PAIRS) if len(stays) else stays)
        pair = _departing(settings, stays[leaving]), came[: len(coming)]
    return Rates(
        [float(np.mean(came > late)) for late in LATE_BY if len(came)],
        [float(np.mean(left > late)) for late in LATE_BY if len(left)],
        float(np.mean(pair[0] > gap + pair[1])) if len(gap) else None,
    )


def _departing(settings: Settings, stays: np.ndarray) -> np.ndarray:
    return departure_delay(settings, stays, *draw(settings, stays.shape, 1))


def _close_pairs(left: np.ndarray, came: np.ndarray, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """A sample, as positions among the departures and among the arrivals. Both are in time order."""
    first, last = np.searchsorted(came, left), np.searchsorted(came, left + CLOSE, "right")
    possible = np.flatnonzero(last > first)
    chosen = random.choice(possible, _PAIRS) if len(possible) else possible
    return chosen, random.integers(first[chosen], last[chosen])
