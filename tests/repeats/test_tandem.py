import random

import pytest

from killick.genomes.genome import genome_of
from killick.scoring.sides import PreparedGenome
from tests.reference.sequences import mutated, random_bases


def tandems(bases):
    found = PreparedGenome(genome_of({"r": bases})).tandems
    return list(zip(found.start.tolist(), found.end.tolist(), strict=True))


@pytest.mark.parametrize("seed", range(10))
def test_the_back_ends_mask_the_same_planted_repeats(seed, backend, monkeypatch):
    rng, bases, middles = random.Random(seed), "", []
    for period in rng.choices(range(1, 60), k=10):
        bases += random_bases(rng, 500) + mutated(rng, (random_bases(rng, period) * 400)[:400], 0.03)
        middles.append(len(bases) - 150)
    found = tandems(bases)
    assert all(any(start <= middle < end for start, end in found) for middle in middles)
    assert sum(end - start for start, end in found) < 10 * 450
    monkeypatch.setenv("KILLICK_BACKEND", "portable")
    assert tandems(bases) == found
