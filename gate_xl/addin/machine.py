"""Where the add-in's files are on one user's computer."""

import os
import sys
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

PROJECT = "gate-xl"
WINDOWS, MAC = "win32", "darwin"
TEMPLATES = ("blank.xlsx", "example.xlsx", "regional.xlsx")
# What runs leave beside the templates. The first four are empty, and xl/GateXlRun.bas knows them too.
STOP, ALIVE, ENDED, BLOCKED, FAILURE_LOG = "stop", "alive", "ended", "blocked", "last-failure.txt"
TRACES = (STOP, ALIVE, ENDED, BLOCKED, FAILURE_LOG)


@dataclass(frozen=True)
class Machine:
    """Where things go on one user's computer."""

    platform: str
    home: Path
    python: Path
    app_data: Path | None = None  # Windows' roaming folder
    base: Path = Path()  # of the Python installation, which a virtual environment is not

    @classmethod
    def here(cls) -> "Machine":
        app_data = os.environ.get("APPDATA")
        roaming = Path(app_data) if app_data else None
        return cls(sys.platform, Path.home(), Path(sys.executable), roaming, Path(sys.base_prefix))

    @property
    def has_excel(self) -> bool:
        return self.platform in (WINDOWS, MAC)

    @property
    def hides_files(self) -> bool:
        """Windows puts what a Store app writes under AppData in a private cache, where only that app sees it."""
        from_store = "windowsapps" in (part.lower() for part in self.base.parts)
        diverted = "localcache" in (part.lower() for part in self.addin.resolve().parts)
        return self.platform == WINDOWS and (from_store or diverted)

    @property
    def addin(self) -> Path:
        """In the folder whose files Excel opens when it starts."""
        if self.platform == WINDOWS:
            return (self.app_data or self.home / "AppData/Roaming") / "Microsoft/Excel/XLSTART" / f"{PROJECT}.xlam"
        office = self.home / "Library/Group Containers/UBF8T346G9.Office"
        return office / "User Content.localized/Startup.localized/Excel" / f"{PROJECT}.xlam"

    @property
    def config(self) -> Path:
        folder = f".{PROJECT}" if self.platform == WINDOWS else "Library/Containers/com.microsoft.Excel/Data"
        return self.home / folder / f"{PROJECT}.conf"

    @property
    def folder(self) -> Path:
        """Holds the templates. On the Mac it is inside Excel's sandbox, so Excel may read it."""
        return self.config.parent if self.platform == WINDOWS else self.config.parent / PROJECT

    @property
    def script(self) -> Path:
        """How Excel for Mac starts Python."""
        return (
            self.home / "Library/Application Scripts/com.microsoft.Excel" / f"xlwings-{version('xlwings')}.applescript"
        )

    @property
    def home_variable(self) -> str:
        return "%USERPROFILE%" if self.platform == WINDOWS else "$HOME"

    @property
    def interpreter_key(self) -> str:
        return "INTERPRETER_WIN" if self.platform == WINDOWS else "INTERPRETER_MAC"

    @property
    def encoding(self) -> str:
        """VBA reads text files in the system's old code page."""
        return "mbcs" if sys.platform == WINDOWS else "cp1252" if self.platform == WINDOWS else "ascii"
