"""Private. Other people's schedules and gate lists, turned into the columns of our sheets."""
