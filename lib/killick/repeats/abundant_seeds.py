"""When a protein seed counts as abundant. Its occurrences then each meet only some of the other genome's.

DNA needs no such line: in each window the rarest seeds are looked up first (`DnaParameters.hits_a_window`).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# This many times the occurrences that chance gives a seed, and this many more: far above any ordinary gene family.
_FACTOR, _ALLOWANCE = 10, 100


class Abundance(NamedTuple):
    """A key is abundant beyond `allowance` occurrences, plus `scale` times the product of its classes' `shares`."""

    allowance: int
    scale: float
    shares: list[float]
    weight: int


def abundance(seeds: int, class_shares: NDArray[np.float64], weight: int) -> Abundance:
    return Abundance(_ALLOWANCE, _FACTOR * seeds, class_shares.tolist(), weight)
