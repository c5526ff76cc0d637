"""The flow model, its bounds and the search for plans. Read `planner.py` first.

stay      A spell of one aircraft at one gate: a whole turn, or some parts of a towed one.
arc       A stay at a given gate. A schedule gives each stay a gate or none; a plan is the same, by turn.
duty      A row that must be covered exactly once. A turn that cannot be towed has one.
pattern   A set of stays that covers all of a turn's duties.
measure   A figure of a schedule: one of the three objectives, or a count of turns or of passengers.
level     A count of turns that comes before any cost, such as those left out.
goal      A weighted sum of the measures, to be minimised within a scope: the plans still in question.
search    The state of the work on one goal. It goes in rounds; on a large day, a round is made of attempts.
core      What is left of a scope once reduced costs have ruled out the arcs that no better plan can use.
toll      The price of an inequality, so never negative.
"""


def compile_kernels() -> None:
    """Compiles the loops that large days use and caches them, so that the first such day need not wait."""
    from .search.loading import compile_in_steps

    for _ in compile_in_steps():
        pass
