"""chain-cluster: chain the anchors, and keep the chains that are the best account of their stretch of each genome."""

import math

import numpy as np
import pyarrow as pa

from killick.select import _chains
from killick.select.chains import Chains, find_chains
from killick.select.common import cluster_findings, cluster_options, strand_of_b
from killick.select.settings import CHAIN_GAP
from killick.tables.arrow import to_arrow
from killick.tables.files import TableLike, load
from killick.tables.matches import Matches, Step

import os


def knob(n, d):
    return float(os.environ.get(n, d))


_CELL_BASES = 12
_MOST_CELLS = 1 << 27
_BRIDGED_GAP = 300


def chain_cluster(table: TableLike, *, gap: int = CHAIN_GAP, min_size: int = 0, threads: int = 1) -> pa.Table:
    cluster_options(gap, min_size, threads)
    return to_arrow(best_chains(load(table), gap, min_size))


def best_chains(table: Matches, gap: int = CHAIN_GAP, min_size: int = 0) -> Matches:
    anchors = table.as_anchors()
    lane = anchors["seq_a"].astype(np.int64) << 32 | strand_of_b(anchors)
    y = np.where(anchors["strand"], -anchors["end_b"], anchors["start_b"])
    y_end = y + anchors["end_b"] - anchors["start_b"]
    chains = find_chains(lane, anchors["start_a"], y, anchors["end_a"], y_end, anchors["weight"], gap)
    chance = math.log(max(2 * anchors.a.total_length * anchors.b.total_length, 1), 4) - knob("CH", 3)
    sizes = np.bincount(chains.labels, (anchors["end_a"] - anchors["start_a"])[chains.rows], len(chains.scores))
    density = (chains.scores - chance) / sizes
    shadows = [_shadows(anchors, chains, side) for side in "ab"]
    kept = _chains.unshadowed(
        *shadows, chains.bounds, density, knob("TOL", 0.8), knob("LIT", 0.3), int(knob("DEEP", 4))
    )
    kept &= chains.scores >= min_size
    cluster = np.empty(len(anchors), np.int64)
    cluster[chains.rows] = np.where(kept[chains.labels], chains.labels, -1)
    clusters = anchors.clustered(cluster)
    return clusters.after(
        Step("chain-cluster", {"gap": gap, "min_size": min_size}, cluster_findings(anchors, clusters))
    )


def _shadows(anchors: Matches, chains: Chains, side: str) -> _chains.Shadows:
    lengths = (anchors.a if side == "a" else anchors.b).lengths
    cell = max(_CELL_BASES, math.ceil(lengths.sum(dtype=float) / _MOST_CELLS))
    cells = lengths // cell + 1
    offset = (np.cumsum(cells) - cells)[anchors[f"seq_{side}"][chains.rows]]
    start, end = anchors[f"start_{side}"][chains.rows], anchors[f"end_{side}"][chains.rows]
    first, stop = offset + start // cell, offset + np.maximum(end // cell, start // cell + 1)
    bridge = stop.copy()
    linked = chains.labels[1:] == chains.labels[:-1]
    for left, right in ((slice(None, -1), slice(1, None)), (slice(1, None), slice(None, -1))):
        near = linked & (start[right] > start[left]) & (start[right] - end[left] <= _BRIDGED_GAP)
        bridge[left] = np.where(near, first[right], bridge[left])
    return _chains.Shadows(first, stop, bridge, int(cells.sum()))
