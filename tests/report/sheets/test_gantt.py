"""The Gantt's colours, groups and pages; and the Demand of a week."""

from datetime import datetime, timedelta
from itertools import combinations

from gate_xl.report.sheets import demand, gantt

from ...support.books import optimize, read, warned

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


def test_a_week_prints_a_day_to_a_page():
    page = gantt.sheet(week())
    assert [page.cells[4, column + 1] for column in page.page_breaks] == [f"{day} Jun" for day in range(2, 8)]


def test_a_weeks_demand_has_a_peak_for_each_day():
    cells = demand.sheet(week().demand).cells
    top = next(row for (row, _), text in cells.items() if text == "Mon 1 Jun")
    assert [cells[top + day, 2] for day in range(7)] == [1, 2, 2, 2, 3, 3, 3]
    assert cells[top + 1, 3] == "06:00 to 08:00"
