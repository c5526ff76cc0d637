"""What Excel would stumble over in a file, as far as that can be told without it."""

import zipfile
from itertools import pairwise

from lxml import etree
from openpyxl.formula import Tokenizer

from gate_xl.workbook.file.package import CONTENT_TYPES, Package


def parts(path):
    with zipfile.ZipFile(path) as archive:
        assert len(archive.namelist()) == len({name.casefold() for name in archive.namelist()})
        return {name: archive.read(name) for name in archive.namelist()}


def assert_sound(path):
    package, contents = Package(path.read_bytes(), path.name), parts(path)
    types = package.tree(CONTENT_TYPES)
    declared = [entry.get("PartName")[1:] for entry in types.iterfind("{*}Override")]
    extensions = {entry.get("Extension") for entry in types.iterfind("{*}Default")}
    assert len(declared) == len(set(declared))
    assert set(declared) <= set(contents)
    reached, waiting = set(), [""]
    while waiting:
        links = package.links(waiting.pop())
        assert len(links) == len({link.id for link in links})
        waiting += {link.part for link in links} - reached
        reached |= {link.part for link in links}
    assert reached == {name for name in contents if not name.endswith(".rels") and name != CONTENT_TYPES}
    assert all(
        name in declared or name.rsplit(".")[-1] in extensions - {"xml"} for name in reached if "customUI" not in name
    )

    workbook, styles = package.tree(package.workbook_part), package.tree(package.linked("styles"))
    sheets = workbook.findall("{*}sheets/{*}sheet")
    assert (
        len({sheet.get("sheetId") for sheet in sheets})
        == len({sheet.get("name").casefold() for sheet in sheets})
        == len(sheets)
    )
    assert all(len(sheet.get("name")) < 32 for sheet in sheets)
    names = [(name.get("name"), int(name.get("localSheetId", 0))) for name in workbook.iterfind("{*}definedNames/*")]
    assert len(names) == len(set(names))
    assert all(position < len(sheets) for _, position in names)
    size = {etree.QName(group).localname: len(group) for group in styles}
    assert all(int(group.get("count", len(group))) == len(group) for group in styles)
    for style in styles.find("{*}cellXfs"):
        assert all(int(style.get(f"{kind}Id", 0)) < size[f"{kind}s"] for kind in ("font", "fill", "border"))
    selected = 0
    for link in package.sheets.values():
        sheet = package.tree(link.part)
        selected += any(view.get("tabSelected") in ("1", "true") for view in sheet.iter("{*}sheetView"))
        assert all(int(cell.get("s", 0)) < size["cellXfs"] for cell in sheet.iter("{*}c", "{*}row"))
        assert all(int(rule.get("dxfId", -1)) < size.get("dxfs", 0) for rule in sheet.iter("{*}cfRule"))
        spans = sorted((int(column.get("min")), int(column.get("max"))) for column in sheet.iter("{*}col"))
        assert all(earlier[1] < later[0] for earlier, later in pairwise(spans))
        for formula in sheet.iter("{*}formula", "{*}formula1"):
            assert Tokenizer(f"={formula.text}").items
            assert len(formula.text) < 256
        assert all(len(check.get("prompt", "")) < 256 for check in sheet.iter("{*}dataValidation"))
    assert selected <= 1
