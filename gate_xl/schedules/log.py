"""What an import read, dropped and linked. The terminal and the Import sheet both show it."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from ..domain.findings import Findings
from ..domain.words import count, listing
from .movement import Basis, Movement
from .request import Doubt, Form


class ColumnNote(NamedTuple):
    header: str
    example: str
    read_as: str
    found_as: str  # empty if it is read as the user said


@dataclass
class SourceNote:
    name: str  # the file, and the sheet if it has sheets
    form: Form | None  # None while it is in question
    columns: list[ColumnNote] = field(default_factory=list)
    in_series: bool = False
    matched: dict[str, str] = field(default_factory=dict)  # our header: theirs
    kept: list[str] = field(default_factory=list)
    terminals: list[str] = field(default_factory=list)  # of the flights, which a list of gates may have columns for
    rows: int = 0
    side: str = ""  # if it has only arrivals, or only departures
    by_values: bool = False  # its times were told apart
    stated: bool = True  # its form, by the user or by its headers

    @property
    def taken_as(self) -> str:
        form = self.form.value if self.form else "not settled"
        form = f"{self.side.lower()}s" if self.side else form
        return f"{form} in series" if self.in_series and self.form is not Form.SSIM else form


@dataclass
class Log:
    """Every movement that was read is dropped, outside the dates, or on the sheet."""

    findings: Findings = field(default_factory=Findings)
    sources: list[SourceNote] = field(default_factory=list)
    airport: str = ""
    airports: list[str] = field(default_factory=list)  # all that the source has, the busiest first
    span: tuple[date, date] | None = None  # of the source
    dates: tuple[date, date] | None = None  # that were taken
    times: str = "local"
    read: int = 0
    elsewhere: int = 0  # rows about other airports, which are no movements here
    dropped: Counter[str] = field(default_factory=Counter)
    outside: int = 0
    arrivals: int = 0  # on the dates
    departures: int = 0
    other_ends: int = 0  # movements before or after the dates, of aircraft on the ground during them
    links: Counter[Basis] = field(default_factory=Counter)
    unused_links: Counter[str] = field(default_factory=Counter)
    one_sided: Counter[str] = field(default_factory=Counter)
    joined_parts: int = 0
    open_ended: bool = False  # the source has no last date
    in_part: bool = False  # only its series near the dates were counted
    sides: set[str] = field(default_factory=set)  # that the source has at all
    left_out: list[tuple[Movement, str]] = field(default_factory=list)  # each with why
    doubts: list[Doubt] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)  # turns in words
    stays: str = ""  # their median and their peak

    def warn(self, fault: str, remedy: str = "") -> None:
        self.findings.warn("", "", fault, remedy)

    @property
    def turns(self) -> int:
        return self.links.total() + self.one_sided.total()

    def lines(self) -> list[tuple[str, str]]:
        """Label and sentence."""
        taken = f"{count(self.arrivals, 'arrival')} and {count(self.departures, 'departure')}"
        if self.other_ends:
            taken += f" on the dates; and {self.other_ends:,} before or after, of aircraft on the ground during them"
        pairs = [f"{self.links[basis]:,} by {basis.value}" for basis in Basis if self.links[basis]]
        pairs += [f"{number:,} with no {side.lower()}" for side, number in sorted(self.one_sided.items())]
        elsewhere = f"; {count(self.elsewhere, 'row')} about other airports" if self.elsewhere else ""
        found = [
            ("Airport", self.airport),
            ("Dates", self._dates()),
            ("Times", self.times),
            ("Read", "" if self.in_part else f"{count(self.read, 'movement')}{elsewhere}."),
            ("Dropped", _tally(self.dropped)),
            ("Outside the dates", f"{count(self.outside, 'movement')}." if self.outside and not self.in_part else ""),
            ("Taken", f"{taken}."),
            ("Turns", f"{self.turns:,}: {listing(pairs)}."),
            (
                "Towed stays",
                f"{count(self.joined_parts, 'row')} joined to the row before." if self.joined_parts else "",
            ),
            ("Links not used", _tally(self.unused_links)),
            *(("For example", example) for example in self.examples),
            ("Stays", self.stays),
        ]
        return [(label, text) for label, text in found if text]

    def _dates(self) -> str:
        if not self.dates:
            return "None: the source has only times of day."
        whole = f" The source runs from {period_text(*self.span)}." if self.span and self.span != self.dates else ""
        if self.span and self.open_ended:
            whole = f" The source runs from {self.span[0]}, with no end."
        return f"{period_text(*self.dates)}.{whole}"


def period_text(first: date, last: date) -> str:
    return str(first) if first == last else f"{first} to {last}"


def _tally(counts: Counter[str]) -> str:
    return "; ".join(f"{number:,} {reason}" for reason, number in counts.most_common()) + ("." if counts else "")
