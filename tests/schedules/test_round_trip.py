"""Random rotations, taken apart into each form and put together again."""

import random
import re
from collections import Counter
from datetime import timedelta
from functools import partial
from itertools import product

import pytest
from scipy.optimize import linear_sum_assignment

from gate_xl import InputError

from ..support import schedules as forms
from ..support.schedules import MONDAY, imported, random_stays, rows_of

WITH_LINKS = {
    "turns": forms.as_turns,
    "movements": forms.as_movements,
    "two files": forms.as_two_files,
    "legs": forms.as_legs,
    "series": forms.as_series,
    "ssim": forms.as_ssim,
    "ssim in utc": partial(forms.as_ssim, mode="U"),
    "slots": forms.as_slots,
}


def movements(rows):
    return Counter((side, flight) for row in rows for side, flight in enumerate(row) if flight)


@pytest.mark.parametrize("form", WITH_LINKS)
def test_a_form_with_links_gives_the_same_turns_back(form, tmp_path):
    for seed in range(12):
        stays = random_stays(seed)
        table = imported(tmp_path, WITH_LINKS[form](stays), timezone="Europe/Paris" if form == "slots" else None)
        assert Counter(rows_of(table)) == Counter(stay.row for stay in stays), seed
        assert "guess" not in set(table["Linked by"])


@pytest.mark.parametrize("form", WITH_LINKS)
def test_a_day_keeps_every_aircraft_that_is_on_the_ground_in_it(form, tmp_path):
    opens, closes = MONDAY + timedelta(1), MONDAY + timedelta(2)
    for seed in range(20, 24):
        stays = random_stays(seed)
        zone = "Europe/Paris" if form == "slots" else None
        table = imported(tmp_path, WITH_LINKS[form](stays), start=opens, end=opens, timezone=zone)
        there = [s for s in stays if s.arrival and s.departure and s.arrival.at < closes and s.departure.at >= opens]
        assert Counter(rows_of(table)) == Counter(stay.row for stay in there), seed


@pytest.mark.parametrize("seed", range(30, 45))
def test_without_links_every_movement_is_kept_and_as_many_as_possible_are_paired(seed, tmp_path):
    stays = random_stays(seed)
    rows = rows_of(imported(tmp_path, forms.as_movements(stays, linked=False)))
    assert movements(rows) == movements(stay.row for stay in stays)
    fleet = {leg.name: (leg.airline, stay.aircraft.replace("321", "320")) for stay in stays for _, leg in stay.sides}

    def may_pair(arrival, departure):
        return (
            fleet[arrival[0]] == fleet[departure[0]]
            and 25 <= (departure[1] - arrival[1]) / timedelta(minutes=1) <= 1440
        )

    pairs = [row for row in rows if all(row)]
    assert all(may_pair(*pair) for pair in pairs)
    possible = [[may_pair(a, d) for _, d in rows if d] for a, _ in rows if a]
    assert len(pairs) == sum(
        possible[i][j] for i, j in zip(*linear_sum_assignment(possible, maximize=True), strict=True)
    )
    for (first, leaves), (second, follows) in product(pairs, repeat=2):
        assert fleet[first[0]] != fleet[second[0]] or first[1] >= second[1] or leaves[1] <= follows[1]


@pytest.mark.parametrize(("write", "first_flight"), [(forms.as_ssim, 3), (forms.as_slots, 5)])
def test_a_cut_line_is_named(write, first_flight, tmp_path):
    lines, pick = write(random_stays(1, days=1, aircraft=3)).split("\n"), random.Random(0)
    for _ in range(60):
        number = pick.randrange(first_flight, len(lines) - 1)
        cut = [*lines[:number], lines[number][: pick.randrange(1, len(lines[number]))], *lines[number + 1 :]]
        with pytest.raises(InputError, match=f"line {number + 1}:"):
            imported(tmp_path, "\n".join(cut))


@pytest.mark.parametrize(("write", "first_flight"), [(forms.as_ssim, 3), (forms.as_slots, 5)])
def test_a_garbled_line_is_read_or_named_and_never_crashes(write, first_flight, tmp_path):
    lines, pick, named = write(random_stays(2, days=1, aircraft=3)).split("\n"), random.Random(0), 0
    for _ in range(400):
        number = pick.randrange(len(lines))
        line = list(lines[number])
        for _ in range(pick.randint(1, 3)):
            line[pick.randrange(min(len(line), 80 if pick.random() < 0.8 else 200))] = pick.choice(
                ["", *"09AZ /+-é٣²", "XX"]
            )
        try:
            imported(tmp_path, "\n".join([*lines[:number], "".join(line), *lines[number + 1 :]]), airport="HUB")
        except InputError as error:
            if first_flight <= number < len(lines) - 1 and (lines_named := re.findall(r"line (\d+):", str(error))):
                assert lines_named == [str(number + 1)]
                named += 1
    assert named > 100
