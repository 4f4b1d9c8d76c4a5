"""Arrays of ranges of whole numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]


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
    return edges, np.searchsorted(edges, starts), np.searchsorted(edges, ends)
