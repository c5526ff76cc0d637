"""Stands in for xlwings' VBA module and for its link back to Excel, when the add-in runs in LibreOffice."""

import sys
from pathlib import Path
from types import SimpleNamespace

from gate_xl.addin import calling_book

from .engine import attach
from .office import connect

ROOT = Path(__file__).parents[2]


def stand_in(folder, pipe, configured=True):
    """VBA that starts Python and waits for it, as xlwings' does. Waiting lets LibreOffice answer Python's calls."""
    script = folder / "run.sh"
    script.write_text(
        f'cd "{ROOT}"; TMPDIR="{folder}" "{sys.executable}" -m tests.support.transport {pipe} "{folder}" '
        f'2>"{folder}/stderr"\n'
        f'echo $? >"{folder}/exit"\n'
    )
    return f"""Attribute VB_Name = "xlwings"
Public Function GetConfig(configKey As String, Optional fallback As String = "") As Variant
    GetConfig = "{"python" * configured}"
End Function

Public Function RunPython(PythonCommand As String)
    If Not GateXlMayRun() Then Exit Function
    Dim handle As Integer, waited As Long
    handle = FreeFile
    Open "{folder}/command" For Output As #handle
    Print #handle, PythonCommand
    Print #handle, GateXlEncoded(ActiveWorkbook.Name)
    Close #handle
    Shell "/bin/sh {script}"
    Do While Dir("{folder}/exit") = "" And waited < 2400
        Wait 100
        waited = waited + 1
    Loop
End Function
"""


def main(pipe, folder):
    command, encoded = (Path(folder) / "command").read_text().splitlines()
    documents = {document.Title: document for document in connect(pipe).Components}
    addin = next(document for title, document in documents.items() if title.endswith(".xlam"))
    book, seen = attach(documents[calling_book.decoded(encoded)], addin)
    calling_book._excels = lambda window: [SimpleNamespace(books={book.name: book})]
    sys.argv = ["-c", f"--wb={encoded}", "--from_xl=1"]
    exec(command)
    (Path(folder) / "alerts").write_text("\n".join(seen.alerts))


if __name__ == "__main__":
    main(*sys.argv[1:])
