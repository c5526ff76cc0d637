"""The VBA that LibreOffice cannot run, in an interpreter: charts, page set-up and the worksheet functions."""

from pathlib import Path

import pytest
from pyopenvba.interpreter import EMPTY

from gate_xl.addin.install.build import modules
from gate_xl.addin.machine import WINDOWS, Machine

from ..support.vba import Excel, Thing, failing

SCATTER, STACKED, LINE = -4169, 52, 4


def excel_with(sources=None, **members):
    """Its one sheet has these members, over those of the interpreter's model."""
    excel = Excel(Machine(WINDOWS, Path("nowhere"), Path()), None, sources=sources)
    excel.sheet = excel.book.vba_get("Worksheets", [1])
    sheet = Thing(excel.sheet, **members)
    excel.application["Workbooks"] = lambda name: Thing(Worksheets=lambda name: sheet, Activate=None)
    return excel


def put(excel, **cells):
    for address, value in cells.items():
        excel.sheet.vba_get("Range", [address]).vba_set("Value", value)


def test_each_series_is_built_from_its_own_column_and_none_is_guessed():
    listed = [Thing(Delete=lambda: listed.pop())]

    def collection(index=None):
        return listed[index - 1] if index else Thing(Count=len(listed), NewSeries=add)

    def add():
        listed.append(Thing())
        return listed[-1]

    def cells(address):
        """Keeps a range from being turned into its values, as Excel does when a series is given one."""
        area = excel.sheet.vba_get("Range", [address]) if isinstance(address, str) else address
        return Thing(
            area,
            Cells=lambda *place: cells(area.vba_get("Cells", place)),
            Resize=lambda *size: cells(area.vba_get("Resize", size)),
        )

    chart = Thing(SeriesCollection=collection)
    excel = excel_with(ChartObjects=lambda name: Thing(Chart=chart), Range=cells)
    put(excel, B5="Cluster 1", C5="Cluster 2", B6=1.0, C8=2.0)
    excel.run("GateXlChartSeries", ["day.xlsx", "Clusters", "Chart 1", "scatter", 0, "Clusters", "A6:A8", "B5:C8"])
    assert [(one["Name"], one["XValues"].vba_get("Address"), one["Values"].vba_get("Address")) for one in listed] == [
        ("Cluster 1", "$A$6:$A$8", "$B$6:$B$8"),
        ("Cluster 2", "$A$6:$A$8", "$C$6:$C$8"),
    ]
    assert chart["ChartType"] == SCATTER
    listed.clear()
    excel.run("GateXlChartSeries", ["day.xlsx", "Summary", "Chart 1", "stacked", 1, "Demand", "A6:A8", "B5:C8"])
    assert (chart["ChartType"], [one.members.get("charttype") for one in listed]) == (STACKED, [None, LINE])


def test_a_chart_gets_its_gaps_labels_and_ring():
    group, axis, last = Thing(), Thing(), Thing()
    chart = Thing(
        ChartGroups=lambda index: group,
        Axes=lambda kind: axis,
        SeriesCollection=lambda index=None: {None: Thing(Count=3), 3: last}[index],
    )
    excel = excel_with(ChartObjects=lambda name: Thing(Chart=chart))
    excel.run("GateXlChartLook", ["day.xlsx", "Demand", "Chart 1", True, 12, True])
    assert group.log + axis.log + last.log == [
        ("GapWidth", 0),
        ("TickLabelSpacing", 12),
        ("MarkerBackgroundColorIndex", -4142),
    ]


def test_an_axis_gets_its_format_in_the_users_separators():
    axes = {1: Thing(), 2: Thing()}
    excel = excel_with(ChartObjects=lambda name: Thing(Chart=Thing(Axes=lambda kind: Thing(TickLabels=axes[kind]))))
    german = Thing(NumberFormatLocal=lambda: german["NumberFormat"].translate(str.maketrans(".,", ",.")))
    excel.application["ThisWorkbook"] = Thing(Worksheets=lambda index: Thing(Range=lambda address: german))
    excel.run("GateXlAxisFormat", ["day.xlsx", "Clusters", "Chart 1", True, '0.0#,,"M"'])
    assert (axes[1].log, axes[2].log) == ([], [("NumberFormatLocal", '0,0#.."M"')])


def test_the_printer_is_asked_once_and_left_switched_on():
    log = []
    excel = excel_with(PageSetup=Thing(log=log), ResetAllPageBreaks=failing(1004, "No printer"))
    excel.application.log = log
    excel.run(
        "SetUpPage", [excel.application["Workbooks"]("").vba_get("Worksheets", [1]), 1, 2, "", 100, "A1:C3", True, 2]
    )
    assert (log[1], log[-1]) == (("PrintCommunication", False), ("PrintCommunication", True))
    assert {"Orientation", "FitToPagesWide", "PrintTitleRows"} <= {name for name, _ in log[2:-1]}


def excel_for_functions(sources):
    """xlwings' DLL is stood in for by Application.Server."""
    stand_in = "Function XLPy()\n Set XLPy = Application.Server\nEnd Function\n"
    stand_in += 'Function GetConfig(key, fallback)\n GetConfig = "python"\nEnd Function\n'
    excel = excel_with(sources | {"xlwings": stand_in})
    excel.application["CommandBars"] = lambda name: Thing(Controls=lambda index: Thing(Enabled=True))
    return excel


@pytest.fixture
def functions():
    return excel_for_functions(modules())


@pytest.mark.parametrize(("name", "count", "settings"), [("PLAN", 13, 6), ("COSTS", 8, 3), ("CHECK", 10, 6)])
def test_a_worksheet_function_hands_over_the_values_of_its_ranges(functions, name, count, settings):
    calls = []
    functions.application["Server"] = Thing(CallUDF=lambda *given: calls.append(given) or "answer")
    put(functions, A1="Flight", A2="KL1", C1="Allowance", D1="2%")
    column, table = (functions.sheet.vba_get("Range", [address]) for address in ("A:A", "C1:D1"))
    assert functions.run(f"GATE_{name}", [column] * settings + [table]) == "answer"
    ((module, function, arguments, book, _),) = calls
    assert (module, function, book["Name"]) == ("gate_xl.addin.functions", f"gate_{name.lower()}", "gate-xl.xlam")
    assert len(arguments.items) == count
    assert arguments.items[0].items == ["Flight", "KL1"]
    assert arguments.items[settings].items == ["Allowance", " 2%"]
    assert arguments.items[-1] == ""


def test_a_worksheet_function_names_a_block_on_child_processes(functions):
    refusal = failing(1000, "Could not create Python process.\nError message: Access is denied.")
    functions.application["Server"] = Thing(CallUDF=refusal)
    assert "a security rule" in functions.run("GATE_PLAN", [EMPTY, EMPTY])


def test_a_worksheet_function_shows_no_traceback(functions):
    error = "Unexpected Python Error: Traceback (most recent call last):\r\n  File x\r\nImportError: no lxml\r\n"
    functions.application["Server"] = Thing(CallUDF=failing(1, error))
    assert functions.run("GATE_PLAN", [EMPTY, EMPTY]).startswith("gate-xl could not start (ImportError: no lxml). ")
