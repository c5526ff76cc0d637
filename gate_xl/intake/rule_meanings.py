"""Warns where a rule may not mean what its writer thinks: it has changed since their release, or a type is vague."""

from collections.abc import Iterator
from functools import lru_cache

from ..domain.aircraft import FREIGHTER, AircraftType, family_of
from ..domain.findings import Findings
from ..domain.problem import BOARDING, DEBOARDING, Problem, parts_bound
from ..domain.words import listing
from ..parsing.cells import quoted
from ..parsing.names import built_in_type, type_by_code, type_key
from .rule_columns import ALLOWED, BARRED, PREFERENCE, Listed, Traits
from .settings import FORMAT

_CONFIRM = f"Once the rule is as you mean it, set Format to {FORMAT} on the Settings sheet."
_SIDE_BOUND: dict[tuple[int, ...], str] = {(DEBOARDING,): "deboards", (BOARDING,): "boards"}
_VARIANTS_SINCE = 3  # the first format in which variants of a type stay apart
_TYPES_REMEMBERED = 4096


def warn_of_rule_meanings(problem: Problem, traits: Traits, version: int, findings: Findings) -> None:
    """`version` is the workbook's format. Only what bears on these flights is named."""
    if on_aircraft := [rule for rule in traits.rules if rule.column == "Aircraft"]:
        flown = traits.spellings("Aircraft")
        _warn_of_vague_types(on_aircraft[0], flown, traits.variants, findings)
        if version < _VARIANTS_SINCE:
            _warn_of_types(on_aircraft, flown, traits, version, findings)
    if version == 1:
        firsts = {rule.column: rule for rule in reversed(traits.rules) if rule.kind == ALLOWED}
        for column, rule in firsts.items():
            for change in _since_format_1(problem, traits, column):
                findings.warn(*rule.place, f"Allowed {column} {change}", _CONFIRM)


def _warn_of_vague_types(rule: Listed, flown: list[str], named: set[str], findings: Findings) -> None:
    """The rules tell variants apart, and a flight does not say which of them it is."""
    vague = []
    for text in flown:
        if (known := built_in_type(text)) and not known.whole_family and known.variant not in named:
            variants = [one for one in family_of(known) if one.icao == known.icao and one.variant in named]
            alike = [one.variant for one in variants if one.cargo == known.cargo and not one.whole_family]
            freighters = [one.variant for one in variants if one.cargo == FREIGHTER and not known.variant]
            if len(alike) > 1:
                vague.append(f"{quoted(text)} is {' or '.join(alike)}")
            elif freighters:
                vague.append(f"{quoted(text)} is the freighter {freighters[0]}")
    if vague:
        fault = f"The rules tell variants apart, but Flights does not say whether {listing(vague, 3)}."
        findings.warn(*rule.place, fault, "Check those turns' gates, or give them the IATA codes that the rules use.")


def _warn_of_types(rules: list[Listed], flown: list[str], traits: Traits, version: int, findings: Findings) -> None:
    """One warning for each kind of rule and each way of changing, at the first cell that has changed."""
    keys = {text: traits.key("Aircraft", text) for text in flown if text}
    changed: dict[tuple[str, bool], list[tuple[Listed, list[str]]]] = {}
    for rule in rules:
        covered, in_format_1 = traits.keys_under(rule), version == 1 and rule.kind in (ALLOWED, PREFERENCE)
        spelling = _in_format_1 if in_format_1 else _in_format_2
        before = set(map(spelling, rule.values)) if in_format_1 else _under_format_2(rule)
        for now in (True, False):
            if types := [text for text in keys if (keys[text] in covered) == now != (spelling(text) in before)]:
                changed.setdefault((rule.kind, now), []).append((rule, types))
    for (_, now), cells in changed.items():
        (rule, types), others = cells[0], [other.place[1] for other, _ in cells[1:]]
        fault = f"This rule {'now covers' if now else 'no longer covers'} {listing(map(quoted, types))}"
        fault += ", unlike in an older gate-xl."
        fault += f" The same kind of change is in {listing(others, 3)}." if others else ""
        findings.warn(*rule.place, fault, _CONFIRM)


@lru_cache(maxsize=_TYPES_REMEMBERED)
def _in_format_1(text: str) -> str:
    """Values matched only as they were typed."""
    return type_key(text)


@lru_cache(maxsize=_TYPES_REMEMBERED)
def _in_format_2(text: str) -> str:
    """All the codes of a type were one, freighters too."""
    known = type_by_code(text)
    return type_key(text) if not known else _whole_family(known) if known.whole_family else known.icao


def _whole_family(known: AircraftType) -> str:
    return f"any {known.family}"


def _under_format_2(rule: Listed) -> set[str]:
    covered = set(map(_in_format_2, rule.values))
    for known in filter(None, map(type_by_code, rule.values)):
        covered |= {one.icao for one in family_of(known)} if known.whole_family else set()
        covered |= {_whole_family(known)} if rule.kind == BARRED else set()
    return covered


def _since_format_1(problem: Problem, traits: Traits, column: str) -> Iterator[str]:
    """How an Allowed rule on this column has changed, apart from the names of types."""
    if column == "Size" and traits.has_sizes_by_type():
        yield "now takes a turn with no Size by the letter of its type. In format 1 it refused such a turn."
    towed = {turn.traits.get(column) for turn in problem.turns if problem.may_tow(turn)}
    if not any(towed - gate.allowed[column] for gate in problem.gates if column in gate.allowed):
        return
    if column == "Aircraft":
        yield "now also binds the stand where a towed aircraft parks. In format 1 it did not."
    elif side := _SIDE_BOUND.get(parts_bound(column)):
        yield f"now binds only the gate where a towed aircraft {side}. In format 1 it bound both of its gates."
