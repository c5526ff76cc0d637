"""A workbook on disk."""

from pathlib import Path

from lxml import etree

from ...domain.findings import refusal
from ...report.sheet_set import SheetSet
from .graft import graft
from .package import CONTENT_TYPES, MAIN, Package, read_bytes
from .reader import FileSource
from .saving import save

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

    def write(self, sheet_set: SheetSet, path: Path, keep_because: str = "") -> tuple[Path, str]:
        """As `save`."""
        data = graft(self._package, sheet_set, self.source.date1904)
        if path.exists() and self.path.exists() and path.samefile(self.path) and path.read_bytes() != self._data:
            keep_because = "was changed while it was being planned"
        return save(path, data, keep_because)
