"""Files to grids of cells; SSIM and slot messages. Read `documents.py` first."""
