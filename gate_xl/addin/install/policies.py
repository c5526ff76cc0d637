"""The settings of Windows and Office that would keep the add-in from loading, or from starting Python."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import count

from ..machine import PROJECT

USER, COMPUTER = "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"
_OFFICE = r"Microsoft\Office\16.0"  # every Excel since 2016
_DEFENDER = r"Microsoft\Windows Defender"
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",  # xlwings' VBA declares some
}
_SIGNED_ONLY, _NO_MACROS = 3, 4  # values of VBAWarnings
_ENFORCED = 1  # Smart App Control; 2 is its trial period, which blocks nothing
_BLOCK, _WARN = "1", "6"  # a warning blocks too, until the user overrides it

SMART_APP_CONTROL = "Windows' Smart App Control is on, and may block Python's libraries, which are not signed."
ASK_IT = "Show this to IT. Until then, the gate-xl command plans saved workbooks."


def obstacles() -> Iterator[tuple[str, str]]:
    """What is in the way, and what to do about it."""
    for rule, name in _DEFENDER_RULES.items():
        if _defender_rule(rule) in (_BLOCK, _WARN):
            yield f"Defender's rule “{name}” is on. Without an exception, the buttons cannot work.", ASK_IT
    if smart_app_control():
        yield SMART_APP_CONTROL, "Show this to IT."
    if _values(USER, r"Software\Policies\Microsoft\Windows\System").get("disablecmd") == 1:
        yield "A policy switches off cmd.exe, through which Excel starts Python.", ASK_IT
    if any(_office(hive, "Common").get("vbaoff") == 1 for hive in (USER, COMPUTER)):
        yield "A policy switches off VBA, so there will be no gate-xl tab.", ASK_IT
    security = _office(USER, r"Excel\Security")
    if security.get("requireaddinsig") == 1 or security.get("disablealladdins") == 1:
        yield "Excel's Trust Center allows no unsigned add-ins, so there will be no gate-xl tab.", ASK_IT
    # The folder that the add-in is in is a trusted location, so its macros run unless Excel trusts none.
    if _office(USER, r"Excel\Security\Trusted Locations").get("alllocationsdisabled") == 1:
        blocked = security.get("vbawarnings") in (_SIGNED_ONLY, _NO_MACROS)
        effect = "and macros, so the buttons cannot work" if blocked else "so it may ask about macros at each start"
        yield f"Excel's Trust Center disables all trusted locations, {effect}.", ASK_IT
    elif security.get("vbawarnings") == _NO_MACROS:
        yield "Excel's Trust Center disables macros. The buttons work only if XLSTART is a trusted location.", ASK_IT
    file_name = f"{PROJECT}.xlam".encode("utf-16-le")
    disabled = _office(USER, r"Excel\Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and file_name in item.lower() for item in disabled):
        yield "Excel has disabled the add-in.", "Enable it under File > Options > Add-ins > Manage: Disabled Items."


def smart_app_control() -> bool:
    policy = _values(COMPUTER, r"System\CurrentControlSet\Control\CI\Policy")
    return policy.get("verifiedandreputablepolicystate") == _ENFORCED


def after_a_failed_start() -> str:
    """What to do when a part of gate-xl will not load."""
    return f"{SMART_APP_CONTROL} Show this to IT." if smart_app_control() else "Unpack the zip again and retry."


def _defender_rule(rule: str) -> str | None:
    """As set by group policy, by device management or on the computer itself, in that order."""
    rules = rf"{_DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
    managed = str(_values(COMPUTER, rf"Software\Policies\{_DEFENDER}\Policy Manager").get("asrrules", "")).lower()
    sources = (
        _values(COMPUTER, rf"Software\Policies\{rules}"),
        dict(pair.split("=", 1) for pair in managed.split("|") if "=" in pair),
        _values(COMPUTER, rf"Software\{rules}"),
    )
    return next((str(source[rule]) for source in sources if rule in source), None)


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
