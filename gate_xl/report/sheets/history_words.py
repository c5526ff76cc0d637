"""What `learn` has to say in sentences, for the History sheet and the terminal alike; and in figures, for --json."""

from datetime import date
from typing import Any

from ...domain.words import MANY, count, listing
from ...history.delay_fit import CLOSE
from ...history.evidence import FEWEST_DAYS_SEEN, FEWEST_MOVEMENTS
from ...history.hard_rules import NEARLY_ALL_TYPED, typed_share
from ...history.lessons import Lessons
from ...history.stays import LONG_STAY, tows
from ...history.trial import TOP
from ...history.writing.outcome import Outcome
from ...intake.schema import GATES, PREFERENCES, SETTINGS, USUAL_GATES
from ...schedules.log import period_text
from ...schedules.movement import Moment

Lines = list[tuple[str, str]]  # label and sentence

_TRIAL_KEYS = ("days", "allowed", "gates_allowed", "top_3", "same_area")
_REMOTE = "A log does not show which stands need a bus. Mark them Remote on Gates, and add any that it does not have."
_ALL_NAMED = 600  # gates in one sentence, where the planner has to go through them


def facts(outcome: Outcome) -> dict[str, Any]:
    lessons, trial = outcome.lessons, outcome.lessons.trial
    return {
        "movements": outcome.movements,
        "days": len(lessons.days.listed),
        "gates": len(lessons.apron.gates),
        "trial": {name: getattr(trial, name) for name in _TRIAL_KEYS} if trial else None,
        "set_aside": [str(date.fromordinal(day)) for day in lessons.days.corrupt],
        "one_stand": [[pair.one, pair.other] for pair in lessons.apron.pairs],
    }


def summary(outcome: Outcome) -> Lines:
    return [(label, text) for label, text in (*_read(outcome), *_written(outcome), *_trial(outcome.lessons)) if text]


def _read(outcome: Outcome) -> Lines:
    lessons, days = outcome.lessons, outcome.lessons.days
    dated = Moment(int(lessons.movements.minute.max())).dated
    period = f", {period_text(*(date.fromordinal(days.listed[end]) for end in (0, -1)))}" if dated else ""
    had = f"{count(outcome.movements, 'movement')} at {count(lessons.movements.gate.nunique(), 'gate')}"
    dropped = [f"{number:,} {why}" for why, number in outcome.log.dropped.most_common()]
    dropped += [f"{days.strays:,} on days that have next to none"] if days.strays else []
    return [
        ("The log", f"{had} on {count(len(days.listed), 'day')}{period}. Recent days count for more."),
        ("Left out", "; ".join(dropped) + "." * bool(dropped)),
        *(("Set aside as corrupt", f"{date.fromordinal(day)}: {why}") for day, why in days.corrupt.items()),
        ("Set aside as corrupt", "" if days.corrupt else "No day."),
    ]


def _written(outcome: Outcome) -> Lines:
    gates, changes = outcome.gates, outcome.changes
    on_gates = [f"{count(len(gates.added), 'gate')} added"] if gates.added else []
    on_gates += [f"{count(changes[GATES.name].written, 'cell')} of piers, sizes and what each gate bars"]
    gone = listing((line.text("Gate") for line in gates.going), MANY)
    texts = {
        GATES.name: f"{listing(on_gates)}." + (f" Removed, as this log does not have them: {gone}." if gone else ""),
        PREFERENCES.name: f"{count(changes[PREFERENCES.name].written, 'row')}: the gates that each airline mostly has.",
        USUAL_GATES.name: f"{count(changes[USUAL_GATES.name].written, 'flight')}.",
        SETTINGS.name: f"{count(changes[SETTINGS.name].written, 'delay setting')}.",
    }
    left = {name: f" {one.left:,} more left as you typed, changed or deleted them." for name, one in changes.items()}
    for name, one in changes.items():
        if one.removed:
            texts[name] += f" {count(one.removed, 'row')} learned earlier removed."
    return [(f"On {name}", text + left[name] * bool(changes[name].left)) for name, text in texts.items()]


