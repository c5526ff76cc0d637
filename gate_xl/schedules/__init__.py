"""Turns other people's schedules and gate lists into the columns of our sheets. Read `schedule.py` first."""
