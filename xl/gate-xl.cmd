@"%~dp0python\python.exe" -m gate_xl %*
