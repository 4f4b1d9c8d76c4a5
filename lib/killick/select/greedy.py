"""MUMmer 2's clustering: anchors on nearby diagonals are linked, and each component gives its heaviest chain."""

import numpy as np
import pyarrow as pa

from killick.chains.boxes import Boxes, boxes_of
from killick.chains.labels import reduce_by
from killick.select._links import linked_components
from killick.select.common import anchors_to_cluster, cluster_findings, cluster_options
from killick.select.defaults import GAP, MIN_SIZE
from killick.tables.arrow import to_arrow
from killick.tables.files import TableLike, load
from killick.tables.matches import Column, Matches, Step


def greedy_cluster(
    table: TableLike, *, gap: int = GAP, min_size: int = MIN_SIZE, merge_frames: bool = False, threads: int = 1
) -> pa.Table:
    """Link anchors at most `gap` bases apart on nearby diagonals, and keep the chains that weigh `min_size` or more."""
    options = cluster_options(gap, min_size, threads)
    return to_arrow(select_greedy(load(table), merge_frames=merge_frames, **options))


def select_greedy(matches: Matches, *, gap: int = GAP, min_size: int = MIN_SIZE, merge_frames: bool = False) -> Matches:
    """The heaviest chain of each component of linked anchors, if it weighs `min_size`, as a cluster table."""
    anchors, merging = anchors_to_cluster(matches, merge_frames)
    boxes = boxes_of(anchors)
    component = components(anchors, boxes, gap)
    in_chain = boxes.heaviest_chains(component)
    chain_weight = reduce_by(np.add, component, boxes.weight * in_chain, len(anchors))
    kept = in_chain & (chain_weight[component] >= min_size)
    clusters = anchors.clustered(np.where(kept, component, -1))
    options = {"gap": gap, "min_size": min_size, **merging}
    return clusters.after(Step("greedy-cluster", options, cluster_findings(anchors, clusters)))


def components(anchors: Matches, boxes: Boxes, gap: int) -> Column:
    """Each row's component of linked anchors, as a label below the row count."""
    start, end, reverse = anchors["start_a"], anchors["end_a"], anchors["strand"]
    # The two differ for a row with gaps, such as an alignment.
    start_diagonal = np.where(reverse, -anchors["end_b"], anchors["start_b"]) - start
    end_diagonal = np.where(reverse, -anchors["start_b"], anchors["end_b"]) - end
    return linked_components(boxes.pair_and_strand.astype(np.int64), start, end, start_diagonal, end_diagonal, gap)
