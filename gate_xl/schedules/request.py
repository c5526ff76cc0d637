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
ENCODINGS = ("utf-8", *CODE_PAGES)


class Form(Enum):
    TURNS = "turns"
    MOVEMENTS = "movements"
    LEGS = "legs"
    SSIM = "SSIM"
    SLOTS = "slot messages"
    GATES = "gates"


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
    GATES_SHEET = "Sheet of the gates", '--gates-sheet "{}"', ""
    ENCODING = "Encoding", "--encoding {}", 'encoding="{}"'

    def __init__(self, label: str, flag: str, argument: str) -> None:
        self.label, self.flag, self.argument = label, flag, argument


class Voice(Enum):
    """Where the user can answer."""

    FLAGS = "flags"
    PYTHON = "python"
    SHEET = "sheet"


class Question(InputError):
    """The import cannot go on without an answer. `choice` is None for a question about a column."""

    def __init__(self, fault: str, remedy: str, choice: Choice | None, options: Sequence[str]) -> None:
        super().__init__([Finding("error", "", "", fault, remedy)])
        self.choice, self.options = choice, list(options)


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
    gates_sheet: str = ""
    encoding: str = ""
    usual_encoding: str = ""  # for a file that neither says its own nor is UTF-8
    columns: Mapping[str, Sequence[Assignment]] = field(default_factory=dict)  # by Flights or Gates
    voice: Voice = Voice.FLAGS

    @property
    def has_dates(self) -> bool:
        return bool(self.first or self.last)

    def how_to(self, *answers: tuple[Choice, object]) -> str:
        """'give --airport MAN', in the words that suit where the user is."""
        if self.voice is Voice.SHEET:
            chosen = listing(f"{choice.label} to {value}" for choice, value in answers)
            return f"set {chosen} on the Import sheet and import again"
        if self.voice is Voice.PYTHON:
            return "pass " + ", ".join(choice.argument.format(value) for choice, value in answers)
        return "give " + " ".join(choice.flag.format(value) for choice, value in answers)

    def ask(self, fault: str, choice: Choice, options: Sequence[str]) -> Question:
        others = f" The choices are {listing(options, 12)}." if len(options) > 1 else ""
        return Question(fault, f"For example, {self.how_to((choice, options[0]))}.{others}", choice, options)

    def ask_for_column(self, fault: str, sheet: str, role: str, headers: Sequence[str]) -> Question:
        listed = f"Its headers are: {', '.join(headers[:40]) or 'none'}."
        remedy = {
            Voice.FLAGS: f'Name it with --column "{sheet}.{role}=HEADER". {listed}',
            Voice.PYTHON: f'Name it with columns={{"{role}": "HEADER"}}. {listed}',
            Voice.SHEET: f"On the Import sheet, choose {role} beside the right column, and import again.",
        }
        return Question(fault, remedy[self.voice], None, headers)


def parse_assignments(options: Sequence[str]) -> dict[str, list[Assignment]]:
    """'Flights.Arrival=Date+Time' and the like, by sheet."""
    assignments: dict[str, list[Assignment]] = {"Gates": [], "Flights": []}
    for option in options:
        target, _, theirs = option.partition("=")
        sheet, _, ours = target.partition(".")
        if sheet.strip().capitalize() not in assignments or not ours.strip() or not theirs.strip():
            remedy = "Write it like Flights.Arrival=STA or Gates.Gate=Stand."
            raise refusal(f"--column {quoted(option)} is not understood.", remedy)
        assignments[sheet.strip().capitalize()].append(Assignment(ours.strip(), theirs.strip()))
    return assignments
