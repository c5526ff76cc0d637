"""Private. Makes workbooks on disk, and imports into them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from ..domain.findings import Finding, refusal
from ..report.template import examples, new_workbook
from ..workbook.file.book import FileBook
from ..workbook.file.imported_files import open_foreign
from ..workbook.file.render import render
from ..workbook.file.saving import free_names, save, write_atomically
from .import_ import Imported, Opener, Order, filled, regional_workbook, run_import


@dataclass
class Made:
    path: Path
    imported: Imported | None = None
    findings: list[Finding] = field(default_factory=list)
    beside: Path | None = None  # a file that was written with it


def openers(paths: Sequence[Path]) -> list[Opener]:
    """A file that is named twice is read once."""
    return [partial(open_foreign, path) for path in {path.resolve(): path for path in paths}.values()]


def new_file(path: Path, with_example: bool = False, order: Order | None = None, regional: bool = False) -> Made:
    """The regional example comes with its raw list of movements beside it."""
    if path.suffix.lower() != ".xlsx":
        raise refusal(f"The new workbook must be named like {path.stem}.xlsx.")
    if path.exists():
        raise refusal(f"{path} already exists; choose another name.")
    if not path.absolute().parent.is_dir():
        raise refusal(f"There is no folder {path.parent}.")
    if regional:
        made = _made(*save(path, render(regional_workbook())), None)
        made.beside = next(free_names(made.path.with_name(f"{made.path.stem}-movements.csv")))
        write_atomically(made.beside, examples.regional_movements().encode())
        return made
    sheets = new_workbook.workbook(examples.data(), examples.ABOUT) if with_example else new_workbook.workbook({})
    sheets, imported = filled(sheets, order) if order else (sheets, None)
    return _made(*save(path, render(sheets)), imported)


def import_into(path: Path, order: Order, output: Path | None) -> Made:
    """Without `output` it writes beside the workbook, and over nothing."""
    book = FileBook(path)
    target = output or path.with_name(f"{path.stem}.imported{book.suffix}")
    book.check_output(target)
    imported = run_import(book.source, order)
    return _made(
        *book.write(imported.pages, target, "already exists" if target.exists() and not output else ""), imported
    )


def _made(path: Path, notice: str, imported: Imported | None) -> Made:
    findings = imported.findings if imported else []
    return Made(path, imported, [*findings, *([Finding("warning", "", "", notice, "")] if notice else [])])
