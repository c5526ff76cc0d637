"""The commands that make and fill a workbook."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..domain.words import count
from .options import FILE, combined, debug_option, parse_settings
from .terminal import say, show_findings, show_lines

if TYPE_CHECKING:
    from ..commands.import_ import Made
    from ..commands.import_order import Order

_DATE = click.DateTime(["%Y-%m-%d"])
_import_options = combined(
    click.option(
        "--flights", type=FILE, multiple=True, metavar="FILE", help="A schedule of any form. May be repeated."
    ),
    click.option("--gates", type=FILE, metavar="FILE", help="A list of gates."),
    click.option("--airport", metavar="CODE", help="Your airport, if the schedule has several."),
    click.option("--from", "first", type=_DATE, metavar="DATE", help="The first date to plan, like 2026-06-01."),
    click.option("--to", "last", type=_DATE, metavar="DATE", help="The last date to plan."),
    click.option("--busiest-day", is_flag=True, help="Take the day with the most movements."),
    click.option("--timezone", metavar="NAME", help="Turn times in UTC into this zone's, like Europe/London."),
    click.option("--utc", is_flag=True, help="The file's times are in UTC, though its headers do not say so."),
    click.option("--form", type=click.Choice(["turns", "movements", "legs"]), help="What its rows are, if asked."),
    click.option("--flights-sheet", multiple=True, metavar="NAME", help="The sheet with the flights, or all."),
    click.option("--gates-sheet", metavar="NAME", help="The sheet with the gates."),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar='"Flights.Arrival=HEADER[+HEADER]"',
        help="Say which of the file's columns is which.",
    ),
    click.option("--encoding", metavar="NAME", help="The encoding of text files, if it is guessed wrong."),
    click.option("--set", "settings", multiple=True, metavar='"SETTING=VALUE"', help="Override an import setting."),
    debug_option,
)
_OF_FLIGHTS = ("airport", "first", "last", "busiest_day", "timezone", "utc", "form", "flights_sheet", "settings")


@click.command()
@click.argument("out", type=FILE)
@click.option("--example", is_flag=True, help="Fill it with the published example day.")
@click.option("--regional", is_flag=True, help="Fill it with a made-up regional airport.")
@_import_options
def new(out: Path, example: bool, regional: bool, **options: Any) -> int:
    """Make a workbook: blank, the example, or from your own files."""
    from ..commands.new import new_file

    order = _order(options)
    if example + regional + bool(order) > 1:
        raise click.UsageError("Give only one of --example, --regional and your own files.")
    return _tell(new_file(out, example, order, regional))


@click.command("import")
@click.argument("book", type=FILE)
@click.argument("more", nargs=-1, type=FILE, metavar="")
@click.option("-o", "--output", type=FILE, metavar="OUT", help="Write the workbook here.")
@click.option("--in-place", is_flag=True, help="Write into the workbook itself.")
@_import_options
def import_(book: Path, more: Sequence[Path], output: Path | None, in_place: bool, **options: Any) -> int:
    """Put a new schedule into a workbook, and keep the rest of it."""
    from ..commands.import_ import import_into

    if output and in_place:
        raise click.UsageError("-o cannot go with --in-place.")
    if more and not options["flights"]:
        raise click.UsageError(f"Put --flights before {more[0]}.")
    if not (order := _order(options | {"flights": (*options["flights"], *more)})):
        raise click.UsageError("Name the schedule with --flights.")
    return _tell(import_into(book, order, book if in_place else output))


def _order(options: dict[str, Any]) -> "Order | None":
    from ..commands.import_order import Order, openers
    from ..schedules.request import Form, Request, parse_assignments

    flights, gates, columns = options["flights"], options["gates"], parse_assignments(options["columns"])
    for name, given, idle in (
        ("--flights", flights, columns["Flights"] or any(options[name] for name in _OF_FLIGHTS)),
        ("--gates", gates, columns["Gates"] or options["gates_sheet"]),
        ("--flights or --gates", flights or gates, options["encoding"]),
    ):
        if idle and not given:
            raise click.UsageError(f"Some of these options need the file that they belong to: give {name} too.")
    settings = parse_settings(options["settings"], "Load factor=80")
    first, last = (day.date() if isinstance(day := options[name], datetime) else None for name in ("first", "last"))
    request = Request(
        airport=options["airport"] or "",
        first=first,
        last=last,
        busiest_day=options["busiest_day"],
        timezone=options["timezone"] or "",
        utc=options["utc"],
        form=options["form"] and Form(options["form"]),
        sheets=options["flights_sheet"],
        gates_sheet=options["gates_sheet"] or "",
        encoding=options["encoding"] or "",
        columns=columns,
    )
    return (
        Order(openers(flights), openers([gates])[0] if gates else None, request, settings) if flights or gates else None
    )


def _tell(made: "Made") -> int:
    if imported := made.imported:
        log = imported.report.log
        for note in log.sources:
            say(f"{note.name}: {count(note.rows, 'row') + ', ' if note.rows else ''}read as {note.taken_as}", "bold")
            kept = [("  Also kept", ", ".join(note.kept))] if note.kept else []
            show_lines([*((f"  {ours}", f"from “{theirs}”") for ours, theirs in note.matched.items()), *kept])
        recalled = [("From the Import sheet", "; ".join(imported.recalled))] if imported.recalled else []
        show_lines([*recalled, *(log.lines() if log.turns else ())])
    show_findings(made.findings, True)
    errors = sum(finding.level == "error" for finding in made.findings)
    say(f"Wrote {made.path}." + (f" Mend the {count(errors, 'error')} on its Problems sheet first." if errors else ""))
    if made.beside:
        say(f"Wrote {made.beside}, a raw list of its movements, to try gate-xl import on.")
    return 0
