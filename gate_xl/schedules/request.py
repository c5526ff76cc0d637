"""What the user has said about an import, and how to ask for what is missing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum
from typing import NamedTuple

from ..domain.findings import Finding, InputError, refusal
from ..domain.words import listing
from ..parsing.cells import quoted
from ..parsing.encoding import CODE_PAGES

KEPT = "(keep as it is)"  # in place of a column's meaning
ALL_SHEETS = "all"
ON_THE_SHEET = " on the Import sheet and import again"
YES = "yes"
COUNT_ONCE, KEEP_ALL = "once", "keep"  # what to do with rows that only look like code shares
ENCODINGS = ("utf-8", *CODE_PAGES)


class Form(Enum):
    TURNS = "turns"
    MOVEMENTS = "movements"
    LEGS = "legs"
    SSIM = "SSIM"
    SLOTS = "slot messages"
    GATES = "gates"
    TRANSFERS = "transfers"
    DISTANCES = "distances"
    GRID = "a grid of distances"


TABLE_FORMS = (Form.TURNS, Form.MOVEMENTS, Form.LEGS)


class Choice(Enum):
    """Its label on the Import sheet, its flag, and its argument in Python."""

    AIRPORT = "Airport", "--airport {}", 'airport="{}"'
    FIRST = "From", "--from {}", 'start="{}"'
    LAST = "To", "--to {}", 'end="{}"'
    TIMEZONE = "Time zone", "--timezone {}", 'timezone="{}"'
    UTC = "Times are in", "--utc", "utc=True"
    DATE_ORDER = "Date order", '--set "Date order={}"', 'settings={{"Date order": "{}"}}'
    FORM = "Each row is one of", "--form {}", 'form="{}"'
    SHEET = "Sheet", '--flights-sheet "{}"', 'sheet="{}"'
    GATES_SHEET = "Sheet of the gates", '--gates-sheet "{}"', 'gates_sheet="{}"'
    TRANSFERS_SHEET = "Sheet of the transfers", '--transfers-sheet "{}"', 'transfers_sheet="{}"'
    DISTANCES_SHEET = "Sheet of the distances", '--distances-sheet "{}"', 'distances_sheet="{}"'
    ENCODING = "Encoding", "--encoding {}", 'encoding="{}"'
    ARRIVALS_IN = "Arrivals are in", '--arrivals-in "{}"', 'arrivals_in="{}"'
    DEPARTURES_IN = "Departures are in", '--departures-in "{}"', 'departures_in="{}"'
    ARRIVAL_WORDS = "Word for arrival", '--arrival-word "{}"', 'arrival_words="{}"'
    DEPARTURE_WORDS = "Word for departure", '--departure-word "{}"', 'departure_words="{}"'
    TIME_FORMAT = "Times are written", '--time-format "{}"', 'time_format="{}"'
    CODE_SHARES = "Code shares", "--code-shares {}", 'code_shares="{}"'
    ACCEPT = "It is right", "--accept", "accept=True"

    def __init__(self, label: str, flag: str, argument: str) -> None:
        self.label, self.flag, self.argument = label, flag, argument


# The sheets besides Flights that a file can replace.
SHEET_CHOICES = {"Gates": Choice.GATES_SHEET, "Transfers": Choice.TRANSFERS_SHEET, "Distances": Choice.DISTANCES_SHEET}


class Voice(Enum):
    """Where the user can answer."""

    FLAGS = "flags"
    PYTHON = "python"
    SHEET = "sheet"


class Question(InputError):
    """The import cannot go on without an answer. `choice` is None for a question about the column for `role`."""

    def __init__(self, fault: str, remedy: str, choice: Choice | None, options: Sequence[str], role: str = "") -> None:
        super().__init__([Finding("error", "", "", fault, remedy)])
        self.choice, self.options, self.role = choice, list(options), role


class Doubt(NamedTuple):
    """Something unlikely in a result. The user may mend it, or say that it is right."""

    fault: str
    remedy: str
    choice: Choice | None = None
    options: tuple[str, ...] = ()
    column: str = ""  # the header of the column that was left unused
    role: str = ""  # that a column may have


class Assignment(NamedTuple):
    """The user's word that these columns, joined, are the one that we call `role`."""

    role: str
    headers: str  # with + between them


