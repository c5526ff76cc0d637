"""What carries over from a workbook's flights and plan to an import's, or an update's. Read `lines.py` first.

line    A row of Flights, with its formulas and notes.
leg     One side of a line: a flight number and a minute.
entry   What the last import knew of a line. With it, the planner's changes can be told from the file's.
"""
