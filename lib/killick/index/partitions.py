"""The first step of indexing: positions are scattered, by their keys, to partitions that fit the cache.

To bound memory, the partitions are filled in *passes* over the text, a run of neighbouring partitions in each.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.parallel import ordered_map, split_range
from killick.index._index import KeySource, count_partitions, scatter

ENTRY_BYTES = 8
# Entries aimed at in a partition: 512 kB, which a core's own cache holds.
_PARTITION_ENTRIES = 1 << 16
# The bits of its key that an entry has room for, beside its position.
_MAX_SHIFT = 28
# Scattering writes to every partition at once, so with more than 2^14 their ends no longer stay in the cache.
_MAX_PARTITION_BITS = 14
# Positions in one job for a thread. Each job keeps a count for every partition, so they must not be many.
# A short text is still cut into a few, down to the least size.
_JOB_POSITIONS, _LEAST_JOB_POSITIONS, _FEW_JOBS = 1 << 22, 1 << 18, 8


class KeyedRange(NamedTuple):
    """The positions from `start` up to `stop` of a source of keys."""

    source: KeySource
    start: int
    stop: int


class Pass(NamedTuple):
    """The partitions that were filled together. The next pass overwrites `entries`.

    Partition p holds the 2^shift keys from `first_key + (p << shift)` on. Its entries from keyed range r are
    `entries[bounds[p, r] : bounds[p, r + 1]]`, in rising position.
    """

    entries: NDArray[np.uint64]
    bounds: NDArray[np.int64]
    first_key: int
    shift: int


class Partitions:
    """Counts the positions that have one of the `keys`; iterating then fills about `capacity` entries at a time."""

    def __init__(self, ranges: Sequence[KeyedRange], keys: range, capacity: int, threads: int = 1) -> None:
        self._keys, self._threads = keys, threads
        jobs_by_range = [_jobs_of(keyed) for keyed in ranges]
        self._jobs = [job for jobs in jobs_by_range for job in jobs]
        self._first_jobs = np.cumsum([0, *map(len, jobs_by_range)])
        self._shift = _partition_shift(ranges, keys)
        self.count = ((len(keys) - 1) >> self._shift) + 1
        self._counts = np.zeros((len(self._jobs), self.count), np.int64)
        list(ordered_map(self._count, range(len(self._jobs)), threads))
        self._entries_before = np.concatenate([[0], np.cumsum(self._counts.sum(axis=0))])
        self.size = int(self._entries_before[-1])
        self._passes = _plan_passes(self._entries_before, capacity)

    def __iter__(self) -> Iterator[Pass]:
        largest = max(self._entries_before[stop] - self._entries_before[first] for first, stop in self._passes)
        entries = np.empty(largest, np.uint64)
        for first, stop in self._passes:
            yield self._fill(first, stop, entries)

    def _count(self, job: int) -> None:
        count_partitions(*self._jobs[job], self._keys.start, self._keys.stop, self._shift, self._counts[job])

    def _fill(self, first: int, stop: int, entries: NDArray[np.uint64]) -> Pass:
        """Fill the partitions from `first` up to `stop`."""
        low, high = self._first_key(first), self._first_key(stop)
        partition_starts = self._entries_before[first:stop] - self._entries_before[first]
        # In each partition, a job writes right after the jobs before it.
        cursors = np.cumsum(np.vstack([partition_starts, self._counts[:, first:stop]]), axis=0)
        bounds = np.ascontiguousarray(cursors[self._first_jobs].T)

        def run(job: int) -> None:
            scatter(*self._jobs[job], low, high, self._shift, cursors[job], entries)

        list(ordered_map(run, range(len(self._jobs)), self._threads))
        return Pass(entries, bounds, low, self._shift)

    def _first_key(self, partition: int) -> int:
        return min(self._keys.start + (partition << self._shift), self._keys.stop)


def _jobs_of(keyed: KeyedRange) -> list[KeyedRange]:
    source, start, stop = keyed
    size = min(max(-(-(stop - start) // _FEW_JOBS), _LEAST_JOB_POSITIONS), _JOB_POSITIONS)
    return [KeyedRange(source, start + left, start + right) for left, right in split_range(stop - start, size)]


def _partition_shift(ranges: Sequence[KeyedRange], keys: range) -> int:
    """How many low bits of a key vary within one partition."""
    expected_entries = sum((stop - start) * len(keys) // source.key_count for source, start, stop in ranges)
    partition_bits = min((expected_entries // _PARTITION_ENTRIES).bit_length(), _MAX_PARTITION_BITS)
    key_bits = (len(keys) - 1).bit_length()
    return min(max(key_bits - partition_bits, 0), _MAX_SHIFT)


def _plan_passes(entries_before: NDArray[np.int64], capacity: int) -> list[tuple[int, int]]:
    """Cut the partitions into runs of about equal size; one that exceeds the capacity is a pass by itself."""
    total, largest_partition = int(entries_before[-1]), int(np.diff(entries_before).max())
    pass_count = max(-(-total // max(capacity, 1)), 1)
    size = min(capacity, total // pass_count + largest_partition)
    passes: list[tuple[int, int]] = []
    first = 0
    while first < len(entries_before) - 1:
        fitting = int(np.searchsorted(entries_before, entries_before[first] + size, side="right")) - 1
        stop = max(fitting, first + 1)
        passes.append((first, stop))
        first = stop
    return passes
