"""Anchors as plain tuples, and chains by their definition."""

from itertools import pairwise
from typing import NamedTuple


class Anchor(NamedTuple):
    seq_a: str
    seq_b: str
    start_a: int
    end_a: int
    start_b: int
    end_b: int
    strand: str
    weight: int


def weight_of(anchors):
    return sum(anchor.weight for anchor in anchors)


def follows(p, q):
    in_b = q.start_b > p.start_b if p.strand == "+" else q.start_b < p.start_b
    return (p.seq_a, p.seq_b, p.strand) == (q.seq_a, q.seq_b, q.strand) and q.start_a > p.start_a and in_b


def is_chain(anchors):
    return all(follows(p, q) for p, q in pairwise(anchors))


def all_chains(anchors):
    chains = [[]]
    for anchor in sorted(anchors):
        chains += [[*chain, anchor] for chain in chains if not chain or follows(chain[-1], anchor)]
    return chains


def heaviest_chain(anchors):
    chains = [[]]
    for anchor in sorted(anchors):
        before = max((chain for chain in chains if not chain or follows(chain[-1], anchor)), key=weight_of)
        chains.append([*before, anchor])
    return max(chains, key=weight_of)
