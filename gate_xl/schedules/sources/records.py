"""What SSIM files and slot messages have in common: numbered lines of text, each of which may be faulty."""

import re
from dataclasses import dataclass, field
from datetime import date

from ...domain.findings import Finding, InputError
from ...domain.problem import Settings
from ...intake.flight_times import FLIGHT_COLUMNS
from ...intake.passengers import PAX_COLUMNS
from ...parsing.cells import Unreadable, Value, quoted
from ..forms.rows import passengers
from ..movement import Cells, Flight

MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_FAULTS_SHOWN = 20
MEND = "Mend the line, or ask for the file again."


@dataclass
class Records:
    name: str
    settings: Settings
    faults: list[Finding] = field(default_factory=list)
    details: dict[Flight, dict[str, Value]] = field(default_factory=dict)  # seats, terminal and the like

    def place(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def cells(self, flight: Flight) -> Cells:
        details, side = self.details[flight], flight.side
        seats = details.get("seats")
        return {
            FLIGHT_COLUMNS[side]: flight.number,
            "Airline": flight.airline or None,
            "Aircraft": flight.aircraft,
            PAX_COLUMNS[side]: passengers(seats, self.settings) if isinstance(seats, float) else None,
            f"{side} station": flight.station,
            **{f"{side} {name}": value for name, value in details.items() if value != ""},
        }

    def fault(self, line: int, problem: Unreadable) -> None:
        self.faults.append(Finding("error", "", "", f"{self.place(line)}: {problem.fault}", problem.remedy))
        if len(self.faults) >= _FAULTS_SHOWN:
            self.refuse_if_faulty()

    def refuse_if_faulty(self) -> None:
        """A line that cannot be read may stand for a flight on every day of a season, so none is passed over."""
        if self.faults:
            raise InputError(self.faults)


def lines_of(text: str) -> list[str]:
    return re.split(r"\r\n?|\n", text)


def checked(text: str, pattern: str, what: str) -> str:
    if not re.fullmatch(pattern, text, re.ASCII):
        raise Unreadable(
            f"{quoted(text)} is not {what}." if text.strip() else f"There is a blank where {what} should be.", MEND
        )
    return text.strip()


def parse_clock(text: str) -> int:
    """2400 occurs."""
    checked(text, r"([01]\d|2[0-3])[0-5]\d|2400", "a time")
    return int(text[:2]) * 60 + int(text[2:])


def parse_day(text: str, year: int) -> date:
    """02MAR"""
    checked(text, rf"\d\d({'|'.join(MONTHS)})", "a date")
    try:
        return date(year, MONTHS.index(text[2:]) + 1, int(text[:2]))
    except ValueError:
        raise Unreadable(f"{quoted(text)} is not a date in the calendar of {year}.", MEND) from None


def parse_days(text: str) -> frozenset[int]:
    """Each day in its own place, as in 1030500."""
    checked(text, "(?=.*[1-7])" + "".join(f"[{day} 0.]" for day in range(1, 8)), "a list of days")
    return frozenset(int(mark) for mark in text if mark in "1234567")
