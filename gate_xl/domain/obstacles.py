"""What keeps one stay from some gates, in sentences. The gates that a single change would open come first."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .checker import Board
from .plan import Stay
from .words import count, listing

_FREE_NAMED, _GATES_NAMED, _HOLDERS_NAMED = (
    4,
    3,
    2,
)  # in one sentence; a note must fit in a cell that is read at a glance
_WHERE = {"Buffer": "{} is there", "Neighbours": "{} is next door at {}", "Lanes": "{} uses its lane at {}"}


class _Shut(NamedTuple):
    """A gate that the stay cannot have as things are."""

    name: str
    rules: tuple[str, ...]  # each would have to change
    holders: list[str]  # and each of these aircraft would have to move

    @property
    def changes(self) -> int:
        return len(self.rules) + len(self.holders)

    @property
    def text(self) -> str:
        others = len(self.holders) - _HOLDERS_NAMED
        more = [f"{others:,} more {'is' if others == 1 else 'are'} in the way"] if others > 0 else []
        return f"{self.name} ({'; '.join(self.holders[:_HOLDERS_NAMED] + more)})"


def obstacles(board: Board, wanted: Stay, gates: list[int], noun: str) -> str:
    """`noun` is what these gates are called."""
    problem = board.problem
    free, shut, too_small = [], [], []
    for gate in gates:
        stay, name = wanted._replace(gate=gate), problem.gates[gate].name
        rules = tuple(board.bars(stay))
        if "Size" in rules:  # which no planner can change
            too_small.append(name)
            continue
        # A gate that two rules shut is far down the note, whoever is there.
        holders = _holders(board, stay) if len(rules) <= 1 else []
        if rules or holders:
            shut.append(_Shut(name, rules, holders))
        else:
            free.append(name)
    sentences = [f"Free for it, but not chosen: {listing(free, _FREE_NAMED)}."] if free else []
    sentences += [text for _, text in sorted(_sentences(shut, noun), key=lambda sentence: sentence[0])]
    if too_small:
        everywhere = len(too_small) == len(gates)
        sentences.append(f"No {noun} is large enough." if everywhere else _ruled_out(("Size",), too_small))
        sentences += _size_hint(board, wanted, gates)
    return " ".join(sentences)


def _holders(board: Board, stay: Stay) -> list[str]:
    """Each aircraft in the way, once. Those at the gate itself come first."""
    problem = board.problem
    holders: dict[int, str] = {}
    for rule, other in sorted(board.clashes(stay), key=lambda clash: (clash.rule != "Buffer", clash.other)):
        text = _WHERE[rule].format(problem.turns[other.turn].flight, problem.gates[other.gate].name)
        holders.setdefault(other.turn, text)
    return list(holders.values())


def _sentences(shut: list[_Shut], noun: str) -> Iterator[tuple[int, str]]:
    """Each with the fewest changes that would open one of its gates."""
    easiest_first = sorted(shut, key=lambda gate: gate.changes)
    if held := [gate for gate in easiest_first if not gate.rules]:
        places = listing((gate.text for gate in held), _GATES_NAMED)
        verb = "is" if len(held) == 1 else "are"
        yield held[0].changes, f"{count(len(held), noun)} that could take it {verb} held: {places}."
    free_otherwise: dict[tuple[str, ...], list[_Shut]] = defaultdict(list)
    also_held: dict[tuple[str, ...], list[_Shut]] = defaultdict(list)
    several_rules = []
    for gate in (gate for gate in easiest_first if gate.rules):
        if len(gate.rules) > 1:
            several_rules.append(gate)
        else:
            (also_held if gate.holders else free_otherwise)[gate.rules].append(gate)
    for rules, gates in free_otherwise.items():
        yield 1, f"Only {_ruled_out(rules, [gate.name for gate in gates])}"
    for rules, gates in also_held.items():
        held_too = f", which {'is' if len(gates) == 1 else 'are'} also held"
        yield gates[0].changes, _ruled_out(rules, [gate.name for gate in gates], held_too)
    if several_rules:
        rules = tuple(dict.fromkeys(rule for gate in several_rules for rule in gate.rules))
        names = [gate.name for gate in several_rules]
        if all(len(gate.rules) == len(rules) for gate in several_rules):
            yield len(rules), _ruled_out(rules, names)
        else:
            yield several_rules[0].changes, f"Two or more of {listing(rules)} rule out {listing(names, _GATES_NAMED)}."


def _ruled_out(rules: tuple[str, ...], names: list[str], ending: str = "") -> str:
    return f"{listing(rules)} {'rules' if len(rules) == 1 else 'each rule'} out {listing(names, _GATES_NAMED)}{ending}."


def _size_hint(board: Board, wanted: Stay, gates: list[int]) -> list[str]:
    size = board.problem.turns[wanted.turn].size
    limits = (board.problem.gates[gate].size for gate in gates)
    if not (size and size.is_class and any(limit and size.least < limit.span < size.span for limit in limits)):
        return []
    return [
        f"Size {size.label} counts as {size.span:g} m: give the aircraft type instead, and it may fit a smaller gate."
    ]
