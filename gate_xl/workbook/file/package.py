"""A workbook file as a zip of XML parts."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from lxml import etree

from ...domain.findings import refusal

MAX_UNZIPPED = 500_000_000
MAX_TREE = 50_000_000  # for the parts that are parsed whole
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
CONTENT_TYPES = "[Content_Types].xml"
OLE = b"\xd0\xcf\x11\xe0"
PARSING = {"resolve_entities": False, "no_network": True}
_SAVE_AS = "open it in Excel and save it as an Excel Workbook (.xlsx), or import it with gate-xl new."


class Link(NamedTuple):
    id: str
    kind: str  # the last word of its type, like "worksheet"
    part: str


def read_bytes(path: Path) -> bytes:
    """The whole file at once, so that it is not held open or read while another program changes it."""
    if path.name.startswith(("~$", ".~lock.")):
        raise refusal(
            f"{path.name} is the lock file that Office keeps beside an open workbook; use the workbook itself."
        )
    try:
        if path.stat().st_size > MAX_UNZIPPED:
            raise refusal(f"{path.name} is larger than the limit of 500 MB.")
        data = path.read_bytes()
    except FileNotFoundError:
        raise refusal(f"There is no file {path}; check its name and folder.") from None
    except OSError as error:
        why = "it is a folder" if path.is_dir() else (error.strerror or "it is locked").lower()
        raise refusal(f"{path} cannot be read: {why}.") from None
    if not data:
        raise refusal(f"{path.name} is empty (0 bytes); save or download it again.")
    if data.startswith(OLE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise refusal(f"{path.name} is password-protected; save a copy without the password and use that.")
    return data


def rels_name(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def serialise(root: Any) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


class Package:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        if not data.startswith(b"PK"):
            kind = (
                "an old .xls workbook"
                if data.startswith(OLE)
                else "a PDF"
                if data.startswith(b"%PDF")
                else "text or some other format"
            )
            raise refusal(f"{name} is {kind}, not an .xlsx workbook; {_SAVE_AS}")
        with self.guard():
            self.zip = zipfile.ZipFile(io.BytesIO(data))
        if sum(info.file_size for info in self.zip.infolist()) > MAX_UNZIPPED:
            raise refusal(
                f"{name} unzips to more than the limit of 500 MB; copy the sheets it needs to a new workbook."
            )
        self._names = {info.filename.replace("\\", "/").casefold(): info.filename for info in self.zip.infolist()}

    @contextmanager
    def guard(self) -> Iterator[None]:
        """Turns every way in which a damaged file can fail into one plain sentence."""
        try:
            yield
        except (
            zipfile.BadZipFile,
            zlib.error,
            EOFError,
            etree.XMLSyntaxError,
            LookupError,
            ValueError,
            NotImplementedError,
            RuntimeError,
        ):
            raise refusal(f"{self.name} is damaged or cut short; save or download it again.") from None

    def stored_name(self, part: str) -> str | None:
        """Part names ignore case, and some writers store them with backslashes."""
        return self._names.get(part.casefold())

    def open(self, part: str) -> Any:
        return self.zip.open(self._names[part.casefold()])

    def read(self, part: str) -> bytes:
        with self.guard(), self.open(part) as stream:
            return stream.read()

    def tree(self, part: str) -> Any:
        with self.guard():
            if self.zip.getinfo(self._names[part.casefold()]).file_size > MAX_TREE:
                raise refusal(
                    f"{self.name} has a part, {part}, larger than the limit of 50 MB; copy the data to a new workbook."
                )
            return etree.fromstring(self.read(part), etree.XMLParser(**PARSING))

    def links(self, part: str) -> list[Link]:
        if not self.stored_name(rels_name(part)):
            return []
        return [
            Link(
                link.get("Id"),
                link.get("Type", "").rsplit("/", 1)[-1],
                posixpath.normpath(
                    posixpath.join("/", posixpath.dirname(part), unquote(link.get("Target", "")))
                ).lstrip("/"),
            )
            for link in self.tree(rels_name(part)).iterfind("{*}Relationship")
            if link.get("TargetMode") != "External"
        ]

    def linked(self, kind: str) -> str | None:
        """The workbook's part of this kind."""
        return next(
            (link.part for link in self.links(self.workbook_part) if link.kind == kind and self.stored_name(link.part)),
            None,
        )

    @cached_property
    def workbook_part(self) -> str:
        part = next((link.part for link in self.links("") if link.kind == "officeDocument"), "")
        if not part.endswith(".xml") or etree.QName(self.tree(part)).localname != "workbook":
            raise refusal(f"{self.name} is not an .xlsx workbook inside; {_SAVE_AS}")
        return part

    @cached_property
    def sheets(self) -> dict[str, Link]:
        """Every sheet by name, in tab order."""
        links = {link.id: link for link in self.links(self.workbook_part)}
        return {
            sheet.get("name"): next(
                (links[v] for k, v in sheet.items() if k.endswith("}id") and v in links), Link("", "", "")
            )
            for sheet in self.tree(self.workbook_part).iterfind("{*}sheets/{*}sheet")
        }
