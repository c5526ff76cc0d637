"""xlwings' VBA module, changed so that nothing in a workbook or its folder decides what runs."""

import re
from importlib.metadata import distribution
from pathlib import Path

from ...domain.findings import refusal
from ..machine import PROJECT

# What to replace, with what, and how often it must occur.
_CHANGES = (
    ('PROJECT_NAME As String = "myaddin"', f'PROJECT_NAME As String = "{PROJECT}"', 1),
    ('Attribute VB_Name = "xlwings"\n', 'Attribute VB_Name = "xlwings"\nOption Private Module\n', 1),
    # Settings come from the user's own file, never from a sheet or from the workbook's folder.
    ('If source = "" Or source = "sheet" Then', "If False Then", 1),
    ('If source = "" Or source = "directory" Then', "If False Then", 1),
    # Sheets named like Python files are not code.
    ("                uses_embedded_code = True\n", "", 1),
    # Neither the workbook's folder nor the working directory is searched, for modules or for cmd.exe.
    ('GetConfig("ADD_WORKBOOK_TO_PYTHONPATH", "true")', '"false"', 2),
    (' & ";" & GetConfig("PYTHONPATH")', "", 4),  # left empty, it would stand for the working directory
    ('PYTHONPATH + ";"', "PYTHONPATH", 1),
    ('" -B -c ""', '" -P -B -c ""', 2),
    ('WScript.Run("cmd.exe /C "', 'WScript.Run(Environ("SystemRoot") & "\\System32\\cmd.exe /C "', 1),
    ('PYTHON_WIN = "cmd.exe " &', 'PYTHON_WIN = Environ("SystemRoot") & "\\System32\\cmd.exe " &', 2),
    # The Mac puts the interpreter on a shell line as it is. The quotes also allow spaces in its path.
    ('"|" + PythonInterpreter', """"|'" + Replace(PythonInterpreter, "'", "'\\''") + "' -P\"""", 1),
    # The workbook's path never reaches a shell, and its name only in hexadecimal.
    ("ActiveWorkbook.FullName", '""', 5),
    ("ThisWorkbook.FullName", '""', 5),
    ("ActiveWorkbook.Name", "GateXlEncoded(ActiveWorkbook.Name)", 2),
    # Failures are for GateXlRun to put into words. xlwings would show a traceback, or send the user to a terminal.
    ("Call ShowError(LOG_FILE)", "GateXlNoteFailure LOG_FILE", 2),
    ("        Log = ReadFile(LOG_FILE)\n", "", 1),
    ("Private Sub CleanUp()\n", "Private Sub CleanUp()\n    Exit Sub\n", 1),
    ('MsgBox "Could not find Interpreter!", vbCritical', 'Err.Raise 53, , "its Python is missing"', 1),
    (
        """MsgBox "To enable RunPython, please run 'xlwings runpython install' in a terminal once and try again.", """
        "vbCritical",
        'Err.Raise 53, , "its AppleScript is missing"',
        1,
    ),
)

GUARDED = (
    *("RunPython", "RunFrozenPython", "ExecuteMac", "ExecuteWindows", "SaveConfigToFile", "ReadFile", "ShowError"),
    *("KillFileOnMac", "FileOrFolderExistsOnMac", "ToMacPath", "ToPosixPath", "GetMacDir"),
    *("ImportPythonUDFsBase", "ImportXlwingsUdfsModule"),
)


def xlwings_file(name: str) -> Path:
    """Found without importing xlwings, which would reach for Excel when Python ends."""
    return Path(str(distribution("xlwings").locate_file(f"xlwings/{name}")))


def xlwings_source(name: str) -> str:
    return xlwings_file(name).read_bytes().decode("cp1252").replace("\r\n", "\n")


def hardened(source: str) -> str:
    """Fails rather than build an add-in that is only partly safe."""
    for old, new, times in _CHANGES:
        if source.count(old) != times:
            raise _unknown(old)
        source = source.replace(old, new)
    for name in GUARDED:
        heading = rf"(?m)^(?:Public )?(Sub|Function) {name}\((?:.* _\n)*.*\n"
        source, times = re.subn(heading, r"\g<0>    If Not GateXlMayRun() Then Exit \1\n", source)
        if times != 1:
            raise _unknown(name)
    return source


def _unknown(text: str) -> Exception:
    return refusal(
        f"This version of xlwings has changed its VBA near “{text.strip()}”, so the add-in cannot be made safe.",
        "Run: pip install xlwings==0.37.8",
    )
