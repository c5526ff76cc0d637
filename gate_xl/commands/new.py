"""New: makes a workbook, blank, from an example or from the user's files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..domain.findings import refusal
from ..intake.settings import checked_values
from ..parsing.cells import Grids, Value
from ..report.sheet import Sheet
from ..report.tabs import arranged
from ..report.template import examples, new_workbook
from ..report.template.regional_log import regional_log
from ..schedules.sources.documents import Document
from ..workbook.file.render import render
from ..workbook.file.saving import free_names, save, write_atomically
from .import_ import run_import
from .import_draft import Imported, Made, made_of
from .import_order import Order


def new_file(
    path: Path,
    with_example: bool = False,
    order: Order | None = None,
    regional: bool = False,
    settings: Mapping[str, Any] | None = None,
) -> Made:
    """The regional example comes with its raw list of movements beside it, and a log of the weeks before."""
    if path.suffix.lower() != ".xlsx":
        raise refusal(f"The new workbook must be named like {path.stem}.xlsx.")
    if path.exists():
        raise refusal(f"{path} already exists; choose another name.")
    if not path.absolute().parent.is_dir():
        raise refusal(f"There is no folder {path.parent}.")
    values = checked_values(settings or {})
    if regional:
        made = made_of(*save(path, render(regional_workbook(values))), None)
        for name, text in (("movements", examples.regional_movements()), ("log", regional_log())):
            made.beside.append(next(free_names(made.path.with_name(f"{made.path.stem}-{name}.csv"))))
            write_atomically(made.beside[-1], text.encode())
        return made
    data, about = (examples.data(), examples.ABOUT) if with_example else ({}, "")
    sheets = new_workbook.workbook(data, about, values)
    sheets, imported = filled(sheets, order) if order else (sheets, None)
    return made_of(*save(path, render(sheets)), imported)


def filled(sheets: list[Sheet], order: Order) -> tuple[list[Sheet], Imported]:
    """The sheets of a new workbook, after an import into it."""
    imported = run_import(Grids(sheet.grid() for sheet in sheets), order)
    written = {sheet.title: sheet for sheet in imported.sheets.sheets}
    return arranged(({sheet.title: sheet for sheet in sheets} | written).values()), imported


def regional_workbook(values: Mapping[str, Value]) -> list[Sheet]:
    values = {**examples.REGIONAL_SETTINGS, **values}
    sheets = new_workbook.workbook(examples.regional_data(), examples.REGIONAL_ABOUT, values)
    movements = Document(examples.MOVEMENTS, examples.regional_movements())
    return [*filled(sheets, Order([lambda *_: movements]))[0], examples.movements_sheet()]
