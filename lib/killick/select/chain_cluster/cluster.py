"""chain-cluster: chain the anchors, and keep the chains that are the best account of their stretch of each genome."""

from functools import partial

import numpy as np
import pyarrow as pa

from killick.chains.gap_cost import Chains, find_chains, ranked_together
from killick.core.parallel import ordered_map
from killick.select.chain_cluster.dropping import chains_to_keep
from killick.select.chain_cluster.strays import stray_anchors
from killick.select.chain_cluster.tracks import BRIDGED_GAP
from killick.select.common import cluster_findings, cluster_options, strand_of_b
from killick.select.defaults import CHAIN_GAP
from killick.tables.arrow import to_arrow
from killick.tables.files import TableLike, load
from killick.tables.matches import Column, Matches, Step
from killick.tables.measures import spans


def chain_cluster(table: TableLike, *, gap: int = CHAIN_GAP, min_size: int = 0, threads: int = 1) -> pa.Table:
    """Chain the anchors, and drop the chains that are repeats or lesser copies. Each chain that stays is a cluster."""
    options = cluster_options(gap, min_size, threads)
    return to_arrow(best_chains(load(table), threads=threads, **options))


def best_chains(table: Matches, gap: int = CHAIN_GAP, min_size: int = 0, threads: int = 1) -> Matches:
    anchors = table.as_anchors()
    is_stray = np.zeros(len(anchors), bool)
    chains, pieces = ordered_map(partial(_chained, anchors, is_stray), (gap, min(gap, BRIDGED_GAP)), threads)
    is_stray = stray_anchors(anchors, chains, pieces, threads)
    if is_stray.any():
        chains = _chained(anchors, is_stray, gap, threads)
    kept = chains_to_keep(anchors, chains, is_stray, threads) & (chains.scores >= min_size)
    cluster = np.empty(len(anchors), np.int64)
    cluster[chains.rows] = np.where(kept[chains.labels], chains.labels, -1)
    clusters = anchors.with_columns(primary=anchors["primary"] & ~is_stray).clustered(cluster)
    return clusters.after(
        Step("chain-cluster", {"gap": gap, "min_size": min_size}, cluster_findings(anchors, clusters))
    )


def _chained(anchors: Matches, is_stray: Column, gap: int, threads: int = 1) -> Chains:
    """Strays link only to strays, and only across gaps that an alignment would cross."""
    lane = anchors["seq_a"].astype(np.int64) << 32 | strand_of_b(anchors)
    y = np.where(anchors["strand"], -anchors["end_b"], anchors["start_b"])
    columns = lane, anchors["start_a"], y, anchors["end_a"], y + spans(anchors, "b"), anchors["weight"]
    parts = []
    for chosen, most in ((~is_stray, gap), (is_stray, min(gap, BRIDGED_GAP))):
        rows = np.flatnonzero(chosen)
        lane, x, y, x_end, y_end, weight = (column[rows] for column in columns)
        chains = find_chains(lane, x, y, x_end, y_end, weight, most, threads)
        parts.append(chains._replace(rows=rows[chains.rows]))
    return ranked_together(parts)
