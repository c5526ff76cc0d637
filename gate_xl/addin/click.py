"""One click on the ribbon, as the action behind it sees it."""

import sys
import threading
from contextlib import suppress
from functools import cached_property
from typing import Any

from ..domain.findings import refusal
from ..domain.words import listing
from ..report import sheet_set
from ..workbook.hexadecimal import decoded
from ..workbook.live.reader import LiveSource
from ..workbook.live.writer import write_pages
from .signals import HOW_TO_STOP

TITLE = "gate-xl"


class Click:
    """What an action has to work with: the workbook, its user, and what the button handed over."""

    def __init__(self, book: Any, stop: threading.Event) -> None:
        self.book, self.app, self.stop = book, book.app, stop

    @cached_property
    def source(self) -> LiveSource:
        return LiveSource(self.book)

    @cached_property
    def arguments(self) -> list[str]:
        """The texts that the button gave to GateXlRunAction."""
        return [decoded(digits) for digits in (self.app.macro("GateXlArguments")() or "").split(";")[:-1]]

    def read_again(self) -> None:
        """After a write, for a command that follows it."""
        self.source = LiveSource(self.book)

    def show_status(self, text: str | bool) -> None:
        with suppress(Exception):  # Excel refuses calls while the user is typing, which must not end the run
            self.app.status_bar = text

    def show_progress(self, stage: str, done: float) -> None:
        if self.stop.is_set():
            self.show_status("gate-xl: stopping, with the best plan so far")
        else:
            self.show_status(f"gate-xl: {stage} ({done:.0%}). {HOW_TO_STOP} to end early with the best plan so far.")

    def agrees(self, question: str) -> bool:
        return self.app.alert(question, TITLE, buttons="yes_no") == "yes"

    def write(self, made: sheet_set.SheetSet) -> str:
        """Returns what the user should be told, if anything."""
        # On the Mac, Excel does not wait for us.
        if sys.platform == "darwin" and self.source.changed():
            raise refusal("The workbook was changed while gate-xl was working, so nothing was written: try again.")
        self.show_status("gate-xl: writing the sheets")
        plain = write_pages(self.source, made)
        return f"The sheets are written, but Excel refused some formats or charts on {listing(plain)}." if plain else ""
