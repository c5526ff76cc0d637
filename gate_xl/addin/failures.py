"""Turns whatever went wrong in a click into a few plain words."""

import traceback
from contextlib import suppress

from ..domain.findings import InputError
from .machine import FAILURE_LOG, Machine

_NOT_AUTHORISED = -1743  # macOS' errAEEventNotPermitted
_LONGEST_DETAIL = 300  # characters; a message box shows about 1,000


def explained(error: Exception) -> str:
    if isinstance(error, InputError):
        return error.problems[0].message
    _log(error)
    if getattr(error, "errornumber", None) == _NOT_AUTHORISED or f"OSERROR: {_NOT_AUTHORISED}" in str(error):
        return (
            "gate-xl is not allowed to control Excel. In System Settings > Privacy & Security > Automation, "
            "switch on Microsoft Excel wherever it is listed, then click the button again."
        )
    if isinstance(error, MemoryError):
        return "gate-xl ran out of memory: close other programs, or plan fewer days at a time."
    detail = f"{type(error).__name__}: {error}"[:_LONGEST_DETAIL]
    if isinstance(error, ImportError):
        return f"gate-xl cannot load a part of itself ({detail}). Close Excel and run gate-xl's Install again."
    return f"gate-xl failed ({detail}); if a cell is being edited or a dialog is open, finish that and try again."


def _log(error: Exception) -> None:
    """The traceback is for whoever looks after gate-xl."""
    with suppress(OSError):
        text = "".join(traceback.format_exception(error))
        (Machine.here().folder / FAILURE_LOG).write_text(text, encoding="utf-8", errors="backslashreplace")
