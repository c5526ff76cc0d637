"""A log of past gates to rules. Read `lessons.py` first.

It is all plain counts, so that a planner can check each rule against the History sheet. `writing/` fits the lessons
in among what the planner has typed.
"""
