"""The Capacity sheet: how many gates the schedule needs, in sentences."""

from collections import Counter
from typing import Any

from ...domain.findings import Finding
from ...domain.problem import Gate, Problem
from ...domain.reasons import why_no_kind_fits
from ...domain.words import MANY, count, listing
from ...study.capacity import Capacity
from ...study.counting import Count
from ..figure_formats import WHOLE, as_of_now
from ..sheet import LIGHT_BLUE, Field, Rule, Sheet
from ..sheet_report import SheetReport, write_sentences, write_warnings

TITLE = "Capacity"
_NAMED = 60  # gates in one sentence
_KIND_FIELDS = (Field("Like gate", 24), Field("How many", 10, WHOLE), Field("What that is", 62, wrap=True))


def report(capacity: Capacity, findings: list[Finding]) -> SheetReport:
    lines = _lines(capacity)
    return SheetReport(lines, _sheet(capacity, lines, findings), _facts(capacity), findings, capacity.problem.scenario)


def _like(problem: Problem, added: Count) -> dict[str, int]:
    return {problem.gates[model].name: number for model, number in sorted(Counter(added.gates).items())}


def _facts(capacity: Capacity) -> dict[str, Any]:
    problem, needed = capacity.problem, capacity.needed

    def counted(one: Count, proven: bool) -> dict[str, Any]:
        return {"count": len(one.gates), "proven": proven, "bound": min(one.bound, len(one.gates))}

    def to_add(one: Count) -> dict[str, Any]:
        return counted(one, one.proven) | {"like": _like(problem, one)}

    names = [problem.gates[gate].name for gate in needed.gates]
    return {
        "gates_needed": counted(needed, capacity.needed_is_proven) | {"gates": names},
        "to_add": to_add(capacity.to_add),
        "contact_to_add": to_add(capacity.contact_to_add),
        "fit_nowhere": [problem.turns[position].flight for position in capacity.fit_nowhere],
        "no_contact_gate": [problem.turns[position].flight for position in capacity.no_contact],
        "unplaced": capacity.left_out,
        "interrupted": capacity.interrupted,
    }


def _lines(capacity: Capacity) -> list[tuple[str, str]]:
    problem, misfits = capacity.problem, capacity.fit_nowhere
    flights = listing((problem.turns[position].flight for position in misfits), MANY)
    lines = [
        ("Stopped", "You stopped it, so these are the best counts so far." if capacity.interrupted else ""),
        ("Gates needed", _needed(capacity)),
        ("Could close together", _spare(capacity)),
        ("Gates to add", _to_add(capacity)),
        ("Contact gates to add", _contact(capacity)),
        ("Fit nowhere", f"No kind of gate here takes {count(len(misfits), 'turn')}: {flights}." if misfits else ""),
    ]
    return [(label, text) for label, text in lines if text]


def _proof(capacity: Capacity, one: Count) -> str:
    if one.proven:
        return "No fewer will do."
    text = f"Fewer may do{f', but not fewer than {one.bound:,}' if one.bound else ''}."
    if capacity.interrupted:
        return text
    if capacity.cut_short:
        return f"{text} Time ran out, so a longer Time limit may narrow that."
    return f"{text} The search came to its end, so more time would not change that."


def _needed(capacity: Capacity) -> str:
    problem, number = capacity.problem, len(capacity.needed.gates)
    turns, placed = len(problem.turns), len(problem.turns) - capacity.left_out
    if not placed:
        return "None: no turn can be placed."
    job = f"the {placed:,} of the {turns:,} turns that can be placed" if capacity.left_out else count(turns, "turn")
    text = f"{number:,} of the {count(len(problem.gates), 'gate')}, for {job}. {_proof(capacity, capacity.needed)}"
    if capacity.left_out > capacity.least_left_out:
        text += (
            f" Up to {count(capacity.left_out - capacity.least_left_out, 'more turn')} may fit, and need more gates."
        )
    return text


def _spare(capacity: Capacity) -> str:
    needed = set(capacity.needed.gates)
    spare = [gate.name for position, gate in enumerate(capacity.problem.gates) if position not in needed]
    if not spare:
        return ""
    return f"{listing(spare, _NAMED)}. The rest still place as many turns. Walks and delays are not weighed here."


def _added(problem: Problem, added: Count, noun: str) -> str:
    kinds = listing((f"{number:,} like gate {name}" for name, number in _like(problem, added).items()), MANY)
    return f"{count(len(added.gates), noun)} ({kinds})"


def _to_add(capacity: Capacity) -> str:
    added, every = capacity.to_add, "every turn that fits any kind of gate" if capacity.fit_nowhere else "every turn"
    if not added.gates:
        return f"None: {every} can be placed."
    return f"{_added(capacity.problem, added, 'new gate')} would place {every}. {_proof(capacity, added)}"


def _contact(capacity: Capacity) -> str:
    problem, added = capacity.problem, capacity.contact_to_add
    if not problem.has_buses:
        return ""
    if all(gate.remote or gate.parking_only for gate in problem.gates):
        return "None can be worked out, since there is no contact gate to copy."
    text = "None: there is a contact gate for every turn that can use one."
    if added.gates:
        text = (
            f"{_added(problem, added, 'new contact gate')} would give one "
            f"to every turn that can use one. {_proof(capacity, added)}"
        )
    if capacity.no_contact:
        text += f" No contact gate takes {count(len(capacity.no_contact), 'turn')}, whose passengers still need a bus."
    return text


def _kind(gate: Gate) -> str:
    use = "parking only" if gate.parking_only else "remote" if gate.remote else "contact"
    use += f" at terminal {listing(sorted(gate.terminals))}" if gate.terminals and use == "contact" else ""
    rules = dict.fromkeys((*gate.allowed, *gate.barred, *gate.bridge_for))
    size = f"Size {gate.size.label}" if gate.size else "Any size"
    return f"{size}, {use}{f'; its rules on {listing(rules)}' if rules else ''}"


def _sheet(capacity: Capacity, lines: list[tuple[str, str]], findings: list[Finding]) -> Sheet:
    problem, right = capacity.problem, len(_KIND_FIELDS)
    page = Sheet.headed(
        TITLE,
        as_of_now(problem),
        "Each count is under all the workbook's rules, and has a plan that passed the check.",
        "A new gate copies the size and rules of one that you have, but no closure, neighbour or lane.",
    )
    page.widths, page.portrait = {column: field.width for column, field in enumerate(_KIND_FIELDS, 1)}, True
    said = write_sentences(page, lines, right)
    page.rules.append(Rule(said._replace(right=1), "1=1", LIGHT_BLUE, bold=True))
    for label, added in (("Gates to add", capacity.to_add), ("Contact gates to add", capacity.contact_to_add)):
        if added.gates and label in dict(lines):
            kinds = sorted(Counter(added.gates).items())
            page.section(label, _KIND_FIELDS, [(problem.gates[g].name, n, _kind(problem.gates[g])) for g, n in kinds])
    if misfits := capacity.fit_nowhere:
        reasons = zip((problem.turns[p].flight for p in misfits), why_no_kind_fits(problem, misfits), strict=True)
        write_sentences(page, list(reasons), right, "Why no kind of gate takes them")
    write_warnings(page, findings, right)
    return page
