"""Runs a command on one workbook or many, side by side if asked. One bad file stops no other."""

import math
import signal
import threading
import time
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..commands.command import Command, Options
from ..commands.on_file import Done, run_file
from ..domain.findings import FileError, Finding
from ..report import summary_lines
from ..report.as_json import answer_json, as_json
from ..report.sheet_report import SheetReport
from .terminal import progress_bar, unexpected


@dataclass(frozen=True)
class Job:
    command: Command[Any]
    book: Path
    settings: Mapping[str, Any]
    output: Path | None
    debug: bool
    model_file: Path | None = None


@dataclass
class Receipt:
    """Small enough to come back from another process."""

    book: Path
    exit_code: int
    facts: dict[str, Any]
    findings: list[Finding]
    lines: list[tuple[str, str]] = field(default_factory=list)
    output: Path | None = None


class _Stop(threading.Event):
    """Ctrl-C, in any process of the batch. A file carries it to the others."""

    def __init__(self, flag: Path | None) -> None:
        super().__init__()
        self._file, self._looked = flag, -math.inf

    def is_set(self) -> bool:
        if (now := time.monotonic()) - self._looked > 0.1:
            self._looked = now
            if self._file and self._file.exists():
                self.set()
        return super().is_set()

    @contextmanager
    def listening(self) -> Iterator[None]:
        def on_signal(*_: object) -> None:
            if super(_Stop, self).is_set():
                raise KeyboardInterrupt  # the second one does not wait
            self.set()
            if self._file:
                self._file.touch()

        main = threading.current_thread() is threading.main_thread()
        previous = signal.signal(signal.SIGINT, on_signal) if main else None
        try:
            yield
        finally:
            if main:
                signal.signal(signal.SIGINT, previous)


def run_all(jobs: Sequence[Job], processes: int) -> Iterator[Receipt]:
    """In the order given."""
    if min(processes, len(jobs)) == 1:  # which needs no file, so a full temporary folder does not matter
        stop = _Stop(None)
        yield from (_run(job, stop, True) for job in jobs)
        return
    from joblib import Parallel, delayed

    with TemporaryDirectory(prefix="gate-xl-", ignore_cleanup_errors=True) as folder:
        flag = Path(folder) / "stop"
        with _Stop(flag).listening():
            # No arrays are shared, so joblib never uses its folder. But it fails if the name has an accent.
            unshared = {"max_nbytes": None, "temp_folder": "/"}
            count = min(processes, len(jobs))
            pool = Parallel(count, return_as="generator", batch_size=1, initializer=_ignore_ctrl_c, **unshared)
            yield from pool(delayed(_run_elsewhere)(job, flag) for job in jobs)


def _run_elsewhere(job: Job, flag: Path) -> Receipt:
    return _run(job, _Stop(flag), False)


def _ignore_ctrl_c() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _run(job: Job, stop: _Stop, in_front: bool) -> Receipt:
    if stop.is_set():
        return _failure(job, "It was not planned, because the run was stopped.")
    try:
        with (
            stop.listening() if in_front else nullcontext(),
            progress_bar(job.book.name) if in_front else nullcontext() as bar,
        ):
            options = Options(job.settings, bar, stop, cores=None if in_front else 1, model_file=job.model_file)
            return _receipt(job, run_file(job.command, job.book, options, job.output, beside=True))
    except FileError as error:
        return _failure(job, str(error))
    except Exception as error:
        if job.debug:
            traceback.print_exc()
        return _failure(job, unexpected(error))


def _receipt(job: Job, done: Done[Any]) -> Receipt:
    report, findings, output = done.report, done.findings, done.output
    if isinstance(report, SheetReport):
        return Receipt(job.book, 0, answer_json(report.facts, findings, output), findings, report.lines, output)
    code, lines = (report.exit_code, summary_lines.for_terminal(report, bool(output))) if report else (2, [])
    return Receipt(job.book, code, as_json(report, findings, output), findings, lines, output)


def _failure(job: Job, message: str) -> Receipt:
    findings = [Finding("error", "", "", message, "")]
    return Receipt(job.book, 1, as_json(None, findings, None), findings)
