"""Private. The command line. The heavy modules are imported inside the commands, to keep --help quick."""

from .entry import gate_xl, main, run

__all__ = ["gate_xl", "main", "run"]
