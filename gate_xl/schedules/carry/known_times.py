"""All that is known of the time of an arrival or a departure, and the best of it."""

from dataclasses import dataclass, replace
from typing import NamedTuple


@dataclass(frozen=True)
class Known:
    """Minutes, as those of a leg. Each goes before the ones above it."""

    scheduled: int
    plain: int | None = None  # from an update that did not say what kind of time it is
    estimated: int | None = None
    actual: int | None = None
    typed: int | None = None  # by the planner, since the last news

    @property
    def best(self) -> int:
        times = (self.typed, self.actual, self.estimated, self.plain)
        return next((minute for minute in times if minute is not None), self.scheduled)

    @property
    def is_fact(self) -> bool:
        return self.actual is not None and self.typed is None

    def rescheduled(self, minute: int) -> "Known":
        """What was said of the old schedule lapses with it, unless it has happened."""
        return self if minute == self.scheduled else Known(minute, actual=self.actual)

    def told(self, scheduled: int | None, plain: int | None, estimated: int | None, actual: int | None) -> "Known":
        """With this news. A feed repeats itself, so only news that differs overrules what was typed."""
        known = self if scheduled is None else self.rescheduled(scheduled)
        if plain is not None and plain != (known.scheduled if known.plain is None else known.plain):
            known = Known(known.scheduled, plain, actual=known.actual)
        if estimated not in (None, known.estimated):
            known = replace(known, estimated=estimated, typed=None if known.actual is None else known.typed)
        return known if actual in (None, known.actual) else replace(known, actual=actual, typed=None)


Times = tuple[Known | None, Known | None]


class Stay(NamedTuple):
    arrival: int | None
    departure: int | None


def best_stay(times: Times, shortest_turn: float) -> Stay:
    """A late arrival pushes its departure back as far as it must. One that has left had arrived before."""
    inbound, outbound = times
    if not inbound or not outbound:
        return Stay(inbound.best if inbound else None, outbound.best if outbound else None)
    needed = max(min(round(shortest_turn), outbound.scheduled - inbound.scheduled), 1)
    if not outbound.is_fact:
        return Stay(inbound.best, max(outbound.best, inbound.best + needed))
    return Stay(
        inbound.best if inbound.is_fact or inbound.best < outbound.best else outbound.best - needed, outbound.best
    )
