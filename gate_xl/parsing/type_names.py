"""Aircraft types written out, as boards and fleet lists have them: Embraer 195, Boeing 737-8AS, Airbus A321-271NX.

A name that leaves the type open, such as 737 MAX, is not known: a guess could put a wing over the next stand.
"""

import re
from functools import cache

from ..domain.aircraft import AircraftType, as_freighter, known_types

_SHORT_CODE = 3  # characters. 320F and 100F are as likely to be stands or flights, so such a code takes no ending.

# Everything here is in lower case, without spaces or punctuation.
_ASIDE = re.compile(r"(?:passenger|pax|(?:with)?(?:winglets?|sharklets?)|wl|dreamliner|series)+$")
_FREIGHTER = re.compile(r"(?:freighter|cargo|bcf|bdsf|p2f|[sp]?f)+$")
_AIRBUS = "(?:airbus(?:industrie)?a?|a)"
_BOEING = "(?:boeing)?b?"
_CUSTOMER = "[0-9a-z]{2}"  # the AS of a 737-8AS
_EMBRAER = "(?:(?:embraer)?(?:erj|emb|e)|embraer(?:rj)?)"
_CANADAIR = "(?:bombardier|canadair|mitsubishi)*"
_DE_HAVILLAND = "(?:bombardier|dehavilland|canada|viking)*"
_DOUGLAS = "(?:boeing|mcdonnell|douglas)*"
_BAE = "(?:bae|britishaerospace|systems)*"
_BEECH = "(?:hawker|raytheon|beechcraft|beech)*"

