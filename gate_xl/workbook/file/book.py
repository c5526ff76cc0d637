"""A workbook on disk."""

from pathlib import Path
from typing import TYPE_CHECKING

from lxml import etree

from ...domain.findings import refusal
from ...intake.sheets import is_ours
from .package import CONTENT_TYPES, MAIN, Package, read_bytes
from .provenance import is_untouched_copy
from .reader import FileSource
from .saving import save

if TYPE_CHECKING:  # a command that writes nothing need not load the sheets
    from ...report.sheet_set import SheetSet

_SUFFIXES = {"sheet.main+xml": ".xlsx", "sheet.macroEnabled.main+xml": ".xlsm"}


class FileBook:
    def __init__(self, path: Path) -> None:
        self.path, self._data = path, read_bytes(path)
        self._package = package = Package(self._data, path.name)
        self.source = FileSource(package)
        types = [entry.get("ContentType", "") for entry in package.tree(CONTENT_TYPES)]
        self.suffix = next((s for end, s in _SUFFIXES.items() if any(kind.endswith(end) for kind in types)), "")
        if not self.suffix or etree.QName(package.tree(package.workbook_part)).namespace != MAIN:
            raise refusal(
                f"{path.name} is a template, an add-in or Strict Open XML; save it as an Excel Workbook (.xlsx)."
            )

    def beside(self, tag: str) -> Path:
        """NAME.tag.xlsx, in the workbook's folder."""
        return self.path.with_name(f"{self.path.stem}.{tag}{self.suffix}")

    def check_output(self, path: Path) -> None:
        """Refuses before any time is spent on solving."""
        if path.suffix.lower() != self.suffix:
            raise refusal(f"The output must be named like {path.stem}{self.suffix}, or Excel will not open it.")
        if path.is_dir() or not path.absolute().parent.is_dir():
            raise refusal(f"{path} is a folder." if path.is_dir() else f"There is no folder {path.parent}.")

    @property
    def is_untouched(self) -> bool:
        """Whether it is still the copy that a run wrote of another workbook."""
        return is_untouched_copy(self._package)

    def has_own_work(self, original: "FileBook") -> bool:
        """Whether this output has been changed since it was written, and has something that the `original` lacks."""
        if self.is_untouched:
            return False
        return any(
            name not in original.source.names or self._content(name) != original._content(name)
            for name in self.source.names
            if not is_ours(self.source, name)
        )

    def _content(self, name: str) -> object:
        rows, (formulas, notes) = self.source.grid(name).rows, self.source.annotations(name)
        cells = {(row, column): cell for row, line in rows.items() for column, cell in line.items()}
        return cells | formulas, notes

    def write(self, sheet_set: "SheetSet", path: Path, keep_because: str = "") -> tuple[Path, str]:
        """As `save`."""
        from .graft import graft  # here, as a command that only reads need not load what draws sheets

        in_place = path.exists() and self.path.exists() and path.samefile(self.path)
        data = graft(self._package, sheet_set, self.source, is_copy=not in_place)
        if in_place and path.read_bytes() != self._data:
            keep_because = "was changed while it was being planned"
        return save(path, data, keep_because)
