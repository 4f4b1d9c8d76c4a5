"""The satellites that find-xmismatch does not compare with each other.

Every other pair of places is still compared, and a diagonal that leaves the satellites starts a window there. So all
the rivals of a window are seen unless it ends in a satellite, and the anchors that such a window could hold are dropped.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors._xmismatch import mark_certain, satellite_bounds
from killick.anchors.packed import PackedPair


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


def skipped_satellites(pair: PackedPair, cap: int) -> Satellites:
    """None are skipped if the cap is 0, or if only one genome has any."""
    in_b = _bounds(pair, 1, cap) if cap else []
    in_a = _bounds(pair, 0, cap) if in_b else []
    return Satellites(in_a + in_b, (_bases(in_a), _bases(in_b))) if in_a else Satellites([], (0, 0))


def _bounds(pair: PackedPair, side: int, cap: int) -> list[int]:
    is_dna = not pair.a.translated
    searched, both = pair.positions(side, forward_only=is_dna), pair.positions(side)
    found: list[int] = np.frombuffer(
        satellite_bounds(pair.words, searched.start, searched.stop, cap), np.int64
    ).tolist()
    return found + [both.start + both.stop - bound for bound in reversed(found)] if is_dna else found


def _bases(bounds: list[int]) -> int:
    """Two strands have two letters for each base, and so have six frames."""
    return (sum(bounds[1::2]) - sum(bounds[::2])) // 2
