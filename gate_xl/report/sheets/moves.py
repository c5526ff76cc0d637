"""The Moves sheet: where else one turn can go. A second click on Move takes the selected row."""

from collections.abc import Sequence
from typing import NamedTuple

from ...domain.findings import Finding
from ...domain.plan import describe
from ...domain.words import count, listing
from ...intake.sheets import MARK
from ...parsing.cells import Grid, Value, column_letters, text_of
from ...study.move_options import Mover, Option
from ..as_json import named
from ..figure_formats import COSTS, changes_text
from ..sheet import GREY, LIGHT_BLUE, WHITE, Field, Rule, Sheet
from ..sheet_report import SheetReport, write_warnings

TITLE = "Moves"
_CHANGE = "+{0};−{0};0"
_FIELDS = {
    "gate": Field("Gate", 10),
    "others": Field("Others moved", 9, "0"),
    "what": Field("What happens, or why it cannot", 74, wrap=True),
    **{str(k): Field(f"Change in {f.header.lower()}", 14, _CHANGE.format(f.format)) for k, f in enumerate(COSTS)},
    "conflicts": Field("Change in expected conflicts", 12, _CHANGE.format("0.00")),
    # Hidden. They travel with their row in a sort.
    "flight": Field(f"{MARK} flight", 0),
    "when": Field(f"{MARK} its time", 0),
}
_COLUMN = {name: number for number, name in enumerate(_FIELDS, 1)}
_PRINTED = 10  # options that can be had, on a terminal


class Listed(NamedTuple):
    """One row of the sheet."""

    flight: str
    when: str
    gate: str
    what: str


def listed_at(grid: Grid, row: int) -> Listed | None:
    found = Listed(*(text_of(grid.rows.get(row, {}).get(_COLUMN[name])) for name in Listed._fields))
    return found if found.flight and not found.flight.startswith(MARK) else None


def waiting() -> Sheet:
    """In place of options that a new plan has put out of date."""
    page = Sheet.headed(TITLE, "Select a turn on Results, or its bar on the Gantt, and click Move.")
    page.empty = True
    return page


def what_happens(mover: Mover, option: Option) -> str:
    if not option.place:
        return option.reason
    problem = mover.problem
    others = [
        f"{problem.turns[p].flight} goes from {describe(problem, mover.plan[p])} to {describe(problem, place)}"
        for p, place in option.others.items()
    ]
    text = f"{listing(others, len(others))}." if others else "Free now."
    if len(option.place) > 1:
        return f"{text} It is towed: {describe(problem, option.place)}."
    return text + " It is no longer towed." * (len(mover.plan[mover.position]) > 1)


def report(mover: Mover, options: Sequence[Option], name: tuple[str, str], findings: list[Finding]) -> SheetReport:
    """`name` finds the turn again."""
    problem, heading = mover.problem, _heading(mover, options)
    page = Sheet.headed(TITLE, heading, "To take one, select its row and click Move again. Lower figures are better.")
    unused = [str(k) for k in range(len(COSTS)) if k not in problem.objectives]
    fields = [field._replace(width=0) if key in unused else field for key, field in _FIELDS.items()]
    body = page.main_table(fields, ([*_row(mover, option), *name] for option in options))
    moved = f"${column_letters(_COLUMN['others'])}{body.top}"
    page.rules = [Rule(body, f'{moved}=""', WHITE, GREY), Rule(body, f"{moved}=0", LIGHT_BLUE)]
    write_warnings(page, findings, _COLUMN["what"])
    possible, totals = [option for option in options if option.place], mover.objectives
    lines = [("Result", heading)]
    for option in possible[:_PRINTED] if possible else options[:_PRINTED]:
        walking, taxi, gate_cost = (old + more for old, more in zip(totals, option.objectives, strict=True))
        effect = changes_text(problem, (walking, taxi, gate_cost), totals) if option.place else ""
        text = what_happens(mover, option) + (f" {effect.capitalize()}." if effect else "")
        lines.append((problem.gates[option.gate].name, text))
    if more := len(options) - len(lines) + 1:
        lines.append(("More", f"{count(more, 'other gate')}: see --json, or write the sheet with -o or --in-place."))
    gate_now = None if mover.gate_now is None else problem.gates[mover.gate_now].name
    facts = {"flight": mover.turn.flight, "gate": gate_now, "options": [_facts(mover, one) for one in options]}
    return SheetReport(lines, page, facts, findings, problem.scenario)


def _heading(mover: Mover, options: Sequence[Option]) -> str:
    turn, problem = mover.turn, mover.problem
    where = describe(problem, mover.plan[mover.position])
    flights = "/".join(dict.fromkeys(filter(None, (turn.flight, turn.departure_flight))))
    text = f"{flights}, {problem.clock.period(turn.arrival, turn.departure)}, "
    text += f"is at {where}." if where else "has no gate."
    free, possible = (
        sum(bool(one.place) and (not one.others or moving) for one in options) for moving in (False, True)
    )
    what = "boarding gate" if mover.boards_only else "other gate"
    if not possible:
        return f"{text} No {what} can be had."
    more = f", and {possible - free:,} more can be cleared" if possible > free else ""
    return f"{text} {count(free, f'{what} is', f'{what}s are')} free{more}."


def _row(mover: Mover, option: Option) -> list[Value]:
    figures = [*option.objectives, option.conflicts] if option.place else [None] * (len(COSTS) + 1)
    moved = len(option.others) if option.place else None
    return [mover.problem.gates[option.gate].name, moved, what_happens(mover, option), *figures]


def _facts(mover: Mover, option: Option) -> dict[str, object]:
    problem, can = mover.problem, bool(option.place)
    return {
        "gate": problem.gates[option.gate].name,
        "others_moved": len(option.others) if can else None,
        "objectives": named(option.objectives) if can else None,
        "expected_conflicts": option.conflicts if can else None,
        "moves": [
            {
                "flight": problem.turns[p].flight,
                "from": describe(problem, mover.plan[p]),
                "to": describe(problem, place),
            }
            for p, place in option.others.items()
        ],
        "reason": option.reason or None,
    }
