"""Reads our input sheets: cells in, a problem and its findings out. Read `schema.py` first, then `reader.py`."""
