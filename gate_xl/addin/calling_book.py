"""Finds the workbook that was active when a button was clicked."""

import atexit
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..domain.findings import refusal
from ..workbook.hexadecimal import decoded


class Launch(NamedTuple):
    """What xlwings' VBA puts on the command line."""

    book: str
    window: int  # Excel's, on Windows; otherwise 0

    @classmethod
    def of(cls, arguments: Sequence[str]) -> "Launch":
        given = dict(argument.split("=", 1) for argument in arguments if "=" in argument)
        return cls(decoded(given["--wb"]), int(given.get("--hwnd", 0)))


def calling_book(launch: Launch) -> Any:
    """Not Book.caller, which puts the name in lower case and cuts it at an = sign. On the Mac it also holds the
    workbook by position, so closing another during the run would turn our writes on the wrong one."""
    for app in _excels(launch.window):
        try:
            return app.books[launch.book]
        except KeyError:
            continue
    raise refusal(f"gate-xl cannot find the workbook {launch.book}. Was it closed or renamed? Click the button again.")


def _excels(window: int) -> list[Any]:
    import xlwings as xw

    disarm_xlwings()
    if sys.platform == "win32":
        from xlwings import _xlwindows

        return [xw.App(impl=_xlwindows.App(xl=window))]
    else:
        return list(xw.apps)


def disarm_xlwings() -> None:
    """As Python ends, xlwings on Windows kills each EXCEL.EXE that shows no workbook, whoever started it. On the Mac
    it runs a macro in every Excel, and fails noisily where it may not."""
    for name in ("xlwings._xlwindows", "xlwings._xlmac"):
        if engine := sys.modules.get(name):
            atexit.unregister(engine.cleanup)
