"""The options that several commands share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

FILE = click.Path(path_type=Path, readable=False)  # our own reader says what is wrong with a file

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def _remember_debug(context: click.Context, _: object, value: bool) -> None:
    context.obj["debug"] |= value


debug_option = click.option(
    "--debug",
    is_flag=True,
    expose_value=False,
    callback=_remember_debug,
    help="Show a traceback if gate-xl itself fails.",
)


def _check_model_file(_: click.Context, __: object, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".lp", ".mps"):
        raise click.BadParameter("the name must end in .lp or .mps.")
    if path and (path.is_dir() or not path.absolute().parent.is_dir()):
        raise click.BadParameter(f"{path} is a folder." if path.is_dir() else f"there is no folder {path.parent}.")
    return path


def parse_settings(given: Sequence[str], example: str) -> dict[str, str]:
    """The values of --set, by name."""
    if wrong := [setting for setting in given if "=" not in setting]:
        raise click.UsageError(f'--set needs a name and a value, like "{example}", not "{wrong[0]}".')
    return dict(setting.split("=", 1) for setting in given)


def combined(*decorators: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


book_options = combined(
    click.option("-o", "--output", type=FILE, metavar="OUT", help="Write the workbook here."),
    click.option("--in-place", is_flag=True, help="Write into the workbook itself."),
    click.option("--set", "settings", multiple=True, metavar='"SETTING=VALUE"', help="Override a setting."),
    click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each workbook."),
    debug_option,
)
weights_option = click.option("--weights", metavar="WALK,TAXI,GATE", help="The weights of the three objectives.")
time_option = click.option("--time-limit", type=float, metavar="S", help="Seconds of solving for each workbook.")
question_options = combined(click.argument("book", type=FILE), time_option, book_options)
solve_options = combined(
    click.argument("books", nargs=-1, required=True, type=FILE, metavar="BOOK..."),
    weights_option,
    time_option,
    click.option("--jobs", type=click.IntRange(1), default=1, metavar="N", help="Plan this many workbooks at once."),
    click.option(
        "--export-model",
        "model_file",
        type=FILE,
        metavar="FILE",
        callback=_check_model_file,
        help="Also write the flow model for the chosen weights, as .lp or .mps.",
    ),
    book_options,
)
