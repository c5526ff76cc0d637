"""Reads the formulas and the cell notes of a sheet in a file."""

import re
from collections.abc import Iterator
from typing import Any

from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.escape import unescape

from ...intake.annotations import Annotations
from .package import Package

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def read_annotations(package: Package, part: str) -> Annotations:
    with package.guard():
        formulas, notes = {}, {}
        if _FORMULA.search(package.read(part)):  # most sheets have none, and need not be parsed again
            for place, element, text in formulas_in(package.tree(part)):
                formulas[coordinate_to_tuple(place)] = f"{{{text}}}" if element.get("t") == "array" else text
        for link in (link for link in package.links(part) if link.kind == "comments"):
            for comment in package.tree(link.part).iter("{*}comment"):
                runs = (*comment.iterfind("{*}text/{*}t"), *comment.iterfind("{*}text/{*}r/{*}t"))
                place = coordinate_to_tuple(comment.get("ref").partition(":")[0])
                notes[place] = unescape("".join(run.text or "" for run in runs))
        return Annotations(formulas, notes)


def formulas_in(sheet: Any) -> Iterator[tuple[str, Any, str]]:
    """The address, the element and the text of each. Excel saves a formula that was filled down only once."""
    shared: dict[str, Translator] = {}
    for element in sheet.iterfind("{*}sheetData/{*}row/{*}c/{*}f"):
        place, group = element.getparent().get("r"), element.get("si")
        if place and element.text:
            if group is not None:
                shared[group] = Translator(f"={element.text}", place)
            yield place, element, f"={element.text}"
        elif place and group in shared:
            yield place, element, shared[group].translate_formula(place)
