"""Private. Makes workbooks on disk, and imports into them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from .domain.findings import Finding, refusal
from .importing import Imported, Opener, Order, run_import
from .parsing.cells import Grids
from .report import example, template
from .workbook.file_book import FileBook
from .workbook.foreign import open_foreign
from .workbook.render import render
from .workbook.saving import save


@dataclass
class Made:
    path: Path
    imported: Imported | None = None
    findings: list[Finding] = field(default_factory=list)


def openers(paths: Sequence[Path]) -> list[Opener]:
    """A file that is named twice is read once."""
    return [partial(open_foreign, path) for path in {path.resolve(): path for path in paths}.values()]


def new_file(path: Path, with_example: bool = False, order: Order | None = None) -> Made:
    if path.suffix.lower() != ".xlsx":
        raise refusal(f"The new workbook must be named like {path.stem}.xlsx.")
    if path.exists() or not path.absolute().parent.is_dir():
        fault = (
            f"{path} already exists; choose another name." if path.exists() else f"There is no folder {path.parent}."
        )
        raise refusal(fault)
    sheets = template.workbook(example.data(), example.ABOUT) if with_example else template.workbook({})
    imported = run_import(Grids(sheet.grid() for sheet in sheets), order) if order else None
    if imported:
        written = {sheet.title: sheet for sheet in imported.pages.sheets}
        sheets = [written.pop(sheet.title, sheet) for sheet in sheets]
        after = [sheet.title for sheet in sheets].index("Flights") + 1
        sheets[after:after] = written.values()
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
