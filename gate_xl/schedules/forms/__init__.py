"""A table, once its reading is settled, to arrivals and departures. Read `rows.py` first."""
