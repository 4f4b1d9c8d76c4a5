"""The first half of the seed index: texts' positions in cache-sized partitions of the key space, pass by pass."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.parallel import ordered_map, spans
from killick.index._index import KeySource, count_partitions, scatter

ENTRY_BYTES = 8
_PARTITION_ENTRIES = 1 << 16
# An entry has room for this many bits of its key.
_MAX_SHIFT = 28
_MAX_PARTITION_BITS = 14
_PIECE_POSITIONS = 1 << 22


class Stretch(NamedTuple):
    """The positions from `start` up to `stop` of a source of keys."""

    source: KeySource
    start: int
    stop: int


class Pass(NamedTuple):
    """Stretch s's share of the pass's p-th partition is `entries[bounds[p, s] : bounds[p, s + 1]]`, in rising position.

    That partition holds the 2^shift keys from `first_key + (p << shift)` on. The next pass overwrites `entries`.
    """

    entries: NDArray[np.uint64]
    bounds: NDArray[np.int64]
    first_key: int
    shift: int


class Partitions:
    """Counts the stretches' keys in `keys` once; iterating then fills at most about `capacity` entries at a time."""

    def __init__(self, stretches: Sequence[Stretch], keys: range, capacity: int, threads: int = 1) -> None:
        self._keys, self._threads = keys, threads
        pieces = [_pieces(stretch) for stretch in stretches]
        self._pieces = [piece for group in pieces for piece in group]
        self._first_pieces = np.cumsum([0, *map(len, pieces)])
        expected = sum((stop - start) * len(keys) // source.key_count for source, start, stop in stretches)
        partition_bits = min((expected // _PARTITION_ENTRIES).bit_length(), _MAX_PARTITION_BITS)
        self._shift = min(max((len(keys) - 1).bit_length() - partition_bits, 0), _MAX_SHIFT)
        self._counts = np.zeros((len(self._pieces), ((len(keys) - 1) >> self._shift) + 1), np.int64)
        list(ordered_map(self._count, range(len(self._pieces)), threads))
        self._before = np.concatenate([[0], np.cumsum(self._counts.sum(axis=0))])
        self.size, self.count = int(self._before[-1]), len(self._before) - 1
        self._passes = _even_cuts(self._before, capacity)

    def __iter__(self) -> Iterator[Pass]:
        entries = np.empty(max(self._before[stop] - self._before[first] for first, stop in self._passes), np.uint64)
        for first, stop in self._passes:
            yield self._fill(first, stop, entries)

    def _count(self, number: int) -> None:
        count_partitions(*self._pieces[number], self._keys.start, self._keys.stop, self._shift, self._counts[number])

    def _fill(self, first: int, stop: int, entries: NDArray[np.uint64]) -> Pass:
        low, high = (min(self._keys.start + (edge << self._shift), self._keys.stop) for edge in (first, stop))
        cursors = np.cumsum(
            np.vstack([self._before[first:stop] - self._before[first], self._counts[:, first:stop]]), axis=0
        )
        bounds = np.ascontiguousarray(cursors[self._first_pieces].T)

        def fill_piece(number: int) -> None:
            scatter(*self._pieces[number], low, high, self._shift, cursors[number], entries)

        list(ordered_map(fill_piece, range(len(self._pieces)), self._threads))
        return Pass(entries, bounds, low, self._shift)


def _pieces(stretch: Stretch) -> list[Stretch]:
    source, start, stop = stretch
    return [Stretch(source, start + left, start + right) for left, right in spans(stop - start, _PIECE_POSITIONS)]


def _even_cuts(before: NDArray[np.int64], capacity: int) -> list[tuple[int, int]]:
    """Runs of partitions of about equal size; one partition that exceeds the capacity is a pass by itself."""
    total = int(before[-1])
    passes = -(-total // max(capacity, 1)) or 1
    size = min(capacity, total // passes + int(np.diff(before).max()))
    cuts: list[tuple[int, int]] = []
    first = 0
    while first < len(before) - 1:
        stop = max(int(np.searchsorted(before, before[first] + size, side="right")) - 1, first + 1)
        cuts.append((first, stop))
        first = stop
    return cuts
