"""The command line. Read `entry.py` first.

The heavy modules are imported inside the commands, to keep --help quick.
"""

import os
import signal
import sys
from collections.abc import Iterator, Sequence
from types import FrameType

from ..startup import tune_process


def _stop_at_once(*_: object) -> None:
    """A KeyboardInterrupt in a library that is loading can come out as any error, or be swallowed."""
    if any(frame.f_code.co_filename.startswith("<frozen importlib") for frame in _frames()):
        os.write(2, b"Stopped.\n")
        os._exit(1)
    raise KeyboardInterrupt


def _frames() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe()
    while frame:
        yield frame
        frame = frame.f_back


def run(arguments: Sequence[str] | None = None) -> int:
    """The exit code."""
    from . import entry

    return entry.run(arguments)


def main() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _stop_at_once)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows pipe cannot carry every flight's name
            stream.reconfigure(errors="backslashreplace")
    tune_process()
    sys.exit(run())
