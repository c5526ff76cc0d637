"""Most of these tests learn from one and the same log, so the pure functions that take most of the time remember."""

from functools import cache

import pytest

from gate_xl.commands import learn
from gate_xl.history import lessons
from gate_xl.schedules.recognition import survey
from gate_xl.schedules.recognition.cell_kinds import looks_of

from ..support.logs import Book, movements

_LESSONS = {}
_looks = cache(lambda header, cells: looks_of(header, list(cells)))


def _lessons(past, piers):
    """Without the trial, which takes as long as the rest and bears on nothing that is written."""
    given = (
        past.movements.drop(columns="visit").to_csv(),
        past.doubtful.drop(columns="visit").to_csv(),
        past.movements.visit.nunique(),
        str(piers),
    )
    if given not in _LESSONS:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(lessons, "_trial", lambda *_: None)
            _LESSONS[given] = lessons.lessons_of(past, piers)
    return _LESSONS[given]


@pytest.fixture(autouse=True)
def remembering(request, monkeypatch):
    if "with_trial" not in request.fixturenames:
        monkeypatch.setattr(learn, "lessons_of", _lessons)
    monkeypatch.setattr(survey, "looks_of", lambda header, cells: _looks(header, tuple(cells)))


@pytest.fixture
def with_trial():
    """For a test that looks at the trial."""


@pytest.fixture(scope="session")
def clean():
    """Learned from the whole made-up log, with the trial. It is shared, so a test changes only a `copy`."""
    return Book().learn(movements())
