"""The command that learns from a log."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ..domain.findings import InputError
from .import_options import order_of, reading_options, show_reading
from .options import FILE
from .terminal import say, show_findings, show_lines


@click.command()
@click.argument("book", type=FILE)
@click.argument("more", nargs=-1, type=FILE, metavar="")
@click.option(
    "--history", type=FILE, multiple=True, required=True, metavar="FILE", help="A log of past flights and their gates."
)
@click.option("-o", "--output", type=FILE, metavar="OUT", help="Write the workbook here.")
@click.option("--in-place", is_flag=True, help="Write into the workbook itself.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON.")
@reading_options
def learn(
    book: Path,
    more: Sequence[Path],
    history: Sequence[Path],
    output: Path | None,
    in_place: bool,
    as_json: bool,
    **options: Any,
) -> int:
    """Learn gates, rules and delays from a log, and write NAME.learned.xlsx. What you typed stays."""
    from ..commands.learn import learn_into
    from ..report.as_json import answer_json
    from ..report.as_json import as_json as plan_json
    from ..report.sheets.history_words import facts, summary

    if output and in_place:
        raise click.UsageError("-o cannot go with --in-place.")
    if any(column.strip().casefold().startswith("gates.") for column in options["columns"]):
        raise click.UsageError('Name a column of the log like --column "Flights.Gate=Stand".')
    order = order_of(options | {"flights": (*history, *more), "busiest_day": False})
    assert order
    try:
        learned = learn_into(book, order, book if in_place else output)
    except InputError as error:
        if as_json:
            click.echo(json.dumps(plan_json(None, error.problems, None)))
        raise
    if as_json:
        click.echo(json.dumps(answer_json(facts(learned.outcome), learned.findings, learned.output)))
    else:
        show_reading(learned.outcome.log, ())
        show_lines(summary(learned.outcome))
    show_findings(learned.findings, False)
    say(f"Wrote {learned.output}. Its History sheet has the evidence, and what must still be typed.", stderr=as_json)
    return 0
