"""Types by their names in full, and the variants that a rule covers."""

import pytest

from gate_xl.domain.aircraft import known_types
from gate_xl.parsing.names import built_in_type

from ..support.books import gates_of, optimize, read

NAMES = {
    "E195": ["Embraer 195", "EMBRAER ERJ-195LR", "Embraer ERJ 190-200", "EMB-195"],
    "E75L": ["Embraer 175", "Embraer ERJ-170-200LR", "Embraer 175 (long wing)"],
    "E295": ["Embraer 195-E2", "Embraer E2-195"],
    "E145": ["Embraer 145", "Embraer RJ145"],
    "F100": ["Fokker 100", "Fokker F-100"],
    "B738": ["Boeing 737-8AS", "Boeing 737-800 Winglets", "B737-86N(WL)", "Boeing 737-800 (OO-ABC)"],
    "B38M": ["Boeing 737 MAX 8", "Boeing 737-8", "737-8 MAX", "Boeing 737 MAX 8-200"],
    "B77W": ["Boeing 777-31H(ER)", "777-300(ER)", "Boeing 777-36NER"],
    "B77L": ["Boeing 777-200F", "Boeing 777F", "Boeing 777-21H(LR)"],
    "B789": ["Boeing 787-9 Dreamliner"],
    "A320": ["Airbus A320-214", "Airbus 320", "Airbus Industrie A320 Sharklets"],
    "A21N": ["Airbus A321-271NX", "Airbus A321-200neo"],
    "A339": ["Airbus A330-941", "Airbus A330-900neo"],
    "A35K": ["Airbus A350-1041"],
    "AT76": ["ATR 72-600", "Aerospatiale ATR-72-600"],
    "DH8D": ["De Havilland Canada Dash 8-400", "DHC-8-402Q", "Bombardier Dash 8 Q400"],
    "CRJ9": ["Canadair Regional Jet 900", "Mitsubishi CRJ-900LR"],
    "SF34": ["Saab 340B"],
    "MD82": ["McDonnell Douglas MD-82"],
    "SU95": ["Sukhoi Superjet 100-95"],
}


@pytest.mark.parametrize("icao", NAMES)
def test_a_type_is_known_by_its_name_in_full(icao):
    assert {name: built_in_type(name).icao for name in NAMES[icao]} == dict.fromkeys(NAMES[icao], icao)


@pytest.mark.parametrize("name", ["Boeing 737 MAX", "Embraer", "Fokker 28", "195", "1900", "320F", "A3201", "Boeing"])
def test_what_leaves_the_type_open_is_not_guessed(name):
    assert built_in_type(name) is None


def test_a_code_keeps_its_meaning_among_the_names():
    assert all(built_in_type(code) == known for code, known in known_types().items())


def test_names_in_full_give_the_size():
    flights = "Flight | Aircraft | Arrival | Departure\n A | Embraer 195 | 8:00 | 9:00\n B | Fokker 100 | 10:00 | 11:00"
    assert gates_of(optimize("Gate | Size\n Small | B\n G | C", flights)) == {"A": "G", "B": "G"}


@pytest.mark.parametrize(
    ("listed", "elsewhere", "aircraft", "allowed", "barred"),
    [
        ("73G", "73W", "73W", False, False),
        ("73W", "73G", "73G", False, False),
        ("73G", "320", "73W", True, True),
        ("B737", "73G, 73W", "73W", True, True),
        ("737", "73G, 73W", "73W", True, True),
        ("738", "73H", "B738", True, True),
        ("73H", "738", "B738", False, True),
        ("73H", "320", "B738", True, True),
        ("77F", "320", "77L", False, False),
        ("77F", "320", "777", False, False),
        ("77F", "320", "77X", True, True),
        ("B777F", "320", "77L", False, False),
        ("77F", "320", "Boeing 777-200F", True, True),
        ("74Y", "320", "744", False, False),
        ("74Y", "320", "B744", False, False),
        ("74Y", "320", "Boeing 747-400 (Freighter)", True, True),
        ("74Y", "320", "74F", False, True),
        ("74F", "320", "74N", True, True),
        ("74F", "320", "748", False, False),
        ("74M", "320", "744", False, False),
        ("744", "320", "74Y", True, True),
        ("744", "74Y", "74Y", False, False),
        ("747", "74Y", "74Y", True, True),
    ],
)
def test_variants_stay_apart_where_the_rules_name_both(listed, elsewhere, aircraft, allowed, barred):
    flights = [["Flight", "Arrival", "Departure", "Aircraft"], ["A", "6:00", "7:00", aircraft]]
    gates = [["Gate", "Allowed Aircraft", "Barred Aircraft"], ["G1", listed, None], ["G2", None, listed]]
    problem = read([*gates, ["G3", elsewhere, None]], flights).problem
    flown = problem.turns[0].traits["Aircraft"]
    assert (flown in problem.gates[0].allowed["Aircraft"]) == allowed
    assert (flown in problem.gates[1].barred["Aircraft"]) == barred


def test_an_aircraft_with_winglets_goes_to_the_stand_that_lists_it():
    gates = "Gate | Allowed Aircraft | Walk\n P1 | 73G | 100\n P2 | 73G, 73W | 500"
    flights = "Flight | Aircraft | Arrival | Departure\n A | 73W | 8:00 | 9:00\n B | 73G | 10:00 | 11:00"
    assert gates_of(optimize(gates, flights)) == {"A": "P2", "B": "P1"}


def test_barring_freighters_bars_no_passengers():
    gates = "Gate | Remote | Barred Aircraft\n G1 | no | 77F, 77X, 74Y\n R1 | yes |"
    flights = "Flight | Aircraft | Arrival | Departure\n A | 77L | 8:00 | 9:00\n B | 744 | 12:00 | 13:00"
    assert gates_of(optimize(gates, flights + "\n C | 74Y | 15:00 | 16:00")) == {"A": "G1", "B": "G1", "C": "R1"}
