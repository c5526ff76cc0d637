"""Writes the flow model to a file, so that any solver can check our plan."""

from pathlib import Path

from .arrays import Floats
from .flow import FlowModel
from .goal import Limit, Scope
from .measures import LEFT_OUT, only
from .network import Network


def write_model(network: Network, weights: Floats, totals: Floats, path: Path) -> None:
    """The model has every open arc, and is at no level worse than the plan with these `totals`."""
    left_out = round(totals[LEFT_OUT])
    limits = tuple(Limit(only(level, len(totals)), totals[level]) for level in network.levels if level != LEFT_OUT)
    scope, linked = (
        Scope(network.open, ~network.on_the_ground & (left_out > 0), left_out, limits),
        network.links.weighed_by(weights),
    )
    model = FlowModel(network, scope, linked)
    model.minimise(network.widened(weights))
    # PuLP leaves an objective's constant out of its files, so a variable that is always 1 carries it.
    objective, one = model.lp.objective, model.lp.add_variable("pinned_turns", 0, 1)
    objective.addterm(one, objective.constant)
    objective.constant = 0
    model.lp.addConstraint(one == 1, "count_pinned_turns")
    if path.suffix.lower() == ".mps":
        model.lp.writeMPS(str(path))
    else:
        model.lp.writeLP(str(path))