@dataclass(frozen=True)
class Request:
    airport: str = ""
    first: date | None = None
    last: date | None = None
    busiest_day: bool = False
    timezone: str = ""
    utc: bool = False  # times that do not say are in UTC
    day_first: bool | None = None
    form: Form | None = None
    sheets: tuple[str, ...] = ()
    list_sheets: Mapping[str, str] = field(default_factory=dict)  # the file's sheet for Gates, Transfers or Distances
    encoding: str = ""
    usual_encoding: str = ""  # for a file that neither says its own nor is UTF-8
    columns: Mapping[str, Sequence[Assignment]] = field(default_factory=dict)  # by our sheet
    voice: Voice = Voice.FLAGS
    arrivals_in: tuple[str, ...] = ()  # files or sheets
    departures_in: tuple[str, ...] = ()
    arrival_words: tuple[str, ...] = ()
    departure_words: tuple[str, ...] = ()
    time_format: str = ""
    code_shares: str = ""  # COUNT_ONCE or KEEP_ALL, if the user has said
    accept: bool = False  # an unlikely result

    @property
    def keep_code_shares(self) -> bool:
        return self.code_shares == KEEP_ALL

    @property
    def has_dates(self) -> bool:
        return bool(self.first or self.last)

    def how_to(self, *answers: tuple[Choice, object]) -> str:
        """'give --airport MAN', in the words that suit where the user is."""
        if self.voice is Voice.SHEET:
            chosen = listing(f"{quoted(choice.label)} to {value}" for choice, value in answers)
            return f"set {chosen}{ON_THE_SHEET}"
        if self.voice is Voice.PYTHON:
            return "pass " + ", ".join(choice.argument.format(value) for choice, value in answers)
        return "give " + " ".join(choice.flag.format(value) for choice, value in answers)

    def how_to_name(self, role: str, header: str, sheet: str = "Flights") -> str:
        """How to say that a file's column has this role."""
        return {
            Voice.FLAGS: f'give --column "{sheet}.{role}={header}"',
            Voice.PYTHON: f'pass columns={{"{_in_python(sheet, role)}": "{header}"}}',
            Voice.SHEET: f"choose {role} beside it{ON_THE_SHEET}",
        }[self.voice]

    def ask(self, fault: str, choice: Choice, options: Sequence[str]) -> Question:
        others = f" The choices are {listing(options, 12)}." if len(options) > 1 else ""
        return Question(fault, f"For example, {self.how_to((choice, options[0]))}.{others}", choice, options)

    def ask_for_column(
        self, fault: str, sheet: str, role: str, headers: Sequence[str], likely: Sequence[str] = ()
    ) -> Question:
        listed = f"Its headers are: {', '.join(headers[:40]) or 'none'}."
        remedy = {
            Voice.FLAGS: f'Name it with --column "{sheet}.{role}=HEADER". {listed}',
            Voice.PYTHON: f'Name it with columns={{"{_in_python(sheet, role)}": "HEADER"}}. {listed}',
            Voice.SHEET: f"On the Import sheet, choose {role} beside the right column, and import again.",
        }
        return Question(fault, remedy[self.voice], None, likely or headers, role)


def _in_python(sheet: str, role: str) -> str:
    return role if sheet == "Flights" else f"{sheet}.{role}"


def parse_assignments(options: Sequence[str]) -> dict[str, list[Assignment]]:
    """'Flights.Arrival=Date+Time' and the like, by sheet."""
    assignments: dict[str, list[Assignment]] = {sheet: [] for sheet in ("Flights", *SHEET_CHOICES)}
    for option in options:
        target, _, theirs = option.partition("=")
        sheet, _, ours = target.partition(".")
        if sheet.strip().capitalize() not in assignments or not ours.strip() or not theirs.strip():
            remedy = "Write it like Flights.Arrival=STA, Gates.Gate=Stand or Transfers.Pax=Count."
            raise refusal(f"--column {quoted(option)} is not understood.", remedy)
        assignments[sheet.strip().capitalize()].append(Assignment(ours.strip(), theirs.strip()))
    return assignments
