import io
from itertools import combinations, product
from statistics import mean

import numpy as np
import pytest
from Bio import Phylo

from killick.formats.newick import newick_text
from killick.relatedness.tree import average_linkage


def literal_distances(distances):
    """How far apart average linkage puts each two leaves, with every mean worked out anew."""
    clusters, apart = [[leaf] for leaf in range(len(distances))], {}
    while len(clusters) > 1:
        least, first, second = min(
            (mean(distances[x, y] for x, y in product(p, q)), p, q) for p, q in combinations(clusters, 2)
        )
        apart |= {frozenset(pair): least for pair in product(first, second)}
        clusters = [*(each for each in clusters if each not in (first, second)), first + second]
    return apart


@pytest.mark.parametrize("seed", range(8))
def test_the_written_tree_is_that_of_average_linkage(seed):
    count = 2 + seed
    distances = np.random.default_rng(seed).random((count, count))
    distances += distances.T
    names = [f"strain {leaf}: (x,y);" if leaf % 2 else f"NC_{leaf}" for leaf in range(count)]
    tree = average_linkage(distances)
    read = Phylo.read(io.StringIO(newick_text(tree, names)), "newick")
    leaves = {leaf.name: leaf for leaf in read.get_terminals()}
    assert list(leaves) == [names[leaf] for leaf in tree.order]
    for (x, y), expected in literal_distances(distances).items():
        assert read.distance(leaves[names[x]], leaves[names[y]]) == pytest.approx(expected, abs=1e-4)


def test_clusters_are_turned_so_that_like_genomes_are_neighbours():
    places = np.array([3.0, 0, 10, 1, 7, 8.1])
    order = average_linkage(np.abs(places[:, None] - places)).order
    assert places[order].tolist() in (sorted(places), sorted(places, reverse=True))
