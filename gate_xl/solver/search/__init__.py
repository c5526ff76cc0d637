"""Plans and bounds for days too large for HiGHS. Read `attempt.py` first."""
