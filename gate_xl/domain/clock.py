"""Times are whole minutes of elapsed time; the clock turns them back into what people read."""

from dataclasses import dataclass
from datetime import datetime, timedelta

HOUR, DAY = 60, 1440  # minutes
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Clock:
    origin: datetime | None = None  # midnight of minute 0; None for a schedule without dates
    changes: tuple[tuple[int, int], ...] = ()  # (from this minute, wall clocks are this far ahead)

    def wall(self, minute: int) -> int:
        """Minutes after the origin as a wall clock shows them."""
        return minute + next((ahead for start, ahead in reversed(self.changes) if minute >= start), 0)

    def elapsed(self, wall: int) -> int:
        return wall - next((ahead for start, ahead in reversed(self.changes) if wall - ahead >= start), 0)

    def moment(self, minute: int) -> datetime | timedelta:
        since = timedelta(minutes=self.wall(minute))
        return self.origin + since if self.origin else since

    def time(self, minute: int) -> str:
        return "{:02d}:{:02d}".format(*divmod(self.wall(minute) % DAY, 60))

    def date(self, minute: int) -> str:
        moment = self.moment(minute)
        if isinstance(moment, datetime):
            return f"{moment.day} {_MONTHS[moment.month - 1]}"
        return f"day {moment.days + 1}"

    def text(self, minute: int) -> str:
        """'15:10', with the day added unless it is the first."""
        days = self.wall(minute) // DAY
        if not days:
            return self.time(minute)
        return f"{self.date(minute)} {self.time(minute)}" if self.origin else f"{self.time(minute)}{days:+d}"

    def period(self, start: int, end: int) -> str:
        same_day = self.wall(start) // DAY == self.wall(end) // DAY
        return f"{self.text(start)} to {self.time(end) if same_day else self.text(end)}"
