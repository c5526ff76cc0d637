"""The aircraft types in common service, with their wingspans. Where winglets are optional, the larger span."""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple


class AircraftType(NamedTuple):
    icao: str
    span: float  # metres
    family: str  # types that an airline swaps for each other; the ICAO code for one that stands alone
    whole_family: bool  # named by a code such as 777, which takes the span of the widest common member


@cache
def known_types() -> dict[str, AircraftType]:
    """By ICAO code, IATA code and usual name, in lower case without punctuation."""
    table = files(__package__).joinpath("aircraft.csv").read_text(encoding="utf-8")
    types: dict[str, AircraftType] = {}
    for row in csv.DictReader(table.splitlines()):
        one = AircraftType(row["icao"], float(row["wingspan_m"]), row["family"] or row["icao"], False)
        types |= dict.fromkeys((row["icao"], *row["iata"].split(), *row["names"].split()), one)
        types |= dict.fromkeys(row["family_codes"].split(), one._replace(whole_family=True))
    return {code.casefold().replace("-", ""): one for code, one in types.items()}
