"""Long tandem arrays. Their copies have drifted apart, so most of their seeds escape a cap on occurrences."""

from collections.abc import Iterator
from itertools import takewhile

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from killick.anchors.limits import LEAST_AUTOMATIC_CAP
from killick.genomes.genome import UNKNOWN, Codes

# A block is also the longest period that is looked for.
BLOCK_BITS = 12
_BLOCK = 1 << BLOCK_BITS
_LEAST_BLOCKS = 8
# The agreeing bases of a probe are counted in a byte.
_PROBE = 255
# How many more must agree than at the average shift, so that a biased composition does not pass for a repeat.
_ABOVE_CHANCE = 60


def satellite_blocks(codes: Codes) -> NDArray[np.uint8]:
    """For each block of a genome's codes, 1 if it lies in a tandem array of more copies than the least cap."""
    marks = np.zeros(len(codes) // _BLOCK + 1, np.uint8)
    scout = 0
    while scout < len(marks):
        after = list(_periods(codes, range(scout, len(marks)))) if _period(codes, scout * _BLOCK) else []
        before = list(_periods(codes, range(scout - 1, -1, -1))) if after else []
        if _is_satellite(before + after):
            marks[scout - len(before) : scout + len(after)] = 1
        scout += len(after) + _LEAST_BLOCKS
    return marks


def _is_satellite(periods: list[int]) -> bool:
    """Copies are counted by the median period, so that a microsatellite in a tandem gene does not multiply them."""
    blocks = len(periods)
    return blocks >= _LEAST_BLOCKS and blocks * _BLOCK > LEAST_AUTOMATIC_CAP * sorted(periods)[blocks // 2]


def _periods(codes: Codes, blocks: range) -> Iterator[int]:
    """Those of the blocks, until one has none. A block gets a second probe, in case an insertion spoils the first."""
    starts = (block * _BLOCK for block in blocks)
    return takewhile(bool, (_period(codes, start) or _period(codes, start + _BLOCK // 2) for start in starts))


def _period(codes: Codes, start: int) -> int:
    """The least shift at which a probe agrees with the genome far above chance, or 0."""
    probe, ahead = codes[start : start + _PROBE], codes[start + 1 : start + _PROBE + _BLOCK]
    if len(ahead) < _PROBE:
        return 0
    agreeing = sliding_window_view(ahead, len(ahead) - _PROBE + 1) == np.where(probe < UNKNOWN, probe, 255)[:, None]
    counts = agreeing.view(np.uint8).sum(axis=0, dtype=np.uint8)
    recurs = counts > int(counts.mean()) + _ABOVE_CHANCE
    return int(recurs.argmax()) + 1 if recurs.any() else 0
