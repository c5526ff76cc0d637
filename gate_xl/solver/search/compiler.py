"""Compiles plain loops with Numba. Only large days import this."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Loop = TypeVar("Loop", bound=Callable[..., Any])

_ANY_ORDER = {"reassoc", "contract", "nsz"}  # lets sums use vector instructions; infinity keeps its meaning


class _OptionalCache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, except that a file which cannot be read or written only costs a compilation."""

    def load_overload(self, *arguments: Any) -> Any:
        with suppress(Exception):
            return super().load_overload(*arguments)
        return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):
            super().save_overload(*arguments)


def kernel(loop: Loop, **options: bool) -> Loop:
    """Compiles the loop at its first call. It then runs without the GIL.

    The cache sees changes only to the loop's own file, so numbers from `tuning` must come in as arguments.
    """
    compiled = numba.njit(loop, nogil=True, error_model="numpy", fastmath=_ANY_ORDER, **options)
    with suppress(RuntimeError):  # there is no folder to write to
        compiled._cache = _OptionalCache(loop)
    return cast(Loop, compiled)


def small_kernel(loop: Loop) -> Loop:
    """For one that makes no array and is called very often. Counting references to its arrays would take most of
    its time."""
    return kernel(loop, _nrt=False)


def helper(loop: Loop) -> Loop:
    """For a small kernel that only other kernels call. It needs no way in from Python, and no cache of its own; and one
    version serves every constant that it is called with. Together that saves most of the time that compiling takes."""
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    compiled = numba.njit(loop, error_model="numpy", fastmath=_ANY_ORDER, **options)
    if typed := getattr(compiled, "get_call_template", None):  # it has none if compiling is switched off
        compiled.get_call_template = lambda types, named: typed(tuple(map(numba.types.unliteral, types)), named)
    return cast(Loop, compiled)
