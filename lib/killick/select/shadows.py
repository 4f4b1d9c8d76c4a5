"""Which chains are repeats, or lesser copies of what a better chain already explains."""

import math

import numpy as np

from killick.chains import _gap_cost
from killick.chains.gap_cost import Chains
from killick.tables.matches import Column, Matches

_CELL_BASES = 12
_MOST_CELLS = 1 << 24
# A chain also shades the gaps between its anchors, up to this many bases.
_BRIDGED_GAP = 300
# A second copy needs this share of the first one's evidence a base, over this share of its length.
_TOLERANCE = 0.35
_LEAST_LIT = 0.3
_MOST_COPIES = 4
# A chain is an intruder where one this many times as heavy spans its place in both genomes, give or take a margin.
_HOST_FACTOR = 10
_HOST_MARGIN = 0.25
# A repeat is a chain that this many others overlap, one with this share of its score.
_CROWD = 4
_RIVAL_SHARE = 0.6
# Copies of a repeat that weigh less a base (some 80% identity) are older than the genomes, wherever they lie.
_OLD_REPEAT_WEIGHT = 0.4
# In bases of exact match: what is let off the price of chance, since gaps will add to a chain; and an intruder's toll.
_GAPPED_ALLOWANCE = 3
_INTRUDER_TOLL = 5


def unshadowed(anchors: Matches, chains: Chains) -> Column:
    """For each chain, whether to keep it."""
    rows = anchors.take(chains.rows)
    chance = math.log(max(2 * anchors.a.total_length * anchors.b.total_length, 1), 4)
    sizes = np.bincount(chains.labels, rows["end_a"] - rows["start_a"], len(chains.scores))
    density = (chains.scores - chance + _GAPPED_ALLOWANCE) / sizes
    a, b = (_track(rows, chains, side) for side in "ab")
    intrudes = np.minimum(a.host_scores(_HOST_MARGIN), b.host_scores(_HOST_MARGIN)) >= _HOST_FACTOR * chains.scores
    is_repeat = (a.contested_shares(_CROWD, _RIVAL_SHARE) >= 0.5) | (b.contested_shares(_CROWD, _RIVAL_SHARE) >= 0.5)
    is_dna = np.bincount(chains.labels, rows["frame"] != 0, len(chains.scores)) == 0
    is_faint = is_dna & (chains.scores < chance + _INTRUDER_TOLL)
    dropped = intrudes & (is_repeat | is_faint) | is_repeat & is_dna & (chains.scores < _OLD_REPEAT_WEIGHT * sizes)
    return _gap_cost.unshadowed(a, b, density, (~dropped).view(np.uint8), _TOLERANCE, _LEAST_LIT, _MOST_COPIES)


def _track(rows: Matches, chains: Chains, side: str) -> _gap_cost.Track:
    lengths = (rows.a if side == "a" else rows.b).lengths
    cell = max(_CELL_BASES, math.ceil(lengths.sum(dtype=float) / _MOST_CELLS))
    cells = lengths // cell + 1
    record, start, end = rows[f"seq_{side}"], rows[f"start_{side}"], rows[f"end_{side}"]
    record_stop = np.cumsum(cells)[record]
    record_first = record_stop - cells[record]
    first, stop = record_first + start // cell, record_first + np.maximum(end // cell, start // cell + 1)
    bridge, linked = stop.copy(), np.diff(chains.labels) == 0
    for left, right in ((slice(None, -1), slice(1, None)), (slice(1, None), slice(None, -1))):
        near = linked & (start[right] > start[left]) & (start[right] - end[left] <= _BRIDGED_GAP)
        bridge[left] = np.where(near, first[right], bridge[left])
    records = np.column_stack([record_first, record_stop])[chains.bounds[:-1]]
    return _gap_cost.Track(first, stop, bridge, chains.bounds, chains.scores, records, int(cells.sum()))
