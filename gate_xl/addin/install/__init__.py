"""Builds, bundles, installs and checks the add-in. Read `addin_files.py` first, then `bundle.py`."""
