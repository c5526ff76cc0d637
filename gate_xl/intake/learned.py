"""The hidden sheet that remembers what `learn` wrote. A cell that is still as recorded needs no warning."""

from collections import defaultdict

from ..parsing.cells import Source, text_of
from .sheets import RECORD, output_name

LEARN_RECORD = f"{RECORD} learned"

Entries = dict[tuple[str, str], str]  # the text that was written, by what it is about and by its column
Record = dict[str, Entries]  # by input sheet


def read_record(source: Source) -> Record:
    record: Record = defaultdict(dict)
    name = output_name(source, LEARN_RECORD)
    for number, row in source.grid(name).rows.items() if name in source.names else ():
        sheet, about, column, text = (text_of(row.get(place)) for place in (1, 2, 3, 4))
        if number > 1:
            record[sheet][about, column] = text
    return record


def learned_lists(source: Source) -> set[tuple[str, str]]:
    """What it wrote on Gates: the key of each column, with each text there."""
    return {(column, text) for (_, column), text in read_record(source)["Gates"].items()}
