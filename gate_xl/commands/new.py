"""New: makes a workbook, blank, from an example or from the user's files."""

from pathlib import Path

from ..domain.findings import refusal
from ..intake.schema import FLIGHTS
from ..parsing.cells import Grids
from ..report.sheet import Sheet
from ..report.template import examples, new_workbook
from ..schedules.sources.documents import Document
from ..workbook.file.render import render
from ..workbook.file.saving import free_names, save, write_atomically
from .import_ import run_import
from .import_draft import Imported, Made, made_of
from .import_order import Order


def new_file(path: Path, with_example: bool = False, order: Order | None = None, regional: bool = False) -> Made:
    """The regional example comes with its raw list of movements beside it."""
    if path.suffix.lower() != ".xlsx":
        raise refusal(f"The new workbook must be named like {path.stem}.xlsx.")
    if path.exists():
        raise refusal(f"{path} already exists; choose another name.")
    if not path.absolute().parent.is_dir():
        raise refusal(f"There is no folder {path.parent}.")
    if regional:
        made = made_of(*save(path, render(regional_workbook())), None)
        made.beside = next(free_names(made.path.with_name(f"{made.path.stem}-movements.csv")))
        write_atomically(made.beside, examples.regional_movements().encode())
        return made
    sheets = new_workbook.workbook(examples.data(), examples.ABOUT) if with_example else new_workbook.workbook({})
    sheets, imported = filled(sheets, order) if order else (sheets, None)
    return made_of(*save(path, render(sheets)), imported)


def filled(sheets: list[Sheet], order: Order) -> tuple[list[Sheet], Imported]:
    """The sheets of a new workbook, after an import into it."""
    imported = run_import(Grids(sheet.grid() for sheet in sheets), order)
    written = {sheet.title: sheet for sheet in imported.sheets.sheets}
    sheets = [written.pop(sheet.title, sheet) for sheet in sheets]
    after = [sheet.title for sheet in sheets].index(FLIGHTS.name) + 1
    return [*sheets[:after], *written.values(), *sheets[after:]], imported


def regional_workbook() -> list[Sheet]:
    sheets = new_workbook.workbook(examples.regional_data(), examples.REGIONAL_ABOUT, examples.REGIONAL_SETTINGS)
    movements = Document(examples.MOVEMENTS, examples.regional_movements())
    return [*filled(sheets, Order([lambda *_: movements]))[0], examples.movements_sheet()]
