"""Making DNA and genes, and letting them change.

Between genes, bases change freely. In genes, codons change one base at a time, never into a stop, and a change of
residue is held back the more, the worse BLOSUM62 scores it and the more conserved the gene and the site are.
"""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genomes.constants import BLOSUM62, GENETIC_CODES, RESIDUES
from killick.simulate.randomness import RandomStream, WeightedChoice

# A base is 0 to 3; a codon is its three bases as a number in base 4.
Codes = NDArray[np.int64]
Rates = NDArray[np.float64]

# Percent in proteins, in the order of RESIDUES (Robinson and Robinson 1991).
_RESIDUE_SHARES = (7.8, 5.1, 4.5, 5.4, 1.9, 4.3, 6.3, 7.4, 2.2, 5.1, 9.0, 5.7, 2.2, 3.9, 5.2, 7.1, 5.8, 1.3, 3.2, 6.4)
_CODON_BASES = np.array(list(product(range(4), repeat=3)))
_START = np.array([0, 3, 2])
# How much likelier a transition is than each transversion; genomes show 2 to 4.
_TRANSITION_BIAS = 2.5
# How readily a site takes another residue. A gene's sites use three neighbouring entries.
_TOLERANCES = (0.01, 0.04, 0.12, 0.3, 0.6, 1.0)
_TOLERANCES_PER_GENE = 3
CONSERVATION_LEVELS = len(_TOLERANCES) - _TOLERANCES_PER_GENE + 1
# An indel has one base or codon and about this many more: most real ones are short.
MEAN_INDEL = 2
# Indels a base at most, so that they seldom run into each other.
_MOST_INDELS = 0.1
# A codon's rate of indels as a share of a free base's, since selection removes most.
_INDELS_PER_CODON = 0.15
# Time passes in 2**12 steps, each short enough for at most one change at a site.
_DOUBLINGS = 12


class Changed(NamedTuple):
    """A sequence's descendant, with the old start, new start and length of each run of codes that it inherited."""

    codes: Codes
    runs: list[tuple[int, int, int]]


class Evolution:
    """Draws new DNA, and the descendants of DNA.

    `divergence` is the number of substitutions at a free site, and `indels` their number for each substitution.
    """

    def __init__(self, random: RandomStream, gc: float, divergence: float, indels: float, genetic_code: int) -> None:
        self._random = random
        residue_of = np.array([RESIDUES.find(letter) for letter in GENETIC_CODES[genetic_code]])
        self._stops = np.flatnonzero(residue_of < 0)
        base_shares = base_shares_of(gc)
        codon_shares = _codon_shares(residue_of, base_shares)
        base_rates = _base_rates(base_shares)
        self._bases, self._codons = WeightedChoice(base_shares), WeightedChoice(codon_shares)
        self._base_changes = WeightedChoice(base_change_chances(gc, divergence))
        codon_rates = [
            _codon_rates(residue_of, base_rates, base_shares, codon_shares, tolerance) for tolerance in _TOLERANCES
        ]
        self._codon_changes = WeightedChoice(np.array([_after(rates, divergence) for rates in codon_rates]))
        self._indel_rate = indel_rate(divergence, indels)

    def bases(self, count: int) -> Codes:
        return self._bases.draw(self._random, np.zeros(count, np.int64))

    def codons(self, count: int) -> Codes:
        return self._codons.draw(self._random, np.zeros(count, np.int64))

    def stop_codon(self, number: int) -> int:
        """One of the stop codons, each in turn."""
        return int(self._stops[number % len(self._stops)])

    def changed_bases(self, bases: Codes) -> Changed:
        return self._with_indels(self._base_changes.draw(self._random, bases), self._indel_rate, self.bases)

    def changed_codons(self, codons: Codes, level: int) -> Changed:
        """Draw a gene's descendant. Genes of a lower `level` are more conserved."""
        tolerance = level + (self._random.fractions(len(codons)) * _TOLERANCES_PER_GENE).astype(np.int64)
        changed = self._codon_changes.draw(self._random, tolerance * len(_CODON_BASES) + codons)
        return self._with_indels(changed, self._indel_rate * _INDELS_PER_CODON, self.codons)

    def _with_indels(self, codes: Codes, rate: float, new: Callable[[int], Codes]) -> Changed:
        pieces, runs, taken, made = [], [], 0, 0
        for place in np.flatnonzero(self._random.fractions(len(codes)) < rate).tolist():
            size = 1 + self._random.waiting_time(MEAN_INDEL)
            if place > taken:
                is_insertion = self._random.chance(0.5)
                pieces += [codes[taken:place], new(size * is_insertion)]
                runs.append((taken, made, place - taken))
                made += place - taken + size * is_insertion
                taken = place if is_insertion else place + size
        if taken < len(codes):
            runs.append((taken, made, len(codes) - taken))
        return Changed(np.concatenate([*pieces, codes[taken:]]), runs)


def base_shares_of(gc: float) -> Rates:
    return np.array([1 - gc, gc, gc, 1 - gc], np.float64) * 0.5


def base_change_chances(gc: float, time: float) -> Rates:
    """The chance of each free base turning into each other, in a `time` of so many substitutions a base."""
    return _after(_base_rates(base_shares_of(gc)), time)


def indel_rate(divergence: float, indels: float) -> float:
    """Indels for each free base."""
    return min(divergence * indels, _MOST_INDELS)


def gene_bases(codons: Codes, stop: int) -> Codes:
    """Spell a gene's codons as bases, with a start codon and this stop codon."""
    return np.concatenate([_START, _CODON_BASES[codons].ravel(), _CODON_BASES[stop]])


def _codon_shares(residue_of: Codes, base_shares: Rates) -> Rates:
    synonyms = np.bincount(residue_of + 1)[residue_of + 1]
    shares: Rates = np.array([*_RESIDUE_SHARES, 0])[residue_of] / synonyms * base_shares[_CODON_BASES].prod(axis=1)
    return shares


def _base_rates(shares: Rates) -> Rates:
    """The rate of each base's change into each other, scaled to one substitution a site in unit time."""
    distance = abs(np.arange(4)[:, None] - np.arange(4))
    rates: Rates = shares * np.array([0, 1, _TRANSITION_BIAS, 1])[distance]
    return rates / float((shares[:, None] * rates).sum())


def _codon_rates(residue_of: Codes, base_rates: Rates, base_shares: Rates, shares: Rates, tolerance: float) -> Rates:
    """The rate of each codon's change into each other: mutation, held back by selection."""
    old, new = _CODON_BASES[:, None], _CODON_BASES[None, :]
    mutation = base_rates[old, new].sum(axis=2) * ((old != new).sum(axis=2) == 1)
    similarity = 2 ** (np.array(BLOSUM62)[residue_of[:, None], residue_of] / 2)
    selection = np.where(residue_of[:, None] == residue_of, 1, np.minimum(tolerance * similarity, 1))
    # Metropolis's rule keeps the codons' shares as they are, and stops out.
    preference = shares / base_shares[_CODON_BASES].prod(axis=1)
    rates: Rates = mutation * selection * np.minimum(preference / np.maximum(preference, 1e-9)[:, None], 1)
    return rates


def _after(rates: Rates, time: float) -> Rates:
    """The chance of each letter turning into each other."""
    step = rates * time / 2**_DOUBLINGS
    return np.linalg.matrix_power(step + np.diag(1 - step.sum(axis=1)), 2**_DOUBLINGS)
