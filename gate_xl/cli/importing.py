"""The commands that make and fill a workbook."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..domain.words import count
from .import_options import import_options, order_of, show_reading
from .options import FILE, parse_settings
from .terminal import say, show_findings, show_lines

if TYPE_CHECKING:
    from ..commands.import_draft import Made


@click.command()
@click.argument("out", type=FILE)
@click.option("--example", is_flag=True, help="Fill it with the published example day.")
@click.option("--regional", is_flag=True, help="Fill it with a made-up regional airport.")
@import_options
def new(out: Path, example: bool, regional: bool, **options: Any) -> int:
    """Make a workbook: blank, the example, or from your own files."""
    from ..commands.new import new_file

    # Here --set writes the Settings sheet, which an import then reads.
    order, settings = order_of(options | {"settings": ()}), parse_settings(options["settings"], "Buffer=20")
    if example + regional + bool(order) > 1:
        raise click.UsageError("Give only one of --example, --regional and your own files.")
    return _tell(new_file(out, example, order, regional, settings))


@click.command("import")
@click.argument("book", type=FILE)
@click.argument("more", nargs=-1, type=FILE, metavar="")
@click.option("-o", "--output", type=FILE, metavar="OUT", help="Write the workbook here.")
@click.option("--in-place", is_flag=True, help="Write into the workbook itself.")
@click.option("--update", is_flag=True, help="The file is news of some flights: estimates, cancellations, extras.")
@click.option("--fresh", is_flag=True, help="Carry nothing over from the old flights and their plan.")
@import_options
def import_(
    book: Path, more: Sequence[Path], output: Path | None, in_place: bool, update: bool, fresh: bool, **options: Any
) -> int:
    """Put a schedule, news of it, gates, transfers or distances into a workbook. The same turns keep their plan."""
    from ..commands.import_ import Mode, import_into

    if output and in_place:
        raise click.UsageError("-o cannot go with --in-place.")
    if update and fresh:
        raise click.UsageError("--update cannot go with --fresh.")
    if more and not options["flights"]:
        raise click.UsageError(f"Put --flights before {more[0]}.")
    if not (order := order_of(options | {"flights": (*options["flights"], *more)})):
        raise click.UsageError("Name the schedule with --flights, or give --gates, --transfers or --distances.")
    mode = Mode.UPDATE if update else Mode.FRESH if fresh else Mode.PLAIN
    return _tell(import_into(book, order, book if in_place else output, mode))


def _tell(made: "Made") -> int:
    if imported := made.imported:
        show_reading(imported.report.log, imported.recalled)
        show_lines(imported.report.effects)
    show_findings(made.findings, True)
    errors = sum(finding.level == "error" for finding in made.findings)
    say(f"Wrote {made.path}." + (f" Mend the {count(errors, 'error')} on its Problems sheet first." if errors else ""))
    if made.beside:
        movements, log = made.beside
        say(f"Wrote {movements}, a raw list of its movements, to try gate-xl import on.")
        say(f"Wrote {log}, a made-up log of the four weeks before, to try gate-xl learn on.")
    return 0
