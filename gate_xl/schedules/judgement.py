"""Judges the turns of an import before they are written, and sums them up for the user to judge too."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import accumulate, pairwise
from statistics import median_low

from ..domain.clock import DAY
from ..domain.words import count
from ..parsing.cells import text_of
from ..parsing.schedule_cells import ARRIVAL, DEPARTURE
from .log import Log, SourceNote, period_text
from .movement import Movement, Rotation
from .request import ON_THE_SHEET, YES, Choice, Doubt, Form, Question, Request
from .rotations.local_time import datetime_of

# Of right results, at most one in four had such stays and one in a hundred such rows; of wrong ones, over half and
# over a fifth. Arrivals were within 3% of departures, against a quarter or more short.
_ODD_STAYS, _BACK_TO_BACK, _LOPSIDED = 0.5, 0.2, 0.77
_LONG_STAY = 16 * 60  # from here to a day, a stay is more likely a flight that was read backwards
_SHORT_STAY = 10  # minutes
_FEWEST = 2  # rows; one may be a slip, which is reported in its cell
_FEWEST_UNMATCHED = 6  # movements; fewer may be the night stops of a small airport


def judge(turns: list[Rotation], request: Request, log: Log) -> None:
    """Adds to the log's doubts what is unlikely in these turns, and describes them there."""
    read = [Rotation(*(one if one and not one.flight.carried else None for one in turn)) for turn in turns]
    read = [turn for turn in read if any(turn)]
    _describe(turns, log)
    rows = [turn for turn in read if _is_timed(turn) and all(one.flight.in_turn_list for one in turn.movements)]
    log.doubts += [*_odd_stays(rows, request, log), *_back_to_back(rows, request, log), *_lopsided(request, log)]


def settle_doubts(request: Request, log: Log) -> None:
    """Raises one Question with all the doubts, unless the user has said that the result is right."""
    if request.accept:
        for doubt in log.doubts:
            log.warn(f"Accepted as right: {doubt.fault}")
    elif log.doubts:
        first = log.doubts[0]
        example = f" For example: {log.examples[0]}" if log.examples else ""
        fault = " ".join(doubt.fault for doubt in log.doubts) + example
        remedies = [*(doubt.remedy for doubt in log.doubts), f"If it is right, {request.how_to((Choice.ACCEPT, YES))}."]
        remedy = " ".join(remedies)
        remedy = remedy.replace(ON_THE_SHEET, "", remedy.count(ON_THE_SHEET) - 1)  # once is enough
        raise Question(fault, remedy, first.choice, first.options, first.role)


def _is_timed(turn: Rotation) -> bool:
    return all(one and one.fault is None for one in turn)


def _stay(turn: Rotation) -> int:
    assert turn.arrival and turn.departure
    return turn.departure.instant - turn.arrival.instant


def _odd_stays(rows: list[Rotation], request: Request, log: Log) -> Iterator[Doubt]:
    inferred = [note for note in log.sources if note.form is Form.TURNS and not note.stated]
    # Two times a few minutes apart may be the scheduled and the actual, unless their headers say otherwise.
    shortest = _SHORT_STAY if any(note.by_values for note in inferred) else 1
    odd = sum(stay < shortest or _LONG_STAY <= stay < DAY for stay in map(_stay, rows))
    if inferred and odd >= max(_FEWEST, _ODD_STAYS * len(rows)):
        fault = (
            f"Read as turns, {odd:,} of the {len(rows):,} aircraft leave before they arrive, at once, "
            "or nearly a day later."
        )
        remedy = (
            f"If each row is a flight from one airport to another, {request.how_to((Choice.FORM, Form.LEGS.value))}; "
            f"if it is one arrival or one departure, {request.how_to((Choice.FORM, Form.MOVEMENTS.value))}."
        )
        yield Doubt(fault, remedy, Choice.FORM, (Form.LEGS.value, Form.MOVEMENTS.value))


def _back_to_back(rows: list[Rotation], request: Request, log: Log) -> Iterator[Doubt]:
    def continues(before: Rotation, after: Rotation) -> bool:
        assert before.departure and after.arrival
        left, came = before.departure.flight, after.arrival.flight
        gap = after.arrival.instant - before.departure.instant
        two_aircraft = came.number or (left.registration != came.registration) or left.link != came.link
        return 0 <= gap <= _SHORT_STAY and bool(left.aircraft) and left.aircraft == came.aircraft and not two_aircraft

    parts = sum(continues(*pair) for pair in pairwise(rows))
    if parts >= max(_FEWEST, _BACK_TO_BACK * len(rows)) and not request.form:
        fault = (
            f"{parts:,} of the {len(rows):,} rows start as the row before ends, with the same type and no flight. "
            "They may be the parts of towed stays, but each was counted as an aircraft."
        )
        yield Doubt(fault, f"If a column says whose they are, {request.how_to_name('Link', 'HEADER')}.", role="Link")


