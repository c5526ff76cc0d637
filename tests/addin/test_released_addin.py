"""The add-in that an earlier release installed, against this package."""

import re
from importlib import import_module
from inspect import signature
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from gate_xl.addin import ribbon

from ..support.books import FLIGHTS, GATES, gate_xl, rows, save
from ..support.office import run_macro
from ..support.vba import Thing
from .desk import Desk
from .test_vba_sheets import excel_for_functions, put


@pytest.fixture(
    scope="module", params=sorted(Path(__file__).with_name("released").glob("*.xlam")), ids=lambda p: p.stem
)
def released(request):
    with ExcelFile(request.param) as addin:
        found = addin.vba_modules()
    wanted = (name for name in found if name.startswith("GateXl") or name in ("xlwings", "Dictionary"))
    return {name: found[name].replace("\r\n", "\n") for name in wanted}


def test_each_of_its_buttons_has_its_action(released):
    actions = set(re.findall(r'GateXlRunAction "(\w+)"', released["GateXlRibbon"]))
    assert {"optimize", "import_files"} <= actions <= ribbon.ACTIONS.keys()


def test_its_optimize_button_starts_python_and_gets_a_plan(released, office, addin, tmp_path):
    loaded = addin(sources=released)
    desk = Desk(office, loaded, save(tmp_path / "day.xlsx"))
    desk.document.CurrentController.Frame.activate()
    run_macro(loaded, "GateXlRibbon", "GateXlOptimize", loaded)
    assert (tmp_path / "stderr").read_text() + (tmp_path / "alerts").read_text() == ""
    assert "All 4 turns have a gate" in desk.text("Summary")


def test_its_macros_serve_every_action(released, office, addin, tmp_path):
    gate_xl("new", tmp_path / "day.xlsx", "--regional")
    desk = Desk(office, addin(sources=released), tmp_path / "day.xlsx")
    desk.click("optimize").select("Movements!A1")
    desk.click("import_sheet").click("replan").click("check").click("capacity").click("compare")
    assert desk.seen.alerts == []
    assert "All 43 turns have a gate" in desk.text("Summary")


@pytest.mark.parametrize(("name", "first"), [("PLAN", "Flight"), ("COSTS", "Walking (pax·m)"), ("CHECK", "No rule")])
def test_its_worksheet_functions_get_their_answers(released, name, first):
    answers = []

    def call_python(module, function, arguments, *_):
        function = getattr(import_module(module), function)
        signature(function).bind(*arguments.items)
        assigned = [] if name == "PLAN" else [[["Gate"], ["G1"], ["G2"], ["G2"], ["G1"]]]
        answers.append(function(rows(FLIGHTS), rows(GATES), *assigned))

    excel = excel_for_functions(released)
    excel.application["Server"] = Thing(CallUDF=call_python)
    put(excel, A1="Flight")
    excel.run(f"GATE_{name}", [excel.sheet.vba_get("Range", ["A1:A2"])] * 3)
    assert answers[0][0][0].startswith(first)
