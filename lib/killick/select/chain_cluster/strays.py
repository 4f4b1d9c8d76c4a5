"""Strays: matches between copies of a repeat that lie out of order. One may be the best there, but is no ortholog.

The constants were set by measurement on the mammals and bacteria of the benchmarks.
"""

import numpy as np

from killick.chains.gap_cost import Chains
from killick.repeats.copies import REPEAT_COPIES, RIVAL_SHARE
from killick.select.chain_cluster.tracks import HOST_FACTOR, chance_weight, host_ratios, track_of, tracks_of
from killick.tables.matches import Column, Matches
from killick.tables.measures import is_mostly_translated, spans

# The share of a repeat's weight that is no evidence of order.
_REPEAT_DISCOUNT = 0.9
# Where more than this share of the unique matches has moved, being out of order says less and less.
_FEW_MOVES = 0.05
# In weight a base, about 90% identity: above this a match is young.
_YOUNG = 0.6
# In bases: a young copy of this length is a duplication or a transposition, and its source is worth naming.
_LONG_COPY = 500
# An old repeat has few copies that still match. It is known by its weakness: for each time that its host is this much
# heavier, it must weigh as much as chance once more, up to this many times.
_HOST_A_CHANCE, _MOST_CHANCES = 200, 3
# It must do so this many times more, in step with the share of all matches that are between copies.
_CHANCES_AMONG_REPEATS = 30


def stray_anchors(anchors: Matches, chains: Chains, pieces: Chains, threads: int) -> Column:
    """A mask of the anchors whose chain is mostly repeats, and out of order by the weight of the rest.

    Repeats are judged by the `pieces`, chains without long gaps, since chance lines up a few repeats anywhere.
    """
    # Genomes that match mostly as protein have kept too little order for it to tell, and share no young repeats.
    if is_mostly_translated(anchors):
        return np.zeros(len(anchors), bool)
    piece_bases = pieces.sums(spans(anchors, "a"))
    is_young = pieces.scores >= _YOUNG * piece_bases
    # Between distant genomes, whose best piece is not young, a young match is no ortholog either.
    is_young &= is_young[:1].all()
    is_repeat = _by_anchor(pieces, _has_copies(anchors, pieces, threads) & ~(is_young & (piece_bases >= _LONG_COPY)))
    weights = chains.sums(anchors["weight"])
    repeat_share = chains.sums(anchors["weight"] * is_repeat) / weights
    unique_scores = chains.scores * (1 - _REPEAT_DISCOUNT * repeat_share)
    hosts = host_ratios(track_of(anchors, chains, "b"), unique_scores)

    chance = chance_weight(anchors)
    evidence = np.where(repeat_share < 0.5, np.maximum(chains.scores - (1 + _MOST_CHANCES) * chance, 0), 0)
    moved_share = evidence[hosts > HOST_FACTOR].sum() / max(evidence.sum(), 1)
    is_far_out = hosts > HOST_FACTOR * max(moved_share / _FEW_MOVES, 1) ** 3
    is_copy = is_repeat & _by_anchor(chains, is_far_out & (repeat_share >= 0.5))

    is_old_dna = chains.sums((anchors["frame"] != 0) | _by_anchor(pieces, is_young)) == 0
    richness = anchors["weight"][is_copy].sum() / max(anchors["weight"].sum(), 1)
    chances = 1 + np.minimum(hosts / _HOST_A_CHANCE, _MOST_CHANCES) + _CHANCES_AMONG_REPEATS * richness
    is_weak = chains.scores < chance * chances
    return is_copy | _by_anchor(chains, is_old_dna & is_weak & (hosts > HOST_FACTOR))


def _has_copies(anchors: Matches, pieces: Chains, threads: int) -> Column:
    """A stretch that only B has multiplied is no repeat here: each of its copies has one place in A."""
    a, b = tracks_of(anchors, pieces, threads)
    # The members of a protein family are old enough to be told apart by their scores, so only DNA counts as a copy.
    has_dna = (pieces.sums(anchors["frame"] == 0) > 0).view(np.uint8)
    is_ambiguous = b.contested_shares(pieces.scores, has_dna, REPEAT_COPIES, RIVAL_SHARE) >= 0.5
    has_copies_in_a = b.contested_shares(pieces.scores, has_dna, 2, 0) >= 0.5
    has_copies_in_b = a.contested_shares(pieces.scores, has_dna, REPEAT_COPIES + 1, RIVAL_SHARE) >= 0.5
    return np.asarray(is_ambiguous | (has_copies_in_a & has_copies_in_b))


def _by_anchor(chains: Chains, values: Column) -> Column:
    """From a value for each chain to the same for each of its anchors."""
    spread = np.empty(len(chains.rows), values.dtype)
    spread[chains.rows] = values[chains.labels]
    return spread
