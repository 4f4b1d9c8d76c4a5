import random
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from killick.dp._polisher import Polisher
from killick.genomes._reader import Reader

START = 128
MODEL = {"odds": (0.25 + 3 * np.eye(6)).tolist(), "gap_open": 0.02, "gap_extend": 0.5, "gap_price": 0.15}


def polish(a, b, blocks, least_chance=0.5):
    padded = (np.pad(np.array(letters, np.uint8), START, constant_values=5) for letters in (a, b))
    polisher = Polisher(
        *(Reader(codes, codes, len(codes), 0, 5) for codes in padded), {**MODEL, "least_chance": least_chance}
    )
    shift = np.array([START, START, 0])
    return (
        polisher.polish(np.array(blocks) + shift, np.array([0, len(blocks)]), np.ones(1, np.uint8))[0] - shift
    ).tolist()


def pairs_of(blocks):
    return tuple((a + offset, b + offset) for a, b, length in blocks for offset in range(length))


def gaps_of(pairs):
    return [max(x[0] - w[0], x[1] - w[1]) - 1 for w, x in pairwise(pairs) if x != (w[0] + 1, w[1] + 1)]


def every_path(rows, columns, diagonals):
    """All series of pairs from corner to corner that keep to the diagonals, with a gap in one genome at a time."""

    @cache
    def after(i, j):
        if (i, j) == (rows - 1, columns - 1):
            return [((i, j),)]
        steps = {*((i + 1, y) for y in range(j + 1, columns)), *((x, j + 1) for x in range(i + 1, rows))}
        usable = [(x, y) for x, y in steps if x < rows and y < columns and y - x in diagonals]
        return [((i, j), *rest) for step in usable for rest in after(*step)]

    return after(0, 0)


@pytest.mark.parametrize("least_chance", [0, 0.5, 0.9])
@pytest.mark.parametrize("seed", range(20))
def test_the_path_has_the_most_pairs_expected_to_be_right(seed, least_chance):
    rng = random.Random(seed)
    a, gap, place = rng.choices(range(2), k=9), rng.randint(1, 2), rng.randint(1, 5)
    b = [base if rng.random() < 0.8 else 2 for base in a[:place] + a[place + gap :]]
    paths = every_path(len(a), len(b), range(-gap - 3, 4))
    odds = [
        np.prod([MODEL["odds"][a[i]][b[j]] for i, j in path]) * np.prod([0.02 * 0.5 ** (n - 1) for n in gaps_of(path)])
        for path in paths
    ]
    chance = np.zeros((len(a), len(b)))
    for path, weight in zip(paths, odds, strict=True):
        chance[tuple(zip(*path, strict=True))] += weight / sum(odds)

    def gain(before, pair):
        return chance[pair] - least_chance - MODEL["gap_price"] * len(gaps_of([before, pair]))

    @cache
    def most_gain(pair):
        earlier = [(i, j) for i in range(pair[0]) for j in range(pair[1])]
        return max((most_gain(before) + gain(before, pair) for before in earlier), default=-99 * any(pair))

    found = pairs_of(polish(a, b, [(0, 0, place), (place + gap, place, len(b) - place)], least_chance))
    assert (found[0], found[-1]) == (paths[0][0], paths[0][-1])
    assert sum(gain(*step) for step in pairwise(found)) == pytest.approx(most_gain(found[-1]), abs=0.02)


def test_a_gap_in_a_run_of_one_base_moves_to_its_middle():
    rng = random.Random(1)
    left, right = (rng.choices(range(1, 4), k=40) for _ in range(2))
    polished = polish(left + [0] * 9 + right, left + [0] * 8 + right, [(0, 0, 40), (41, 40, 48)])
    assert polished == [[0, 0, 44], [45, 44, 44]]


def test_bases_that_could_pair_in_many_ways_are_left_out():
    rng = random.Random(1)
    left, right = (rng.choices(range(2, 4), k=40) for _ in range(2))
    polished = polish(left + [4] * 6 + right, left + [0] * 3 + right, [(0, 0, 43), (46, 43, 40)], least_chance=0.9)
    assert polished == [[0, 0, 40], [46, 43, 40]]


@pytest.mark.parametrize("seed", range(20))
def test_any_path_keeps_its_ends_and_rises(seed):
    rng, blocks, a, b = random.Random(seed), [], 0, 0
    for _ in range(200):
        blocks.append((a, b, rng.choice([1, 1, 2, 5, 30, 80])))
        gaps = rng.choice([(1, 0), (0, 3), (0, 100), (100, 0), (400, 0), (2, 7)])
        a, b = a + blocks[-1][2] + gaps[0], b + blocks[-1][2] + gaps[1]
    pairs = pairs_of(polish(rng.choices(range(5), k=a), rng.choices(range(5), k=b), blocks))
    assert (pairs[0], pairs[-1]) == (pairs_of(blocks)[0], pairs_of(blocks)[-1])
    assert (np.diff(pairs, axis=0) > 0).all()
