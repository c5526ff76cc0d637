"""The settings of Windows and Office that would keep the add-in from loading, or from starting Python."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import count

from ..machine import PROJECT

USER, COMPUTER = "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"
_OFFICE = r"Microsoft\Office\16.0"  # every Excel since 2016
_DEFENDER = r"Microsoft\Windows Defender"
_NO_CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"  # Defender's name for the rule
_BLOCK, _WARN = "1", "6"  # a warning blocks too, until the user overrides it

ASK_IT = "Show this to IT. Until then, the gate-xl command plans saved workbooks."


def obstacles() -> Iterator[tuple[str, str]]:
    """What is in the way, and what to do about it."""
    if _child_process_rule() in (_BLOCK, _WARN):
        rule = "Defender's rule “Block all Office applications from creating child processes” is on."
        yield f"{rule} Without an exception, the buttons cannot work.", ASK_IT
    if _values(USER, r"Software\Policies\Microsoft\Windows\System").get("disablecmd") == 1:
        yield "A policy switches off cmd.exe, through which Excel starts Python.", ASK_IT
    if any(_office(hive, "Common").get("vbaoff") == 1 for hive in (USER, COMPUTER)):
        yield "A policy switches off VBA, so there will be no gate-xl tab.", ASK_IT
    security = _office(USER, r"Excel\Security")
    if security.get("requireaddinsig") == 1 or security.get("disablealladdins") == 1:
        yield "Excel's Trust Center allows no unsigned add-ins, so there will be no gate-xl tab.", ASK_IT
    name = f"{PROJECT}.xlam".encode("utf-16-le")
    disabled = _office(USER, r"Excel\Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and name in item.lower() for item in disabled):
        yield "Excel has disabled the add-in.", "Enable it under File > Options > Add-ins > Manage: Disabled Items."


def _child_process_rule() -> str | None:
    """As set by group policy, by device management or on the computer itself, in that order."""
    rules = rf"{_DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
    managed = str(_values(COMPUTER, rf"Software\Policies\{_DEFENDER}\Policy Manager").get("asrrules", "")).lower()
    sources = (
        _values(COMPUTER, rf"Software\Policies\{rules}"),
        dict(pair.split("=", 1) for pair in managed.split("|") if "=" in pair),
        _values(COMPUTER, rf"Software\{rules}"),
    )
    return next((str(source[_NO_CHILD_PROCESSES]) for source in sources if _NO_CHILD_PROCESSES in source), None)


def _office(hive: str, key: str) -> dict[str, object]:
    """A policy overrides the user's own choice."""
    return _values(hive, rf"Software\{_OFFICE}\{key}") | _values(hive, rf"Software\Policies\{_OFFICE}\{key}")


def _values(hive: str, key: str) -> dict[str, object]:
    """A registry key's values, by their names in lower case. Empty if it is missing or closed to us."""
    found: dict[str, object] = {}
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(getattr(winreg, hive), key) as opened:
            for index in count():  # until it raises
                name, value, _ = winreg.EnumValue(opened, index)
                found[name.lower()] = value
    return found
