import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from killick.report.conservation import conservation
from killick.synteny.gene_order import _heaviest_rising, _heaviest_round_circle, verdict

A, B = {"x": 100_000}, {"y": 100_000}
MOVES = ("in_order", "inverted", "moved", "translocated")


def shuffled(order):
    """Ten stretches of A, which B has in this order; a negative one is turned."""
    return [("x", 10_000 * (abs(n) - 1), "y", 10_000 * at, 9000, "+-"[n < 0]) for at, n in enumerate(order)]


def moves(matches):
    return tuple(conservation(matches)["arrangement"][key] for key in MOVES)


@pytest.mark.parametrize(
    ("order", "expected", "words"),
    [
        ([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], (1, 0, 0, 0), "Collinear"),
        ([-10, -9, -8, -7, -6, -5, -4, -3, -2, -1], (1, 0, 0, 0), "Collinear"),
        ([7, 8, 9, 10, 1, 2, 3, 4, 5, 6], (1, 0, 0, 0), "Collinear"),
        ([-3, -2, -1, -10, -9, -8, -7, -6, -5, -4], (1, 0, 0, 0), "Collinear"),
        ([1, 2, 3, -6, -5, -4, 7, 8, 9, 10], (1, 1, 0, 0), "Rearranged"),
        ([1, 2, 4, 5, 6, 7, 3, 8, 9, 10], (2, 0, 1, 0), "Mostly collinear"),
        ([8, 9, 10, 1, 2, -4, -3, 5, 6, 7], (1, 1, 0, 0), "Mostly collinear"),
        ([10, -2, 8, -4, 6, 5, -7, 3, -9, 1], (2, 4, 4, 0), "Heavily rearranged"),
    ],
)
def test_rearrangements_are_counted_whatever_the_strand_and_origin(make, order, expected, words):
    matches = make(shuffled(order), A, B)
    assert moves(matches) == expected
    assert verdict(conservation(matches)["arrangement"]["share_in_order"]) == words


@pytest.mark.parametrize("seed", range(20))
def test_no_start_or_strand_of_either_circle_changes_the_counts(make, seed):
    rng = random.Random(seed)
    order = [number * rng.choice((1, 1, -1)) for number in rng.sample(range(1, 10), 9)]
    expected = moves(make(shuffled(order), A, B))
    for start in range(1, 9):
        rotated_b = order[start:] + order[:start]
        rotated_a = [((abs(number) + start) % 9 + 1) * (1 if number > 0 else -1) for number in order]
        for written in (rotated_a, rotated_b, [-number for number in reversed(rotated_b)]):
            assert moves(make(shuffled(written), A, B)) == expected


def test_another_start_is_a_move_only_if_both_records_are_linear(make):
    matches = make(shuffled([7, 8, 9, 10, 1, 2, 3, 4, 5, 6]), A, B)
    for circular in product((False, True), repeat=2):
        a, b = (
            replace(old, circular=np.array([flag])) for old, flag in zip((matches.a, matches.b), circular, strict=True)
        )
        assert moves(replace(matches, a=a, b=b)) == (1, 0, int(not any(circular)), 0)


@pytest.mark.parametrize("seed", range(20))
def test_on_a_circle_the_main_order_is_the_heaviest_series_that_goes_round_once(seed):
    rng = np.random.default_rng(seed)
    ranks, sizes = rng.permutation(8), rng.integers(1, 9, 8)

    def goes_round_once(mask):
        return (ranks[mask] < np.roll(ranks[mask], 1)).sum() <= 1

    best = max(sizes[mask].sum() for mask in map(np.array, product((False, True), repeat=8)) if goes_round_once(mask))
    chosen = _heaviest_round_circle(ranks, sizes)
    assert sizes[chosen].sum() == best and goes_round_once(chosen)


def test_a_genome_written_on_the_other_strand_is_noted(make):
    found = [conservation(make(shuffled(order), A, B))["arrangement"] for order in ([1, -2, 3], [-3, 2, -1])]
    assert [arrangement["opposite_strands"] for arrangement in found] == [False, True]


@pytest.mark.parametrize("seed", range(20))
def test_the_main_order_is_the_heaviest_rising_series(seed):
    rng = np.random.default_rng(seed)
    ranks, sizes = rng.permutation(8), rng.integers(1, 9, 8)
    series = (np.array(mask) for mask in product((False, True), repeat=8))
    best = max(sizes[mask].sum() for mask in series if (np.diff(ranks[mask]) > 0).all())
    chosen = _heaviest_rising(ranks, sizes)
    assert sizes[chosen].sum() == best and (np.diff(ranks[chosen]) > 0).all()


def test_repeats_and_strays_are_no_rearrangements(make):
    extras = [("x", 1000, "y", 71_000, 3000, "-"), ("x", 19_200, "y", 59_300, 100, "+")]
    assert moves(make(shuffled(range(1, 11)) + extras, A, B)) == (1, 0, 0, 0)


def test_contigs_are_no_rearrangements_but_an_exchange_of_arms_is(make):
    contigs = [("x", 10_000 * n, f"c{9 - n}", 0, 9000, "+-"[n % 2]) for n in range(10)]
    assert moves(make(contigs, A, {f"c{n}": 9000 for n in range(10)})) == (10, 0, 0, 0)
    sizes = {"1": 10_000, "2": 10_000}
    arms = [(a, 0, a, 0, 7000, "+") for a in "12"] + [(a, 7000, b, 7000, 3000, "+") for a, b in ("12", "21")]
    assert moves(make(arms, sizes, sizes)) == (2, 0, 0, 2)
