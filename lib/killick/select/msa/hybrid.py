"""The hybrid: folding each cluster's kept anchors into one heavier box, and filling the room that unfolding leaves."""

import numpy as np

from killick.chains.boxes import Boxes
from killick.chains.labels import ranks_by
from killick.core.errors import DataError
from killick.core.limits import MAX_TOTAL_WEIGHT
from killick.select.msa.blocks import Assignment, neighbours_in_blocks
from killick.tables.matches import Column, Matches

_LOWEST_FRAME = -3


def fold_clusters(anchors: Matches, boxes: Boxes, clusters: Matches, bonus: float) -> tuple[Boxes, Column]:
    """A box for each cluster and each other anchor, grouped by pair; and for each anchor, the box that holds it."""
    kept = clusters.kept()
    rows = _rows_among(anchors, kept)
    # A cluster made elsewhere may be no chain; only its heaviest chain on each strand can stand as one anchor.
    lanes = np.full(boxes.size, -1)
    lanes[rows] = ranks_by(boxes.pair_and_strand[rows], kept["cluster"])
    in_cluster = boxes.heaviest_chains(lanes)
    cluster_or_row = np.where(in_cluster, boxes.size + lanes, np.arange(boxes.size))
    box_of_row = ranks_by(boxes.pair, cluster_or_row)
    folded = boxes.merged(box_of_row)

    cluster_boxes = np.flatnonzero(np.bincount(box_of_row[in_cluster]))
    extra_weight = np.rint(folded.weight[cluster_boxes] * (bonus - 1))
    if extra_weight.sum() > MAX_TOTAL_WEIGHT:
        raise DataError(f"The clusters' weights add up to more than {MAX_TOTAL_WEIGHT:,}; lower --cluster-bonus.")
    folded.weight[cluster_boxes] += extra_weight.astype(np.int64)
    return folded, box_of_row


def fill_spaces(boxes: Boxes, assignment: Assignment, folded: Boxes, box_of_row: Column) -> Assignment:
    """Add to the unfolded blocks the heaviest chain of `folded` boxes that fits between each two neighbours."""
    rows, are_neighbours = neighbours_in_blocks(boxes, assignment)
    if len(rows) < 2:
        return assignment
    left, right = boxes.take(rows[:-1]), boxes.take(rows[1:])
    lower_b, upper_b = np.minimum(left.first_b, right.first_b), np.maximum(left.first_b, right.first_b)
    # The only space that a box could lie in is the last to open before it.
    space = np.maximum(np.searchsorted(left.first_a, folded.first_a) - 1, 0)
    inside_a = (left.first_a[space] < folded.first_a) & (folded.last_a < right.first_a[space])
    inside_b = (lower_b[space] < folded.first_b) & (folded.last_b < upper_b[space])
    fits = are_neighbours[space] & inside_a & inside_b & (folded.reverse == left.reverse[space])
    added = folded.heaviest_chains(np.where(fits, space, -1))[box_of_row]
    # An added row joins the block of the row on its left.
    row_on_left = rows[space[box_of_row]]
    return assignment.take(np.where(added, row_on_left, np.arange(boxes.size)))


def _rows_among(anchors: Matches, clustered: Matches) -> Column:
    """The row of `anchors` that has the same place, strand and frame as each clustered anchor."""
    # Ranking both tables together, a column at a time, gives equal rows one key.
    key = np.zeros(len(anchors) + len(clustered), np.int32)
    for name, ours, theirs in (("seq_a", anchors.a, clustered.a), ("seq_b", anchors.b, clustered.b)):
        our_numbers = np.array([ours.numbers.get(record, len(ours)) for record in theirs.ids], np.int64)
        key = ranks_by(key, np.concatenate([anchors[name], our_numbers[clustered[name]]]))
    for name in ("start_a", "end_a", "start_b", "end_b", "strand"):
        key = ranks_by(key, np.concatenate([anchors[name], clustered[name]]))
    key = ranks_by(key, np.concatenate([anchors["frame"], clustered["frame"]]) - _LOWEST_FRAME)

    row_of_key = np.full(len(key), -1)
    row_of_key[key[: len(anchors)]] = np.arange(len(anchors))
    rows = row_of_key[key[len(anchors) :]]
    if (rows < 0).any():
        raise DataError(
            f"{clustered.source} has anchors that {anchors.source} lacks; make the clusters from that table."
        )
    return rows
