"""The code is laid out as the architecture page says."""

import ast
import re
from configparser import ConfigParser
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "gate_xl"
PACKAGES = sorted(path.parent.relative_to(SOURCE).parts for path in SOURCE.rglob("*/__init__.py"))
ROWS = re.findall(r"(?m)^\| `(\w+)/` \| (.*) \|(.*)\|$", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"))


def imports():
    graph = {}
    for path in SOURCE.rglob("*.py"):
        module = path.relative_to(SOURCE).with_suffix("").parts
        relative = [node for node in ast.walk(ast.parse(path.read_bytes())) if getattr(node, "level", 0)]
        packages = [
            ((*module[: -node.level], *filter(None, (node.module or "").split("."))), node) for node in relative
        ]
        graph[module] = {
            (*place, alias.name) if SOURCE.joinpath(*place, f"{alias.name}.py").exists() else place
            for place, node in packages
            for alias in node.names
        }
    return graph


def test_each_package_imports_only_what_the_page_allows():
    below = {}
    for name, _, listed in ROWS:
        named = re.findall(r"\w+", listed)
        below[name] = {name}.union(*(below[other] for other in named))
    for module, imported in imports().items():
        if len(module) > 1:
            assert {other[0] for other in imported} <= {*below[module[0]], "_version", "startup"}, module


def test_there_is_no_cycle_and_the_solver_does_not_use_the_checker():
    graph = imports()
    TopologicalSorter(graph).prepare()
    used = {other[-1] for module in graph if module[0] == "solver" for other in graph[module]}
    assert not used & {"checker", "costs"}


def test_the_page_and_the_wheel_have_every_package():
    jobs = {name: job for name, job, _ in ROWS}
    assert [parts for parts in PACKAGES if len(parts) > 1 and f"`{parts[1]}/`" not in jobs[parts[0]]] == []
    assert {parts[0] for parts in PACKAGES} == jobs.keys()
    assert {path.stem for path in SOURCE.glob("*.py")} == {"__init__", "__main__", "_version", "startup"}
    (config := ConfigParser()).read(ROOT / "setup.cfg", encoding="utf-8")
    assert {".".join(("gate_xl", *parts)) for parts in PACKAGES} <= set(config["options"]["packages"].split())


@pytest.mark.parametrize("package", PACKAGES, ids="/".join)
def test_a_package_opens_with_the_file_to_read_first(package):
    folder = SOURCE.joinpath(*package)
    opening = ast.get_docstring(ast.parse((folder / "__init__.py").read_bytes()))
    assert (folder / re.search(r"Read `(\S+)` first", opening)[1]).exists()
