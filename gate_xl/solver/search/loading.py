"""Gets the compiled loops ready: a moment's work from Numba's cache, but some seconds the very first time."""

import threading
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from importlib import import_module

import numpy as np

from ...domain.problem import Gate, Neighbours, Problem, Transfer, Turn
from .. import tuning
from ..arrays import NOWHERE
from ..deadline import Deadline
from ..goal import Goal, Scope
from ..measures import WALKING, only
from ..network import Network

_compiled, _annealing_compiled, _links_compiled = threading.Event(), threading.Event(), threading.Event()


def compile_in_steps(annealing: bool = True, links: bool = True) -> Iterator[None]:
    """Calls the kernels on a tiny day, with a pause after each group."""
    from .annealing import anneal
    from .belief_propagation import settle
    from .lagrangian import Relaxation

    gates, turns = (Gate("A", arrival_walk=1), Gate("B")), (Turn("1", 0, 1), Turn("2", 0, 1))
    network = Network(Problem(gates, turns, neighbours=(Neighbours(0, 0, 1, 0),)))
    everyone, halt = np.ones(network.n_turns, bool), np.zeros(1, bool)
    goal = Goal(network, only(WALKING), Scope(network.open, everyone, 1))
    relaxation = Relaxation(goal)
    priced = relaxation.at(relaxation.first_prices())
    yield
    relaxation.improve(relaxation.first_prices(), tuning.Climb(0, 0, 1, 0.0), halt)
    yield
    nothing, random = np.full(network.n_stays, NOWHERE), np.random.default_rng(0)
    settle(goal, priced, nothing, everyone, 1.0, 1, random, halt)
    _compiled.set()
    if annealing:
        yield
        anneal(goal, priced, nothing, 1.0, 1, random, halt)
        _annealing_compiled.set()
    if links:
        from ..linked.annealer import Annealer
        from ..linked.bound import LinkBound

        network = Network(Problem(gates, turns, transfers=(Transfer(0, 1, 1.0),)))
        goal = Goal(network, only(WALKING), Scope(network.open, everyone, 1))
        yield
        LinkBound(goal).climb(1, halt)
        yield
        for _ in Annealer(goal, nothing).steps(0, 1.0):
            yield
        _links_compiled.set()


class Loading:
    """Compiles in a thread of its own, so that a run with little time can make do without the kernels."""

    def __init__(self, needed: bool, annealing: bool, links: bool = False) -> None:
        self._needed, self._annealing, self._links = needed, annealing, links
        self._given_up = False
        self._work: Future[None] | None = None

    @property
    def ready(self) -> bool:
        """True also for a small day, which needs none."""
        if self._work and self._work.done():
            self._work.result()  # a failure is not to be hidden
        return self._has_all or not self._needed

    @property
    def _has_all(self) -> bool:
        wanted = {_compiled: True, _annealing_compiled: self._annealing, _links_compiled: self._links}
        return all(done.is_set() for done, needed in wanted.items() if needed)

    def wait(self, deadline: Deadline) -> bool:
        """Starts the work, and waits for it until the deadline. Returns whether the kernels are ready."""
        if not self._needed or deadline.interrupted:
            return self.ready
        import_module(".kinds", __package__)  # with Numba; and now, since two threads that import can deadlock
        if self._links:
            import_module("..linked.rounds", __package__)
        if not self.ready:
            thread = ThreadPoolExecutor(1)
            self._work = thread.submit(self._compile)
            thread.shutdown(wait=False)
            while not deadline.over and wait([self._work], tuning.WATCH_SECONDS).not_done:
                pass
        return self.ready

    def give_up(self) -> None:
        """Ends the work at its next pause. What it has compiled is cached, for the next run to go on from."""
        self._given_up = True

    def _compile(self) -> None:
        for _ in compile_in_steps(self._annealing, self._links):
            if self._given_up or self._has_all:
                return
