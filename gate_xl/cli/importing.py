"""The commands that make and fill a workbook."""

from collections.abc import Sequence
from pathlib import Path

import click

from ..domain.words import count
from .options import FILE, debug_option
from .terminal import say, show_findings, show_lines


@click.command()
@click.argument("out", type=FILE)
@click.option("--example", is_flag=True, help="Fill it with the example day.")
@click.option("--flights", type=FILE, metavar="FILE", help="Import the flights from a text file or spreadsheet.")
@click.option("--flights-sheet", metavar="NAME", help="The sheet of that file.")
@click.option("--gates", type=FILE, metavar="FILE", help="Import the gates.")
@click.option("--gates-sheet", metavar="NAME", help="The sheet of that file.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar='"Flights.Arrival=HEADER[+HEADER]"',
    help="Say which of the file's columns is which.",
)
@click.option("--encoding", metavar="NAME", help="The encoding of text files, if it is guessed wrong.")
@debug_option
def new(
    out: Path,
    example: bool,
    flights: Path | None,
    flights_sheet: str | None,
    gates: Path | None,
    gates_sheet: str | None,
    columns: Sequence[str],
    encoding: str | None,
) -> int:
    """Make a workbook: blank, the example, or from your own files."""
    from ..files import new_file

    if example and (flights or gates):
        raise click.UsageError("--example cannot be combined with --flights or --gates.")
    if (flights_sheet and not flights) or (gates_sheet and not gates) or (encoding and not (flights or gates)):
        raise click.UsageError("--flights-sheet, --gates-sheet and --encoding need the file that they belong to.")
    given = {"Flights": (flights, flights_sheet), "Gates": (gates, gates_sheet)}
    made = new_file(out, example, {name: (f, sheet) for name, (f, sheet) in given.items() if f}, columns, encoding)
    for name, table in made.imported.items():
        say(f"{name}: {count(table.rows, 'row')}", "bold")
        kept = [("  Also kept", ", ".join(table.kept))] if table.kept else []
        show_lines([*((f"  {ours}", f"from “{theirs}”") for ours, theirs in table.matched.items()), *kept])
    show_findings(made.findings, True)
    errors = sum(finding.level == "error" for finding in made.findings)
    say(f"Wrote {made.path}." + (f" Mend the {count(errors, 'error')} on its Problems sheet first." if errors else ""))
    return 0
