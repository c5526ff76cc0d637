"""The only code that touches workbooks: `file/` on disk, and `live/` in Excel. Read `file/book.py` first."""
