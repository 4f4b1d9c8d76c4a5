"""`maxmin-cluster` and `mincard-cluster`, which choose among the same noisy clusters by different objectives."""

from typing import Literal

import numpy as np
import pyarrow as pa

from killick.core.limits import require_integer
from killick.select.common import anchors_to_cluster, cluster_findings, cluster_options, strand_of_b
from killick.select.defaults import GAP, MAX_NOISE, MIN_SIZE, NOISE
from killick.select.noisy._collections import noisy_clusters
from killick.tables.arrow import to_arrow
from killick.tables.files import TableLike, load
from killick.tables.matches import Matches, Step

Objective = Literal["maxmin", "mincard"]


def maxmin_cluster(
    table: TableLike,
    *,
    k: int = NOISE,
    gap: int = GAP,
    min_size: int = MIN_SIZE,
    merge_frames: bool = False,
    threads: int = 1,
) -> pa.Table:
    """Cluster anchors so that no cluster can be added and the lightest is as heavy as possible.

    A cluster drops at most `k` anchors, steps at most `gap` bases from start to start, and weighs `min_size` or more.
    With `merge_frames`, a translated match that recurs in other reading frames counts once.
    """
    options = _checked_options(k, gap, min_size, threads)
    return to_arrow(select_noisy(load(table), "maxmin", merge_frames=merge_frames, **options))


def mincard_cluster(
    table: TableLike,
    *,
    k: int = NOISE,
    gap: int = GAP,
    min_size: int = MIN_SIZE,
    merge_frames: bool = False,
    threads: int = 1,
) -> pa.Table:
    """Cluster anchors so that no cluster can be added and there are as few as possible; see `maxmin_cluster`."""
    options = _checked_options(k, gap, min_size, threads)
    return to_arrow(select_noisy(load(table), "mincard", merge_frames=merge_frames, **options))


def select_noisy(
    matches: Matches,
    objective: Objective = "maxmin",
    *,
    k: int = NOISE,
    gap: int = GAP,
    min_size: int = MIN_SIZE,
    merge_frames: bool = False,
) -> Matches:
    """The best collection of noisy clusters under an objective, as a cluster table."""
    anchors, merging = anchors_to_cluster(matches, merge_frames)
    # Negated on the reverse strand, so that it rises along every chain.
    rising_b = np.where(anchors["strand"], -anchors["start_b"], anchors["start_b"])
    labels, noise = noisy_clusters(
        record=anchors["seq_a"],
        group=strand_of_b(anchors),
        a=anchors["start_a"],
        b=rising_b,
        weight=anchors["weight"],
        k=k,
        gap=gap,
        min_size=min_size,
        fewest=objective == "mincard",
    )
    clusters = anchors.clustered(labels, noise)
    options = {"k": k, "gap": gap, "min_size": min_size, **merging}
    return clusters.after(Step(f"{objective}-cluster", options, cluster_findings(anchors, clusters)))


def _checked_options(k: int, gap: int, min_size: int, threads: int) -> dict[str, int]:
    return {"k": require_integer("-k", k, 0, MAX_NOISE), **cluster_options(gap, min_size, threads)}
