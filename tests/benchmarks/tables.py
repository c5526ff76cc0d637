"""What the parts of the benchmark share: their days, and printing Markdown."""

import os
from pathlib import Path

from ..support.books import save

CASES = Path(os.environ["GATE_XL_SHARED"]) / "cases" if os.environ.get("GATE_XL_SHARED") else None


def table(title, *headers):
    print(f"\n### {title}\n")
    row(*headers)
    row(*["---"] * len(headers))


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def reference(*names):
    return [(f"`{name}`", CASES / f"{name}.xlsx") for name in names] if CASES else []


def made_up(folder, name, day):
    others = {sheet: rows for sheet, rows in day.items() if sheet not in ("Gates", "Flights", "Settings")}
    return name, save(folder / f"{name}.xlsx", day["Gates"], day["Flights"], dict(day["Settings"][1:]), **others)
