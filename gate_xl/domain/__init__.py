"""The airport's own terms: gates, turns, plans, their costs and their checker. Read `problem.py` first."""
