"""Private. The flow model, its bounds and the search for plans. `planner.py` is the way in."""


def compile_kernels() -> None:
    """Compiles the loops that large days use and caches them, so that the first such day need not wait."""
    from .search.loading import compile_in_steps

    for _ in compile_in_steps():
        pass
