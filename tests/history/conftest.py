"""Most of these tests learn from one and the same log, so two pure functions that take most of the time remember."""

from functools import cache

import pytest

from gate_xl.commands import learn
from gate_xl.history.lessons import lessons_of
from gate_xl.schedules.recognition import survey
from gate_xl.schedules.recognition.cell_kinds import looks_of

_LESSONS = {}
_looks = cache(lambda header, cells: looks_of(header, list(cells)))


def _lessons(past, piers):
    given = (
        past.movements.drop(columns="visit").to_csv(),
        len(past.doubtful),
        past.movements.visit.nunique(),
        str(piers),
    )
    if given not in _LESSONS:
        _LESSONS[given] = lessons_of(past, piers)
    return _LESSONS[given]


@pytest.fixture(autouse=True)
def remembering(monkeypatch):
    monkeypatch.setattr(learn, "lessons_of", _lessons)
    monkeypatch.setattr(survey, "looks_of", lambda header, cells: _looks(header, tuple(cells)))
