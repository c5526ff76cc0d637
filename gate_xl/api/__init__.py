"""The Python API: the functions and results that `gate_xl` exports. Read `planning.py` first."""
