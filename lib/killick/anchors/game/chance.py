"""The adaptive threshold: how far an anchor extends by chance, between genomes of a given size and composition.

docs/algorithms/game.md derives the formulas.
"""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from killick.genomes.frequencies import base_counts, letter_frequencies
from killick.genomes.genome import Genome

# Bases: a threshold that no record is long enough for.
UNREACHABLE = 1 << 40
# The adaptive threshold lets this many anchors of each length through by chance.
_CHANCE_SURVIVORS = 1.0
# Extensions with up to this many matches are summed one by one, and the rest as a geometric series.
_MATCHES_SUMMED = 2048
# Smaller logarithms of a probability are raised to this, so that nothing underflows.
_LOWEST_LOG = -500


class ChanceModel:
    """Two unrelated genomes with the sizes and base composition of A and B.

    `agreement` is the chance that a base of one equals a base of the other.
    """

    def __init__(self, a: Genome, b: Genome, min_identity: Fraction, genetic_code: int) -> None:
        counts_a, counts_b = base_counts(a), base_counts(b)

        def agreement(code: int | None) -> float:
            return float(letter_frequencies(counts_a, code) @ letter_frequencies(counts_b, code))

        self.agreement, self._residue_agreement = agreement(None), agreement(genetic_code)
        # A DNA match is its own mirror image, so only one strand of A counts.
        self._search_space = max(counts_a.sum() * counts_b.sum() / 2, 1)
        self._identity = min_identity

    def threshold(self, length: int, unequal_bases: int, unequal_residues: int | None, agreement: float) -> int:
        """The extension, anchor included, that chance gives to one such anchor in the whole comparison.

        `length` is in bases, and `unequal_residues` is None unless the anchor is translated. `agreement` is that of
        the bases around it.
        """
        translated = unequal_residues is not None
        mismatches = unequal_bases if unequal_residues is None else unequal_residues
        log_expected = self._log_expected(translated, length, mismatches, agreement)
        if log_expected <= math.log(_CHANCE_SURVIVORS):
            return length
        if translated:
            # One base in each equal residue, and all three in the others. Few anchors differ in more, and their still
            # lower thresholds would blunt the quick rejection of all.
            unequal_bases = min(unequal_bases, length // 3 + 2 * mismatches)
        slack = float((1 - self._identity) * length - unequal_bases)
        allowed_probability = _CHANCE_SURVIVORS * math.exp(-log_expected)
        return length + rare_extension(slack, self._identity, agreement, allowed_probability)

    def _log_expected(self, translated: bool, length: int, mismatches: int, agreement: float) -> float:
        """The logarithm of how many anchors of this length, with so many mismatches, chance gives."""
        if translated:
            search_space, letters, usual = 2 * self._search_space, length // 3, self._residue_agreement
            # A residue is set mainly by two bases.
            local = min(usual * (agreement / self.agreement) ** 2, 1)
        else:
            search_space, letters, usual, local = self._search_space, length, self.agreement, agreement
        mismatches = min(mismatches, letters)
        log_placings = math.lgamma(letters + 1) - math.lgamma(mismatches + 1) - math.lgamma(letters - mismatches + 1)
        log_matches = (letters - mismatches) * math.log(local)
        # Two more mismatches end the anchor.
        log_mismatches = (mismatches + 2) * math.log(1 - usual)
        return math.log(search_space) + log_placings + log_matches + log_mismatches


def rare_extension(slack: float, min_identity: Fraction, agreement: float, probability: float) -> int:
    """The fewest bases that an anchor's two extensions together reach with at most this probability.

    The anchor has `slack` more matches than it needs, and a mismatch on either side.
    """
    identity = float(min_identity)
    if agreement >= identity:
        return UNREACHABLE
    # The two sides together are one random walk, which ends when it has fallen by `depth`.
    overshoot = (identity + 1 / min_identity.denominator) / 2
    depth = 2 * max(slack + overshoot - identity, overshoot / 2)

    # The chance that it ends with each number of matches, by the hitting-time theorem.
    matches = np.arange(_MATCHES_SUMMED)
    bases = (depth + matches) / identity
    mismatches = bases - matches
    log_first_arrival = np.log(depth / (depth + matches))
    log_orders = _log_factorial(bases) - _log_factorial(matches) - _log_factorial(mismatches)
    log_ends = log_first_arrival + log_orders + matches * np.log(agreement) + mismatches * np.log1p(-agreement)

    # Far out, each term is a fixed share of the one before, so the last can stand for all the rest.
    log_decay = log_ends[-1] - log_ends[-2]
    if log_decay >= 0:
        return UNREACHABLE
    log_ends[-1] -= math.log(-math.expm1(log_decay))
    ends = np.exp(np.maximum(log_ends[::-1], _LOWEST_LOG))
    chance_of_reaching = np.cumsum(ends)[::-1]
    is_rare = chance_of_reaching <= probability
    return math.ceil(bases[is_rare.argmax()]) if is_rare.any() else UNREACHABLE


def _log_factorial(numbers: NDArray[np.number]) -> NDArray[np.float64]:
    """log(n!) by Stirling's series, which also serves between the whole numbers."""
    z = numbers + 1.0
    result: NDArray[np.float64] = (z - 0.5) * np.log(z) - z + math.log(2 * math.pi) / 2 + 1 / (12 * z)
    return result
