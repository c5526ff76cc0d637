"""How a run hears that it should stop, and how the add-in hears that the run is alive.

Excel for Windows waits for Python and takes no clicks, so we watch the Esc key. Excel for Mac goes on, and trades
empty files with us in the add-in's folder (xl/GateXlRun.bas), which works even when we may not control it.
"""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .machine import ALIVE, ENDED, STOP

_SECONDS_BETWEEN_LOOKS = 0.03  # shorter than a tap on a key

HOW_TO_STOP = "Press Esc" if sys.platform == "win32" else "Click Stop"


@contextmanager
def listening(folder: Path, window: int) -> Iterator[threading.Event]:
    """Gives an event that is set when the user asks to stop. `window` is Excel's, on Windows."""
    stop, over = threading.Event(), threading.Event()
    asked = _escape_in(window) if window else lambda: _trade_files(folder)

    def watch() -> None:
        while not over.is_set():
            if asked():
                stop.set()
            over.wait(_SECONDS_BETWEEN_LOOKS)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield stop
    finally:
        over.set()
        watcher.join()
        if not window:
            with suppress(OSError):
                (folder / ENDED).touch()


def _trade_files(folder: Path) -> bool:
    with suppress(OSError):
        if not (folder / ALIVE).exists():  # the add-in deletes it each time it looks
            (folder / ALIVE).touch()
    with suppress(OSError):
        return (folder / STOP).exists()
    return False


def _escape_in(window: int) -> Callable[[], bool]:
    """Esc counts only while that Excel is in front: in another program it means something else."""
    if sys.platform == "win32":
        import win32api
        import win32con
        import win32gui
        import win32process

        def owner(handle: int) -> int:
            return win32process.GetWindowThreadProcessId(handle)[1]

        def pressed() -> bool:
            if not win32api.GetAsyncKeyState(win32con.VK_ESCAPE):  # down, or tapped since the last look
                return False
            with suppress(win32gui.error):  # the window may close under us
                front = win32gui.GetForegroundWindow()
                # Windows puts a ghost in the place of a window that takes no input for five seconds.
                return bool(front) and (owner(front) == owner(window) or win32gui.GetClassName(front) == "Ghost")
            return False

        win32api.GetAsyncKeyState(win32con.VK_ESCAPE)  # forgets a tap from before the click
        return pressed
    else:
        raise ValueError("Only Excel for Windows names its window.")
