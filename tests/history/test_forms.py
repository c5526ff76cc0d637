"""A log is read in any form that the import reads."""

from datetime import date, timedelta

import pytest

from gate_xl.domain.findings import InputError
from gate_xl.schedules.request import Assignment

from ..support.logs import GATES, Book, movements, turns, untimed, without


def renamed(listed, **names):
    return [{names.get(name, name): cell for name, cell in row.items()} for row in listed]


def facts(book):
    found = book.lessons.movements.sort_values(["minute", "flight"])
    return found[["flight", "arrives", "minute", "delay", "gate", "airline", "sector", "size"]].to_numpy().tolist()


def legs():
    """The far end has gates too."""
    listed = []
    for row in movements():
        due, actual, flight = row["Scheduled"], row["Actual"], timedelta(hours=1)
        ends = [("AAA", due, actual, row["Gate"]), ("BBB", due + flight, due + flight, "99")]
        if row["A/D"] == "A":
            ends = [("CCC", due - flight, due - flight, "98"), ends[0]]
        headers = ("From", "STD", "ATD", "Departure gate", "To", "STA", "ATA", "Arrival gate")
        listed.append(
            {name: row[name] for name in ("Flight", "Aircraft", "Sector")}
            | dict(zip(headers, ends[0] + ends[1], strict=True))
        )
    return listed


def with_bare_actual_times():
    return [row | {"Actual": f"{row['Actual']:%H%M}"} for row in movements()]


def with_delays():
    return [
        without([row], "Actual")[0] | {"Delay (min)": (row["Actual"] - row["Scheduled"]) / timedelta(minutes=1)}
        for row in movements()
    ]


def with_planned_gates():
    return [{"Planned stand": "X9", "Gate": "7"} | row for row in renamed(movements(), Gate="Actual stand")]


RARER = (with_bare_actual_times, with_delays, with_planned_gates)


@pytest.fixture(scope="module")
def plain(clean):
    return facts(clean)


@pytest.mark.parametrize("form", [turns, legs, *(pytest.param(form, marks=pytest.mark.thorough) for form in RARER)])
def test_every_form_gives_the_same_movements(form, plain):
    assert len(plain) == 14 * 32
    assert facts(Book().learn(form(), airport="AAA" * (form is legs))) == plain


def test_each_side_of_a_turn_may_have_its_own_gate():
    listed = [row | {"Dep stand": "D" + row["Arr stand"][1]} for row in renamed(turns(4), Gate="Arr stand")]
    found = Book().learn(listed).lessons.movements
    assert sorted(set(found.gate[found.arrives])) == GATES
    assert sorted(set(found.gate[~found.arrives])) == ["D1", "D2", "D3", "D4"]


@pytest.mark.thorough
def test_columns_with_unknown_names_can_be_named(plain):
    listed = [row | {"Zwo": row["Eins"]} for row in renamed(turns(), Gate="Eins", ATA="Drei", ATD="Vier")]
    named = {"Arrival gate": "Eins", "Departure gate": "Zwo", "Actual arrival": "Drei", "Actual departure": "Vier"}
    assert facts(Book().learn(listed, columns={"Flights": [Assignment(*pair) for pair in named.items()]})) == plain


def test_departures_alone_teach_all_but_the_arrivals():
    listed = renamed(without([row for row in movements() if row["A/D"] == "D"], "A/D"), Scheduled="STD", Actual="ATD")
    book = Book().learn(listed)
    assert book.column("Gates", "Barred Airline")["C1"] == "YX, ZQ"
    assert book.column("Gates", "Barred Departure sector")["C1"] == "Dom"
    assert book.column("Gates", "Barred Arrival sector") == {}
    assert list(book.column("Settings", "Value"))[2:] == ["Departure delay (min)"]
    assert "so it shows no gaps" in book.history


def test_flight_time_and_gate_are_enough():
    book = Book().learn(without(movements(), "Actual", "Airline", "Aircraft", "Sector"))
    assert book.column("Gates", "Barred Airline")["C1"] == "YX, ZQ"
    assert (book.column("Gates", "Size"), len(book.table("Settings"))) == ({}, 2)
    assert "too few actual times" in book.history


def test_a_log_without_gates_is_refused_with_its_columns():
    with pytest.raises(InputError, match=r"no column of gates.*“Flight”, “A/D”, “Scheduled”.*and “Sector”.*--column"):
        Book().learn(without(movements(turns(1)), "Gate"))


def test_a_log_that_does_not_say_its_side_is_told_how_to():
    with pytest.raises(InputError, match='If all depart, give --departures-in "log"'):
        Book().learn(without(movements(turns(1))[1::2], "A/D"))


def test_columns_that_the_import_passes_over_are_not_called_unused():
    listed = renamed(turns(1), ATA="On block", ATD="Off block", Gate="Stand in")
    book = Book().learn([row | {"Stand out": "R1"} for row in listed])
    assert (book.lessons.movements.delay.count(), len(book.learned.findings)) == (32, 1)


def test_spellings_of_one_gate_are_one_and_placeholders_are_none():
    listed = untimed(turns(3))
    for row, spelling in zip(
        [row for row in listed if row["Gate"] == "A1"], ("a1", "A 01", "TBA", "-", "A1, A2"), strict=False
    ):
        row["Gate"] = spelling
    book = Book().learn(listed)
    assert list(book.column("Gates", "Gate")) == GATES
    assert "Left out | 3 with no gate." in book.history


@pytest.mark.thorough
def test_only_the_dates_asked_for_are_learned_from():
    assert len(Book().learn(first=date(2026, 3, 4), last=date(2026, 3, 11)).lessons.days.listed) == 8
    with pytest.raises(InputError, match="It runs from 2026-03-02 to 2026-03-15"):
        Book().learn(first=date(2027, 1, 1))


@pytest.mark.thorough
def test_actual_times_in_utc_are_used_with_a_time_zone_and_otherwise_named(plain):
    listed = renamed([row | {"Actual": row["Actual"] - timedelta(hours=1)} for row in movements()], Actual="Actual UTC")
    assert facts(Book().learn(listed, timezone="Europe/Berlin")) == plain
    book = Book().learn(listed)
    assert (book.lessons.delays, "both in local time" in book.said) == ({}, True)
