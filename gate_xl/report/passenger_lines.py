"""Summary's sentences on how passengers and airlines are served: bridges, buses, preferences and transfers."""

from ..domain.buses import by_terminal, most_on_buses
from ..domain.sides import bused_sides
from ..domain.soft_rules import granted
from ..domain.words import count
from .plan_report import PlanReport


def lines(report: PlanReport) -> list[tuple[str, str]]:
    """Label and sentence; an empty one where there is nothing to say."""
    return [
        ("At a bridge" if report.problem.has_terminals else "At contact gates", _at_bridges(report)),
        ("By terminal", _by_terminal(report)),
        ("On buses", _on_buses(report)),
        ("Preferences", _preferences(report)),
        ("Transfers", at_risk(report) if report.problem.transfers else ""),
    ]


def _share(share: float) -> str:
    """Never 100% while anyone goes by bus."""
    return f"{share:.0%}" if share in (0, 1) else f"{min(max(share, 0.001), 0.999):.1%}"


def _at_bridges(report: PlanReport) -> str:
    problem, share = report.problem, report.served.contact_share
    if share is None or not problem.has_buses:
        return ""
    bused = sum(bool(bused_sides(problem, *pair)) for pair in zip(problem.turns, report.shown, strict=True))
    where = "with a side by bus" if problem.has_terminals else "at remote gates"
    return f"{_share(share)} of the passengers placed" + (f"; {count(bused, 'turn')} {where}." if bused else ".")


def _by_terminal(report: PlanReport) -> str:
    rows = by_terminal(report.problem, report.shown) if report.problem.has_buses else []
    if not any(row.terminal for row in rows):
        return ""
    each = (
        f"{_terminal(row.terminal)}: {_share(row.at_a_bridge / row.passengers)}, or {row.at_a_bridge:,.0f} "
        f"of {row.passengers:,.0f}"
        for row in rows
    )
    return f"Passengers at a bridge. {'. '.join(each)}."


def _terminal(name: str) -> str:
    return f"Terminal {name}" if name.isdigit() or len(name) == 1 else name or "No terminal"


def _on_buses(report: PlanReport) -> str:
    if not (peak := most_on_buses(report.problem, report.shown)):
        return ""
    return f"At most {count(round(peak.passengers), 'passenger')} at once, at {report.problem.clock.text(peak.minute)}."


def _preferences(report: PlanReport) -> str:
    met, of = granted(report.problem, report.shown)
    if not of:
        return ""
    text = f"{met:,} of the {count(of, 'turn')} with a preference got it."
    return text + " The Note on Results says why the others did not." * (met < of)


def at_risk(report: PlanReport) -> str:
    late, hopeless, everyone, without = (round(figure) for figure in report.transfers.at_risk)
    text = f"None of the {count(everyone, 'transfer passenger')} is at risk."
    if late:
        text = f"{late:,} of the {count(everyone, 'transfer passenger')} at risk of missing their flight."
        beyond = f"No plan could save {'them' if hopeless == late else f'{hopeless:,} of them'}."
        text += f" {beyond if hopeless else 'Each has some pair of gates that would be in time.'}"
    return text + (f" {without:,} more have a flight without a gate." if without else "")


def fewer_at_risk(report: PlanReport) -> str:
    """What to do about those whom other gates might save."""
    if not report.problem.transfers or (figures := report.transfers.at_risk).passengers <= figures.hopeless:
        return ""
    savable = count(round(figures.passengers - figures.hopeless), "passenger")
    text = f"{savable} at risk might be in time between other gates."
    if report.problem.settings.penalty_at_risk:
        return f"{text} Connections lists them. A higher Penalty at risk, or Gate cost weight, counts them for more."
    return f"{text} Connections lists them. To plan for that, set Penalty at risk on Settings, say to 0.1."
