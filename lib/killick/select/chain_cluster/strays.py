"""Strays: matches between copies of a repeat that lie out of order. One may be the best there, but is no ortholog."""

import numpy as np

from killick.chains.gap_cost import Chains
from killick.repeats.copies import REPEAT_COPIES, RIVAL_SHARE
from killick.select.chain_cluster.tracks import is_out_of_order, track_of
from killick.tables.matches import Column, Matches

# The share of a repeat's weight that is no evidence of order. Measured.
_REPEAT_DISCOUNT = 0.9


def stray_anchors(anchors: Matches, chains: Chains, pieces: Chains) -> Column:
    """A mask of the anchors whose chain is mostly repeats, and out of order by the weight of the rest.

    Repeats are judged by the `pieces`, chains without long gaps, since chance lines up a few repeats anywhere.
    """
    is_repeat = np.empty(len(anchors), bool)
    is_repeat[pieces.rows] = _is_repeat(anchors, pieces)[pieces.labels]
    # The members of a protein family are old enough to be told apart by their scores.
    is_repeat &= anchors["frame"] == 0
    weights, count = anchors["weight"][chains.rows], len(chains.scores)
    repeat_weight = np.bincount(chains.labels, weights * is_repeat[chains.rows], count)
    repeat_share = repeat_weight / np.bincount(chains.labels, weights, count)
    is_hosted = is_out_of_order(track_of(anchors, chains, "b"), chains.scores * (1 - _REPEAT_DISCOUNT * repeat_share))
    is_stray = np.empty(len(anchors), bool)
    is_stray[chains.rows] = (is_hosted & (repeat_share >= 0.5))[chains.labels]
    return is_stray & is_repeat


def _is_repeat(anchors: Matches, pieces: Chains) -> Column:
    """A stretch that only B has multiplied is no repeat here: each of its copies has one place in A."""
    a, b = (track_of(anchors, pieces, side) for side in "ab")
    is_ambiguous = b.contested_shares(pieces.scores, REPEAT_COPIES, RIVAL_SHARE) >= 0.5
    has_copies_in_a = b.contested_shares(pieces.scores, 2, 0) >= 0.5
    has_copies_in_b = a.contested_shares(pieces.scores, REPEAT_COPIES + 1, RIVAL_SHARE) >= 0.5
    return np.asarray(is_ambiguous | (has_copies_in_a & has_copies_in_b))
