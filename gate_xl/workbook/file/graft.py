"""Puts our sheets into a copy of the user's file.

Saving through openpyxl would drop cached values, shapes, sparklines and much else. So our sheets are drawn
in a workbook of their own, and their parts are moved over. The user's parts are copied byte for byte.
"""

import io
import posixpath
import re
import shutil
import zipfile
from collections.abc import Iterable
from functools import partial
from itertools import count, islice
from string import digits

from lxml import etree

from ...domain.findings import refusal
from ...report.sheet import BANNER, Style
from ...report.sheet_set import SheetSet
from ...report.tabs import brought_into_view
from . import tabs
from .cell_edits import edit_cells
from .package import CONTENT_TYPES, MAIN, RELATIONSHIPS, Package, rels_name, serialise
from .provenance import stamp
from .reader import FileSource
from .render import render
from .styles import child, merge_styles

_ORDER = (
    "fileVersion",
    "fileSharing",
    "workbookPr",
    "workbookProtection",
    "bookViews",
    "sheets",
    "functionGroups",
    "externalReferences",
    "definedNames",
    "calcPr",
)
_STYLE_NUMBER = re.compile(rb'(<(?:c|row|col) [^>]*?\b(?:s|style)=")(\d+)')
_RULE_NUMBER = re.compile(rb'(<cfRule [^>]*?\bdxfId=")(\d+)')
_RELATIONSHIPS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_NOTE_SHAPES_TYPE = "application/vnd.openxmlformats-officedocument.vmlDrawing"  # which openpyxl declares by extension
_SHEET_NAMES = ("_xlnm.Print_Area", "_xlnm.Print_Titles", "_xlnm._FilterDatabase")


def graft(package: Package, sheet_set: SheetSet, source: FileSource, is_copy: bool) -> bytes:
    styles = list(dict.fromkeys(edit.style for edit in sheet_set.edits if edit.style))
    drawn = Package(render(sheet_set.sheets, source.date1904, styles), "")
    with package.guard():
        made = _Graft(package, drawn, sheet_set, styles, source.date1904)
        tabs.show(made.workbook, brought_into_view(sheet_set, tabs.hidden_sheets(made.workbook), source))
        return made.result(is_copy)


