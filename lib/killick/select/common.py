"""What the selectors share."""

from killick.core.limits import MAX_COORDINATE, MAX_THREADS, MAX_TOTAL_WEIGHT, require_integer
from killick.select.frames import in_one_frame
from killick.tables.matches import Column, Matches


def cluster_options(gap: int, min_size: int, threads: int) -> dict[str, int]:
    """Check the options of a cluster tool, and return those that its table records."""
    require_integer("--threads", threads, 1, MAX_THREADS)
    return {
        "gap": require_integer("--gap", gap, 0, MAX_COORDINATE),
        "min_size": require_integer("--min-size", min_size, 0, MAX_TOTAL_WEIGHT),
    }


def anchors_to_cluster(matches: Matches, merge_frames: bool) -> tuple[Matches, dict[str, bool]]:
    """The anchors, and what the table records of that option."""
    anchors = matches.as_anchors()
    return (in_one_frame(anchors), {"merge_frames": True}) if merge_frames else (anchors, {})


def strand_of_b(anchors: Matches) -> Column:
    """One number for each record of B and strand."""
    numbers: Column = 2 * anchors["seq_b"] + anchors["strand"]
    return numbers


def cluster_findings(anchors: Matches, clusters: Matches) -> dict[str, int]:
    """The counts that a selector records in its table and prints in its summary."""
    kept = ~clusters["noise"]
    return {
        "anchors": len(anchors),
        "clusters": int(clusters["cluster"].max(initial=-1)) + 1,
        "kept": int(kept.sum()),
        "kept_weight": int(clusters["weight"][kept].sum()),
    }
