"""The workbook that is open in Excel, through xlwings. Read `reader.py` first, then `writer.py`."""
