import itertools
import random

import numpy as np
import pytest

from killick.align._primary import best_tiling


def total(owners, scores, extents, cut_costs):
    """What it scores to give each cell to a path or to None."""
    points = sum(scores[path, cell] for cell, path in enumerate(owners) if path is not None)
    for path, (first, stop) in enumerate(extents):
        owned = [owners[cell] == path for cell in range(first, stop)]
        points -= cut_costs[path] * sum(x != y for x, y in itertools.pairwise(owned))
    return points


@pytest.mark.parametrize("seed", range(40))
def test_the_tiling_is_the_best_of_all(seed):
    rng, cells = random.Random(seed), 6
    extents = [sorted(rng.sample(range(cells + 1), 2)) for _ in range(3)]
    scores = {(path, cell): rng.uniform(-3, 8) for path, extent in enumerate(extents) for cell in range(*extent)}
    cut_costs = [rng.uniform(0, 4) for _ in extents]
    pieces = sorted(scores, key=lambda piece: piece[::-1])
    columns = [np.array(column) for column in (*zip(*pieces, strict=True), [scores[piece] for piece in pieces])]
    won = best_tiling(*columns, *map(np.array, zip(*extents, strict=True)), np.array(cut_costs))
    owners = {cell: path for path, cell in itertools.compress(pieces, won)}
    assert len(owners) == won.sum()
    choices = [[None, *(path for path, at in pieces if at == cell)] for cell in range(cells)]
    best = max(total(choice, scores, extents, cut_costs) for choice in itertools.product(*choices))
    assert total([owners.get(cell) for cell in range(cells)], scores, extents, cut_costs) == pytest.approx(best)