class _Graft:
    def __init__(
        self, package: Package, drawn: Package, sheet_set: SheetSet, styles: list[Style], date1904: bool
    ) -> None:
        self.styles, self.date1904 = styles, date1904
        self.package, self.drawn, self.sheet_set = package, drawn, sheet_set
        self.workbook = package.tree(package.workbook_part)
        self.relationships = package.tree(rels_name(package.workbook_part))
        self.types = package.tree(CONTENT_TYPES)
        self.drawn_types = {entry.get("PartName"): entry.get("ContentType") for entry in drawn.tree(CONTENT_TYPES)}
        self.written: dict[str, bytes] = {}
        self.titles = [sheet.title for sheet in sheet_set.sheets]
        self.replaced = {package.sheets[title].part for title in self.titles if title in package.sheets}
        self.dropped: set[str] = set()

    def result(self, is_copy: bool) -> bytes:
        self._spare_tables()
        self._drop_old_parts()
        cell_styles, rule_styles = self._merge_styles()
        for sheet in self.sheet_set.sheets:
            source = self.drawn.sheets[sheet.title].part
            xml = _STYLE_NUMBER.sub(lambda m: b"%s%d" % (m[1], cell_styles[int(m[2])]), self.drawn.read(source))
            xml = _RULE_NUMBER.sub(lambda m: b"%s%d" % (m[1], rule_styles[int(m[2])]), xml)
            self._copy(source, self._sheet_part(sheet.title, source, self.sheet_set.starts_hidden(sheet)), xml)
        self._edit_cells(cell_styles)
        self._carry_print_settings()
        self._set_opening()
        self._declare_relationships()
        self.written[self.package.workbook_part] = serialise(self.workbook)
        self.written[rels_name(self.package.workbook_part)] = serialise(self.relationships)
        self.written[CONTENT_TYPES] = serialise(self.types)
        return self._zip(is_copy)

    def _declare_relationships(self) -> None:
        """Some programs give each .rels part a type of its own, which would leave ours without one."""
        if not any(entry.get("Extension", "").casefold() == "rels" for entry in self.types):
            tag = etree.QName(etree.QName(self.types).namespace, "Default")
            self.types.insert(0, etree.Element(tag, Extension="rels", ContentType=_RELATIONSHIPS_TYPE))

    def _reach(self, starts: Iterable[str], stops: set[str]) -> set[str]:
        reached, waiting = set(), list(starts)
        while waiting:
            if (part := waiting.pop()) not in reached:
                reached.add(part)
                waiting += [] if part in stops else [link.part for link in self.package.links(part)]
        return reached

    def _drop_old_parts(self) -> None:
        """The charts of the sheets that we replace, and the calculation chain, which Excel rebuilds."""
        old = self._reach(self.replaced, set()) - self._reach([""], self.replaced)
        for link in list(self.relationships):
            if link.get("Type", "").endswith("/calcChain"):
                old |= set(filter(None, [self.package.linked("calcChain")]))
                self.relationships.remove(link)
        self.dropped = {part.casefold() for part in (*old, *map(rels_name, old | self.replaced))}
        for entry in list(self.types):
            if entry.get("PartName", "").lstrip("/").casefold() in self.dropped:
                self.types.remove(entry)

    def _new_part(self, like: str) -> str:
        """A free name for the drawn part `like`, with its content type declared."""
        stem, extension = posixpath.splitext(like)
        names = (f"{stem.rstrip(digits)}{number}{extension}" for number in count(1))
        part = next(
            n
            for n in names
            if n not in self.written and (not self.package.stored_name(n) or n.casefold() in self.dropped)
        )
        self.written[part] = b""
        tag = etree.QName(etree.QName(self.types).namespace, "Override")
        etree.SubElement(
            self.types, tag, PartName=f"/{part}", ContentType=self.drawn_types.get(f"/{like}", _NOTE_SHAPES_TYPE)
        )
        return part

    def _link(self, kind: str, part: str) -> str:
        taken = {link.get("Id") for link in self.relationships}
        name = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        tag = etree.QName(etree.QName(self.relationships).namespace, "Relationship")
        target = posixpath.relpath(f"/{part}", posixpath.dirname(f"/{self.package.workbook_part}"))
        etree.SubElement(self.relationships, tag, Id=name, Type=f"{RELATIONSHIPS}/{kind}", Target=target)
        return name

    def _merge_styles(self) -> tuple[list[int], list[int]]:
        part = self.package.linked("styles")
        stylesheet = self.package.tree(part) if part else self.drawn.tree("xl/styles.xml")
        if not part:
            self._link("styles", part := self._new_part("xl/styles.xml"))
        numbers = merge_styles(stylesheet, self.drawn.tree("xl/styles.xml"))
        self.written[part] = serialise(stylesheet)
        return numbers

    def _sheet_part(self, title: str, source: str, hidden: bool) -> str:
        """A sheet that exists keeps its place and its identity, so references to it hold."""
        if title in self.package.sheets:
            return self.package.sheets[title].part
        part, sheets = self._new_part(source), child(self.workbook, "sheets", _ORDER)
        number = max(int(sheet.get("sheetId", 0)) for sheet in sheets) + 1
        entry = etree.SubElement(
            sheets, f"{{{MAIN}}}sheet", {"name": title, "sheetId": str(number)}, {"r": RELATIONSHIPS}
        )
        entry.set(f"{{{RELATIONSHIPS}}}id", self._link("worksheet", part))
        if hidden:
            entry.set("state", "hidden")
        tabs.put_in_place(self.workbook)
        return part

    def _copy(self, source: str, part: str, content: bytes) -> None:
        """A drawn part, with the drawing and charts that hang from it."""
        self.written[part] = content
        if links := {link.id: link.part for link in self.drawn.links(source)}:
            relationships = self.drawn.tree(rels_name(source))
            for link in relationships:
                linked = links[link.get("Id")]
                self._copy(linked, copied := self._new_part(linked), self.drawn.read(linked))
                link.set("Target", f"/{copied}")
            self.written[rels_name(part)] = serialise(relationships)

    def _edit_cells(self, cell_styles: list[int]) -> None:
        drawn = self.drawn.tree(self.drawn.sheets["styles"].part).iter("{*}c") if self.styles else ()
        numbers = {style: cell_styles[int(cell.get("s"))] for style, cell in zip(self.styles, drawn, strict=True)}
        for title in dict.fromkeys(edit.sheet for edit in self.sheet_set.edits):
            part = self.package.sheets[title].part
            sheet = self.package.tree(part)
            edit_cells(sheet, [edit for edit in self.sheet_set.edits if edit.sheet == title], numbers, self.date1904)
            self.written[part] = serialise(sheet)

    def _carry_print_settings(self) -> None:
        ours = [str(tabs.positions(self.workbook)[title]) for title in self.titles]
        names = child(self.workbook, "definedNames", _ORDER)
        for name in list(names):
            if name.get("name") in _SHEET_NAMES and name.get("localSheetId") in ours:
                names.remove(name)
        for name in self.drawn.tree(self.drawn.workbook_part).findall("{*}definedNames/{*}definedName"):
            name.set("localSheetId", ours[int(name.get("localSheetId"))])
            names.append(name)
        if not len(names):
            self.workbook.remove(names)

    def _user_has(self, pattern: bytes, clue: bytes, chunks: int | None = None) -> bool:
        """Whether the user's own names or sheets match. The clue is a quick first test."""
        names = self.workbook.iterfind("{*}definedNames/*")
        if any(re.search(pattern, (n.text or "").encode()) for n in names if n.get("name") not in _SHEET_NAMES):
            return True
        for link in self.package.sheets.values():
            if link.part not in self.replaced and self.package.stored_name(link.part):
                with self.package.open(link.part) as stream:
                    text = b""
                    for chunk in islice(iter(partial(stream.read, 1 << 20), b""), chunks):
                        text = text[-300:] + chunk
                        if clue in text and re.search(pattern, text):
                            return True
        return False

    def _spare_tables(self) -> None:
        """A formula that names a table which is gone would make Excel repair the file."""
        for link in (link for part in self.replaced for link in self.package.links(part) if link.kind == "table"):
            name = self.package.tree(link.part).get("displayName", "").encode()
            if self._user_has(rb"(?<![\w.])%s\b" % re.escape(name), name):
                raise refusal(
                    f"Your formulas use the table {name.decode()}, which is on a sheet that gate-xl rewrites.",
                    "Select it and click Table Design > Convert to Range.",
                )

    def _set_opening(self) -> None:
        """Opens on our sheet where that is safe, and recalculates the user's formulas that read ours."""
        titles = b"|".join(re.escape(title.encode()) for title in self.titles)
        changes_inputs = any(sheet.formulas for sheet in self.sheet_set.sheets)
        changes_inputs |= any(edit.style != BANNER for edit in self.sheet_set.edits)
        if changes_inputs or self._user_has(rb"(?:%s)(?:'|&apos;)?!" % titles, b"!"):
            child(self.workbook, "calcPr", _ORDER).set("fullCalcOnLoad", "1")
        selected = self._user_has(rb'tabSelected="(?:1|true)"', b"tabSelected", chunks=1)
        # If a user's sheet is saved as selected, activating another would group the two for editing.
        view = self.workbook.find("{*}bookViews/{*}workbookView")
        if view is not None and not selected:
            view.set("activeTab", str(tabs.positions(self.workbook)[self.sheet_set.land_on]))

    def _zip(self, is_copy: bool) -> bytes:
        out, written = io.BytesIO(), {part.casefold() for part in self.written}
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            archive.writestr(CONTENT_TYPES, self.written.pop(CONTENT_TYPES))
            for name in dict.fromkeys(self.package.zip.namelist()):
                part = name.replace("\\", "/")
                if part.casefold() not in written | self.dropped and not part.endswith("/"):
                    with self.package.zip.open(name) as source, archive.open(part, "w") as target:
                        shutil.copyfileobj(source, target)
            for part, content in self.written.items():
                archive.writestr(part, content)
            stamp(archive, is_copy)
        return out.getvalue()
