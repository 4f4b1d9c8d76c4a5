"""Arrays of ranges of whole numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

# So many places lie close together even among a mammal's edges, and take little memory to sort.
_SORTED_AT_ONCE = 1 << 20


def expanded(first: NDArray[Any] | int, stop: NDArray[Any]) -> tuple[Integers, Integers]:
    """For each number from `first` to before `stop`: the place in those arrays that it came from, and the number."""
    counts = stop - first
    origin = np.repeat(np.arange(len(counts)), counts)
    return origin, np.arange(len(origin)) + (stop - np.cumsum(counts))[origin]


def cut_into_cells(starts: Integers, ends: Integers) -> tuple[Integers, Integers, Integers]:
    """Cut a line wherever a range starts or ends. Gives the cells' edges, and each range's first cell and its stop."""
    edges = np.append(starts, ends)
    edges.sort()
    edges = edges[np.append(True, edges[1:] > edges[:-1])[: len(edges)]]
    return edges, ranks_among(edges, starts), ranks_among(edges, ends)


def ranks_among(edges: Integers, places: Integers) -> Integers:
    """How many of the sorted edges lie below each place. Looking the places up in order spares most cache misses."""
    ranks = np.empty(len(places), np.int64)
    for first in range(0, len(places), _SORTED_AT_ONCE):
        order = first + np.argsort(places[first : first + _SORTED_AT_ONCE])
        ranks[order] = np.searchsorted(edges, places[order])
    return ranks
