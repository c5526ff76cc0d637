"""What a run has to say, and the parts that sheets are made of. Read `plan_report.py` first, then `sheet.py`."""
