"""Fits the lessons of a log in among what the planner has typed. Read `record.py` first."""
