"""A distance tree by average linkage (UPGMA). It shows likeness, and is no phylogeny."""

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Join(NamedTuple):
    """Two clusters, each named by its lowest leaf, and half of the mean distance between their leaves."""

    kept: int
    merged: int
    height: float


class Tree(NamedTuple):
    """`order` has the leaves from one side to the other, each cluster turned so that like ones are neighbours."""

    joins: list[Join]
    order: list[int]

    def joins_by_place(self) -> list[Join]:
        """The joins, with each leaf numbered by its place in `order`."""
        place = {leaf: rank for rank, leaf in enumerate(self.order)}
        return [Join(place[kept], place[merged], height) for kept, merged, height in self.joins]


def average_linkage(distances: NDArray[np.float64]) -> Tree:
    between = distances.copy()
    np.fill_diagonal(between, np.inf)
    clusters, joins = {leaf: [leaf] for leaf in range(len(distances))}, []
    while len(clusters) > 1:
        kept, merged = sorted(divmod(int(between.argmin()), len(between)))
        joins.append(Join(kept, merged, float(between[kept, merged]) / 2))
        first, second = clusters[kept], clusters.pop(merged)
        mean = np.average(between[[kept, merged]], axis=0, weights=[len(first), len(second)])
        between[kept] = between[:, kept] = mean
        between[merged] = between[:, merged] = np.inf
        turns = product((first, first[::-1]), (second, second[::-1]))
        first, second = min(turns, key=lambda turn: distances[turn[0][-1], turn[1][0]])
        clusters[kept] = first + second
    return Tree(joins, clusters[0])
