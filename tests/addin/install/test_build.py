import inspect
import re
import sys

import pytest
import pyvbaanalysis
from lxml import etree
from pyopenvba import ExcelFile
from xlwings.utils import prepare_sys_path

from gate_xl import InputError
from gate_xl.addin import functions
from gate_xl.addin.install import xlwings_vba
from gate_xl.addin.install.build import build_addin

from ...support.books import gate_xl
from ...workbook.file.checks import assert_sound, parts


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "gate-xl.xlam"
    assert gate_xl("addin", "build", "-o", path).code == 0
    with ExcelFile(path) as addin:
        assert addin.validate() == []
        return path, {name: addin.get_module(name).replace("\r\n", "\n") for name in addin.module_names()}


def test_the_package_is_sound_and_reproducible(built):
    assert_sound(built[0])
    assert built[0].read_bytes() == build_addin()


@pytest.mark.parametrize("constants", [{}, {"Mac": 1, "Win32": 0, "Win64": 0, "MAC_OFFICE_VERSION": 16}])
def test_the_vba_passes_analysis_for_both_platforms(built, constants):
    found = pyvbaanalysis.analyze_workbook(
        built[0], conditional_compilation=pyvbaanalysis.ConditionalCompilationEnvironment(constants)
    )
    faults = [
        (name, one.message)
        for name, listed in found.items()
        for one in listed
        if name.startswith("GateXl") or "error" in str(one.severity).lower()
    ]
    assert faults == []


def test_every_block_is_closed(built):
    for name, source in built[1].items():
        code = re.sub(r"'.*", "", re.sub(r'".*?"', "", source.replace(" _\n", " ")))
        for opens, closes in ((r"If .* Then\s*$", "End If"), ("For ", "Next"), ("Do ", "Loop"), ("With ", "End With")):
            counts = [len(re.findall(rf"(?m)^\s*{pattern}", code)) for pattern in (opens, closes)]
            assert not name.startswith("GateXl") or counts[0] == counts[1], (name, closes)


def test_every_button_has_its_callback(built):
    buttons = list(etree.fromstring(parts(built[0])["customUI/customUI.xml"]).iter("{*}button"))
    assert {button.get("label") for button in buttons} == {
        "New workbook",
        "Example",
        "Regional example",
        "Import file",
        "Import this sheet",
        "Learn",
        "Capacity",
        "Move",
        "More sheets",
        "Update",
        "Update from this sheet",
        "Compare",
        "Optimize",
        "Check",
        "Re-plan",
        "Use selected weights",
        "Stop",
        "Help",
    }
    for button in buttons:
        assert f"Public Sub {button.get('onAction')}(control As IRibbonControl)" in built[1]["GateXlRibbon"]


def test_the_worksheet_functions_match_their_python(built):
    source = built[1]["GateXlFunctions"].replace(" _\n", " ")
    for name in ("gate_plan", "gate_costs", "gate_check"):
        parameters = list(inspect.signature(getattr(functions, name)).parameters)
        assert re.findall(r"(\w+) As Variant[,)]", re.search(rf"Function {name.upper()}\(.*", source)[0]) == parameters
        assert re.findall(r"Of\((\w+)\)", re.search(rf'Ask\("{name}".*', source)[0]) == parameters
    assert "Volatile" not in source
    assert source.index("If InWizard()") < source.index("CallUDF")


def test_nothing_in_a_workbook_or_its_folder_chooses_what_runs(built):
    source = built[1]["xlwings"]
    config = source[source.index("Function GetConfig(") : source.index("Function SaveConfigToFile")]
    assert re.findall(r'source = "(\w+)"', config) == ["user"]
    assert not re.search(
        r'uses_embedded_code = True\n|ADD_WORKBOOK_TO|Workbook\.FullName|"cmd\.exe|" -B -c|[+&] ActiveWorkbook\.Name',
        source,
    )
    assert source.count("If Not GateXlMayRun() Then Exit") == len(xlwings_vba.GUARDED)
    starters = re.findall(r"(?ms)^(?:Public )?(?:Sub|Function) (\w+)\((.*?)^End (?:Sub|Function)", source)
    assert all(
        name in xlwings_vba.GUARDED
        for name, body in starters
        if re.search(r"WScript\.Run|MacScript|AppleScriptTask|For Output", body)
    )


def test_nothing_is_added_to_pythons_path(built, monkeypatch):
    """With no setting given, each line that builds the list is only its semicolons."""
    source = built[1]["xlwings"]
    lines = [*re.findall(r"PYTHONPATH = AddExcelDir.*", source)]
    assert len(lines) == 3
    assert "ParameterString = PYTHONPATH\n" in source
    monkeypatch.setattr(sys, "path", ["ours"])
    for line in lines:
        prepare_sys_path("false" + ";" * line.count('";"'))
    assert sys.path == ["ours"]


def test_an_xlwings_that_cannot_be_made_safe_is_refused():
    source = xlwings_vba.xlwings_source("xlwings_custom_addin.bas")
    for text in ('source = "directory"', "Sub ExecuteMac("):
        with pytest.raises(InputError, match="cannot be made safe"):
            xlwings_vba.hardened(source.replace(text, "changed"))
