"""What base composition alone makes two genomes share: the seeds' counts, and how far an anchor extends.

docs/algorithms/game.md derives the formulas.
"""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from killick.core.parallel import spans
from killick.genomes.constants import GENETIC_CODES, RESIDUES
from killick.genomes.genome import UNKNOWN, Genome

UNREACHABLE = 1 << 40
# The adaptive threshold lets this many anchors of each length through by chance.
_CHANCE_SURVIVORS = 1.0
_MATCHES_SUMMED = 2048


def base_counts(genome: Genome) -> NDArray[np.float64]:
    """How often A, C, G and T occur on the two strands together."""
    counts = np.zeros(UNKNOWN)
    for start, stop in spans(len(genome.codes), 1 << 18):
        counts += [np.count_nonzero(genome.codes[start:stop] == base) for base in range(UNKNOWN)]
    return counts + counts[::-1]


def letter_frequencies(counts: NDArray[np.float64], genetic_code: int | None) -> NDArray[np.float64]:
    """Those of the bases, or of the residues that random codons of such bases would spell."""
    bases: NDArray[np.float64] = (counts + 1) / (counts + 1).sum()
    if genetic_code is None:
        return bases
    residues = [(RESIDUES + "*").index(letter) for letter in GENETIC_CODES[genetic_code]]
    return np.bincount(residues, np.einsum("i,j,k->ijk", bases, bases, bases).ravel(), len(RESIDUES) + 1).astype(float)


class ChanceModel:
    """Two unrelated genomes with the sizes and base composition of A and B."""

    def __init__(self, a: Genome, b: Genome, min_identity: Fraction, genetic_code: int) -> None:
        counts = base_counts(a), base_counts(b)
        self.agreement, self._residue_agreement = (
            float(letter_frequencies(counts[0], code) @ letter_frequencies(counts[1], code))
            for code in (None, genetic_code)
        )
        # A DNA match is its own mirror image, so only one strand of A counts.
        self._pairs = max(counts[0].sum() * counts[1].sum() / 2, 1)
        self._identity = min_identity

    def threshold(self, length: int, differing: int, unequal_residues: int | None, agreement: float) -> int:
        """The extension, anchor included, that chance gives to one such anchor in the whole comparison.

        `length` and `differing` count bases, and `unequal_residues` is None unless the anchor is translated.
        `agreement` is that of the bases around it.
        """
        translated = unequal_residues is not None
        mismatches = differing if unequal_residues is None else unequal_residues
        log_expected = self._log_expected(translated, length, mismatches, agreement)
        if log_expected <= math.log(_CHANCE_SURVIVORS):
            return length
        if translated:
            # Few anchors differ in more, and their still lower thresholds would blunt the quick rejection of all.
            differing = min(differing, length // 3 + 2 * mismatches)
        slack = float((1 - self._identity) * length - differing)
        return length + rare_extension(slack, self._identity, agreement, _CHANCE_SURVIVORS * math.exp(-log_expected))

    def _log_expected(self, translated: bool, length: int, mismatches: int, agreement: float) -> float:
        pairs, letters, usual, here = self._pairs, length, self.agreement, agreement
        if translated:
            # A residue is set mainly by two bases.
            pairs, letters, usual = 2 * pairs, length // 3, self._residue_agreement
            here = min(usual * (agreement / self.agreement) ** 2, 1)
        mismatches = min(mismatches, letters)
        placings = math.lgamma(letters + 1) - math.lgamma(mismatches + 1) - math.lgamma(letters - mismatches + 1)
        return (
            math.log(pairs)
            + placings
            + (letters - mismatches) * math.log(here)
            + (mismatches + 2) * math.log(1 - usual)
        )


def rare_extension(slack: float, min_identity: Fraction, agreement: float, probability: float) -> int:
    """The fewest bases that an anchor's two extensions together reach with at most this probability.

    The anchor has `slack` more matches than it needs, and a mismatch on either side.
    """
    identity = float(min_identity)
    if agreement >= identity:
        return UNREACHABLE
    overshoot = (identity + 1 / min_identity.denominator) / 2
    depth = 2 * max(slack + overshoot - identity, overshoot / 2)
    matches = np.arange(_MATCHES_SUMMED)
    steps = (depth + matches) / identity
    others = steps - matches
    ways = _log_factorial(steps) - _log_factorial(matches) - _log_factorial(others)
    log_stops = np.log(depth / (depth + matches)) + ways + matches * np.log(agreement) + others * np.log1p(-agreement)
    # Far out, each term is a fixed share of the one before.
    log_decay = log_stops[-1] - log_stops[-2]
    if log_decay >= 0:
        return UNREACHABLE
    log_stops[-1] -= math.log(-math.expm1(log_decay))
    beyond = np.cumsum(np.exp(np.maximum(log_stops[::-1], -500)))[::-1]
    rare = beyond <= probability
    return math.ceil(steps[rare.argmax()]) if rare.any() else UNREACHABLE


def _log_factorial(numbers: NDArray[np.number]) -> NDArray[np.float64]:
    """Stirling's series, which also serves between the whole numbers."""
    z = numbers + 1.0
    result: NDArray[np.float64] = (z - 0.5) * np.log(z) - z + math.log(2 * math.pi) / 2 + 1 / (12 * z)
    return result
