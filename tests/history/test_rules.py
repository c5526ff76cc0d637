"""What a log teaches, and what a bad one must not."""

from datetime import timedelta
from itertools import pairwise
from random import Random

import numpy as np
import pandas as pd
import pytest

from gate_xl.domain.problem import Settings
from gate_xl.history import delay_fit
from gate_xl.study.delays import departure_delay, draw

from ..support.logs import FIRST_DAY, FLEETS, GATES, Book, movements, turns, untimed

HARD = ("Size", "Barred Airline", "Barred Arrival sector", "Barred Departure sector")


def hard_rules(book):
    return {header: book.column("Gates", header) for header in HARD}


def test_gates_get_their_piers_sizes_sectors_and_barred_airlines(clean):
    assert clean.column("Gates", "Pier") == {gate: gate[0] for gate in GATES}
    sectors = {gate: "Int" if gate < "B" else "Dom" for gate in GATES}
    assert hard_rules(clean) == {
        "Size": {gate: "E" if gate > "C" else "C" for gate in GATES},
        "Barred Airline": {gate: {"A": "QZ", "B": "QZ, YX", "C": "YX, ZQ"}[gate[0]] for gate in GATES},
        "Barred Arrival sector": sectors,
        "Barred Departure sector": sectors,
    }


def test_each_airline_prefers_its_gates_and_is_split_only_where_that_matters(clean):
    assert [(row["Value"], row.get("And value"), row["Gates"]) for row in clean.table("Preferences")] == [
        ("QZ", None, "C1, C2"),
        ("YX", None, "A3, A4"),
        ("ZQ", None, "A1, A2, B1, B2"),
        ("ZQ", "Dom", "A1, A2"),
        ("ZQ", "Int", "B1, B2"),
    ]


@pytest.mark.thorough
def test_a_usual_gate_follows_the_recent_days():
    listed = turns(70)
    for turn in (turn for turn in listed if turn["Flight"] == "ZQ100"):
        turn["Gate"] = "A1" if turn["STA"] < FIRST_DAY + timedelta(days=35) else "A2"
    usual = Book().learn(listed).column("Usual gates", "Gates")
    assert (usual["ZQ101"], "ZQ100" in usual, len(usual)) == ("A2", False, 16)


def test_the_trial_is_on_days_that_it_has_not_seen(clean, with_trial):
    assert clean.lessons.trial[:6] == (3, 96, 1, (4 + 2 + 4 + 2) / 4 / 8, 1, 1)
    listed = turns()
    for turn in (turn for turn in listed[-48:] if turn["Airline"] == "QZ"):
        turn["Gate"] = "B2"
    moved = Book().learn(untimed(listed))
    assert moved.lessons.trial[2:6] == (0.75, 0.375, 0.75, 0.75)
    assert "QZ" not in moved.column("Gates", "Barred Airline")["B2"]


def test_the_trial_says_why_rules_that_bar_nobody_refused_a_gate(with_trial):
    listed = turns(2, [("ZQ", "Dom", "320", ("A1",))])
    listed[-1]["Gate"] = "A9"
    history = Book().learn(listed).history
    assert "allowed 75.0% of the real gates, and left a movement 100% of the gates that they knew" in history
    assert "25.0% were at gates that the earlier days had not seen, or only once" in history


def test_numbered_gates_are_grouped_by_their_airlines_but_get_no_pier():
    book = Book().learn([row | {"Gate": str(GATES.index(row["Gate"]) + 1)} for row in untimed()])
    assert book.column("Gates", "Pier") == {}
    assert book.column("Gates", "Barred Airline") == dict(
        zip("12345678", ["QZ, YX"] * 2 + ["QZ, ZQ"] * 2 + ["QZ, YX"] * 2 + ["YX, ZQ"] * 2, strict=True)
    )
    assert "Group 1 is 1, 2, 5, 6; Group 2 is 3, 4" in book.history


