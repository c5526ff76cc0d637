"""Makes one column of a date that the source gives as year, month and day."""

from dataclasses import replace

from ...parsing.cells import Grid, key, text_of
from ...parsing.headers import Header
from ...parsing.vocabulary import meaning_of

_PARTS = (
    ("year", "jahr", "annee", "année", "ano", "año"),
    ("month", "monat", "mois", "mes"),
    ("dayofmonth", "day", "tag", "jour", "dia", "día"),
)


def with_whole_dates(grid: Grid, header: Header) -> Grid:
    """A copy in which the day's column holds the date. Unchanged if the table has a date of its own."""
    by_key = {key(heading.text): heading for heading in header.headings}
    parts = [found for names in _PARTS if (found := next((by_key[n] for n in names if n in by_key), None))]
    if len(parts) < len(_PARTS) or any("date" in meaning_of(heading.text).known for heading in header.headings):
        return grid
    day, rows = parts[-1], dict(grid.rows)
    for number, row in grid.rows.items():
        texts = [text_of(row.get(part.number)) for part in parts]
        if number > header.row and len(texts[0]) == len("2026") and all(map(str.isdigit, texts)):
            rows[number] = row | {day.number: "-".join(text.zfill(2) for text in texts)}
    return replace(grid, rows=rows)
