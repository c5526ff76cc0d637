"""The commands that plan a workbook, judge its plan or ask about it."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .options import FILE, book_options, parse_settings, question_options, solve_options, weights_option
from .terminal import say, show_findings, show_lines

if TYPE_CHECKING:
    from ..commands.command import Command

_WORST_FIRST = (1, 2, 3, 0)


@click.command()
@solve_options
def optimize(**options: Any) -> int:
    """Plan the gates, and write NAME.plan.xlsx."""
    from ..commands.optimize import OPTIMIZE

    return _run(OPTIMIZE, **options)


@click.command()
@solve_options
def replan(**options: Any) -> int:
    """Mend the plan after changes, moving the fewest turns."""
    from ..commands.replan import REPLAN

    return _run(REPLAN, **options)


@click.command()
@click.argument("book", type=FILE)
@book_options
def check(book: Path, **options: Any) -> int:
    """Check the inputs and the plan on Results. Writes only when told."""
    from ..commands.check import CHECK

    return _run(CHECK, [book], **options)


@click.command()
@question_options
@click.argument("flight")
@click.argument("gate", required=False)
@click.option("--date", default="", metavar="DATE", help="Which of its turns, like 2026-06-01 or 2026-06-01T08:05.")
def move(book: Path, flight: str, gate: str | None, date: str, **options: Any) -> int:
    """List where else a flight can go. With a GATE, move it there, and write NAME.plan.xlsx."""
    from ..commands.move import Choice, listing_moves, moving
    from ..commands.which_turn import Named

    turn = Named(flight, date)
    return _run(listing_moves(turn) if gate is None else moving(turn, Choice(gate)), [book], **options)


@click.command()
@question_options
def capacity(book: Path, **options: Any) -> int:
    """Count the gates that are needed, and write NAME.capacity.xlsx."""
    from ..commands.capacity import CAPACITY

    return _run(CAPACITY, [book], **options)


@click.command()
@weights_option
@question_options
def compare(book: Path, **options: Any) -> int:
    """Plan every scenario alike, and write NAME.compare.xlsx."""
    from ..commands.compare import COMPARE

    return _run(COMPARE, [book], **options)


def _run(
    command: "Command[Any]",
    books: Sequence[Path],
    output: Path | None,
    in_place: bool,
    settings: Sequence[str],
    as_json: bool,
    weights: str | None = None,
    time_limit: float | None = None,
    jobs: int = 1,
    model_file: Path | None = None,
) -> int:
    from ..intake.settings import overrides
    from .batch import Job, run_all

    books = list({book.resolve(): book for book in books}.values())
    if output and (in_place or len(books) > 1):
        raise click.UsageError("-o names one file, so it cannot go with --in-place or with several workbooks.")
    if model_file and len(books) > 1:
        raise click.UsageError("--export-model names one file, so it cannot go with several workbooks.")
    pairs = parse_settings(settings, "Buffer=20")
    merged = overrides(pairs, None if weights is None else weights.split(","), time_limit)
    debug = click.get_current_context().obj["debug"]
    codes = []
    work = [Job(command, book, merged, book if in_place else output, debug, model_file) for book in books]
    for receipt in run_all(work, jobs):
        codes.append(receipt.exit_code)
        if len(books) > 1:
            say(str(receipt.book), "bold underline", stderr=as_json)
        if as_json:
            click.echo(json.dumps(receipt.facts))
        else:
            show_lines(receipt.lines)
        show_findings(receipt.findings, receipt.output is not None and not command.sheet)
        if receipt.output:
            wrote = "Wrote" if receipt.lines else "No plan was made. The faults are on the Problems sheet of"
            say(f"{wrote} {receipt.output}", stderr=as_json or not receipt.lines)
    return min(codes, key=_WORST_FIRST.index)
