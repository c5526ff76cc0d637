"""One module for each sheet that we write, as plain data. Read `tows.py` first: it is the simplest."""
