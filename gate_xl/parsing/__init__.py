"""Reads one cell or one table: times, numbers, names and headers. Read `table.py` first."""
