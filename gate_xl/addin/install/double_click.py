"""What Install.cmd and Uninstall.cmd run, with the bundle's own Python. It talks to someone who does not program."""

import os
import sys
from pathlib import Path
from tempfile import gettempdir

from ..._version import VERSION
from ...domain.findings import GateXLError
from ..locks import BusyError, exclusive
from ..machine import PROJECT, Machine
from .policies import after_a_failed_start

# The scripts know these exit codes. Any other means that Python itself failed, which they then explain.
DONE, EXPLAINED, REMOVE_THIS_FOLDER = 0, 41, 42


def main(verb: str) -> int:
    try:
        with exclusive(Path(gettempdir()) / "gate-xl-install.lock"):
            return _run(verb)
    except BusyError:
        reason = "Install or Uninstall is already running in another window."
    except KeyboardInterrupt:
        reason = "It was stopped."
    except (GateXLError, OSError) as error:
        reason = str(error)
    except Exception as error:
        reason = f"Something is damaged ({type(error).__name__}: {error}). {after_a_failed_start()}"
    _say(f"\n{verb.capitalize()} did not finish. {reason}")
    if verb == "install":
        _say("If gate-xl worked on this computer before, it still does.")
    return EXPLAINED


def _run(verb: str) -> int:
    from .bundle_installer import Installer
    from .doctor import verdict  # here, so that a damaged library is explained too

    machine = Machine.here()
    root = Path(os.environ.get("LOCALAPPDATA") or machine.home / "AppData/Local", "Programs", PROJECT)
    installer = Installer(machine.python.parents[1].resolve(), root.resolve(), machine, _say, _wait)
    if verb == "uninstall":
        own_folder_is_left = installer.uninstall()
        _say("gate-xl has been removed. Your workbooks are untouched.")
        return REMOVE_THIS_FOLDER if own_folder_is_left else DONE
    _say(f"Installing gate-xl {VERSION} in {root}")
    checks = installer.install()
    faults = [check for check in checks if check.remedy]
    _say("\n".join(["", f"gate-xl {VERSION} is installed.", *map(str, faults), verdict(checks)]))
    if not faults:
        _say("Open Excel, or restart it, and look for the gate-xl tab. Keep the zip; the unpacked folder may go.")
    return EXPLAINED if faults else DONE


def _say(text: str) -> None:
    encoding = sys.stdout.encoding  # a pipe cannot carry every name
    print(text.encode(encoding, "replace").decode(encoding), flush=True)


def _wait(request: str) -> bool:
    _say(request)
    return bool(sys.stdin and sys.stdin.readline())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
