"""A value comes back right or is refused, and nothing crashes."""

from contextlib import suppress
from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gate_xl.parsing import values
from gate_xl.parsing.cells import Unreadable, to_cell
from gate_xl.parsing.names import Types
from gate_xl.parsing.times import Habit, parse_stamp
from gate_xl.parsing.values import PAX, TAXI, WALK, decimal_mark, parse_number

JUNE = date(2026, 6, 1)


def stamp(value, *others):
    return parse_stamp(to_cell(value), Habit.of(map(to_cell, (value, *others))))


@pytest.mark.parametrize(
    ("value", "minutes"),
    [
        *(
            (text, 485)
            for text in (
                "8:5",
                " 08:05 ",
                "0805",
                "805",
                "8.05",
                "8h05",
                "8:05 am",
                "08：05",
                "０８:０５",
                "08:05:00",
                "0805 hrs",
            )
        ),
        *((805, 485), (8.05, 485), (485 / 1440 - 1e-11, 485), (timedelta(days=805), 485), (timedelta(days=8.05), 485)),
        *(
            ("8:05 PM", 1205),
            ("12:05am", 5),
            ("12 p.m.", 720),
            ("24:00", 1440),
            ("25:30", 1530),
            (1.0625, 1530),
            ("0005", 5),
        ),
        *(
            (datetime(1900, 1, 1, 1, 30), 1530),
            ("01:10+1", 1510),
            ("0110 (+1)", 1510),
            ("23:00-1", -60),
            (0, 0),
            ("8.50", 530),
        ),
    ],
)
def test_times_of_day(value, minutes):
    found = stamp(value)
    assert (round(found.minutes), found.dated) == (minutes, False)


@pytest.mark.parametrize(
    "value",
    [
        "01JUN26 0805",
        "1 June 2026 8:05",
        "Jun 1, 2026 8:05 AM",
        "2026-06-01T08:05:00",
        "2026/6/1 8:05",
        "01.06.2026 08:05",
        "202606010805",
        "2026年6月1日 8:05",
        "Mon 01-Jun-26 08:05",
        46174 + 485 / 1440,
        "46174.336805556",
        datetime(2026, 6, 1, 8, 4, 59, 999_000),
    ],
)
def test_times_with_dates(value):
    found = stamp(value)
    assert (round(found.minutes), found.day_first, found.month_first) == (485, JUNE, JUNE)


def test_the_1904_date_system():
    assert parse_stamp(46174.5 - 1462, Habit(date1904=True)).day_first == JUNE


@pytest.mark.parametrize(
    "value",
    [
        "8:65",
        "875",
        "13:00 am",
        "48:00",
        "TBA",
        "31.02.2026 08:00",
        8.5,
        8.75,
        8,
        1.25,
        -0.3,
        True,
        "08:05-09:10",
    ],
)
def test_what_is_not_one_time_is_refused(value):
    with pytest.raises(Unreadable):
        stamp(value)


@pytest.mark.parametrize(
    ("value", "other", "minutes"),
    [(5, 805, 5), (8.5, 9.05, 530), (8, 9.05, 480), (0.3, 9.05, 30), (1.25, 0.3368, 1800), (1, 0.3368, 1440)],
)
def test_the_other_cells_tell_what_a_bare_number_means(value, other, minutes):
    assert stamp(value, other).minutes == minutes


@pytest.mark.parametrize("value", [0.01, 0.05, 0.25])
def test_a_small_number_beside_whole_hours_is_refused(value):
    with pytest.raises(Unreadable):
        stamp(value, 5.0)


FORMS = [
    lambda h, m: f"{h}:{m}",
    lambda h, m: f"{h:02d}{m:02d}",
    lambda h, m: h * 100 + m,
    lambda h, m: f"{h}h{m:02d}",
    lambda h, m: f"{h}.{m:02d}",
    lambda h, m: round(h + m / 100, 2),
    lambda h, m: (h * 60 + m) / 1440,
    lambda h, m: f"{(h - 1) % 12 + 1}:{m:02d} {'ap'[h >= 12]}m",
    lambda h, m: timedelta(hours=h, minutes=m),
]


