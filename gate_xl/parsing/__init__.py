"""Private. Reads one cell or one table: times, numbers, names and headers. It knows no sheet of ours."""
