"""The satellites that find-xmismatch does not compare with each other.

Every other pair of places is still compared, and a diagonal that leaves the satellites starts a window there. So all
the rivals of a window are seen unless it ends in a satellite; the anchors that such a window could hold are dropped.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors._xmismatch import mark_certain, satellite_bounds
from killick.index.packed import PackedPair

Span = tuple[int, int]

_WIDEST_MARGIN = 64


class Satellites(NamedTuple):
    """`bounds` are starts and ends in turn, as rising positions of the pair; `bases` are those of A and of B."""

    bounds: list[int]
    bases: tuple[int, int]

    def certain(self, pair: PackedPair, mismatches: int, rows: NDArray[np.int64]) -> NDArray[np.int64]:
        """The rows (position in A, position in B, length, mismatches) that a search of every pair gives too."""
        if not self.bounds:
            return rows
        marks = np.zeros(len(rows), np.uint8)
        mark_certain(pair.words, self.bounds, mismatches, np.ascontiguousarray(rows), marks)
        return rows[marks.view(np.bool_)]


def skipped_satellites(pair: PackedPair, cap: int, min_length: int) -> Satellites:
    """None are skipped if the cap is 0, or if only one genome has any."""
    in_b = _arrays(pair, 1, cap) if cap else []
    in_a = _arrays(pair, 0, cap) if in_b else []
    if not in_a:
        return Satellites([], (0, 0))
    # Without a margin, the windows that start just before an array would be measured against every copy in the other.
    return Satellites(_bounds(sorted(in_a + in_b), min(min_length, _WIDEST_MARGIN)), (_bases(in_a), _bases(in_b)))


def _arrays(pair: PackedPair, side: int, cap: int) -> list[Span]:
    is_dna = not pair.a.translated
    searched, both = pair.positions(side, forward_only=is_dna), pair.positions(side)
    bounds = np.frombuffer(satellite_bounds(pair.words, searched.start, searched.stop, cap), np.int64).tolist()
    arrays = list(zip(bounds[::2], bounds[1::2], strict=True))
    mirror_sum = both.start + both.stop
    return arrays + [(mirror_sum - end, mirror_sum - start) for start, end in arrays if is_dna]


def _bounds(arrays: list[Span], margin: int) -> list[int]:
    bounds: list[int] = []
    for start, end in arrays:
        if bounds and start - margin <= bounds[-1]:
            bounds[-1] = end + margin
        else:
            bounds += [start - margin, end + margin]
    return bounds


def _bases(arrays: list[Span]) -> int:
    """Two strands have two letters for each base, and so have six frames."""
    return sum(end - start for start, end in arrays) // 2