def test_sizes_are_only_listed_unless_nearly_all_movements_have_a_type():
    book = Book().learn([row | {"Aircraft": None} if at % 4 == 0 else row for at, row in enumerate(untimed())])
    assert (book.column("Gates", "Size"), "Only 75% of the movements have a known type" in book.history) == ({}, True)


@pytest.mark.parametrize(
    "slip", [{"Aircraft": "388"}, {"Gate": "Z99"}, {"Airline": "WQ"}, {"Sector": "Intl"}], ids=lambda one: min(one)
)
def test_one_wrong_row_changes_no_rule(slip, clean):
    listed = turns()
    listed[100] |= slip
    book = Book().learn(untimed(listed))
    assert (hard_rules(book), list(book.column("Gates", "Gate"))) == (hard_rules(clean), GATES)
    assert book.table("Preferences") == clean.table("Preferences")


@pytest.mark.thorough
def test_one_row_at_another_pier_does_not_open_it(clean):
    listed = turns(28)
    listed[15]["Gate"] = "A1"
    assert (listed[15]["Airline"], hard_rules(Book().learn(movements(listed)))) == ("QZ", hard_rules(clean))


@pytest.mark.thorough
def test_a_row_with_a_wrong_year_is_no_day_of_the_log(clean, with_trial):
    listed = movements()
    listed.append(listed[0] | {name: listed[0][name].replace(year=2036) for name in ("Scheduled", "Actual")})
    book = Book().learn(listed)
    assert (book.lessons.trial, book.table("Usual gates")) == (clean.lessons.trial, clean.table("Usual gates"))


def test_a_rare_gate_bars_nobody_and_is_a_last_resort():
    listed = turns()
    for turn in listed[2:100:32]:
        turn["Gate"] = "A9"
    book = Book().learn(untimed(listed))
    assert next(row for row in book.table("Gates") if row["Gate"] == "A9") == {"Gate": "A9", "Size": "E", "Pier": "A"}
    assert [(row["Value"], row["Gates"]) for row in book.table("Preferences") if "Avoid" in row] == [
        ("QZ, YX, ZQ", "A9")
    ]


def test_a_new_airline_is_barred_nowhere_however_busy_its_first_days(clean):
    newcomer = turns(fleets=[*FLEETS, ("WQ", "Int", "320", ("B3",))])
    book = Book().learn(untimed([one for one in newcomer if one["Airline"] != "WQ" or one["STA"].day > 11]))
    assert hard_rules(book)["Barred Airline"] == hard_rules(clean)["Barred Airline"]
    assert "B3" in [row["Gates"] for row in book.table("Preferences") if row["Value"] == "WQ"]


@pytest.mark.parametrize("number", ["9{}", "{}"], ids=["marketing numbers", "plain numbers"])
def test_code_shares_bar_nobody_from_where_their_aircraft_stand(number):
    listed = []
    for row in untimed():
        shared = row["Gate"] > "B" and row["Airline"] == "ZQ"
        listed += [row | {"Airline": "WQ", "Flight": "WQ" + number.format(row["Flight"][2:])}] * shared + [row]
    barred = Book().learn(listed).column("Gates", "Barred Airline")
    assert (barred["B1"], "WQ" in str(barred)) == ("QZ, YX", False)


@pytest.mark.parametrize("days", [1, 6])
def test_a_short_log_gets_a_warning_and_only_soft_rules(days, with_trial):
    book = Book().learn(movements(turns(days)))
    assert (any(hard_rules(book).values()), "too short for hard rules" in book.said) == (False, True)
    assert {row["Value"] for row in book.table("Preferences")} == {"QZ", "YX", "ZQ"}
    assert (book.lessons.trial is None) == (days == 1)


