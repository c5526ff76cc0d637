"""Private. Our sheets: cells in, a problem and a list of findings out."""
