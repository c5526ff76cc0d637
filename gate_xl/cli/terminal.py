"""What the command line prints. Users' text never counts as markup or as control codes."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

from ..domain.findings import Finding

_WARNINGS_SHOWN = 15
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def _plain(text: str, style: str = "") -> Text:
    return Text(_CONTROL.sub("?", text), style)


def say(text: str, style: str = "", stderr: bool = False) -> None:
    Console(stderr=stderr).print(_plain(text, style), soft_wrap=True)


def unexpected(error: Exception) -> str:
    return f"gate-xl failed: {type(error).__name__}: {error}. Run it again with --debug for the details."


def show_lines(lines: Sequence[tuple[str, str]]) -> None:
    if not (console := Console()).is_terminal:  # one line each, for logs and searches
        for label, text in lines:
            say(f"{label}: {text}")
        return
    from rich.table import Table

    table = Table.grid(padding=(0, 2))
    table.add_column(max_width=22)
    table.add_column(overflow="fold")
    for label, text in lines:
        table.add_row(_plain(label, "bold"), _plain(text))
    console.print(table)


def show_findings(findings: Sequence[Finding], on_sheet: bool) -> None:
    """Every error; and every warning, unless there are many and the Problems sheet has them."""
    warnings = [finding for finding in findings if finding.level == "warning" and finding.sheet]
    unshown = set(warnings[_WARNINGS_SHOWN:]) if on_sheet else set()
    for finding in findings:
        if finding not in unshown:
            say(f"{finding.level.capitalize()}: {finding}", "red" if finding.level == "error" else "yellow", True)
    if unshown:
        say(f"{len(unshown):,} more warnings are on the Problems sheet.", "yellow", True)


@contextmanager
def progress_bar(name: str) -> Iterator[Callable[[str, float], None]]:
    """A bar on a terminal; elsewhere a line for each stage."""
    console, stages = Console(stderr=True), set()

    def as_line(stage: str, _: float) -> None:
        if stage not in stages:
            stages.add(stage)
            say(f"{name}: {stage}", stderr=True)

    if not console.is_terminal:
        yield as_line
        return
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True) as bar:
        task = bar.add_task(str(_plain(name)), total=1)
        yield lambda stage, done: bar.update(task, description=str(_plain(f"{name}: {stage}")), completed=done)