# Each pattern with the code that it stands for. The first whose code is known counts.
_NAMES = {
    rf"{_AIRBUS}3(19|20|21)(?:[12]00)?neo(?:lr|xlr)?": r"a\1n",
    rf"{_AIRBUS}3(19|20|21)[12][57]\dn[xy]?": r"a\1n",
    rf"{_AIRBUS}321x?lr": "a21n",
    rf"{_AIRBUS}3(10|18|19|20|21)(?:[123]\d\d)?(?:ceo)?": r"a3\1",
    rf"{_AIRBUS}3([34])0(\d)\d\d(?:neo|[xe])?": r"a3\1\2",
    rf"{_AIRBUS}350(?:xwb)?9\d\d(?:xwb|ulr)?": "a359",
    rf"{_AIRBUS}350(?:xwb)?10\d\d(?:xwb)?": "a35k",
    rf"{_AIRBUS}380(?:8\d\d)?": "a388",
    rf"{_AIRBUS}300(?:[bcf]4)?6\d\dr?": "a306",
    rf"{_AIRBUS}300b[24](?:[12]\d\d)?": "a30b",
    rf"{_AIRBUS}220([13])00": r"bcs\1",
    rf"{_AIRBUS}(220|3[0345]0)": r"a\1",
    r"(?:bombardier)?(?:cseries)?cs([13])00": r"bcs\1",
    rf"{_BOEING}737(?:max([789])(?:200)?|([789])max)": r"b3\1\2m",
    rf"{_BOEING}7378(?:200)?": "b38m",
    rf"{_BOEING}737([79])": r"b3\1m",
    rf"{_BOEING}737(?:max10|10max|10)": "b3xm",
    rf"{_BOEING}7478(?:i|intercontinental)": "b748",
    rf"{_BOEING}7772{_CUSTOMER}lr": "b77l",
    rf"{_BOEING}7773{_CUSTOMER}er": "b77w",
    rf"{_BOEING}7([1-7])7([1-9]){_CUSTOMER}(?:er|ng|w|adv|advanced)?": r"b7\1\2",
    rf"{_BOEING}787([89])00": r"b78\1",
    rf"{_EMBRAER}19(0|5)e2|{_EMBRAER}219(0|5)": r"e29\1\2",
    rf"{_EMBRAER}190400": "e295",
    rf"{_EMBRAER}190300": "e290",
    rf"{_EMBRAER}190200(?:lr|ar|sr|std|igw)?": "e195",  # as its type certificate has it
    rf"{_EMBRAER}(?:175|170200)(?:lr|ar|sr|su|std|igw|ll|longwing|enhancedwinglets)?": "e75l",
    rf"{_EMBRAER}(170|190|195)(?:100)?(?:lr|ar|sr|su|std|igw|e1)?": r"e\1",
    rf"{_EMBRAER}145xr": "e45x",
    rf"{_EMBRAER}(135|145)(?:lr|er|ep|mp|eu)?": r"e\1",
    rf"{_EMBRAER}140(?:lr|er)?": "erd",
    rf"{_EMBRAER}(110|120)(?:bandeirante|brasilia)?": r"e\1",
    r"(?:embraer)?(?:emb500)?phenom100(?:ev?)?": "e50p",
    r"(?:embraer)?(?:emb505)?phenom300e?": "e55p",
    rf"{_CANADAIR}(?:crj|regionaljet)(100|200|700|900|1000)(?:lr|er|ng|nextgen)?": r"crj\1",
    rf"{_CANADAIR}(?:crj|regionaljet)705": "cra",
    rf"{_CANADAIR}(?:crj|regionaljet)550": "cr5",
    rf"{_CANADAIR}(?:bd100)?challenger3([05])0": r"cl3\1",
    rf"{_CANADAIR}challenger6(?:0[0145]|50)": "cl60",
    rf"{_CANADAIR}(?:bd700)?global(?:express|6000|6500)": "glex",
    rf"{_CANADAIR}global([57])[05]00": r"gl\1t",
    rf"{_DE_HAVILLAND}(?:dhc8|dash8)+q?([1-4])\d\dq?(?:dash8q?)?": r"dh\1",
    r"(?:bombardier|dehavilland(?:canada)?)q([1-4])00": r"dh\1",
    rf"{_DE_HAVILLAND}(?:dhc8|dash8)+": "dh8",
    rf"{_DE_HAVILLAND}(?:dhc7|dash7)+": "dh7",
    rf"{_DE_HAVILLAND}(?:dhc6(?:[1-4]00)?|twinotter)+": "dht",
    r"(?:aerospatiale|alenia)*atr([47])2([56])00": r"at\g<1>\2",
    r"(?:aerospatiale|alenia)*atr([47])2(?:[23]\d\d)?": r"at\1",
    r"fokkerf?(50|70|100)": r"f\1",
    r"saab(?:sf)?340[ab]?": "sf34",
    r"saab2000": "sb20",
    rf"{_DOUGLAS}md(11|8[0-8]|90)(?:30)?": r"md\1",
    rf"{_DOUGLAS}dc10(?:[134]0)?": "dc10",
    rf"{_DOUGLAS}dc9([135])\d": r"dc9\1",
    rf"{_BAE}146([123])00": r"b46\1",
    r"(?:bae|britishaerospace)(146|atp)": r"\1",
    rf"{_BAE}(?:avro)?rj(70|85)": r"rj\1",
    rf"{_BAE}(?:avro)?rj100": "rj1h",
    rf"{_BAE}jetstream(31|32|41)": r"js\1",
    r"(?:sukhoi)?(?:superjet|ssj)100(?:95(?:b|lr)?)?": "su95",
    r"comac(c9[01]9|arj21)(?:700)?": r"\1",
    r"(?:fairchild)?(?:dornier|do)+([23]28)": r"d\1",
    r"(?:fairchild)?(?:dornier|do)+328jet": "j328",
    r"(?:antonov)?an(12|24|26|72)": r"an\1",
    r"(?:antonov)?an(124|148)(?:100)?(?:ruslan)?": r"a\1",
    r"(?:ilyushin)?il(76|96)(?:300|td)?": r"il\1",
    r"(?:tupolev)?tu(154|204)m?": r"t\1",
    r"(?:yakovlev)?yak(4[02])d?": r"yk\1",
    r"letl?410(?:turbolet)?": "l410",
    r"shorts(?:sd)?3([36])0": r"sh3\1",
    r"pilatuspc(12|24)(?:ng|ngx)?": r"pc\1",
    rf"{_BEECH}(?:(?<=[a-z])1900[cd]?|b1900[cd]?)(?:airliner)?": "b190",
    rf"{_BEECH}(?:super)?kingairb?([23])00": r"be\g<1>0",
    rf"{_BEECH}(?:super)?kingair350i?": "b350",
    r"cessna(?:208b?|(?:208b?)?(?:grand)?caravan)": "c208",
    r"cessna(172|182|206|402|421|425|441)": r"c\1",
    r"(?:cessna)?(?:560)?citation(?:excel|xls?)": "c56x",
    r"(?:cessna)?(?:510)?citationmustang": "c510",
    r"(?:cessna)?(?:680)?citationsovereign": "c680",
    r"(?:cessna)?(?:680a)?citationlatitude": "c68a",
    r"(?:cessna)?(?:700)?citationlongitude": "c700",
    r"(?:dassault)?falcon(10|20|50|7x|8x)": r"fa\1",
    r"(?:dassault)?falcon900[bc]?": "f900",
    r"(?:bombardier)?learjet(\d\d)": r"lj\1",
    r"gulfstreamg?(?:iv|450)": "glf4",
    r"gulfstreamg?(?:v|550)": "glf5",
    r"gulfstreamg?650(?:er)?": "glf6",
    r"gulfstreamg?(150|280)": r"g\1",
    r"(?:airbus|boeing|embraer|bombardier)(.{4,}|7\d7)": r"\1",  # a code, once the words after it are gone
}


def type_by_name(name: str) -> AircraftType | None:
    """`name` has only letters and digits, in lower case."""
    name = _ASIDE.sub("", name)
    if known := _passenger_type(name):
        return known
    known = _passenger_type(_ASIDE.sub("", _FREIGHTER.sub("", name)))
    if known and known.family == "777":  # a 777-200F has the wing of the 777-200LR, not that of the 777-200
        known = known_types()["777"]
    return known and (as_freighter(known) or known)


def _passenger_type(name: str) -> AircraftType | None:
    if len(name) > _SHORT_CODE and name in known_types():
        return known_types()[name]
    codes = (match.expand(code) for pattern, code in _patterns() if (match := pattern.fullmatch(name)))
    return next(filter(None, map(known_types().get, codes)), None)


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), code) for pattern, code in _NAMES.items()]
