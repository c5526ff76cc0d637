"""Builds the .xlam from the text in xl/ and from the installed xlwings. The same inputs give the same bytes."""

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from lxml import etree
from pyopenvba import ExcelFile
from pyopenvba.vba import VBAModuleKind

from ...workbook.file.package import PACKAGE_RELATIONSHIPS, serialise
from .xlwings_vba import hardened, xlwings_source

_OURS = ("GateXlRibbon", "GateXlRun", "GateXlMacros", "GateXlSheets", "GateXlLooks", "GateXlFunctions")
_RIBBON = "customUI/customUI.xml"
_RIBBON_LINK = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"


def xl_folder() -> Path:
    """xl/ is inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[2]
    return package / "xl" if (package / "xl").is_dir() else package.parent / "xl"


def modules() -> dict[str, str]:
    ours = {name: (xl_folder() / f"{name}.bas").read_text(encoding="ascii") for name in _OURS}
    theirs = {
        "xlwings": hardened(xlwings_source("xlwings_custom_addin.bas")),
        "Dictionary": xlwings_source("addin/Dictionary.cls"),
    }
    return ours | theirs


def build_addin(sources: Mapping[str, str] | None = None) -> bytes:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "gate-xl.xlam"
        with ExcelFile.create_new(path) as addin:
            project = addin.vba_project()
            for name, source in (sources or modules()).items():
                kind = VBAModuleKind.other if source.startswith("VERSION") else VBAModuleKind.standard
                project.add_module(name, source.replace("\n", "\r\n"), kind=kind)
            project.delete_module("Module1")
            addin.save()
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
    links = etree.fromstring(parts["_rels/.rels"])
    etree.SubElement(links, f"{{{PACKAGE_RELATIONSHIPS}}}Relationship", Id="ribbon", Type=_RIBBON_LINK, Target=_RIBBON)
    parts["_rels/.rels"], parts[_RIBBON] = serialise(links), (xl_folder() / "ribbon.xml").read_bytes()
    properties = etree.fromstring(parts["docProps/core.xml"])
    for author in (*properties.iterfind("{*}creator"), *properties.iterfind("{*}lastModifiedBy")):
        author.text = "gate-xl"
    parts["docProps/core.xml"] = serialise(properties)
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()
