"""Airport gate allocation. Only the names listed here are public; every submodule is private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import VERSION as __version__
from .domain.findings import FileError, Finding, GateXLError, InputError

if TYPE_CHECKING:
    from .api.capacity import Capacity, capacity
    from .api.compare import Comparison, compare
    from .api.learning import Learning, learn
    from .api.move import move, move_options
    from .api.planning import Result, check, optimize, replan
    from .api.schedule import Import, import_schedule, read_schedule

__all__ = [
    "Capacity",
    "Comparison",
    "FileError",
    "Finding",
    "GateXLError",
    "Import",
    "InputError",
    "Learning",
    "Result",
    "__version__",
    "capacity",
    "check",
    "compare",
    "import_schedule",
    "learn",
    "move",
    "move_options",
    "optimize",
    "read_schedule",
    "replan",
]
_HOMES = {
    **dict.fromkeys(("Result", "check", "optimize", "replan"), "planning"),
    **dict.fromkeys(("Capacity", "capacity"), "capacity"),
    **dict.fromkeys(("Comparison", "compare"), "compare"),
    **dict.fromkeys(("Learning", "learn"), "learning"),
    **dict.fromkeys(("move", "move_options"), "move"),
    **dict.fromkeys(("Import", "import_schedule", "read_schedule"), "schedule"),
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `gate-xl --help` need not wait for pandas and SciPy.
    if name in _HOMES:
        return getattr(import_module(f".api.{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
