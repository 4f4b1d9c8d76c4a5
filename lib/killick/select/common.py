"""What the selectors share."""

import numpy as np

from killick.core.limits import MAX_COORDINATE, MAX_THREADS, MAX_TOTAL_WEIGHT, require_integer
from killick.tables.matches import Column, Matches


def cluster_options(gap: int, min_size: int, threads: int) -> dict[str, int]:
    require_integer("--threads", threads, 1, MAX_THREADS)
    return {
        "gap": require_integer("--gap", gap, 0, MAX_COORDINATE),
        "min_size": require_integer("--min-size", min_size, 0, MAX_TOTAL_WEIGHT),
    }


def strand_of_b(anchors: Matches) -> Column:
    """One number for each record of B and strand."""
    numbers: Column = 2 * anchors["seq_b"] + anchors["strand"]
    return numbers


def rising_b(anchors: Matches) -> Column:
    """`start_b`, negated on the reverse strand, so that it rises along every chain."""
    return np.where(anchors["strand"], -anchors["start_b"], anchors["start_b"])


def cluster_findings(anchors: Matches, clusters: Matches) -> dict[str, int]:
    kept = ~clusters["noise"]
    return {
        "anchors": len(anchors),
        "clusters": int(clusters["cluster"].max(initial=-1)) + 1,
        "kept": int(kept.sum()),
        "kept_weight": int(clusters["weight"][kept].sum()),
    }
