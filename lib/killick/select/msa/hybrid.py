"""Folding each cluster's kept anchors into one heavier box, and filling the room that unfolding leaves."""

import numpy as np

from killick.chains.boxes import Boxes, ranks
from killick.core.errors import DataError
from killick.core.limits import MAX_TOTAL_WEIGHT
from killick.select.msa.mutations import Blocks
from killick.tables.matches import Column, Matches

_IDENTITY = ("start_a", "end_a", "start_b", "end_b", "strand")


def folded(anchors: Matches, boxes: Boxes, clusters: Matches, bonus: float) -> tuple[Boxes, Column]:
    """The boxes after folding, grouped by pair, and the one that holds each anchor."""
    kept = clusters.kept()
    rows = _rows_in(anchors, kept)
    lanes = np.full(boxes.size, -1)
    # A cluster made elsewhere may be no chain; only its heaviest chain on each strand can stand as one anchor.
    lanes[rows] = ranks(2 * boxes.pair[rows] + boxes.reverse[rows], kept["cluster"])
    members = boxes.heaviest(lanes)
    holder = ranks(boxes.pair, np.where(members, boxes.size + lanes, np.arange(boxes.size)))
    merged = boxes.merged(holder)
    heavier = np.flatnonzero(np.bincount(holder[members]))
    extra = np.rint(merged.weight[heavier] * (bonus - 1))
    if extra.sum() > MAX_TOTAL_WEIGHT:
        raise DataError(f"The clusters' weights add up to more than {MAX_TOTAL_WEIGHT:,}; lower --cluster-bonus.")
    merged.weight[heavier] += extra.astype(np.int64)
    return merged, holder


def refilled(boxes: Boxes, blocks: Blocks, items: Boxes, holder: Column) -> Blocks:
    """The unfolded blocks, with the heaviest chain of folded `items` that fits between each two neighbours."""
    rows = np.flatnonzero(blocks.kept)
    if len(rows) < 2:
        return blocks
    rows = rows[np.argsort(boxes.first[rows])]
    left, right = boxes.take(rows[:-1]), boxes.take(rows[1:])
    neighbours = (left.pair == right.pair) & (np.diff(blocks.block[rows]) == 0)
    neighbours &= np.abs(np.diff(np.argsort(np.argsort(boxes.low[rows])))) == 1
    space = np.maximum(np.searchsorted(left.first, items.first) - 1, 0)
    fits = neighbours[space] & (items.reverse == left.reverse[space])
    fits &= (left.first[space] < items.first) & (items.last < right.first[space])
    fits &= (np.minimum(left.low, right.low)[space] < items.low) & (items.high < np.maximum(left.low, right.low)[space])
    added = items.heaviest(np.where(fits, space, -1))[holder]
    return blocks.take(np.where(added, rows[space[holder]], np.arange(boxes.size)))


def _rows_in(anchors: Matches, kept: Matches) -> Column:
    """Where each clustered anchor is among all the anchors."""
    key = np.zeros(len(anchors) + len(kept), np.int32)
    for name, ours, theirs in (("seq_a", anchors.a, kept.a), ("seq_b", anchors.b, kept.b)):
        numbers = np.array([ours.numbers.get(record, len(ours)) for record in theirs.ids], np.int64)
        key = ranks(key, np.concatenate([anchors[name], numbers[kept[name]]]))
    for name in _IDENTITY:
        key = ranks(key, np.concatenate([anchors[name], kept[name]]))
    key = ranks(key, np.concatenate([anchors["frame"], kept["frame"]]) + 3)
    row_of = np.full(len(key), -1)
    row_of[key[: len(anchors)]] = np.arange(len(anchors))
    rows = row_of[key[len(anchors) :]]
    if (rows < 0).any():
        raise DataError(f"{kept.source} has anchors that {anchors.source} lacks; make the clusters from that table.")
    return rows
