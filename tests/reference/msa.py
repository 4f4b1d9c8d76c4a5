"""The mutated subsequence algorithm's steps 1 to 3 as its paper states them, and the optimum by exhaustion."""

from functools import cache
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

from tests.reference.chains import follows, heaviest_chain, weight_of


class Interval(NamedTuple):
    first: int
    last: int
    low: int
    high: int
    score: int


def mirrored(anchors):
    top = max(anchor.end_b for anchor in anchors)
    return [
        x._replace(start_b=top - x.start_b, end_b=top - x.start_b + 1, strand="+-"[x.strand == "+"]) for x in anchors
    ]


def backbone_of(anchors):
    return heaviest_chain([anchor for anchor in anchors if anchor.strand == "+"])


def scored_intervals(anchors, backbone):
    for p, q in combinations_with_replacement(sorted(anchors), 2):
        if p is q or follows(p, q):
            low, high = sorted((p.start_b, q.start_b))
            in_a = {x for x in anchors if p.start_a <= x.start_a <= q.start_a}
            in_b = {x for x in anchors if low <= x.start_b <= high}
            chain = heaviest_chain([x for x in in_a & in_b if x.strand == p.strand])
            lost = weight_of((in_a | in_b) & set(backbone))
            yield Interval(p.start_a, q.start_a, low, high, weight_of(chain) - lost)


def best_intervals(intervals, k, penalty=0):
    """The total score and the choice of at most k intervals, disjoint in A."""
    useful = [interval for interval in intervals if interval.score > penalty]

    @cache
    def best_after(position, left):
        options = [(0, ())]
        for interval in useful:
            if left and interval.first > position:
                score, rest = best_after(interval.last, left - 1)
                options.append((score + interval.score - penalty, (interval, *rest)))
        return max(options)

    return best_after(-1, k)


def promise(anchors, k):
    """The weight that steps 1 to 3 promise, or only the backbone's if their intervals overlap in B."""
    backbone = backbone_of(anchors)
    score, chosen = best_intervals(scored_intervals(anchors, backbone), k)
    overlap = any(x.low <= y.high and y.low <= x.high for x, y in combinations(chosen, 2))
    return weight_of(backbone) + (0 if overlap else score)


def signed_order(anchors):
    """The anchors' ranks in B, from 1 and negative on the reverse strand, in order along A."""
    in_b = sorted(anchor.start_b for anchor in anchors)
    return tuple((in_b.index(x.start_b) + 1) * (1 if x.strand == "+" else -1) for x in sorted(anchors))


def mutations_of(order):
    for start, stop in combinations(range(len(order) + 1), 2):
        piece, rest = order[start:stop], order[:start] + order[stop:]
        for place in range(len(rest) + 1):
            yield rest[:place] + piece + rest[place:]
            yield rest[:place] + tuple(-x for x in reversed(piece)) + rest[place:]


@cache
def within(size, k):
    """Every signed order that at most k mutations make of the sorted one."""
    if k == 0:
        return {tuple(range(1, size + 1))}
    return within(size, k - 1).union(*map(mutations_of, within(size, k - 1)))


def is_mutated_subsequence(anchors, k):
    return signed_order(anchors) in within(len(anchors), k)


def optimum(anchors, k):
    subsets = (subset for size in range(len(anchors) + 1) for subset in combinations(anchors, size))
    return max(weight_of(subset) for subset in subsets if is_mutated_subsequence(subset, k))
