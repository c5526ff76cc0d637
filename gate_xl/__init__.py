"""Airport gate allocation. Only the names listed here are public; every submodule is private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import VERSION as __version__
from .domain.findings import FileError, Finding, GateXLError, InputError

if TYPE_CHECKING:
    from .api import Result, check, optimize, replan
    from .api_schedule import read_schedule

__all__ = [
    "FileError",
    "Finding",
    "GateXLError",
    "InputError",
    "Result",
    "__version__",
    "check",
    "optimize",
    "read_schedule",
    "replan",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `gate-xl --help` need not wait for pandas and SciPy.
    if name in __all__:
        return getattr(import_module(".api_schedule" if name == "read_schedule" else ".api", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
