"""The aircraft types in common service, with their wingspans. Where winglets are optional, the larger span."""

import csv
from collections.abc import Set
from functools import cache
from importlib.resources import files
from typing import NamedTuple

FREIGHTER, COMBI = "freighter", "combi"


class AircraftType(NamedTuple):
    icao: str
    span: float  # metres
    family: str  # types that an airline swaps for each other; the ICAO code for one that stands alone
    whole_family: bool  # named by a code such as 777, which takes the span of the widest common member
    variant: str = ""  # the IATA code, if it was named by one. A type may have several: 738, 73H with winglets…
    plain_variant: str = ""  # the first of those
    cargo: str = ""  # FREIGHTER or COMBI, if its code says so

    @property
    def key(self) -> str:
        """The same for the names that no rule can tell apart."""
        return (self.variant or (f"any {self.family}" if self.whole_family else self.icao)).casefold()

    def covers(self, flown: "AircraftType", named: Set[str], when_in_doubt: bool) -> bool:
        """Whether a rule on this type is about a flight's. `named` are the variants that any of the rules name.

        A flight that gives only its family or its type may be any variant. `when_in_doubt` is the answer for those.
        """
        if flown.family != self.family or self.cargo not in ("", flown.cargo):
            return False
        if self.whole_family:
            return True
        told_apart = bool(self.variant) and flown.variant != self.variant and flown.variant in named
        if flown.whole_family:
            return when_in_doubt and not (told_apart and flown.cargo != self.cargo)
        if flown.icao != self.icao or told_apart:
            return False
        if self.variant and not flown.variant and flown.plain_variant in named:  # B738 is 738 before it is 73H
            return when_in_doubt or self.variant == flown.plain_variant
        return True


@cache
def known_types() -> dict[str, AircraftType]:
    """By ICAO code, IATA code and usual name, in lower case without punctuation."""
    table = files(__package__).joinpath("aircraft.csv").read_text(encoding="utf-8")
    types: dict[str, AircraftType] = {}
    for row in csv.DictReader(table.splitlines()):
        variants = row["iata"].split()
        cargo = dict.fromkeys(row["freighters"].split(), FREIGHTER) | dict.fromkeys(row["combis"].split(), COMBI)
        one = AircraftType(row["icao"], float(row["wingspan_m"]), row["family"] or row["icao"], False)
        one = one._replace(plain_variant=variants[0] if variants else "")
        types |= {code: one._replace(variant=code) for code in variants}
        types |= dict.fromkeys((row["icao"], *row["names"].split()), one)
        types |= {code: one._replace(variant=code, cargo=kind) for code, kind in cargo.items()}
        for code in row["family_codes"].split():
            types[code] = (types[code] if code in cargo else one)._replace(whole_family=True)
    return {code.casefold().replace("-", ""): one for code, one in types.items()}


@cache
def family_of(known: AircraftType) -> list[AircraftType]:
    """Every type and variant of its family, and the family as a whole."""
    return [one for one in dict.fromkeys(known_types().values()) if one.family == known.family]


def as_freighter(known: AircraftType) -> AircraftType | None:
    """The freighter of this type, or of this family, if it has a code."""
    freighters = [one for one in family_of(known) if one.cargo == FREIGHTER]
    if known.whole_family:  # the 777 has a single freighter, and so no code for them all
        return max(freighters, key=lambda one: (one.whole_family, one.span), default=None)
    return next((one for one in freighters if one.icao == known.icao and not one.whole_family), None)
