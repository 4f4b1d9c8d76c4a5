"""Small anchor tables for the selectors' tests."""

from collections import defaultdict
from itertools import permutations

import pyarrow as pa

import killick
from killick.tables.arrow import to_arrow
from killick.tables.files import load
from tests.reference.chains import Anchor, is_chain


def anchor(a, b, weight=10, strand="+", seq_a="a", seq_b="b", length=None):
    length = length or weight
    return Anchor(seq_a, seq_b, a, a + length, b, b + length, strand, weight)


def table_of(anchors):
    return pa.table({name: [getattr(row, name) for row in anchors] for name in Anchor._fields})


def anchors_of(table):
    return [Anchor(**row) for row in table.select(Anchor._fields).to_pylist()]


def in_anchor_order(anchors):
    return anchors_of(to_arrow(load(table_of(anchors))))


def grouped(table, *columns):
    groups = defaultdict(list)
    for row, *key in zip(anchors_of(table), *(table[name].to_pylist() for name in columns), strict=True):
        groups[key[0] if len(key) == 1 else tuple(key)].append(row)
    return groups


def written(path, anchors):
    killick.write_table(table_of(anchors), path)
    return path


def assert_valid_blocks(table, k):
    """Every block is a chain, and no mutation encloses an anchor of another block of its pair."""
    blocks = grouped(table, "seq_a", "seq_b", "block")
    assert all(is_chain(rows) and key[2] <= k for key, rows in blocks.items())
    for (key, rows), (other_key, others) in permutations(blocks.items(), 2):
        if key[2] and key[:2] == other_key[:2]:
            low, high = sorted((rows[0].start_b, rows[-1].start_b))
            assert not any(rows[0].start_a <= x.start_a <= rows[-1].start_a or low <= x.start_b <= high for x in others)
