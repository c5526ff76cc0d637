"""What the ribbon's buttons do."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from ..commands.capacity import CAPACITY
from ..commands.check import CHECK
from ..commands.compare import COMPARE
from ..commands.optimize import OPTIMIZE
from ..commands.replan import REPLAN
from .click import Click
from .failures import explained
from .import_buttons import import_files, import_sheet, update_from_files, update_from_sheet
from .learn_button import learn
from .move_button import move
from .plan_buttons import ask, plan, use_weights


def perform(action: str, book: Any, stop: threading.Event | None = None) -> str:
    """Whatever goes wrong ends in one message. It is returned only if Excel could not be made to show it."""
    click = Click(book, stop or threading.Event())
    try:
        click.show_status("gate-xl: reading the workbook")
        message = ACTIONS[action](click)
    except Exception as error:
        message = explained(error)
    finally:
        click.show_status(False)
    try:
        if message:
            click.tell(message)
    except Exception:
        return message
    return ""


# By the name that its button gives to GateXlRunAction. Each returns what the user should be told, if anything.
ACTIONS: dict[str, Callable[[Click], str]] = {
    "optimize": partial(plan, OPTIMIZE),
    "check": partial(plan, CHECK),
    "replan": partial(plan, REPLAN),
    "move": move,
    "use_weights": use_weights,
    "import_files": import_files,
    "import_sheet": import_sheet,
    "update_files": update_from_files,
    "update_sheet": update_from_sheet,
    "learn": learn,
    "capacity": partial(ask, CAPACITY),
    "compare": partial(ask, COMPARE),
}
