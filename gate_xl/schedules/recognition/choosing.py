"""Lets the readings of a table compete: takes a clear winner, and otherwise asks what tells the best two apart."""

from dataclasses import dataclass

from ...domain.findings import InputError, refusal
from ...domain.words import listing
from ...parsing.cells import quoted
from ...parsing.schedule_cells import SIDES
from ..request import Choice, Form, Question, Request
from .assignments import by_letter
from .candidates import Candidates
from .reading import Reading, SideBy
from .scoring import CLEAR_LEAD, Sample, Trial
from .survey import Survey
from .time_columns import TIME, time_columns

_A_ROW_IS = {
    Form.LEGS: "one flight between two airports",
    Form.TURNS: "one aircraft's stay",
    Form.MOVEMENTS: "one arrival or one departure",
}
_DECISIVE = ("Direction", TIME, *SIDES, "From", "To", "Route")


@dataclass(frozen=True)
class Contest:
    survey: Survey
    trials: list[Trial]  # the best first

    @property
    def best(self) -> Reading | None:
        return self.trials[0].reading if self.trials else None

    @property
    def rival(self) -> Reading | None:
        """The next reading that gives other flights, unless the best has a clear lead."""
        others = (one for one in self.trials if one.outcome != self.trials[0].outcome)
        return next((one.reading for one in others if self.trials[0].points - one.points < CLEAR_LEAD), None)


def contest_of(survey: Survey, request: Request, side: str = "", alone: bool = True) -> Contest:
    sample = Sample(survey, request.airport)
    trials = map(sample.trial, Candidates(survey, request, side, alone).all())
    return Contest(survey, sorted(trials, key=lambda trial: (-round(trial.points, 6), -_dated(survey, trial.reading))))


def _dated(survey: Survey, reading: Reading) -> int:
    """Of two columns with the same times, the longer has their dates too."""
    columns = (reading.roles[role].number for role in (TIME, *SIDES) if reading.has(role))
    return max((len(str(cell)) for number in columns for cell in survey.samples.get(number, ())[:1]), default=0)


def winner(contest: Contest, request: Request, alone: bool) -> Reading:
    """Raises a Question if there is none."""
    survey, best, rival = contest.survey, contest.best, contest.rival
    if not any(number > survey.header.row for number in reversed(survey.grid.rows)):
        raise refusal(f"{survey.name} has no rows under its header.", "Check that it is the right file.")
    if best is None:
        raise _for_missing_column(survey, request)
    if rival and rival.form is not best.form and not best.lacks_sides:
        forms = sorted((best.form, rival.form), key=list(_A_ROW_IS).index)
        fault = f"A row of {survey.name} could be {_A_ROW_IS[forms[0]]}, or {_A_ROW_IS[forms[1]]}."
        raise request.ask(fault, Choice.FORM, [form.value for form in forms])
    if unsided := next((one for one in (best, rival) if one and one.lacks_sides), None):
        raise _for_sides(survey, unsided, request, alone)
    if rival and rival.side != best.side:
        raise _for_side_of_file(survey, request)
    if rival:
        role = next(role for role in _DECISIVE if best.roles.get(role) != rival.roles.get(role))
        columns = [one.roles[role] for one in (best, rival) if one.has(role)]
        either = [one.text if survey.headers.count(one.text) == 1 else by_letter(one) for one in columns]
        fault = f"In {survey.name}, {role} could be {' or '.join(map(quoted, either))}."
        raise request.ask_for_column(fault, "Flights", role, survey.headers, either)
    return best


def _for_missing_column(survey: Survey, request: Request) -> InputError:
    times = time_columns(survey)
    untimed = [side for side in SIDES if not times.of(side)]
    if survey.has("Direction") and not any(times.named.values()):
        needed = [TIME]
    elif request.form is Form.TURNS or not any(times.named.values()):
        needed = untimed
    else:
        needed = [role for role in ("From", "To") if request.form is Form.LEGS and not survey.has(role)]
    needed = needed or ["From" if request.form is Form.LEGS else "Direction"]
    fault = f"No column of {survey.name} was recognised as {' or '.join(needed)}."
    return request.ask_for_column(fault, "Flights", needed[0], survey.headers)


def _for_sides(survey: Survey, reading: Reading, request: Request, alone: bool) -> Question:
    if reading.side_by is SideBy.UNKNOWN_WORDS and alone:
        column = reading.roles["Direction"]
        words = survey.values(column)
        fault = (
            f"Nothing that gate-xl knows says which rows of {survey.name} arrive. "
            f"Its column {quoted(column.text)} has {listing(map(quoted, words))}: which means arrival?"
        )
        return request.ask(fault, Choice.ARRIVAL_WORDS, words)
    if not alone:
        return _for_side_of_file(survey, request)
    fault = f"No column of {survey.name} was recognised as Direction, to say which rows arrive and which depart."
    return request.ask_for_column(fault, "Flights", "Direction", survey.headers)


def _for_side_of_file(survey: Survey, request: Request) -> Question:
    ways = (request.how_to((choice, survey.name)) for choice in (Choice.ARRIVALS_IN, Choice.DEPARTURES_IN))
    remedy = "For arrivals, {}. For departures, {}.".format(*ways)
    return Question(f"Does {survey.name} have arrivals or departures?", remedy, Choice.ARRIVALS_IN, [survey.name])
