"""The readings that a grid allows. Read `forms.py` first."""
