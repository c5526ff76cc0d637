"""One click on the ribbon, as the action behind it sees it."""

import sys
import threading
from contextlib import suppress
from functools import cached_property
from importlib import import_module
from typing import Any

from ..commands.which_turn import Selected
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

    @cached_property
    def selected(self) -> Selected:
        """As it was at the click."""
        if place := self.source.macro.clicked():
            return Selected(*place)
        cells = self.app.selection
        return Selected(self.book.sheets.active.name, *((0, 0) if cells is None else (cells.row, cells.column)))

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
        return self._alert(question, ["No", "Yes"]) == "yes"

    def tell(self, message: str) -> None:
        self._alert(message, ["OK"])

    def _alert(self, text: str, buttons: list[str]) -> str:
        if sys.platform != "darwin":
            return str(self.app.alert(text, TITLE, **({"buttons": "yes_no"} if buttons[1:] else {"mode": "info"})))
        # xlwings' own alert gives up after a minute on the Mac, and the new plan would be lost with it.
        additions = import_module("osax").OSAX(pid=self.app.pid)
        additions.activate()
        answer = additions.display_alert(TITLE, message=text, buttons=buttons, timeout=-1)
        return str(answer[import_module("appscript").k.button_returned]).lower()

    def write(self, made: sheet_set.SheetSet) -> str:
        """Returns what the user should be told, if anything."""
        self.show_status("gate-xl: writing the sheets")
        plain = write_pages(self.source, made)
        return f"The sheets are written, but Excel refused some formats or charts on {listing(plain)}." if plain else ""
