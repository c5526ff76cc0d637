"""One module for each command, on any source of cells. Read `command.py` first, then `optimize.py`.

The ribbon, the worksheet functions, the command line and the Python API all come through here. They differ only in
the cells that they hand over, and in where the result goes: `on_file.py` does both for a workbook on disk.
"""
