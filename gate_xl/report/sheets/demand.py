"""The Demand sheet: aircraft on the ground through the day, against the gates that are open to them."""

from datetime import datetime

from ...domain.clock import DAY
from ...domain.demand import ALL, Demand
from ...parsing.cells import Value
from ..figure_formats import WHOLE, day_text
from ..sheet import PALE, Area, Chart, Field, Rule, Sheet

TITLE = "Demand"
_STEPS = (5, 10, 15, 30, 60, 120, 180, 240)  # minutes to a row
_MOST_ROWS = 200
_CHART_ROWS, _CHART_COLUMNS, _CHART_SIZE = (
    20,
    11,
    (720, 255),
)  # the rows left for it; the columns that it covers; points
_SPARE_ROWS = 3  # of those rows, which are not printed
_SEVERAL_DAYS = 1.5 * DAY
_LABEL_WIDTH, _COUNT_WIDTH = 14, 11
_LABELS = 10  # along the chart, at most
_LABEL_STEPS = (60, 120, 180, 360, 720, DAY, 2 * DAY, 3 * DAY)
_PEAK = (
    Field("Most at once", _COUNT_WIDTH, WHOLE),
    Field("First reached", 26),
    Field("Gates open to them then", 13, WHOLE),
)
_PEAK_FIELDS = (Field("Size", _LABEL_WIDTH), *_PEAK, Field("Most with their buffers", 13, WHOLE))


def sheet(demand: Demand) -> Sheet:
    problem, clock = demand.problem, demand.problem.clock
    page = Sheet.headed(
        TITLE,
        f"Aircraft on the ground, with or without a gate, {day_text(problem)}.",
        "A gate counts as open to a size if it is large enough and not "
        "closed. Larger aircraft need some of those gates too.",
    )
    rows: list[list[Value]] = []
    for size in dict.fromkeys((*demand.sizes, ALL)):
        peak = demand.peak(size)
        gates, held = demand.open_gates(size)[peak.start - demand.start], demand.on_ground(size, True).max()
        rows.append([size, peak.aircraft, clock.period(peak.start, peak.end), int(gates), int(held)])
    peaks = page.section("Peaks", _PEAK_FIELDS, rows)
    page.rules.append(Rule(peaks._replace(top=peaks.bottom), "1=1", PALE, bold=True))
    chart_row, gap = page.last_row + 2, _CHART_ROWS
    if len(days := demand.days()) > 1 and demand.end - demand.start > _SEVERAL_DAYS:
        fields = (
            Field("Day", _LABEL_WIDTH),
            *_PEAK,
            *(Field(f"Size {size}", _COUNT_WIDTH, WHOLE) for size in _named(demand)),
        )
        page.section("Each day's peak", fields, [_day_row(demand, *day) for day in days], gap)
        gap = 2
    page.printed = Area(1, 1, max(page.last_row, chart_row + _CHART_ROWS - _SPARE_ROWS), _CHART_COLUMNS)
    page.charts.append(_chart(page, demand, gap)._replace(at=(chart_row, 1)))
    return page


def _named(demand: Demand) -> list[str]:
    return [size for size in demand.sizes if size != ALL]


def _day_row(demand: Demand, start: int, end: int) -> list[Value]:
    clock, peak = demand.problem.clock, demand.peak(ALL, start, end)
    day = clock.moment(start)
    name = f"{day:%a} {clock.date(start)}" if isinstance(day, datetime) else clock.date(start)
    when = f"{clock.time(peak.start)} to {clock.time(peak.end)}"
    by_size = (demand.peak(size, start, end).aircraft for size in _named(demand))
    return [name, peak.aircraft, when, int(demand.open_gates()[peak.start - demand.start]), *by_size]


def _chart(page: Sheet, demand: Demand, gap: int) -> Chart:
    """Writes the table that it is drawn from."""
    clock, minutes = demand.problem.clock, demand.end - demand.start
    step = next((step for step in _STEPS if minutes / step <= _MOST_ROWS), _STEPS[-1])
    every = next((one for one in _LABEL_STEPS if minutes / one <= _LABELS and one % step == 0), _LABEL_STEPS[-1])
    aircraft = [demand.on_ground(size) for size in demand.sizes]
    # The stack has the largest at the bottom, so each line is the limit for its size and those below it.
    gates: dict[bytes, str] = {demand.open_gates(size).tobytes(): size for size in demand.sizes}
    lines = [demand.open_gates(size) for size in gates.values()]
    names = [f"Gates open to {size}" for size in gates.values()]
    names[-1] = "All open gates" if (lines[-1] == demand.open_gates()).all() else names[-1]
    total, held = demand.on_ground(), demand.on_ground(ALL, True)
    buffers = [held - total] if (held > total).any() else []
    pressure = total * (held.max() + 1) + held  # the most aircraft; among equals, the most gates held
    rows: list[list[Value]] = []
    for first in range(0, minutes, step):
        busiest = first + int(pressure[first : first + step].argmax())
        minute = demand.start + first
        label = f"{clock.date(minute)} {clock.time(minute)}" if minutes > _SEVERAL_DAYS else clock.time(minute)
        figures = (int(counts[busiest]) for counts in (*aircraft, *buffers, *lines, total))
        # Not every program skips labels when told to, so the others are blank.
        rows.append([label, *figures, None if first % every else label])
    headers = ["Aircraft" if size == ALL else f"Size {size}" for size in demand.sizes]
    headers += ["Gates in a buffer"] * len(buffers)
    counted = (Field(name, _COUNT_WIDTH, WHOLE) for name in (*headers, *names, "All aircraft"))
    fields = (Field("From", _LABEL_WIDTH), *counted, Field("Chart label", _LABEL_WIDTH))
    body = page.section(f"At the busiest moment of each {step} min", fields, rows, gap)
    return Chart(
        "stacked",
        "Aircraft on the ground, and open gates",
        "",
        "",
        body._replace(left=body.right),
        Area(body.top - 1, 2, body.bottom, body.right - 2),
        (1, 1),
        size=_CHART_SIZE,
        lines=len(lines),
        label_every=every // step,
        marks_last=bool(buffers),
        source=TITLE,
    )
