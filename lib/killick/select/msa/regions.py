"""From the blocks that `msa` keeps to regions, and to mutations with names."""

from typing import Any

import numpy as np

from killick.chains.boxes import Boxes, ranks, reduce_by
from killick.select.msa.mutations import Blocks, shadows
from killick.tables.matches import Column, Matches

# A chance anchor of the backbone may stray across a reversal's end, so this share of its weight is not yet a move.
_IN_PLACE_SHARE = 0.1


def cut_into_regions(anchors: Matches, boxes: Boxes, blocks: Blocks, gap: int) -> Column:
    """A label for each kept row, else -1. A region ends at a long gap, or where another block comes between."""
    rows = np.flatnonzero(blocks.kept)
    rows = rows[np.argsort(boxes.first[rows])]
    left, right = rows[:-1], rows[1:]
    ends = (boxes.pair[left] != boxes.pair[right]) | (blocks.block[left] != blocks.block[right])
    ends |= np.abs(np.diff(np.unique(boxes.low[rows], return_inverse=True)[1])) != 1
    for start, end in ((anchors["start_a"], anchors["end_a"]), (anchors["start_b"], anchors["end_b"])):
        ends |= np.maximum(start[right] - end[left], start[left] - end[right]) > gap
    labels = np.full(boxes.size, -1)
    labels[rows[:1]], labels[right] = 0, np.cumsum(ends)
    return labels


def describe_mutations(anchors: Matches, boxes: Boxes, blocks: Blocks) -> list[dict[str, Any]]:
    """Each mutation's kind, place and gain, in order along A."""
    rows = np.flatnonzero(blocks.kept & (blocks.block > 0))
    labels = ranks(boxes.pair[rows], blocks.block[rows])
    firsts = rows[np.unique(labels, return_index=True)[1]]
    columns = {
        "kind": _kinds(boxes.take(rows).merged(labels), boxes.take(blocks.kept & (blocks.block == 0))),
        "block": blocks.block[firsts],
        "strand": np.where(boxes.reverse[firsts], "-", "+"),
    }
    for side, catalog in (("a", anchors.a), ("b", anchors.b)):
        columns[f"seq_{side}"] = np.array(catalog.ids, object)[anchors[f"seq_{side}"][firsts]]
        for name, way in ((f"start_{side}", np.minimum), (f"end_{side}", np.maximum)):
            columns[name] = reduce_by(way, labels, anchors[name][rows], len(firsts))
    columns |= {"anchors": np.bincount(labels), "gain": blocks.gain[firsts]}
    values = (column[np.argsort(firsts)].tolist() for column in columns.values())
    return [dict(zip(columns, mutation, strict=True)) for mutation in zip(*values, strict=True)]


def _kinds(mutations: Boxes, backbone: Boxes) -> Column:
    """A mutation is reversed if it runs against its backbone, and has moved if it has crossed part of it."""
    pairs = 1 + max(int(some.pair.max(initial=0)) for some in (mutations, backbone))
    weights = reduce_by(np.add, backbone.pair, backbone.weight, pairs)
    offset, total = (weights.cumsum() - weights)[mutations.pair], weights[mutations.pair]
    mirrored = reduce_by(np.maximum, backbone.pair, backbone.reverse, pairs)[mutations.pair]
    before_a, _, before_b, _ = shadows(mutations, backbone).T - offset
    crossed = np.abs(before_a - np.where(mirrored, total - before_b, before_b))
    turned = np.where(crossed <= _IN_PLACE_SHARE * mutations.weight, "reversal", "reversed transposition")
    return np.where(mutations.reverse == mirrored, "transposition", turned)
