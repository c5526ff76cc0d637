"""What the ribbon's buttons do."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import gettempdir
from typing import Any

import xlwings as xw

from ..commands import COMMANDS, Options
from ..domain.findings import InputError, refusal
from ..domain.problem import OBJECTIVE_NAMES, Triple
from ..domain.words import count, listing
from ..intake.previous_plan import read_earlier
from ..intake.sheets import RECORD, has_inputs, output_names
from ..report import pages
from ..workbook.live_reader import LiveSource
from ..workbook.live_writer import check_writable, write_pages

_TITLE = "gate-xl"


def on_click(action: str) -> None:
    warnings.simplefilter("ignore")  # on the Mac, any text on standard error becomes an error box
    sys.argv = [_decoded(argument) for argument in sys.argv]
    with _only_run():
        perform(action, xw.Book.caller())


@contextmanager
def _only_run() -> Iterator[None]:
    """Excel for Mac does not wait for Python, so a second click would start a second writer."""
    if sys.platform == "win32":
        yield
    else:
        import fcntl

        with (Path(gettempdir()) / f"gate-xl-{os.getuid()}.lock").open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                sys.exit("gate-xl is still working on your last click: wait for it to finish.")
            yield


def _decoded(argument: str) -> str:
    """The add-in passes the workbook's name in hexadecimal, so that no shell can act on it."""
    if not argument.startswith("--wb="):
        return argument
    name = bytes.fromhex(argument.removeprefix("--wb=")).decode("utf-16-be")
    if "=" in name:  # xlwings would cut the name there
        sys.exit("gate-xl cannot work on a workbook with = in its name: save it under another name.")
    return f"--wb={name}"


def perform(action: str, book: Any) -> None:
    """Whatever goes wrong ends in one sentence."""
    app, sentence = book.app, ""
    try:
        _perform(action, book, app)
    except InputError as error:
        sentence = error.problems[0].message
    except Exception as error:
        sentence = (
            f"gate-xl failed ({type(error).__name__}: {error}); if a cell is being edited, press Enter and try again."
        )
    finally:
        _show_status(app, False)
    if sentence:
        with suppress(Exception):  # on the Mac, an alert that nobody answers times out
            app.alert(sentence, _TITLE, mode="info")


def _show_status(app: Any, text: str | bool) -> None:
    with suppress(Exception):  # Excel refuses calls while the user is typing, which must not end the run
        app.status_bar = text


def _perform(action: str, book: Any, app: Any) -> None:
    _show_status(app, "gate-xl: reading the workbook")
    source = LiveSource(book)
    pick = _selected_weights(source) if action == "use_weights" else None
    if not has_inputs(source):
        raise refusal("This workbook has no Gates or Flights sheet: open yours, or click New workbook.")
    names = output_names(source)
    check_writable(
        source, (name for title, name in names.items() if name in source.names or title not in ("Changes", RECORD))
    )
    command = "optimize" if pick else action
    if command == "optimize" and (edits := read_earlier(source).hand_edits):
        question = (
            f"Results has {count(len(edits), 'hand edit')} ({listing(row.flight for row in edits)}). "
            "Optimize replaces them and lists them on Changes; Re-plan keeps them. Optimize anyway?"
        )
        if app.alert(question, _TITLE, buttons="yes_no") != "yes":
            return
    options = Options(progress=lambda stage, done: _show_status(app, f"gate-xl: {stage} ({done:.0%})"), pick=pick)
    try:
        made = pages.of_account(COMMANDS[command](source, options), source)
    except InputError as error:
        made = pages.of_refusal(error.problems, source)
    # On the Mac, Excel does not wait for us.
    if sys.platform == "darwin" and source.changed():
        raise refusal("The workbook was changed while it was being planned, so nothing was written: try again.")
    _show_status(app, "gate-xl: writing the sheets")
    write_pages(source, made)


def _selected_weights(source: LiveSource) -> Triple:
    names, selection = output_names(source), source.book.app.selection
    sheet = source.book.sheets.active.name
    if selection is not None and sheet in (names["Weights"], names["Clusters"]):
        rows, headers = source.grid(sheet).rows, [f"{name} weight" for name in OBJECTIVE_NAMES]
        columns = {cell: column for row in rows.values() for column, cell in row.items() if cell in headers}
        selected = rows.get(selection.row, {})
        walking, taxi, gate_cost = (selected.get(columns.get(header, 0)) for header in headers)
        # Further down Clusters, other tables use the same columns.
        if (
            isinstance(walking, float)
            and isinstance(taxi, float)
            and isinstance(gate_cost, float)
            and abs(walking + taxi + gate_cost - 1) < 1e-6
        ):
            return walking, taxi, gate_cost
    raise refusal("First select a cell in one of the plans' rows on the Weights or Clusters sheet.")
