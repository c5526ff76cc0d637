"""The life of the Python process that a click starts. The libraries load inside it, so that their failures count."""

import sys
import warnings
from getpass import getuser
from pathlib import Path
from tempfile import gettempdir

from .calling_book import Launch, calling_book, disarm_xlwings
from .failures import explained
from .locks import BusyError, exclusive
from .machine import Machine
from .signals import listening


def run_click(action: str) -> None:
    """What cannot be said in Excel goes to standard error as one line, which the add-in then shows."""
    warnings.simplefilter("ignore")
    disarm_xlwings()
    try:
        if sys.platform == "win32":  # Excel waits, and another copy of Excel may run beside it
            _serve(action)
        else:
            with exclusive(lock_file()):
                _serve(action)
    except BusyError:
        sys.exit("gate-xl is still working on your last click: wait for it to finish.")
    except Exception as error:
        sys.exit(explained(error))


def lock_file() -> Path:
    return Path(gettempdir()) / f"gate-xl-{getuser()}.lock"


def _serve(action: str) -> None:
    launch = Launch.of(sys.argv)
    with listening(Machine.here().folder, launch.window) as stop:
        try:
            from .ribbon import perform

            unsaid = perform(action, calling_book(launch), stop)
        except Exception as error:
            unsaid = explained(error)
        if unsaid:  # before the add-in hears that we have ended
            line = " ".join(unsaid.split())
            print(line if line.startswith("gate-xl ") else f"gate-xl says: {line}", file=sys.stderr, flush=True)
            sys.exit(1)
