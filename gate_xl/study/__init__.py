"""What is solved for: the study of weights, delays, capacity and scenarios. Read `run.py` first."""