@given(
    st.sampled_from(FORMS),
    st.integers(0, 23),
    st.integers(0, 59),
    st.lists(st.integers(300, 1439), min_size=1, max_size=5),
)
def test_a_time_in_a_column_of_its_kind_is_right_or_refused(form, hours, minutes, others):
    with suppress(Unreadable):
        assert (
            round(stamp(form(hours, minutes), *(form(*divmod(m, 60)) for m in others)).minutes) == hours * 60 + minutes
        )


@given(
    st.datetimes(datetime(2000, 1, 1), datetime(2068, 1, 1)),
    st.sampled_from(["%Y-%m-%d %H:%M", "%d%b%y %H%M", "%d.%m.%Y %H.%M", "%d/%m/%y %I:%M %p", "%b %d %Y %H:%M"]),
)
def test_a_dated_time_comes_back(moment, form):
    found = stamp(moment.strftime(form))
    assert (found.day_first, found.minutes) == (moment.date(), moment.hour * 60 + moment.minute)


@pytest.mark.parametrize(
    ("value", "quantity", "number"),
    [
        ("1,088", WALK, 1088),
        ("1.088", WALK, 1088),
        ("1\u00a0088,5", WALK, 1088.5),
        ("1'088", WALK, 1088),
        ("9,8", TAXI, 9.8),
        ("9.800", TAXI, 9.8),
        ("1000 ft", WALK, 304.8),
        ("0,4 km", WALK, 400),
        ("90 s", TAXI, 1.5),
        ("0:09:48", TAXI, 9.8),
        (timedelta(minutes=9), TAXI, 9),
        (9 / 1440, TAXI, 9),
        ("１８０", PAX, 180),
        ("1.8E+02", PAX, 180),
    ],
)
def test_numbers(value, quantity, number):
    assert parse_number(value, quantity) == number


@pytest.mark.parametrize(
    "value", ["-5", "about 100", "100-200", "1,2,3", "12 min", "nan", "inf", 1e9, True, datetime(2026, 9, 8), "1 2"]
)
def test_what_is_not_a_walk_is_refused(value):
    with pytest.raises(Unreadable):
        parse_number(value, WALK)


@given(
    st.lists(st.integers(10_000, 9_000_000), min_size=1, max_size=5),
    st.integers(0, 3),
    st.sampled_from([(",", "."), (".", ","), ("\u202f", ","), ("", ","), ("", ".")]),
)
def test_a_number_in_any_notation_is_right_or_refused(thousandths, places, marks):
    numbers = [round(number / 1000, places) for number in thousandths]
    texts = [f"{number:,.{places}f}".translate({ord(","): marks[0], ord("."): marks[1]}) for number in numbers]
    with suppress(Unreadable):
        assert parse_number(texts[0], WALK, mark=decimal_mark(texts)) == numbers[0]


@given(
    st.text(max_size=30)
    | st.text("0123456789:.,+-/ hapmTZJUNe٣²", max_size=24)
    | st.floats()
    | st.datetimes()
    | st.timedeltas()
    | st.booleans()
)
def test_nothing_crashes(value):
    if (cell := to_cell(value)) is None:
        return
    parsers = (stamp, values.parse_flag, values.parse_remote, values.parse_list, Types().parse, Types().parse_size)
    for parse in (*parsers, lambda cell: parse_number(cell, TAXI)):
        try:
            assert parse(cell) is not None
        except Unreadable as refusal:
            assert refusal.fault
            assert refusal.remedy


@pytest.mark.parametrize(
    ("value", "span"),
    [
        ("code e", 65),
        ("Widebody", 65),
        ("35,8 m", 35.8),
        (31.9, 31.9),
        ("B738 (OO-ABC)", 35.8),
        (320.0, 35.8),
        ("Boeing 777-300ER", 64.8),
        ("118 ft", 35.97),
    ],
)
def test_sizes(value, span):
    assert Types().parse_size(value).span == span
