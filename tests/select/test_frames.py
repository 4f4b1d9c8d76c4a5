import random

import pyarrow as pa
import pytest

import killick
from tests.select.tables import anchor, anchors_of, table_of


def paired_bases(row):
    in_b = range(row.start_b, row.end_b)
    pairs = zip(range(row.start_a, row.end_a), in_b if row.strand == "+" else reversed(in_b), strict=True)
    return {(row.seq_a, row.seq_b, row.strand, *pair) for pair in pairs}


def matches_among(anchors):
    """The sets of anchors that pair the same bases, directly or through others."""
    matches = []
    for row in anchors:
        joined = [rows for rows in matches if any(paired_bases(row) & paired_bases(other) for other in rows)]
        matches = [rows for rows in matches if rows not in joined] + [{row}.union(*joined)]
    return matches


def translated(anchors):
    return table_of(anchors).append_column("frame", pa.array([1] * len(anchors), pa.int8()))


def every_anchor(table, **options):
    return anchors_of(killick.maxmin_cluster(table, k=0, gap=0, min_size=0, **options))


@pytest.mark.parametrize("seed", range(40))
def test_each_match_keeps_the_first_of_its_heaviest_copies(seed):
    rng, anchors = random.Random(seed), set()
    for _ in range(rng.randint(1, 60)):
        start, length, strand = rng.randrange(80), 3 * rng.randint(1, 5), rng.choice("+-")
        start_b = rng.randrange(2) + (start if strand == "+" else 100 - start - length)
        anchors.add(anchor(start, start_b, length, strand, rng.choice("aax"), rng.choice("bby")))
    expected = [min(rows, key=lambda row: (-row.weight, row.start_a)) for rows in matches_among(anchors)]
    assert sorted(every_anchor(translated(anchors), merge_frames=True)) == sorted(expected)


@pytest.mark.parametrize("select", [killick.maxmin_cluster, killick.mincard_cluster, killick.greedy_cluster])
def test_a_match_in_two_frames_is_a_cluster_only_if_counted_twice(select):
    copies = [anchor(100, 200, 15), anchor(101, 201, 15)]
    assert len(select(translated(copies), min_size=30)) == 2
    assert len(select(translated(copies), min_size=30, merge_frames=True)) == 0
    assert len(select(table_of(copies), min_size=30, merge_frames=True)) == 2
