"""Known rotations come back from files in any style: right, or after a question, and never wrong."""

from collections import defaultdict

from ..support.styles import case, outcome

SEEDS = range(150)


def test_most_styles_are_right_at_first_try_and_the_rest_after_a_question(tmp_path):
    seeds = defaultdict(list)
    for seed in SEEDS:
        seeds[outcome(case(seed), tmp_path)[0]].append(seed)
    assert (seeds["wrong"], seeds["refused"]) == ([], [])
    assert len(seeds["right"]) >= 0.9 * len(SEEDS)
