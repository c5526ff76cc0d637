"""No older workbook changes its meaning in silence."""

import pytest

from ..support.books import gates_of, optimize, read, warned

TOWING = {"Tow stays over": 240.0}


def flight(column, value):
    return [["Flight", "Arrival", "Departure", column], ["A", "6:00", "18:00", value]]


def warning(gates, flights, version, settings=(), place="Gates!B2", **sheets):
    return warned(read(gates, flights, {"Format": version, **dict(settings)}, **sheets)).get(place, "")


@pytest.mark.parametrize(
    ("rule", "listed", "aircraft", "version", "change"),
    [
        ("Allowed", "737", "739", 1, "now covers “739”"),
        ("Allowed", "738", "B738", 1, "now covers “B738”"),
        ("Allowed", "738", "738", 1, ""),
        ("Allowed", "737", "739", 2, ""),
        ("Allowed", "73G", "73W", 1, ""),
        ("Allowed", "73G", "73W", 2, "no longer covers “73W”"),
        ("Allowed", "73G", "73W", 3, ""),
        ("Barred", "77F", "77L", 2, "no longer covers “77L”"),
        ("Barred", "77F", "77L", 1, "no longer covers “77L”"),
        ("Barred", "77W", "777", 2, ""),
        ("Barred", "E95", "Embraer 195", 2, "now covers “Embraer 195”"),
    ],
)
def test_a_rule_that_covers_other_types_than_it_did_is_named(rule, listed, aircraft, version, change):
    gates = [["Gate", f"{rule} Aircraft"], ["P1", listed], ["P2", "73G, 73W"]]
    text = warning(gates, flight("Aircraft", aircraft), version)
    assert change in text
    assert bool(text) == bool(change)


def test_so_is_a_preference():
    wishes = "Column | Value | Gates | Penalty\n Aircraft | 737 | G | 1"
    assert "now covers" in warning("Gate\n G", flight("Aircraft", "739"), 1, place="Preferences!B2", preferences=wishes)


@pytest.mark.parametrize(
    ("column", "values", "change"),
    [
        ("Arrival sector", ("Dom", "Intl"), "only the gate where a towed aircraft deboards"),
        ("Departure sector", ("Dom", "Intl"), "only the gate where a towed aircraft boards"),
        ("Aircraft", ("320", "77W"), "also binds the stand where a towed aircraft parks"),
    ],
)
def test_a_rule_that_binds_a_tow_otherwise_is_named_in_format_1_if_anything_may_be_towed(column, values, change):
    gates, flights = [["Gate", f"Allowed {column}"], ["G1", values[0]], ["G2", values[1]]], flight(column, values[1])
    assert change in warning(gates, flights, 1, TOWING)
    assert warning(gates, flights, 1) == warning(gates, flights, 2, TOWING) == ""


def test_a_size_that_now_comes_from_the_type_is_named_in_format_1():
    flights = "Flight | Arrival | Departure | Aircraft | Size\n A | 6:00 | 7:00 | 320 |\n B | 8:00 | 9:00 | 320 | C"
    assert "by the letter of its type" in warning("Gate | Allowed Size\n G | C", flights, 1)


@pytest.mark.parametrize(
    ("listed", "aircraft", "doubt"), [("738, 73H", "B738", "is 738 or 73H"), ("74Y", "B744", "is the freighter 74Y")]
)
def test_a_flight_that_does_not_say_which_variant_it_is_gets_a_warning(listed, aircraft, doubt):
    assert doubt in warning([["Gate", "Barred Aircraft"], ["G", listed]], flight("Aircraft", aircraft), 3)


def test_a_variant_that_only_buffers_names_is_told_apart_at_the_gates_too():
    gates, flights = "Gate | Allowed Aircraft | Walk\n P1 | 73G | 100\n P2 | | 500", flight("Aircraft", "73W")
    assert gates_of(optimize(gates, flights)) == {"A": "P1"}
    assert gates_of(optimize(gates, flights, buffers="Column | Value | Buffer\n Aircraft | 73W | 45")) == {"A": "P2"}
