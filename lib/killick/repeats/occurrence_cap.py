"""The cap on a seed's occurrences, by which the MEM search skips repeats. `_occurrence_cap.pxd` applies it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genomes.frequencies import base_counts, letter_frequencies
from killick.genomes.genome import Genome
from killick.repeats.default_caps import LEAST_AUTOMATIC_CAP
from killick.repeats.satellites.by_period import satellite_bins

# A seed is a repeat if it occurs this many times as often as chance would have it; no seed gets there by luck.
_TIMES_CHANCE = 10
# Shares of a text. A letter commoner than this owes it to repeats, which must not raise their own cap.
_COMMONEST_BASE = 0.4
_COMMONEST_RESIDUE = 0.15
# More occurrences than a text has positions.
_NO_CAP = 1 << 32


class OccurrenceCap(NamedTuple):
    """How often a seed may occur in each genome: `least` times, or its scale times its letters' frequencies if more.

    If both genomes have satellites, a seed may also have only `least` matches between their `satellite_bins`.
    """

    least: int
    scales: list[float]
    frequencies: NDArray[np.float64]
    satellite_bins: list[NDArray[np.uint8]] | None = None


def fixed_cap(max_occurrences: int, alphabet: int) -> OccurrenceCap:
    """The same cap for every seed; 0 stands for none."""
    return OccurrenceCap(max_occurrences or _NO_CAP, scales=[0, 0], frequencies=np.zeros((2, alphabet)))


def automatic_cap(genomes: Sequence[Genome], genetic_code: int | None) -> OccurrenceCap:
    """A cap for each seed far above what its letters give it by chance, with a stricter rule between satellites."""
    counts = [base_counts(genome) for genome in genomes]
    scales = [_TIMES_CHANCE * float(count.sum()) for count in counts]
    frequencies = np.array([letter_frequencies(count, genetic_code) for count in counts])
    commonest = _COMMONEST_BASE if genetic_code is None else _COMMONEST_RESIDUE
    return OccurrenceCap(LEAST_AUTOMATIC_CAP, scales, np.minimum(frequencies, commonest), _satellites_of_all(genomes))


def _satellites_of_all(genomes: Sequence[Genome]) -> list[NDArray[np.uint8]] | None:
    """Each genome's satellite bins, or None as soon as one has no satellite."""
    found = []
    for genome in genomes:
        bins = satellite_bins(genome.codes)
        if not bins.any():
            return None
        found.append(bins)
    return found
