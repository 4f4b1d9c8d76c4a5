"""When a protein seed counts as abundant. Its occurrences then each meet only some of the other genome's.

DNA needs no such line: in each window the rarest seeds are looked up first (`DnaParameters.hits_a_window`).
"""

import numpy as np
from numpy.typing import NDArray

# This many times the occurrences that chance gives a seed, and this many more: far above any ordinary gene family.
_FACTOR, _ALLOWANCE = 10, 100


def usual_occurrences(seeds: int, class_shares: NDArray[np.float64], weight: int) -> NDArray[np.uint32]:
    """For each key, the most occurrences that are not abundant among so many seeds."""
    expected = np.full(1, seeds, np.float32)
    for _ in range(weight):
        expected = np.outer(expected, class_shares.astype(np.float32)).ravel()
    return (_FACTOR * expected + _ALLOWANCE).astype(np.uint32)
