"""chain-cluster: chain the anchors, and keep the chains that are the best account of their stretch of each genome."""

import numpy as np
import pyarrow as pa

from killick.chains.gap_cost import find_chains
from killick.select.common import cluster_findings, cluster_options, strand_of_b
from killick.select.defaults import CHAIN_GAP
from killick.select.shadows import unshadowed
from killick.tables.arrow import to_arrow
from killick.tables.files import TableLike, load
from killick.tables.matches import Matches, Step


def chain_cluster(table: TableLike, *, gap: int = CHAIN_GAP, min_size: int = 0, threads: int = 1) -> pa.Table:
    """Chain the anchors, and drop the chains that are repeats or lesser copies. Each chain that stays is a cluster."""
    options = cluster_options(gap, min_size, threads)
    return to_arrow(best_chains(load(table), **options))


def best_chains(table: Matches, gap: int = CHAIN_GAP, min_size: int = 0) -> Matches:
    anchors = table.as_anchors()
    lane = anchors["seq_a"].astype(np.int64) << 32 | strand_of_b(anchors)
    y = np.where(anchors["strand"], -anchors["end_b"], anchors["start_b"])
    y_end = y + anchors["end_b"] - anchors["start_b"]
    chains = find_chains(lane, anchors["start_a"], y, anchors["end_a"], y_end, anchors["weight"], gap)
    kept = unshadowed(anchors, chains) & (chains.scores >= min_size)
    cluster = np.empty(len(anchors), np.int64)
    cluster[chains.rows] = np.where(kept[chains.labels], chains.labels, -1)
    clusters = anchors.clustered(cluster)
    return clusters.after(
        Step("chain-cluster", {"gap": gap, "min_size": min_size}, cluster_findings(anchors, clusters))
    )
