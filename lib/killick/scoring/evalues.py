"""E-values that take gene order as evidence.

An alignment's surprise is in nats: chance gives as much once in exp(nats) tries. Anywhere in the genomes, the tries
are the whole space. But only a few places lie right beside an alignment that is beyond doubt, so less surprise is
needed there.
"""

import math
import sys

import numpy as np
from numpy.typing import NDArray

from killick.scoring.space import Space
from killick.tables.matches import Column, Matches
from killick.tables.order import place_key

BEYOND_DOUBT = 1e-3
# A neighbour starts at most this many bases after an alignment's end in both genomes, or ends as near its start.
REACH = 2000
_OVERLAP = 100
_MOST_RIVALS = 64


def nats_needed(tries: float, evalue: float) -> float:
    return math.log(max(tries, 1)) - math.log(max(evalue, sys.float_info.min))


def tries_beside(space: Space, certain_count: int) -> float:
    return min(2 * max(certain_count, 1) * (REACH + _OVERLAP) ** 2 * space.density, space.size)


def evalues(space: Space, rows: Matches, nats: NDArray[np.float64], others: Matches | None = None) -> Column:
    """`others` are rows beyond doubt from another space, which also have neighbours."""
    tries = np.full(len(rows), space.size)
    doubtful = nats < nats_needed(space.size, BEYOND_DOUBT)
    certain = [rows.take(~doubtful), *([] if others is None else [others])]
    weak = rows.take(doubtful)
    beside = np.zeros(len(weak), bool)
    for neighbours in certain:
        beside |= _follow(_corners(neighbours, "end"), _corners(weak, "start"))
        beside |= _follow(_corners(neighbours, "start"), _corners(weak, "end"), backwards=True)
    # Neighbours have half of the chance alignments allowed, and never owe more than anyone else.
    near = min(2 * tries_beside(space, sum(map(len, certain))), space.size)
    tries[np.flatnonzero(doubtful)[beside]] = near
    return np.asarray(tries * np.exp(-nats))


def _corners(rows: Matches, edge: str) -> tuple[Column, Column]:
    """Each row's first or last point, with B's axis turned so that alignments rise, and records far apart."""
    opposite = "end" if edge == "start" else "start"
    offsets_a, offsets_b = (np.cumsum(side.lengths + 2 * REACH) - side.lengths for side in (rows.a, rows.b))
    in_b = offsets_b[rows["seq_b"]] + np.where(rows["strand"], rows[f"{opposite}_b"], rows[f"{edge}_b"])
    return offsets_a[rows["seq_a"]] + rows[f"{edge}_a"], np.where(rows["strand"], -in_b, in_b)


def _follow(leaders: tuple[Column, Column], points: tuple[Column, Column], backwards: bool = False) -> Column:
    """Which points lie from -_OVERLAP to REACH after some leader, in both coordinates."""
    before, after = (_OVERLAP, REACH) if backwards else (REACH, _OVERLAP)
    side = REACH + _OVERLAP
    (leader_x, leader_y), (x, y) = leaders, points
    keys = place_key(leader_y // side, leader_x)
    order = np.argsort(keys)
    keys, leader_y = keys[order], leader_y[order]
    found = np.zeros(len(x), bool)
    for row in ((y - before) // side, (y + after) // side):
        first = np.searchsorted(keys, place_key(row, x - before))
        stop = np.searchsorted(keys, place_key(row, x + after), "right")
        waiting = np.flatnonzero(first < stop)
        for rival in range(_MOST_RIVALS):
            waiting = waiting[~found[waiting] & (first[waiting] + rival < stop[waiting])]
            offset = leader_y[first[waiting] + rival] - y[waiting]
            found[waiting] = (offset >= -before) & (offset <= after)
    return found
