"""Makes the bundle known to Windows, for one user: its command on PATH, and an entry under Installed apps."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from ..._version import VERSION
from ..machine import PROJECT

if sys.platform == "win32":
    import winreg

    import win32con
    import win32gui

    _APP = rf"Software\Microsoft\Windows\CurrentVersion\Uninstall\{PROJECT}"
    _MILLISECONDS_PER_WINDOW = 1000

    def register(commands: Path, uninstaller: Path) -> None:
        shell = Path(os.environ["SYSTEMROOT"], "System32", "cmd.exe")
        facts = {
            "DisplayName": PROJECT,
            "DisplayVersion": VERSION,
            "InstallLocation": str(uninstaller.parent),
            "UninstallString": f'"{shell}" /c call "{uninstaller}"',  # without call, cmd drops the quotes
        }
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _APP) as key:
            for name, value in facts.items():
                winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)
        _set_on_path(commands, True)

    def unregister(commands: Path) -> None:
        with suppress(FileNotFoundError):
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, _APP)
        _set_on_path(commands, False)

    def _set_on_path(folder: Path, wanted: bool) -> None:
        """The other entries stay exactly as they are, variables and all."""
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
            try:
                text, kind = winreg.QueryValueEx(key, "Path")
            except FileNotFoundError:
                text, kind = "", winreg.REG_EXPAND_SZ
            entries = text.split(";") if text else []
            others = [entry for entry in entries if Path(entry) != folder]
            if (others != entries) == wanted:
                return
            if entries := [*others, str(folder)] if wanted else others:
                winreg.SetValueEx(key, "Path", 0, kind, ";".join(entries))
            else:
                winreg.DeleteValue(key, "Path")
        with suppress(win32gui.error):  # new terminals then find it; failing this, after the next sign-in
            win32gui.SendMessageTimeout(
                win32con.HWND_BROADCAST,
                win32con.WM_SETTINGCHANGE,
                0,
                "Environment",  # type: ignore[arg-type]
                win32con.SMTO_ABORTIFHUNG,
                _MILLISECONDS_PER_WINDOW,
            )

else:

    def register(commands: Path, uninstaller: Path) -> None:
        raise OSError("only Windows has a registry")

    def unregister(commands: Path) -> None:
        raise OSError("only Windows has a registry")
