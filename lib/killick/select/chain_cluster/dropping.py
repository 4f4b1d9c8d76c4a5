"""Where a chain is dropped: when better ones explain both of its stretches, or it is a faint match out of order."""

import numpy as np

from killick.chains.gap_cost import Chains
from killick.select.chain_cluster._tracks import accept_in_turn
from killick.select.chain_cluster.tracks import chance_weight, is_out_of_order, tracks_of
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans

# In bases of exact match: what gaps will add to a chain's score, and how far above chance a faint one stays. Measured.
_GAPPED_ALLOWANCE, _FAINT_MARGIN = 3, 5


def chains_to_keep(anchors: Matches, chains: Chains, is_stray: Column, threads: int) -> Column:
    """A mask of the chains, which come best first. `repeats/copies.py` has the rule for copies."""
    chance = chance_weight(anchors)
    sizes = chains.sums(spans(anchors, "a")).astype(float)
    density = (chains.scores - chance + _GAPPED_ALLOWANCE) / sizes
    a, b = tracks_of(anchors, chains, threads)
    first_anchors = chains.rows[chains.bounds[:-1]]
    is_dna = chains.sums(anchors["frame"] != 0) == 0
    is_faint = is_dna & (chains.scores < chance + _FAINT_MARGIN)
    is_noise = is_faint & is_out_of_order(a, chains.scores) & is_out_of_order(b, chains.scores)
    strays = is_stray[first_anchors].view(np.uint8)
    return accept_in_turn(a, b, np.flatnonzero(~is_noise), strays, density, chains.scores, sizes)
