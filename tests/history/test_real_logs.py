"""Two airports' logs. They are other people's, so these skip unless GATE_XL_SHARED names their folder."""

import re

import pandas as pd
import pytest

import gate_xl as api

from ..support.books import gate_xl, table, text_on

pytestmark = [pytest.mark.thorough, pytest.mark.usefixtures("with_trial")]


def learn(shared, name, folder, **options):
    gate_xl("new", book := folder / "apron.xlsx")
    return api.learn(book, shared / "raw" / "logs" / f"{name}.csv.gz", output=book, **options)


@pytest.mark.parametrize(
    ("name", "airlines", "corrupt", "one_stand"),
    [("san_francisco", 52, ["2020-02-10", "2020-02-11", "2020-02-15"], 0), ("toronto", 58, [], 16)],
)
def test_the_rules_hold_on_later_days(name, airlines, corrupt, one_stand, shared, tmp_path):
    learned = learn(shared, name, tmp_path)
    assert learned.trial["allowed"] >= 0.99
    assert learned.trial["gates_allowed"] <= 0.65
    assert learned.trial["top_3"] >= 0.4
    assert learned.set_aside == corrupt
    assert len(table(learned.output, "Preferences")) <= 1.25 * airlines
    shares = re.search(r"([\d.]+)% would have met.*predicted ([\d.]+)%", text_on(learned.output, "History"))
    assert 1 / 1.5 <= float(shares[1]) / float(shares[2]) <= 1.5
    alike = sum(one[1:] == other[1:] and (one[0] + other[0]).isalpha() for one, other in learned.one_stand)
    assert (alike >= one_stand, len(learned.one_stand) - alike <= 3) == (True, True)


def test_plans_of_san_franciscos_last_week_are_like_the_real_ones(shared, tmp_path):
    """A turn is an arrival and its airline's departure that came next at its gate, within a day."""
    book = learn(shared, "san_francisco", tmp_path, end="2020-02-21").output
    log = pd.read_csv(shared / "raw" / "logs" / "san_francisco.csv.gz", parse_dates=["Scheduled"])
    log = log.sort_values(["Scheduled", "A/D"])
    used = set(log[log.Scheduled < "2020-02-22"][["Airline", "Gate"]].itertuples(index=False, name=None))
    after = log.groupby("Gate").shift(-1)
    paired = (log["A/D"] == "A") & (after["A/D"] == "D") & (log.Airline == after.Airline)
    paired &= (after.Scheduled - log.Scheduled).between(pd.Timedelta(minutes=20), pd.Timedelta(days=1))
    turns = log.assign(Arrival=log.Scheduled, Departure=after.Scheduled, **{"Departure flight": after.Flight})[paired]
    placed = []
    for _, day in turns[turns.Arrival >= "2020-02-22"].groupby(turns.Arrival.dt.date):
        columns = ["Flight", "Departure flight", "Airline", "Arrival", "Departure"]
        day[columns].to_csv(schedule := tmp_path / "day.csv", index=False)
        api.import_schedule(book, schedule, output=tmp_path / "day.xlsx")
        placed.append(day.assign(Ours=api.optimize(tmp_path / "day.xlsx").assignments["gate"].fillna("").to_numpy()))
    found = pd.concat(placed)
    shares = (
        (found.Ours == found.Gate).mean(),
        (found.Ours.str[:1] == found.Gate.str[:1]).mean(),
        pd.MultiIndex.from_frame(found[["Airline", "Ours"]]).isin(used).mean(),
    )
    print(len(found), "turns; without a gate, at the real one, pier, the airline's:", (found.Ours == "").mean(), shares)
    assert all(share >= least for share, least in zip(shares, (0.14, 0.68, 0.96), strict=True)), shares