@pytest.mark.parametrize(
    ("spoil", "why"),
    [
        (lambda row: {"Actual": row["Actual"] + timedelta(hours=8)}, "over five hours off"),
        (lambda row: {"Gate": GATES[(GATES.index(row["Gate"]) + 6) % 8]}, "hardly have on other days"),
    ],
)
def test_a_corrupt_day_is_set_aside_and_named(spoil, why, clean):
    book = Book().learn([row | spoil(row) if row["Scheduled"].day == 5 else row for row in movements()])
    assert (hard_rules(book), "1 day was set aside as corrupt: 2026-03-05" in book.said) == (hard_rules(clean), True)
    assert why in book.history.partition("Set aside as corrupt | 2026-03-05")[2].splitlines()[0]


def busy_stands(names):
    """Four stands that are in use all day, at other times on each day."""
    random, listed = Random(0), []
    for day in range(14):
        for stand, called in enumerate(names):
            for hour in range(6, 22, 2):
                due = FIRST_DAY + timedelta(days=day, hours=hour, minutes=random.randrange(45))
                name = random.randrange(len(called))
                flight = {"Flight": f"ZQ{stand}{name}{hour:02}", "Sector": ("Dom", "Int")[name], "Gate": called[name]}
                listed.append(flight | {"STA": due, "STD": due + timedelta(minutes=70)})
    return listed


def test_two_names_of_one_stand_are_suggested_and_take_each_others_sectors():
    book = Book().learn(busy_stands([("D1", "F1"), ("D2",), ("D3",), ("F4",)]))
    assert [pair[:3] for pair in book.lessons.apron.pairs] == [("D1", "F1", 0)]
    assert "may be one stand" in book.said
    assert ("Neighbours" in book.grids, book.column("Gates", "Barred Arrival sector")) == (
        False,
        dict.fromkeys(("D2", "D3", "F4"), "Int"),
    )


def test_gates_that_one_flight_takes_in_turn_are_no_pair():
    assert Book().learn(movements(turns(28))).lessons.apron.pairs == []


def test_the_delays_that_made_a_log_are_found_again():
    true = Settings(arrival_spread=14, late_percent=30, late_mean=60, shortest_turn=55, departure_delay=8)
    stay = np.random.default_rng(0).integers(40, 120, 6000).astype(float)
    came, own = draw(true, stay.shape, 5)
    minute = np.arange(len(stay)) * 7
    arrivals = pd.DataFrame({"minute": minute, "arrives": True, "delay": came})
    left = {"delay": departure_delay(true, stay, came, own), "stay": stay, "inbound": came}
    log = pd.concat([arrivals, pd.DataFrame({"minute": minute + stay, "arrives": False} | left)], ignore_index=True)
    fitted = delay_fit.fit(log := log.sort_values("minute"))
    assert fitted == pytest.approx({field: getattr(true, field) for field in delay_fit.FIELDS}, rel=0.1)
    real, predicted = (delay_fit.rates(log, one).conflicts for one in (None, delay_fit.as_settings(fitted)))
    assert predicted == pytest.approx(real, rel=0.1)


@pytest.mark.thorough
def test_actual_times_that_only_repeat_the_scheduled_ones_fit_nothing():
    assert Book().learn([row | {"Actual": row["Scheduled"]} for row in movements()]).lessons.delays == {}


def test_the_figures_on_history_are_the_logs():
    book = Book(Settings="Setting | Value\nBuffer | 90").learn()
    listed = turns()
    gaps = []
    for gate in GATES:
        stays = [turn for turn in listed if turn["Gate"] == gate]
        gaps += [(b["STA"] - a["STD"]) / timedelta(minutes=1) for a, b in pairwise(stays)]
    gaps = [gap for gap in gaps if gap < 1440]
    assert f"Buffer is 90 min: {sum(gap < 90 for gap in gaps)} of {len(gaps)} scheduled gaps" in book.history
    at_c1 = 2 * sum(turn["Gate"] == "C1" for turn in listed)
    assert f"QZ | 112.0 | {at_c1 / 112} | {1 - at_c1 / 112:.4}" in book.history
    assert f"C1 | C | {at_c1}.0 | {at_c1 / 14} | 14.0 | E | QZ 100%; Int 100%" in book.history
