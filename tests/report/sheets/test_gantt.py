"""The Gantt's colours, groups and pages; and the Demand of a week."""

import random
import re
from collections import defaultdict
from datetime import datetime, timedelta
from itertools import combinations, pairwise

import pytest

from gate_xl.report.sheet import row_heights
from gate_xl.report.sheets import demand, gantt, gantt_pages

from ...support.books import gates_of, optimize, read, warned

GATES = "Gate | Pier\n A1 | A\n B1 | B\n A2 | A"
FLIGHTS = """
    Flight | Departure flight | Aircraft | Arrival | Departure | Handler | Fixed gate
    KL1    | KL2              | B738     | 08:00   | 12:00     | North   | A1
    AF3    | AF4              | A320     | 08:00   | 08:30     | South   | B1
    KL5    | KL6              | B738     | 09:00   | 10:00     | north   | A2
"""


def fills(page, row):
    """The colours that the conditional formats give to a row, in order."""
    by_code = {rule.formula[-2]: rule.fill for rule in page.rules if rule.formula.startswith("MID")}
    return list(dict.fromkeys(by_code[code] for code in page.cells[row, 3] if code in by_code))


def grey(fill):
    red, green, blue = bytes.fromhex(fill)
    return 0.3 * red + 0.59 * green + 0.11 * blue


def test_gates_are_grouped_and_a_bar_says_as_much_as_fits():
    page = gantt.sheet(optimize(GATES, FLIGHTS))
    assert [page.cells[row, 1] for row in range(6, 11)] == ["Pier A", "A1", "A2", "Pier B", "B1"]
    assert page.cells[7, 4] == "KL1/KL2  B738  08:00–12:00"
    assert page.cells[10, 4].startswith("AF3")
    assert "08:30" not in page.cells[10, 4]
    assert fills(page, 7)[0] == fills(page, 10)[0]


def test_bars_take_their_colour_from_any_column_with_a_legend():
    for column, legend in (("Handler", ["North", "South"]), ("Airline", ["KL", "AF"])):
        page = gantt.sheet(optimize(GATES, FLIGHTS, {"Colour by": column}))
        first, third, second = (fills(page, row)[0] for row in (7, 8, 10))
        assert first == third != second
        assert [text for (row, column), text in sorted(page.cells.items()) if row == 3 and column > 3][:2] == legend


def test_the_first_colours_differ_in_grey():
    flights = "Flight | Arrival | Departure | Kind\n" + "\n".join(f"F{n} | 08:00 | 09:00 | K{n}" for n in range(4))
    page = gantt.sheet(optimize("Gate\nG1\nG2\nG3\nG4", flights, {"Colour by": "Kind"}))
    greys = [grey(fills(page, row)[0]) for row in range(6, 10)]
    assert min(abs(one - other) for one, other in combinations(greys, 2)) > 20


def test_an_unknown_column_to_colour_by_is_a_warning():
    assert "Handler" in warned(read(GATES, FLIGHTS, {"Colour by": "Handlr"}))["Settings!B2"]


def week():
    starts = [datetime(2026, 6, 1 + day, 6 + 7 * (n % 3)) for day in range(7) for n in range(3 + day)]
    flights = [
        ["Flight", "Arrival", "Departure"],
        *([f"F{n}", at, at + timedelta(hours=2)] for n, at in enumerate(starts)),
    ]
    return optimize("Gate\nG1\nG2\nG3", flights)


def printed_pages(page):
    """Each as its rows, and each row as its texts without the hidden letters."""
    area, rows = page.printed, defaultdict(list)
    for (row, column), text in sorted(page.cells.items()):
        if area.left <= column <= area.right and page.widths[column]:
            rows[row].append(text)
    ends = pairwise([area.top - 1, *page.row_breaks])
    return [[rows[row] for row in range(above + 1, last + 1)] for above, last in ends]


def is_hours(row):
    return all(re.fullmatch(r"\d\d:\d\d", text) for text in row[1:]) and len(row) > 1


def test_a_week_prints_a_day_to_a_page():
    days = [{row[0] for row in rows if is_hours(row)} for rows in printed_pages(gantt.sheet(week()))]
    assert days == [{f"{day} Jun"} for day in range(1, 8)]


