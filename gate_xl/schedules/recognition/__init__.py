"""The readings that a table allows, their scores, and the choice among them. Read `choosing.py` first."""
