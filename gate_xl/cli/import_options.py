"""The options that say how to read a schedule, and what is printed of how it was read."""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any

import click

from ..domain.words import count
from .options import FILE, combined, debug_option, parse_settings
from .terminal import say, show_lines

if TYPE_CHECKING:
    from ..commands.import_order import Order
    from ..schedules.log import Log

_DATE = click.DateTime(["%Y-%m-%d"])
reading_options = combined(
    click.option("--airport", metavar="CODE", help="Your airport, if the file has several."),
    click.option("--from", "first", type=_DATE, metavar="DATE", help="The first date to take, like 2026-06-01."),
    click.option("--to", "last", type=_DATE, metavar="DATE", help="The last date to take."),
    click.option("--timezone", metavar="NAME", help="Turn times in UTC into this zone's, like Europe/London."),
    click.option("--utc", is_flag=True, help="The file's times are in UTC, though its headers do not say so."),
    click.option("--form", type=click.Choice(["turns", "movements", "legs"]), help="What its rows are, if asked."),
    click.option("--flights-sheet", multiple=True, metavar="NAME", help="The sheet with the flights, or all."),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar='"Flights.Arrival=HEADER[+HEADER]"',
        help="Say which of the file's columns is which.",
    ),
    click.option("--arrivals-in", multiple=True, metavar="NAME", help="A file or sheet that has only arrivals."),
    click.option("--departures-in", multiple=True, metavar="NAME", help="A file or sheet that has only departures."),
    click.option("--arrival-word", multiple=True, metavar="WORD", help="A word of the file that means arrival."),
    click.option("--departure-word", multiple=True, metavar="WORD", help="A word of the file that means departure."),
    click.option("--time-format", metavar="FORMAT", help='How times are written, like "decimal hours" or DDMMYYhhmm.'),
    click.option(
        "--code-shares", type=click.Choice(["once", "keep"]), help="For rows that only look like code shares."
    ),
    click.option("--accept", is_flag=True, help="The result is right, though it looks unlikely."),
    click.option("--encoding", metavar="NAME", help="The encoding of text files, if it is guessed wrong."),
    click.option("--set", "settings", multiple=True, metavar='"SETTING=VALUE"', help="Override an import setting."),
    debug_option,
)
import_options = combined(
    click.option(
        "--flights", type=FILE, multiple=True, metavar="FILE", help="A schedule of any form. May be repeated."
    ),
    click.option("--gates", type=FILE, metavar="FILE", help="A list of gates."),
    click.option("--gates-sheet", metavar="NAME", help="The sheet with the gates."),
    click.option("--transfers", type=FILE, metavar="FILE", help="A list of transfer passengers."),
    click.option("--transfers-sheet", metavar="NAME", help="The sheet with the transfers."),
    click.option("--distances", type=FILE, metavar="FILE", help="The walks between gates, as a list or a grid."),
    click.option("--distances-sheet", metavar="NAME", help="The sheet with the distances."),
    click.option("--busiest-day", is_flag=True, help="Take the day with the most movements."),
    reading_options,
)
_OF_FLIGHTS = (
    *("airport", "first", "last", "busiest_day", "timezone", "utc", "form", "flights_sheet", "accept"),
    *("arrivals_in", "departures_in", "arrival_word", "departure_word", "time_format", "code_shares"),
)


def order_of(options: dict[str, Any]) -> "Order | None":
    from ..commands.import_order import Order, list_openers, openers
    from ..intake.schema import DISTANCES, GATES, TRANSFERS
    from ..schedules.request import Form, Request, parse_assignments

    flights, columns = options["flights"], parse_assignments(options["columns"])
    lists = {layout: options.get(layout.name.lower()) for layout in (GATES, TRANSFERS, DISTANCES)}
    sheets = {one.name: sheet for one in lists if (sheet := options.get(f"{one.name.lower()}_sheet"))}
    for name, given, idle in (
        ("--flights", flights, columns["Flights"] or any(options[name] for name in _OF_FLIGHTS)),
        *((f"--{one.name.lower()}", path, columns[one.name] or one.name in sheets) for one, path in lists.items()),
        ("--flights", flights or lists[TRANSFERS], options["settings"]),
        ("--flights or --gates", flights or any(lists.values()), options["encoding"]),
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
        list_sheets=sheets,
        encoding=options["encoding"] or "",
        columns=columns,
        arrivals_in=options["arrivals_in"],
        departures_in=options["departures_in"],
        arrival_words=options["arrival_word"],
        departure_words=options["departure_word"],
        time_format=options["time_format"] or "",
        code_shares=options["code_shares"] or "",
        accept=options["accept"],
    )
    return Order(openers(flights), list_openers(lists), request, settings) if flights or any(lists.values()) else None


def show_reading(log: "Log", recalled: Sequence[str]) -> None:
    for note in log.sources:
        say(f"{note.name}: {count(note.rows, 'row') + ', ' if note.rows else ''}read as {note.taken_as}", "bold")
        kept = [("  Also kept", ", ".join(note.kept))] if note.kept else []
        show_lines([*((f"  {ours}", f"from “{theirs}”") for ours, theirs in note.matched.items()), *kept])
    from_sheet = [("From the Import sheet", "; ".join(recalled))] if recalled else []
    show_lines([*from_sheet, *(log.lines() if log.turns else ())])