def busy_day(gates, seed=0):
    """Each gate has its own turns, some of them short, from morning until some time of the day."""
    pick, flights = random.Random(seed), [["Flight", "Arrival", "Departure", "Fixed gate"]]
    for gate in range(gates):
        at, last = datetime(2026, 6, 1, 5, pick.randrange(60)), datetime(2026, 6, 1, pick.choice([9, 22, 22]))
        while at < last:
            leaves = at + timedelta(minutes=pick.choice([25, 45, 70, 150]))
            flights.append([f"ZQ{1000 + len(flights)}", at, leaves, f"G{gate}"])
            at = leaves + timedelta(minutes=pick.randrange(30, 120))
    return optimize([["Gate", "Pier"], *([f"G{gate}", "AB"[2 * gate // gates]] for gate in range(gates))], flights)


@pytest.mark.parametrize("gates", [2, 9, 30, 70])
def test_the_pages_are_filled_with_labels_of_seven_points_or_more(gates):
    page = gantt.sheet(busy_day(gates))
    area, heights, scale = page.printed, row_heights(page), page.zoom / 100
    sizes = [style.size for where, style in page.styles if where.right > area.left]
    assert min(sizes) * scale >= 7
    points_wide = sum(page.widths[column] for column in range(area.left, area.right + 1)) * 5.25 * scale
    assert 0.9 * 784 < points_wide < 734  # between the margins of A4, and of Letter
    titles = sum(heights.get(row, 15) for row in range(1, page.frozen[0] + 1))
    ends = pairwise([area.top - 1, *page.row_breaks])
    tall = [(titles + sum(heights[row] for row in range(above + 1, last + 1))) * scale for above, last in ends]
    assert 0.85 * 523 < max(tall) < 523
    assert page.row_breaks[-1] == area.bottom


@pytest.mark.parametrize("seed", range(3))
def test_every_page_has_hours_and_groups_no_empty_row_and_every_turn_is_on_its_gates_row(seed):
    report = busy_day(50, seed)
    page, seen = gantt.sheet(report), set()
    for rows in printed_pages(page):
        assert is_hours(rows[0])
        assert rows[1][0].startswith("Pier")
        for name, *labels in (row for row in rows if row[0].startswith("G")):
            seen |= {(name, flight) for flight in re.findall(r"ZQ\d+", " ".join(labels))}
    assert seen == {(gate, flight) for flight, gate in gates_of(report).items()}
    letters = next(column for column, width in page.widths.items() if column > page.printed.left and not width)
    assert all(page.cells[row, letters].strip(".,") for row in range(page.printed.top, page.printed.bottom + 1))
    assert "Buffer" in [
        text for (row, column), text in page.cells.items() if row <= page.frozen[0] and column > letters
    ]


def test_the_pages_share_no_row_or_column_with_the_chart_and_take_no_more_formats_on_a_larger_day():
    small, large = gantt.sheet(busy_day(4)), gantt.sheet(busy_day(60))
    assert (len(small.styles), len(small.rules)) == (len(large.styles), len(large.rules))
    chart = [(row, column) for row, column in large.cells if column < large.printed.left]
    assert max(row for row, _ in chart) < large.printed.top


def test_a_plan_too_large_to_draw_twice_prints_in_place_with_its_date_and_legend_on_each_page(monkeypatch):
    monkeypatch.setattr(gantt_pages, "_MOST_CELLS", 0)
    page = gantt.sheet(week())
    assert (page.zoom, page.row_breaks, bool(page.page_breaks)) == (80, (), True)
    for column in page.page_breaks:
        assert page.cells[3, column + 1] == "At the gate"
        assert re.fullmatch(r"\d Jun \d\d:00", f"{page.cells[4, column + 1]} {page.cells[5, column + 1]}")


def test_a_weeks_demand_has_a_peak_for_each_day():
    cells = demand.sheet(week().demand).cells
    top = next(row for (row, _), text in cells.items() if text == "Mon 1 Jun")
    assert [cells[top + day, 2] for day in range(7)] == [1, 2, 2, 2, 3, 3, 3]
    assert cells[top + 1, 3] == "06:00 to 08:00"
