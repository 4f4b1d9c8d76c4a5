"""Substitution scores, gap costs and their statistics."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genomes.constants import BLOSUM62
from killick.genomes.texts import RESIDUE_BOUNDARY, STOP, UNKNOWN_RESIDUE

Frequencies = NDArray[np.float64]

# Karlin and Altschul's K without gaps, near enough for both alphabets.
UNGAPPED_K = 0.13

_MATRIX_SIZE = 32
_IMPASSABLE = -128
# Below any gap of one codon, so that an alignment crosses a stop only for a good reason.
_STOP_SCORE = -14
# Fine enough for rounding not to matter, and coarse enough for 2,048 bases to fit 16 bits.
_DNA_UNITS_PER_NAT = 5
# What each base has become in the distant DNA that the scores are made for, at even composition.
_SAME, _TRANSITION, _TRANSVERSION = 0.70, 0.15, 0.075
# _scorer.pyx and dp/_aligner.pyx size their arrays by these.
_LOWEST_SCORE, _HIGHEST_SCORE = -20, 11


class Scheme(NamedTuple):
    """A gap of n letters costs `gap_open + n * gap_extend`.

    Among m by n letter pairs drawn from `background`, about `k * m * n * exp(-gapped_lambda * s)` alignments reach a
    score of s (Karlin and Altschul 1990). Letter `alphabet` is the unknown one; every later one is impassable.
    """

    matrix: NDArray[np.int8]
    alphabet: int
    background_a: Frequencies
    background_b: Frequencies
    gap_open: int
    gap_extend: int
    ungapped_lambda: float
    gapped_lambda: float
    k: float

    def points(self, nats: float) -> int:
        """A score with gaps, in the matrix's units."""
        return round(nats / self.gapped_lambda)

    def ungapped_points(self, nats: float) -> int:
        return round(nats / self.ungapped_lambda)

    def agreement_threshold(self, seed_weight: int, window: int, deviations: float) -> int:
        """In thirds of a base, as `agreement.h` counts: what a seed gives, plus more than chance gives the rest."""
        same = float(self.background_a @ self.background_b)
        transition = float(self.background_a @ self.background_b[[2, 3, 0, 1]])
        mean = 3 * same + transition
        variance = 9 * same + transition - mean**2
        free = window - seed_weight
        return math.ceil(3 * seed_weight + free * mean + deviations * math.sqrt(free * variance))


def protein_scheme(background_a: Frequencies, background_b: Frequencies) -> Scheme:
    """BLOSUM62 with gaps of 11 + n, for which Altschul and others (1997, 2001) measured the statistics."""
    matrix = np.full((_MATRIX_SIZE, _MATRIX_SIZE), _IMPASSABLE, np.int8)
    matrix[:RESIDUE_BOUNDARY, :RESIDUE_BOUNDARY] = -1
    matrix[:STOP, :STOP] = BLOSUM62
    matrix[STOP, :RESIDUE_BOUNDARY] = matrix[:RESIDUE_BOUNDARY, STOP] = _STOP_SCORE
    return Scheme(matrix, UNKNOWN_RESIDUE, background_a, background_b, 11, 1, 0.3176, 0.267, 0.041)


def dna_scheme(background_a: Frequencies, background_b: Frequencies) -> Scheme:
    """Log-odds scores for the genomes' own composition, so that A matching A counts for less where A is common."""
    odds = dna_odds(background_a, background_b, np.array([_SAME, _TRANSVERSION, _TRANSITION, _TRANSVERSION]))
    matrix = np.full((_MATRIX_SIZE, _MATRIX_SIZE), _IMPASSABLE, np.int8)
    matrix[:5, :5] = -3
    matrix[:4, :4] = np.clip(np.round(_DNA_UNITS_PER_NAT * np.log(odds)), _LOWEST_SCORE, _HIGHEST_SCORE)
    ungapped = _lambda(matrix[:4, :4], np.outer(background_a, background_b))
    # benchmarks/evalues.py checks the last two figures on random DNA of several compositions.
    return Scheme(matrix, 4, background_a, background_b, 22, 2, ungapped, 0.93 * ungapped, 0.1)


def dna_odds(background_a: Frequencies, background_b: Frequencies, changes: Frequencies) -> NDArray[np.float64]:
    """How much likelier each pair of bases is in an alignment than by chance.

    `changes` are the shares of the pairs by their codes' exclusive or, as they would be at even composition.
    """
    odds: NDArray[np.float64] = 4 * changes[np.arange(4)[:, None] ^ np.arange(4)]
    for _ in range(50):
        odds /= (odds @ background_b)[:, None]
        odds /= background_a @ odds
    return odds


def _lambda(scores: NDArray[np.int8], chances: NDArray[np.float64]) -> float:
    """The positive root of E[exp(lambda * score)] = 1."""
    low, high = 0.01, 1.0
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if (chances * np.exp(middle * scores)).sum() < 1 else (low, middle)
    return low
