"""Workbooks and imported files on disk, through openpyxl and lxml. Read `book.py` first."""
