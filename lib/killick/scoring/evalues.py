"""E-values that take gene order as evidence.

A score is in nats: chance gives as much once in a search space of exp(nats) pairs of letters. For an alignment
anywhere, that space is the two genomes. But only a few pairs lie right beside an alignment that is beyond doubt, so a
lower score is significant there.
"""

import math
import sys

import numpy as np
from numpy.typing import NDArray

from killick.scoring.space import Space
from killick.tables.matches import Column, Matches
from killick.tables.order import place_key

# The E-value below which an alignment vouches for its neighbours.
BEYOND_DOUBT = 1e-3
# In bases. A neighbour starts at most a gene or two after an alignment's end in both genomes, or overlaps it a little.
NEIGHBOURHOOD, _OVERLAP = 2000, 100
# More certain alignments than this end in one neighbourhood only in a satellite.
_MOST_NEIGHBOURS = 64
# How many certain alignments a trial's cut-off counts on, before it is known how many there are.
_LIKELY_NEIGHBOURS = 10


def nats_needed(search_space: float, evalue: float) -> float:
    return math.log(max(search_space, 1)) - math.log(max(evalue, sys.float_info.min))


def space_beside(space: Space, certain_count: int) -> float:
    """The pairs of letters in the neighbourhoods of so many alignments."""
    return min(2 * max(certain_count, 1) * (NEIGHBOURHOOD + _OVERLAP) ** 2 * space.density, space.size)


def nats_for_a_trial(space: Space, max_evalue: float) -> float:
    """The least score that could be significant, beside a neighbour."""
    return nats_needed(space_beside(space, _LIKELY_NEIGHBOURS), max_evalue)


def is_certain(space: Space, nats: NDArray[np.float64]) -> NDArray[np.bool_]:
    return nats >= nats_needed(space.size, BEYOND_DOUBT)


def search_spaces(space: Space, rows: Matches, nats: NDArray[np.float64], others: Matches | None = None) -> Column:
    """For each row, what exp(-nats) is multiplied by to give its E-value.

    `others` are rows beyond doubt from another space, which also have neighbours.
    """
    sizes = np.full(len(rows), space.size)
    doubtful = ~is_certain(space, nats)
    certain = [rows.take(~doubtful), *([] if others is None else [others])]
    weak = rows.take(doubtful)
    beside = np.zeros(len(weak), bool)
    for neighbours in certain:
        beside |= _follow(_corners(neighbours, "end"), _corners(weak, "start"))
        beside |= _follow(_corners(neighbours, "start"), _corners(weak, "end"), backwards=True)
    # Neighbours have half of the chance alignments allowed, and never need more than any other row.
    sizes[np.flatnonzero(doubtful)[beside]] = min(2 * space_beside(space, sum(map(len, certain))), space.size)
    return sizes


def _corners(rows: Matches, edge: str) -> tuple[Column, Column]:
    """Each row's first or last point, with B's axis turned so that alignments rise, and records far apart."""
    opposite = "end" if edge == "start" else "start"
    offsets_a, offsets_b = (np.cumsum(side.lengths + 2 * NEIGHBOURHOOD) - side.lengths for side in (rows.a, rows.b))
    in_b = offsets_b[rows["seq_b"]] + np.where(rows["strand"], rows[f"{opposite}_b"], rows[f"{edge}_b"])
    return offsets_a[rows["seq_a"]] + rows[f"{edge}_a"], np.where(rows["strand"], -in_b, in_b)


def _follow(leaders: tuple[Column, Column], points: tuple[Column, Column], backwards: bool = False) -> Column:
    """Which points lie from -_OVERLAP to NEIGHBOURHOOD after some leader, in both coordinates."""
    before, after = (_OVERLAP, NEIGHBOURHOOD) if backwards else (NEIGHBOURHOOD, _OVERLAP)
    side = NEIGHBOURHOOD + _OVERLAP
    (leader_x, leader_y), (x, y) = leaders, points
    keys = place_key(leader_y // side, leader_x)
    order = np.argsort(keys)
    keys, leader_y = keys[order], leader_y[order]
    found = np.zeros(len(x), bool)
    for row in ((y - before) // side, (y + after) // side):
        first = np.searchsorted(keys, place_key(row, x - before))
        stop = np.searchsorted(keys, place_key(row, x + after), "right")
        waiting = np.flatnonzero(first < stop)
        for nth in range(_MOST_NEIGHBOURS):
            waiting = waiting[~found[waiting] & (first[waiting] + nth < stop[waiting])]
            offset = leader_y[first[waiting] + nth] - y[waiting]
            found[waiting] = (offset >= -before) & (offset <= after)
    return found
