"""Whole commands beside those of the last release, taking turns in one run so that both meet the same machine."""

import gzip
import random
from datetime import timedelta
from statistics import median

import openpyxl

from .days import hub_day
from .measure import Measured, checked_out, imported, judged, options, problem_of, product, updated
from .tables import CASES, made_up, reference, row, table

RELEASE = "77dfcd7"
_HEADERS = ("Command (s)", f"{RELEASE} (s)", "Times as fast", "Times less CPU", "Peak (MB)", "Its peak (MB)")


def _beside(folder, measure, times):
    """`measure` takes the source folder, or None for ours. Returns the medians' cells, and each side's last facts."""
    source = checked_out(RELEASE, folder)
    sides = list(zip(*((measure(None), measure(source)) for _ in range(times)), strict=True))
    now, then, cpu, its_cpu, peak, its_peak = (
        median(getattr(one, figure) for one in side) for figure in ("seconds", "cpu", "megabytes") for side in sides
    )
    cells = f"{now:.1f}", f"{then:.1f}", f"{then / now:.2f}", f"{its_cpu / cpu:.2f}", f"{peak:.0f}", f"{its_peak:.0f}"
    return cells, [side[-1].facts for side in sides]


def release_studies(folder):
    table(f"The full study beside {RELEASE}", "Day", *_HEADERS, "Largest gap", "Its largest gap")
    for name, book in [*reference("hub_700", "hub_1400"), made_up(folder, "made-up 700", hub_day(700, 150, 21))]:
        cells, facts = _beside(
            folder, lambda source, book=book: product("optimize", book, folder / "out.xlsx", source=source), 1
        )
        gaps = (max((one["gap"] for one in side["study"]), default=None) for side in facts)
        row(name, *cells, *("study cut" if gap is None else f"{gap:.3%}" for gap in gaps))


def release_commands(folder):
    table(f"Commands on 700 turns beside {RELEASE}, median of 3", "Run", *_HEADERS)
    (_, book), *_ = [*reference("hub_700"), made_up(folder, "day", hub_day(700, 150, 21))]
    planned, late, out = (folder / f"{name}.xlsx" for name in ("planned", "late", "out"))
    product("optimize", book, planned, "--weights", "1,1,1", "--set", "Target gap=0.1")
    workbook, pick = openpyxl.load_workbook(planned), random.Random(2)
    times = [cell.column for cell in workbook["Flights"][1] if cell.value in ("Arrival", "Departure")]
    news = ["Flight,ETA,ETD"]
    for number in pick.sample(range(2, 702), 20):
        delay = timedelta(minutes=pick.randrange(20, 120))
        for column in times:
            workbook["Flights"].cell(number, column).value += delay
        cells = [workbook["Flights"].cell(number, column).value for column in (1, *times)]
        news.append(",".join([cells[0], *(f"{cell:%Y-%m-%d %H:%M}" for cell in cells[1:])]))
    workbook.save(late)
    (updates := folder / "news.csv").write_text("\n".join(news))

    def replan(source):
        return product("replan", late, out, source=source)

    def update_and_replan():
        first, second = (
            updated(planned, updates, folder / "updated.xlsx"),
            product("replan", folder / "updated.xlsx", out),
        )
        peak = max(first.megabytes, second.megabytes)
        return Measured(second.facts, first.seconds + second.seconds, peak, first.cpu + second.cpu)

    longest = max(problem_of(planned).turns, key=lambda turn: turn.departure - turn.arrival).flight
    runs = {
        "Check": lambda source: judged(planned, source),
        "Check, writing the sheets": lambda source: product("check", planned, out, source=source),
        "Re-plan after 20 delays": replan,
        "Update and re-plan, beside its re-plan alone": lambda source: (
            replan(source) if source else update_and_replan()
        ),
        "Move's options, beside its re-plan": lambda source: replan(source) if source else options(planned, longest),
    }
    for name, measure in runs.items():
        row(name, *_beside(folder, measure, 3)[0])


def imports(folder):
    table(f"A week from Manchester's season, beside {RELEASE}", "Rows in the file", *_HEADERS)
    if not CASES:
        return
    header, *lines = gzip.decompress((CASES.parent / "raw/manchester/season.csv.gz").read_bytes()).splitlines(True)
    for rows in (lines[::10], lines):
        (file := folder / "season.csv").write_bytes(header + b"".join(rows))

        def a_week(source, file=file):
            (output := folder / "week.xlsx").unlink(missing_ok=True)
            answer = () if source else ("--accept",)  # a tenth of the rows make unlikely stays
            return imported(output, "--flights", file, "--from=2025-09-22", "--to=2025-09-28", *answer, source=source)

        row(f"{len(rows):,}", *_beside(folder, a_week, 1)[0])
