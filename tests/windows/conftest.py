import sys

# These need Windows Python. Elsewhere, `python -m tests.windows` runs them under Wine.
collect_ignore_glob = [] if sys.platform == "win32" else ["test_*.py"]
