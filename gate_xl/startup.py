"""Tunes a process that is ours alone, before the heavy libraries load."""

import atexit
import gc
import os
import sys


def tune_process() -> None:
    # The arrays are small, so BLAS threads would only take time to start and compete with --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The libraries make a million objects that are never garbage. Combing them takes a fifth of a small run.
    gc.set_threshold(200_000, 20, 100)
    # A solver thread asks for Python's lock again after each short step, and by default waits 5 ms for it.
    sys.setswitchinterval(0.0002)
    atexit.register(gc.freeze)
