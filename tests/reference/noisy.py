"""Noisy clusters by exhaustion."""

from itertools import combinations, pairwise

from tests.reference.chains import follows, weight_of


def is_close_chain(anchors, gap):
    return all(
        follows(p, q) and q.start_a - p.start_a <= gap and abs(q.start_b - p.start_b) <= gap
        for p, q in pairwise(anchors)
    )


def segment_weight(segment, k, gap):
    sizes = range(max(len(segment) - k, 1), len(segment) + 1)
    subsets = (kept for size in sizes for kept in combinations(segment, size))
    return max((weight_of(kept) for kept in subsets if is_close_chain(kept, gap)), default=0)


def all_clusters(anchors, k, gap, min_size):
    """The weight of each cluster, by (start, stop)."""
    weights = {
        (start, stop): segment_weight(anchors[start:stop], k, gap)
        for start, stop in combinations(range(len(anchors) + 1), 2)
        if anchors[start].seq_a == anchors[stop - 1].seq_a
    }
    return {span: weight for span, weight in weights.items() if weight >= max(min_size, 1)}


def pieces(clusters, count):
    cuts = [cut for cut in range(count + 1) if not any(start < cut < stop for start, stop in clusters)]
    return list(pairwise(cuts))


def full_collections(clusters, first, last):
    """Every collection of disjoint clusters in [first, last) to which none can be added."""
    inside = [(start, stop) for start, stop in clusters if first <= start and stop <= last]
    if not inside:
        yield []
    for start, stop in inside:
        if all(other_stop > start for _, other_stop in inside):
            for rest in full_collections(clusters, stop, last):
                yield [(start, stop), *rest]


def merit(objective, weights):
    if objective == "maxmin":
        return min(weights, default=0), sum(weights), -len(weights)
    return -len(weights), sum(weights)