def _trial(lessons: Lessons) -> Lines:
    if not (trial := lessons.trial):
        return [("Trial", "None: a log of one day has no later days to try the rules on.")]
    area = "pier" if lessons.apron.areas.are_piers else "group of gates"
    unseen = (
        f" {trial.unseen:.1%} were at gates that the earlier days had not seen, or only once, which count as not "
        f"allowed: {listing(trial.unseen_gates)}."
    ) * bool(trial.unseen)
    lines = [
        (
            "Trial",
            f"Rules learned without the last {count(trial.days, 'day')} were tried on the {trial.movements:,} "
            f"movements there. They allowed {trial.allowed:.1%} of the real gates, and left a movement "
            f"{trial.gates_allowed:.0%} of the gates that they knew.{unseen} Your own rules were no part of this.",
        ),
        (
            "How close",
            f"The likeliest {area} was the real one for {trial.same_area:.0%}, and the real gate was among the {TOP} "
            f"likeliest for {trial.top_3:.0%}. A log shows habits: it cannot tell which gate a flight will get.",
        ),
    ]
    if trial.conflicts:
        pairs = f"Had a departure shared its gate with an arrival due up to {CLOSE} min later"
        shares = "{:.1%} would have met on those days. The fitted delays predicted {:.1%}.".format(*trial.conflicts)
        lines.append(("Delays", f"{pairs}, {shares}"))
    return lines


def still_to_type(outcome: Outcome) -> Lines:
    lessons, typed = outcome.lessons, " ".join(outcome.typed_columns).casefold()
    lines = [
        ("Walks", "" if "walk" in typed else "A log does not show them. Type them on Gates, for shorter walks."),
        ("Taxi times", "" if "taxi" in typed else "They are not learned. Type them on Gates, for less taxiing."),
        ("Remote stands", "" if "remote" in typed or "contact" in typed else _REMOTE),
        ("Sizes", _sizes(outcome)),
        ("Piers", _piers(lessons)),
        (
            "Sectors",
            "" if (lessons.movements.sector != "").any() else "The log has none, so no gate has a rule on them.",
        ),
        ("Gates seldom seen", _seldom(outcome)),
        ("Gates seen once", _once(outcome)),
        ("Gates not on your sheet", listing(outcome.gates.missing, _ALL_NAMED) + "." * bool(outcome.gates.missing)),
        ("Towing", _towing(outcome)),
        ("Delays", "" if lessons.delays else "The log has too few actual times, so the settings were not fitted."),
        ("Buffer", "It is your margin, not a fact of the past. The real gaps are below."),
        ("Neighbours, closures", "Type them on their sheets. Pairs of gates that may be one stand are below."),
    ]
    return [(label, text) for label, text in lines if text]


def _sizes(outcome: Outcome) -> str:
    share = typed_share(outcome.lessons.movements)
    if "Size" in outcome.typed_columns:
        blanks = " Check any blank that was filled in." * bool(outcome.rules.largest)
        return f"Yours stand. A log shows only the least that a gate can take: the largest at each is below.{blanks}"
    if outcome.rules.largest:
        return (
            "A gate got the largest size that it has had more than once, and may well take more. One that the log "
            "seldom or never has got the airport's largest, and may well take less. Check them all."
        )
    if not share:
        return "The log has no types of aircraft that are known, so no size was learned."
    if share < NEARLY_ALL_TYPED:
        return f"Only {share:.0%} of the movements have a known type, so the largest at each gate is only listed below."
    return "They were not written. The largest at each gate is listed below."


def _piers(lessons: Lessons) -> str:
    if not (guessed := lessons.apron.areas.guessed):
        return ""
    groups = "; ".join(f"{name} is {', '.join(gates)}" for name, gates in guessed.items())
    return (
        f"Some names show no pier. As a hint, those gates are grouped here by the airlines that share them: {groups}."
    )


def _seldom(outcome: Outcome) -> str:
    if not (seldom := [gate for gate in outcome.lessons.apron.seldom if gate in outcome.gates.names]):
        return ""
    return (
        f"With under {FEWEST_MOVEMENTS} movements or {FEWEST_DAYS_SEEN} days, these bar nobody: "
        f"{listing(seldom, _ALL_NAMED)}. Delete any that is no stand of yours from Gates, and then learn again."
    )


def _once(outcome: Outcome) -> str:
    once = sorted(set(outcome.lessons.movements.gate) - {*outcome.lessons.apron.gates, *outcome.gates.names})
    return f"They may be slips, so they were not added: {listing(once, _ALL_NAMED)}." if once else ""


def _towing(outcome: Outcome) -> str:
    moved, long_stays = tows(outcome.lessons.movements)
    seen = f"Of {count(long_stays, 'stay')} over {LONG_STAY // 60} hours, {moved:,} left from another gate. " * bool(
        moved
    )
    if outcome.settings.tow_over is not None:
        return seen.strip()
    return f"{seen}Towing is off, so a turn needs one gate that takes both its sides. To tow, set Tow stays over."
