"""The sheets of a new workbook, and the examples that fill them. Read `new_workbook.py` first."""
