"""Chains laid along one genome, which is cut into cells wherever an anchor starts or ends."""

import math
from functools import partial

import numpy as np

from killick.chains.gap_cost import Chains
from killick.core.parallel import ordered_map
from killick.core.ranges import cut_into_cells, ranks_among
from killick.repeats.copies import empty_coverage
from killick.select.chain_cluster._tracks import Track
from killick.tables.matches import Column, Matches
from killick.tables.order import place_key

# In bases: places are rounded to this, which bounds the work where anchors pile up.
_GRID = 12
# In bases: a chain also covers the gaps between its anchors that an alignment would cross.
BRIDGED_GAP = 300
# A chain is out of order where one this many times as heavy spans its place, give or take this share of that span.
HOST_FACTOR, _HOST_MARGIN = 10, 0.25


def is_out_of_order(track: Track, scores: Column) -> Column:
    """A mask of the chains that lie within the reach of a far better one."""
    return np.asarray(host_ratios(track, scores) > HOST_FACTOR)


def host_ratios(track: Track, scores: Column) -> Column:
    """The score of the best chain that spans each chain's place, as a multiple of its own."""
    return np.asarray(track.host_scores(np.argsort(-scores, kind="stable"), scores) / np.maximum(scores, 1e-9))


def chance_weight(anchors: Matches) -> float:
    """The bases of the longest exact match that chance gives the two genomes."""
    return math.log(max(2 * anchors.a.total_length * anchors.b.total_length, 1), 4)


def tracks_of(anchors: Matches, chains: Chains, threads: int) -> list[Track]:
    """Along A, and along B."""
    return list(ordered_map(partial(track_of, anchors, chains), "ab", threads))


def track_of(anchors: Matches, chains: Chains, side: str) -> Track:
    bridged = _bridged(anchors, chains, side)
    record, start, end = (anchors[f"{name}_{side}"][chains.rows] for name in ("seq", "start", "end"))
    edges, first, stop = cut_into_cells(*_on_grid(record, start, end))
    cells = np.column_stack([first, stop, stop])
    # Along B a reverse chain falls, so of two neighbours either may be the lower.
    falls = start[bridged + 1] < start[bridged]
    cells[bridged + falls, 2] = first[bridged + 1 - falls]

    heads, tails = chains.bounds[:-1], chains.bounds[1:] - 1
    lowest, highest = np.minimum(start[heads], start[tails]), np.maximum(end[heads], end[tails])
    margin = (_HOST_MARGIN * (highest - lowest)).astype(np.int64)
    places = np.maximum(lowest - margin, 0), (lowest + highest) // 2, highest + margin
    chain_cells = np.column_stack([ranks_among(edges, place_key(record[heads], place)) for place in places])
    return Track(empty_coverage(edges), cells, chains.bounds, chain_cells)


def _on_grid(record: Column, start: Column, end: Column) -> tuple[Column, Column]:
    low = start // _GRID * _GRID
    return place_key(record, low), place_key(record, np.maximum(end // _GRID * _GRID, low + _GRID))


def _bridged(anchors: Matches, chains: Chains, side: str) -> Column:
    """The entries of `chains.rows` that also cover the gap to the next."""
    # A gap that the other genome lacks is an insertion, which may have a match elsewhere.
    gap, other_gap = (_gaps(anchors, chains, name) for name in (side, "b" if side == "a" else "a"))
    return np.flatnonzero((np.diff(chains.labels) == 0) & (gap <= np.minimum(BRIDGED_GAP, 2 * other_gap + 3 * _GRID)))


def _gaps(anchors: Matches, chains: Chains, side: str) -> Column:
    """The bases between each anchor and the next."""
    start, end = anchors[f"start_{side}"][chains.rows], anchors[f"end_{side}"][chains.rows]
    return np.asarray(np.maximum(start[1:] - end[:-1], start[:-1] - end[1:]))
