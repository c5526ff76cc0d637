"""Adds the styles of freshly drawn sheets to a user's stylesheet, leaving the user's own as they are."""

from copy import deepcopy
from typing import Any

from lxml import etree

from .package import MAIN

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_FIRST_CUSTOM_FORMAT = 164


def child(parent: Any, name: str, order: tuple[str, ...]) -> Any:
    """The child of that name, made if need be. `order` lists the children up to it, as the schema has them."""
    found = parent.find(f"{{{MAIN}}}{name}")
    if found is None:
        earlier = {f"{{{MAIN}}}{other}" for other in order[: order.index(name)]}
        position = max((index + 1 for index, other in enumerate(parent) if other.tag in earlier), default=0)
        parent.insert(position, found := etree.Element(f"{{{MAIN}}}{name}"))
    return found


def _shape(element: Any) -> object:
    return element.tag, tuple(sorted(element.items())), tuple(map(_shape, element))


class _List:
    """One of the stylesheet's lists. An entry that is already there is used again, so reruns add nothing."""

    def __init__(self, stylesheet: Any, name: str) -> None:
        self.element = child(stylesheet, name, _ORDER)
        entries = [entry for entry in self.element if isinstance(entry.tag, str)]
        self._count = len(entries)
        self._positions = {_shape(entry): position for position, entry in enumerate(entries)}

    def add(self, entry: Any) -> int:
        position = self._positions.setdefault(_shape(entry), self._count)
        if position == self._count:
            self.element.append(deepcopy(entry))
            self._count += 1
        self.element.set("count", str(self._count))
        return position


def merge_styles(theirs: Any, ours: Any) -> tuple[list[int], list[int]]:
    """Changes `theirs`. Returns the new number of each of our cell styles and conditional styles."""
    lists = {name: _List(theirs, name) for name in ("fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "dxfs")}
    numbers = {
        attribute: [lists[name].add(entry) for entry in child(ours, name, _ORDER)]
        for attribute, name in (("fontId", "fonts"), ("fillId", "fills"), ("borderId", "borders"))
    }
    if not len(lists["cellStyleXfs"].element):
        lists["cellStyleXfs"].add(child(ours, "cellStyleXfs", _ORDER)[0])
    codes = {entry.get("numFmtId"): entry.get("formatCode") for entry in child(ours, "numFmts", _ORDER)}
    cell_styles = []
    for style in child(ours, "cellXfs", _ORDER):
        for attribute, renumbered in numbers.items():
            style.set(attribute, str(renumbered[int(style.get(attribute))]))
        if style.get("numFmtId") in codes:
            style.set("numFmtId", _number_format(theirs, codes[style.get("numFmtId")]))
        for applies in ("applyNumberFormat", "applyFont", "applyFill", "applyBorder"):
            style.set(applies, "1")
        cell_styles.append(lists["cellXfs"].add(style))
    return cell_styles, [lists["dxfs"].add(entry) for entry in child(ours, "dxfs", _ORDER)]


def _number_format(stylesheet: Any, code: str) -> str:
    formats = child(stylesheet, "numFmts", _ORDER)
    for entry in formats:
        if entry.get("formatCode") == code:
            return str(entry.get("numFmtId"))
    # Conditional styles number their formats from the same series.
    taken = [int(entry.get("numFmtId")) for entry in stylesheet.iter(f"{{{MAIN}}}numFmt")]
    number = str(max([_FIRST_CUSTOM_FORMAT - 1, *taken]) + 1)
    etree.SubElement(formats, f"{{{MAIN}}}numFmt", numFmtId=number, formatCode=code)
    formats.set("count", str(len(formats)))
    return number
