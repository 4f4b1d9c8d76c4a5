"""The test that game-filter has the MEM search apply to each MEM as it is found, so that no reject is ever stored."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors.game._extender import Extender
from killick.genomes.alphabets import ByAlphabet

# The screen passes any pair that also agrees in this many letters after the seed, which few MEMs do. It is what fits
# the tag of screen.h, as flanks.h and `_pairing.pyx` write it.
TAG_LETTERS = ByAlphabet(dna=4, protein=2)


class Screen(NamedTuple):
    """A quick rejection of the MEMs that end within TAG_LETTERS of their seed, by `flank` bases on either side.

    A pair is rejected if both flanks have over `limit` mismatches. Where the MEM is longer than the seed, its left
    flank may have `longer_limit`.
    """

    flank: int
    limit: int
    longer_limit: int


NO_SCREEN = Screen(0, 0, 0)


class Gate(NamedTuple):
    """A MEM with n letters over the minimum must extend to `thresholds[n]` bases, or else to the last of them."""

    extender: Extender
    # Each genome's packed DNA.
    bases: list[NDArray[np.uint32]]
    thresholds: NDArray[np.int64]
    screen: Screen