def _lopsided(request: Request, log: Log) -> Iterator[Doubt]:
    """Where the headers state the form, it only warns: one airline's list, or one evening's, may well be so."""
    fewer, more = sorted((log.arrivals, log.departures))
    if fewer or more:
        had, missing = (ARRIVAL, DEPARTURE) if log.arrivals > log.departures else (DEPARTURE, ARRIVAL)
        half = all(note.side or (note.form is Form.LEGS and not request.form) for note in log.sources)
        if half and log.sides == {had}:
            # Planned alone, a file of arrivals would keep every aircraft on its gate all day.
            yield _only_one_side(log.sources[0], had, missing, request)
        elif fewer < _LOPSIDED * more and more - fewer >= _FEWEST_UNMATCHED:
            fault = f"There are {count(log.arrivals, 'arrival')} but {count(log.departures, 'departure')}."
            if all(note.stated for note in log.sources):
                log.warn(fault, "Check that the schedule is whole.")
            else:
                yield Doubt(fault, "Check that the schedule is whole, and what its columns were read as.")


def _only_one_side(source: SourceNote, had: str, missing: str, request: Request) -> Doubt:
    together = f"If the {missing.lower()}s are in another file, import both together."
    if source.form is Form.LEGS:
        return Doubt(f"{source.name} has only {had.lower()}s at your airport.", together)
    fault = f"No column of {source.name} was recognised as {missing}: it has only {had.lower()}s."
    naming = request.ask_for_column("", "Flights", missing, [column.header for column in source.columns])
    return Doubt(fault, f"{together} Or is it a column? {naming.problems[0].remedy}", role=missing)


def uncovered(movements: list[Movement], request: Request, log: Log) -> set[Movement]:
    """The lone movements of days for which the source lacks the other side, if the dates leave those days out.

    With no arrival to be had, a departure of tomorrow would otherwise hold a gate today.
    """
    dated = [one for one in movements if one.fault is None and one.moment.dated and not one.flight.in_turn_list]
    single = [one for one in dated if not one.partner]
    found = set()
    for side, other in ((ARRIVAL, DEPARTURE), (DEPARTURE, ARRIVAL)):
        days = Counter(one.moment.minute // DAY for one in dated if one.flight.side == side)
        if not days:
            continue
        covered = range(min(days), max(days) + 1)
        lone = [one for one in single if one.flight.side == other and one.day not in covered]
        # Departures before the first arrival, and arrivals after the last departure, are the usual loose ends.
        fullest = max(Counter(one.day for one in lone).values(), default=0)
        if fullest < max(_FEWEST, days.total() / len(days) / 2) or _are_loose_ends(lone, covered):
            continue
        span = date.fromordinal(covered[0]), date.fromordinal(covered[-1])
        fault = f"The {side.lower()}s cover {period_text(*span)}, but there are {other.lower()}s on other days."
        asked = range((request.first or date.min).toordinal(), (request.last or date.max).toordinal() + 1)
        found |= {one for one in lone if one.day not in asked}
        if not request.busiest_day and any(one.day in asked for one in lone) and any(n.side for n in log.sources):
            remedy = f"For the days that both cover, {request.how_to((Choice.FIRST, span[0]), (Choice.LAST, span[1]))}."
            log.doubts.append(Doubt(fault, remedy, Choice.FIRST, (str(span[0]), str(span[1]))))
        else:
            log.warn(fault, "Check that the schedule is whole.")
    return found


def _are_loose_ends(lone: list[Movement], covered: range) -> bool:
    usual = all(one.arrives == (one.day > covered[-1]) for one in lone)
    return usual and len(lone) < _FEWEST_UNMATCHED


def _describe(turns: list[Rotation], log: Log) -> None:
    whole = sorted(filter(_is_timed, turns), key=lambda turn: turn.movements[0].instant)
    shown = whole or [turn for turn in turns if all(one.fault is None for one in turn.movements)]
    log.examples = [_in_words(shown[at]) for at in sorted({0, len(shown) // 2, len(shown) - 1}) if shown]
    if whole:
        ends = sorted((one.moment.minute, one.arrives) for turn in whole for one in turn.movements)
        there = list(accumulate(1 if arrives else -1 for _, arrives in ends))
        peak = f"{count(max(there), 'aircraft', 'aircraft')} at {when(ends[there.index(max(there))][0])}"
        besides = ", besides those with one side" if len(whole) < len(turns) else ""
        log.stays = f"The median is {_length(median_low(map(_stay, whole)))}. The peak is {peak}{besides}."


def _in_words(turn: Rotation) -> str:
    arrival, departure = turn
    first = turn.movements[0].flight
    who = (first.number or first.registration or "An aircraft") + f" ({first.aircraft})" * bool(first.aircraft)
    parts = []
    if arrival:
        parts.append(f"arrives{_place('from', arrival)} at {when(arrival.moment.minute)}")
    if arrival and departure:
        parts.append(f"stays {_length(_stay(turn))}")
    if departure:
        number = f" as {departure.flight.number}" * bool(arrival and departure.flight.number)
        parts.append(f"leaves{number}{_place('for', departure)} at {when(departure.moment.minute)}")
    return f"{who} {', '.join(parts)}."


def _place(word: str, movement: Movement) -> str:
    return f" {word} {movement.flight.station}" * bool(movement.flight.station)


def _length(minutes: int) -> str:
    return f"{minutes} min" if minutes < 60 else f"{minutes // 60} h {minutes % 60:02d} min"


def when(minute: int) -> str:
    """'08:05 on Mon 1 Jun 2026', or the time alone in a schedule without dates."""
    clock = text_of(timedelta(minutes=minute % DAY))
    if minute < date(1900, 1, 1).toordinal() * DAY:
        return clock
    day = datetime_of(minute)
    return f"{clock} on {day:%a} {day.day} {day:%b %Y}"
