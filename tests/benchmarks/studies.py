"""The full study on large days, beside an earlier release and the plain MIP. No tuning used these days."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from gate_xl.domain.problem import OBJECTIVES
from gate_xl.study.outcome import divisor

from .days import hub_day, with_rules
from .measure import baseline, checked_out, product
from .tables import made_up, reference, row, table

EARLIER = "387c782"


class Study(NamedTuple):
    key: str
    name: str
    day: Callable
    seconds: float  # for the plain MIP


def _ruled(turns, gates, seed, closures, pairs):
    return with_rules(hub_day(turns, gates, seed), closures, pairs, seed=1)


STUDIES = (
    Study("300", "300 turns", partial(hub_day, 300, 70, 11), 8),
    Study("700", "700 turns", partial(hub_day, 700, 150, 15), 15),
    Study("1400", "1,400 turns", partial(hub_day, 1400, 280, 14), 40),
    Study("neighbours", "700 turns, 30 neighbour pairs", partial(_ruled, 700, 150, 17, 20, 30), 30),
    Study("week", "A week of 4,900 turns", partial(hub_day, 700, 150, 16, 7), 60),
)


def _largest_gap(facts):
    return f"{max(one['gap'] for one in facts['study']):.3%}" if facts["study"] else "study cut"


def _figures(measured):
    return f"{measured.seconds:.1f}", _largest_gap(measured.facts), f"{measured.megabytes:.0f}"


def _plain_mip(book, facts, seconds):
    """The chosen weights alone, on our scale: how far its plan is above our bound, its time and its memory."""
    weights = [facts["weights"][name] / divisor(*facts["ranges"][name]) for name in OBJECTIVES]
    cost = sum(weight * facts["objectives"][name] for weight, name in zip(weights, OBJECTIVES, strict=True))
    plain = baseline("time_line_network", book, [weights], facts["unplaced"], seconds)
    found = plain.facts["cost"]
    above = "no plan" if found == float("inf") else f"{1 - cost * (1 - facts['gap']) / found:.2%}"
    return above, f"{plain.facts['seconds']:.0f}", f"{plain.megabytes:.0f}"


def _compare(folder, chosen, *options):
    ours = ("Command (s)", "Largest gap", "Peak (MB)", "Chosen plan's gap", "Ended")
    earlier = (f"{EARLIER}: command (s)", "Its largest gap", "Its peak (MB)")
    plain = ("Plain MIP, one set: above our bound", "Its time (s)", "Its peak (MB)")
    table("The full study", "Day", *ours, *earlier, *plain)
    source = checked_out(EARLIER, folder)
    for study in chosen:
        _, book = made_up(folder, study.key, study.day())
        now = product("optimize", book, folder / "out.xlsx", *options)
        then = product("optimize", book, folder / "earlier.xlsx", *options, source=source)
        ending = f"{now.facts['gap']:.3%}", now.facts["ended"]
        row(study.name, *_figures(now), *ending, *_figures(then), *_plain_mip(book, now.facts, study.seconds))


def studies(folder, only=None):
    _compare(folder, [study for study in STUDIES if only in (None, study.key)])


def smoke(folder):
    """Shows in some seconds that the comparison runs. Its figures mean nothing."""
    _compare(folder, [Study("tiny", "40 turns", partial(_ruled, 40, 14, 1, 2, 2), 2)], "--time-limit", 3)


def reference_studies(folder):
    table("The full study on the reference days", "Day", "Command (s)", "Largest gap", "Peak (MB)", "Chosen plan's gap")
    for name, book in reference("hub_300", "hub_700", "hub_1400"):
        ours = product("optimize", book, folder / "out.xlsx")
        row(name, *_figures(ours), f"{ours.facts['gap']:.3%}")


def limits(folder):
    table("Short limits", "Turns", "Limit (s)", "Command (s)", "Largest gap", "Peak (MB)", "Chosen plan's gap")
    for turns, gates, days, limit in ((700, 150, 1, 2), (700, 150, 1, 5), (1400, 280, 1, 10), (700, 150, 10, 5)):
        _, book = made_up(folder, "short", hub_day(turns, gates, 19, days))
        ours = product("optimize", book, folder / "out.xlsx", "--time-limit", limit)
        row(f"{turns * days:,}", limit, *_figures(ours), f"{ours.facts['gap']:.3%}")
