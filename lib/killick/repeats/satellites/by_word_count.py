"""The satellites that find-xmismatch does not compare with each other, found by counting the words that recur.

Every other pair of positions is still compared, and a diagonal that leaves the satellites starts a window there. So all
the rivals of a window are seen unless it ends in a satellite; the anchors that such a window could hold are dropped.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genomes.packed import SIDE_A, SIDE_B, PackedPair
from killick.repeats.satellites._by_word_count import mark_certain, tandem_arrays

# Letters. Each satellite is widened by the anchors' least length, but a very large -l must not swallow its neighbours.
_WIDEST_MARGIN = 64


class Satellites(NamedTuple):
    """What a search skips. `bounds` are starts and ends in turn, as rising positions of the packed pair."""

    bounds: list[int]
    bases_a: int
    bases_b: int

    def certain(self, pair: PackedPair, mismatches: int, rows: NDArray[np.int64]) -> NDArray[np.int64]:
        """Keep the rows (position in A, position in B, length, mismatches) that a search of every pair gives too."""
        if not self.bounds:
            return rows
        is_certain = np.zeros(len(rows), np.uint8)
        mark_certain(pair.words, self.bounds, mismatches, np.ascontiguousarray(rows), is_certain)
        return rows[is_certain.view(np.bool_)]


def skipped_satellites(pair: PackedPair, cap: int, min_length: int) -> Satellites:
    """Find the tandem arrays of more than `cap` copies. None is skipped if the cap is 0, or only one genome has any."""
    in_b = _arrays(pair, SIDE_B, cap) if cap else []
    in_a = _arrays(pair, SIDE_A, cap) if in_b else []
    if not in_a:
        return Satellites([], 0, 0)
    # Without a margin, the windows that start just before an array would be measured against every copy in the other.
    margin = min(min_length, _WIDEST_MARGIN)
    return Satellites(_widened_bounds(sorted(in_a + in_b), margin), _bases(in_a), _bases(in_b))


def _arrays(pair: PackedPair, side: int, cap: int) -> list[tuple[int, int]]:
    """The (start, end) of one genome's arrays, on both strands or in all six frames."""
    searched = pair.distinct_positions(side)
    bounds = tandem_arrays(pair.words, searched.start, searched.stop, cap)
    arrays = list(zip(bounds[::2], bounds[1::2], strict=True))
    if pair.translated:
        return arrays
    mirror_sum = pair.mirror_sum(side)
    return arrays + [(mirror_sum - end, mirror_sum - start) for start, end in arrays]


def _widened_bounds(arrays: list[tuple[int, int]], margin: int) -> list[int]:
    """Widen the sorted arrays by a margin on both sides, and join those that then meet."""
    bounds: list[int] = []
    for start, end in arrays:
        if bounds and start - margin <= bounds[-1]:
            bounds[-1] = end + margin
        else:
            bounds += [start - margin, end + margin]
    return bounds


def _bases(arrays: list[tuple[int, int]]) -> int:
    """The bases in the arrays. Two strands have two letters for each base, and so have six frames."""
    return sum(end - start for start, end in arrays) // 2
