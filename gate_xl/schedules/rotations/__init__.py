"""Arrivals and departures to turns: series, local time, linking and dates. Read `linking.py` first."""
