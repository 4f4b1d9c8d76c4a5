"""Interval arithmetic: sets of bases on a genome's records."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from killick.tables.order import COORDINATE_BITS, place_key

_Keys = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Intervals:
    """A set of bases, as half-open intervals that are in order and neither overlap nor touch.

    Make one with `Intervals.of`. `|`, `&` and `-` are union, intersection and difference.
    """

    _starts: _Keys
    _ends: _Keys

    @staticmethod
    def of(record: ArrayLike, start: ArrayLike, end: ArrayLike) -> "Intervals":
        """The union of any intervals, in any order."""
        return _union(_keys(record, start), _keys(record, end))

    @staticmethod
    def piled(record: ArrayLike, start: ArrayLike, end: ArrayLike, depth: int) -> "Intervals":
        """The bases that lie in at least `depth` of any intervals."""
        starts, ends = np.sort(_keys(record, start))[depth - 1 :], np.sort(_keys(record, end))
        return _union(starts, ends[: len(starts)])

    @staticmethod
    def whole(lengths: NDArray[np.int64]) -> "Intervals":
        """Every base of records of these lengths."""
        return Intervals.of(np.arange(len(lengths)), np.zeros_like(lengths), lengths)

    @property
    def record(self) -> NDArray[np.int32]:
        return (self._starts >> COORDINATE_BITS).astype(np.int32)

    @property
    def start(self) -> NDArray[np.int64]:
        return self._starts & (1 << COORDINATE_BITS) - 1

    @property
    def end(self) -> NDArray[np.int64]:
        return self._ends & (1 << COORDINATE_BITS) - 1

    @property
    def lengths(self) -> NDArray[np.int64]:
        return self._ends - self._starts

    @property
    def size(self) -> int:
        """The number of bases."""
        return int(self.lengths.sum())

    def __len__(self) -> int:
        return len(self._starts)

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        return zip(self.record.tolist(), self.start.tolist(), self.end.tolist(), strict=True)

    def __or__(self, other: "Intervals") -> "Intervals":
        return _union(np.append(self._starts, other._starts), np.append(self._ends, other._ends))

    def __and__(self, other: "Intervals") -> "Intervals":
        # Each start is sorted against the ends, one behind: a start before the previous end opens an overlap.
        starts = np.sort(np.append(self._starts, other._starts), kind="stable")[1:]
        ends = np.sort(np.append(self._ends, other._ends), kind="stable")[:-1]
        overlaps = starts < ends
        return Intervals(starts[overlaps], ends[overlaps])

    def __sub__(self, other: "Intervals") -> "Intervals":
        outside = Intervals(np.append(0, other._ends), np.append(other._starts, np.iinfo(np.int64).max))
        return self & outside

    def take(self, chosen: NDArray[Any]) -> "Intervals":
        """The intervals of a mask, or of rising numbers."""
        return Intervals(self._starts[chosen], self._ends[chosen])

    def renumbered(self, numbers: NDArray[Any]) -> "Intervals":
        """The same bases, given each record's new number."""
        return Intervals.of(numbers[self.record], self.start, self.end)

    def at_least(self, length: int) -> "Intervals":
        return self.take(self.lengths >= length)

    def widened(self, margin: int, record_lengths: NDArray[np.int64]) -> "Intervals":
        """With `margin` more bases at both ends, as far as the records go."""
        record = self.record
        start, end = np.maximum(self.start - margin, 0), np.minimum(self.end + margin, record_lengths[record])
        return Intervals.of(record, start, end)

    def overlap(self, record: ArrayLike, start: ArrayLike, end: ArrayLike) -> NDArray[np.int64]:
        """For each of some other intervals, how many of its bases are in this set."""
        return self._bases_before(_keys(record, end)) - self._bases_before(_keys(record, start))

    def room_around(self, record: ArrayLike, place: ArrayLike) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """How far the set goes on without a break from each place between two bases: upwards, and downwards."""
        keys = _keys(record, place)
        latest = np.searchsorted(self._starts, keys, "right")
        starts, ends = np.append(0, self._starts)[latest], np.append(-1, self._ends)[latest]
        return np.maximum(ends - keys, 0), np.where(keys <= ends, keys - starts, 0)

    def _bases_before(self, keys: _Keys) -> NDArray[np.int64]:
        begun = np.searchsorted(self._starts, keys)
        totals, last_ends = np.append(0, np.cumsum(self.lengths)), np.append(0, self._ends)
        bases: NDArray[np.int64] = totals[begun] - np.maximum(last_ends[begun] - keys, 0)
        return bases


NO_INTERVALS = Intervals(np.zeros(0, np.int64), np.zeros(0, np.int64))


def _keys(record: ArrayLike, coordinate: ArrayLike) -> _Keys:
    return place_key(np.asarray(record, np.int64), np.asarray(coordinate, np.int64))


def _union(starts: _Keys, ends: _Keys) -> Intervals:
    holds_bases = starts < ends
    starts, ends = np.sort(starts[holds_bases]), np.sort(ends[holds_bases])
    is_first, is_last = np.ones(len(starts), bool), np.ones(len(starts), bool)
    is_first[1:] = is_last[:-1] = starts[1:] > ends[:-1]
    return Intervals(starts[is_first], ends[is_last])
