"""How common each base is in a genome, and each residue in its translation."""

import numpy as np
from numpy.typing import NDArray

from killick.core.parallel import split_range
from killick.genomes.genome import UNKNOWN, Genome
from killick.genomes.texts import UNKNOWN_RESIDUE, residues_of_codons

# Bases counted at a time: few enough to stay in the cache for all four counts.
_CHUNK_BASES = 1 << 18


def base_counts(genome: Genome) -> NDArray[np.float64]:
    """How often A, C, G and T occur on the two strands together."""
    forward = np.zeros(UNKNOWN)
    for start, stop in split_range(len(genome.codes), _CHUNK_BASES):
        forward += [np.count_nonzero(genome.codes[start:stop] == base) for base in range(UNKNOWN)]
    return forward + forward[::-1]


def letter_frequencies(counts: NDArray[np.float64], genetic_code: int | None) -> NDArray[np.float64]:
    """The share of each base or, given a genetic code, of each residue that random codons of such bases would spell."""
    # One is added to each count, so that no letter is impossible.
    bases: NDArray[np.float64] = (counts + 1) / (counts + 1).sum()
    if genetic_code is None:
        return bases
    codons = np.einsum("i,j,k->ijk", bases, bases, bases).ravel()
    return np.bincount(residues_of_codons(genetic_code), weights=codons, minlength=UNKNOWN_RESIDUE).astype(float)
