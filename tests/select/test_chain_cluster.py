import math
import random

import numpy as np
import pyarrow as pa
import pytest

import killick
from killick.chains.gap_cost import find_chains


def table(*anchors):
    """From (start_a, start_b, length), all on the forward strand of one pair of records."""
    a, b, length = np.array(anchors).T
    names = {"seq_a": ["a"] * len(a), "seq_b": ["b"] * len(a), "strand": ["+"] * len(a)}
    return pa.table({**names, "start_a": a, "end_a": a + length, "start_b": b, "end_b": b + length})


def clusters(*anchors, **options):
    grouped = {}
    for row in killick.chain_cluster(table(*anchors), **options).to_pylist():
        grouped.setdefault(row["cluster"], []).append((row["start_a"], row["start_b"], row["weight"]))
    return list(grouped.values())


def best_chain_score(anchors, gap):
    totals = []
    for x, y, length in anchors:
        options = [length]
        for (px, py, size), total in zip(anchors, totals, strict=False):
            gaps = x - px - size, y - py - size
            if px < x and py < y and px + size < x + length and py + size < y + length and max(gaps) <= gap:
                drift = abs(gaps[0] - gaps[1])
                cost = math.log2((max(min(gaps), 0) + 2) * (drift + 1)) / 2 + drift / 1000
                options.append(total + length + min(*gaps, 0) - cost)
        totals.append(max(options))
    return max(totals)


@pytest.mark.parametrize("seed", range(50))
def test_the_first_chain_is_the_best_one(seed):
    rng = random.Random(seed)
    gap = rng.choice([0, 30, 300, 2000])
    anchors = sorted((rng.randrange(900), rng.randrange(-450, 450), rng.randint(1, 90)) for _ in range(24))
    x, y, length = np.array(anchors).T
    chains = find_chains(np.zeros(len(x)), x, y, x + length, y + length, length, gap)
    assert chains.scores[0] == pytest.approx(best_chain_score(anchors, gap), abs=1e-3)
    assert sorted(chains.rows) == list(range(len(x)))


BACKBONE = [(start, start, 1000) for start in range(0, 200_000, 4000)]


def test_a_gap_beyond_the_limit_starts_a_new_cluster():
    assert clusters(*BACKBONE) == [BACKBONE]
    assert len(clusters(*BACKBONE, gap=2999)) == len(BACKBONE)
    assert clusters(*BACKBONE, gap=2999, min_size=1001) == []


def test_a_moved_gene_and_a_duplicate_stay_but_a_chance_match_goes():
    moved, duplicate, chance = (10_000, 150_000, 800), (20_000, 90_000, 1000), (50_000, 170_000, 20)
    assert clusters(*BACKBONE, moved, duplicate, chance) == [BACKBONE, [moved], [duplicate]]


def test_the_pairings_among_a_repeats_copies_go_where_the_backbone_explains_them():
    copies = [(a, b, 300) for a in range(400, 100_000, 16_000) for b in range(120_400, 200_000, 12_000)]
    assert clusters(*BACKBONE, *copies) == [BACKBONE]


def test_elsewhere_each_copy_keeps_one_pairing_as_secondary():
    starts_a, starts_b = range(2000, 100_000, 16_000), range(122_000, 200_000, 12_000)
    copies = [(a, b, 300) for a in starts_a for b in starts_b]
    rows = killick.chain_cluster(table(*BACKBONE, *copies)).to_pylist()
    assert [row["start_a"] for row in rows if row["primary"]] == [start for start, _, _ in BACKBONE]
    kept = [row for row in rows if not row["primary"]]
    assert {row["start_a"] for row in kept} == set(starts_a) and {row["start_b"] for row in kept} == set(starts_b)
    assert len(kept) < len(starts_a) + len(starts_b)


def test_chains_do_not_depend_on_how_the_lanes_are_shared_out(monkeypatch):
    rng = np.random.default_rng(1)
    lane, x, y = rng.integers(0, 9, 2000), rng.integers(0, 3000, 2000), rng.integers(0, 3000, 2000)
    columns = lane, x, y, x + 20, y + 20, np.full(2000, 20)
    at_once = find_chains(*columns, 500)
    monkeypatch.setattr("killick.chains.gap_cost._ANCHORS_A_JOB", 100)
    assert len(at_once.scores) < 1500
    assert all(map(np.array_equal, find_chains(*columns, 500, threads=3), at_once))
