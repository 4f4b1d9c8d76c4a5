"""MUMmer 2's clustering: anchors on nearby diagonals are linked, and each component gives its heaviest chain."""

import numpy as np
import pyarrow as pa

from killick.chains.boxes import Boxes, boxes_of, reduce_by
from killick.select._clusters import linked_components
from killick.select.common import cluster_findings, cluster_options
from killick.select.defaults import GAP, MIN_SIZE
from killick.tables.arrow import to_arrow
from killick.tables.files import TableLike, load
from killick.tables.matches import Column, Matches, Step


def greedy_cluster(table: TableLike, *, gap: int = GAP, min_size: int = MIN_SIZE, threads: int = 1) -> pa.Table:
    """Link anchors at most `gap` bases apart on nearby diagonals, and keep the chains that weigh `min_size` or more."""
    options = cluster_options(gap, min_size, threads)
    return to_arrow(select_greedy(load(table), **options))


def select_greedy(matches: Matches, *, gap: int = GAP, min_size: int = MIN_SIZE) -> Matches:
    anchors = matches.as_anchors()
    boxes = boxes_of(anchors)
    labels = components(anchors, boxes, gap)
    chained = boxes.heaviest(labels)
    weights = reduce_by(np.add, labels, boxes.weight * chained, len(anchors))
    clusters = anchors.clustered(np.where(chained & (weights[labels] >= min_size), labels, -1))
    options = {"gap": gap, "min_size": min_size}
    return clusters.after(Step("greedy-cluster", options, cluster_findings(anchors, clusters)))


def components(anchors: Matches, boxes: Boxes, gap: int) -> Column:
    """A label below the row count for each row."""
    start, end, reverse = anchors["start_a"], anchors["end_a"], anchors["strand"]
    at_start = np.where(reverse, -anchors["end_b"], anchors["start_b"]) - start
    at_end = np.where(reverse, -anchors["start_b"], anchors["end_b"]) - end
    return linked_components(2 * boxes.pair.astype(np.int64) + reverse, start, end, at_start, at_end, gap)
