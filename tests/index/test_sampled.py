import random

import numpy as np
import pytest

from killick.genomes._reader import Reader
from killick.genomes.genome import BOUNDARY, MARGIN, genome_of
from killick.index._sampled import Sampler
from killick.scoring.parameters import DNA
from tests.reference.sequences import random_bases, reverse_complement

PATTERNS = [*(pattern for patterns in DNA.patterns.values() for pattern in patterns), "110" * 10 + "11"]


def sampled(sampler, bases):
    """The key of each seed that is taken, by its position."""
    codes = genome_of({"r": bases}).codes
    entries = sampler.entries(Reader(codes, codes, len(codes), 0, BOUNDARY), np.array([[MARGIN, MARGIN + len(bases)]]))
    return {(entry & 0xFFFFFFFF) - MARGIN: entry >> 33 for entry in entries.tolist()}


def word(bases, position, pattern):
    letters = "".join(bases[position + offset] for offset, mark in enumerate(pattern) if mark == "1")
    return min(letters, reverse_complement(letters))


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("sampling", [1, 8])
def test_seeds_are_chosen_and_keyed_by_their_letters_on_either_strand(pattern, sampling):
    rng = random.Random(pattern)
    half = random_bases(rng, 2000) + "N" + random_bases(rng, 40) + "NN" + random_bases(rng, 1000)
    bases = half + reverse_complement(half)
    keys = sampled(Sampler(pattern, sampling), bases)
    usable = [at for at in range(len(bases) - len(pattern) + 1) if "N" not in bases[at : at + len(pattern)]]
    key_of = {word(bases, at, pattern): key for at, key in keys.items()}
    assert keys == {at: key_of[word(bases, at, pattern)] for at in usable if word(bases, at, pattern) in key_of}
    assert len(set(key_of.values())) == len(key_of)
    assert len(keys) == pytest.approx(len(usable) / sampling, rel=0.2)
