"""The list of sheets in a workbook's own part: where a new one goes, and which are hidden."""

from collections.abc import Set
from typing import Any

from ...report.tabs import goes_after


def _entries(workbook: Any) -> list[Any]:
    return list(workbook.iterfind("{*}sheets/{*}sheet"))


def positions(workbook: Any) -> dict[str, int]:
    return {entry.get("name"): index for index, entry in enumerate(_entries(workbook))}


def hidden_sheets(workbook: Any) -> list[str]:
    return [entry.get("name") for entry in _entries(workbook) if entry.get("state", "visible") != "visible"]


def show(workbook: Any, names: Set[str]) -> None:
    for entry in (entry for entry in _entries(workbook) if entry.get("name") in names):
        del entry.attrib["state"]


def put_in_place(workbook: Any) -> None:
    """Moves the last sheet, which has just been added. Names and views know their sheet by its position."""
    *others, added = _entries(workbook)
    names = [entry.get("name") for entry in others]
    place = names.index(goes_after(added.get("name"), names)) + 1
    others[place - 1].addnext(added)
    for path, attribute in (
        ("{*}definedNames/*", "localSheetId"),
        ("{*}bookViews/*", "activeTab"),
        ("{*}bookViews/*", "firstSheet"),
    ):
        for element in workbook.iterfind(path):
            if int(element.get(attribute, -1)) >= place:
                element.set(attribute, str(int(element.get(attribute)) + 1))
