"""The seed index: a text's positions, grouped by the letters that a spaced pattern picks there."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.backend import use_vectors
from killick.core.errors import DataError
from killick.core.parallel import ordered_map
from killick.genomes.genome import Codes
from killick.index._index import MAX_SPAN, UNUSABLE, KeySource, LetterKeys, sort_partition
from killick.index.partitions import ENTRY_BYTES, KeyedRange, Partitions, Pass

# The index has 4 bytes for every possible key, so 256 MB with this many.
_MAX_KEYS = 1 << 26
# While it is built, the index holds this many 8-byte entries at once, or one byte's worth for each letter if more.
_PASS_ENTRIES = 1 << 24


class Seed:
    """A pattern such as "11011" over classes of letters: `classes[letter]` is a number from 0, or UNUSABLE.

    Letters beyond `classes` are unusable, and a position has no key if its span holds any unusable letter. The key is
    the classes under the 1s as digits, the first the highest.
    """

    def __init__(self, pattern: str, classes: Sequence[int]) -> None:
        self._span = len(pattern)
        self._offsets = np.array([offset for offset, mark in enumerate(pattern) if mark == "1"], np.int32)
        self._classes = np.full(256, UNUSABLE, np.uint8)
        self._classes[: len(classes)] = classes
        self._radix = int(self._classes[self._classes != UNUSABLE].max()) + 1
        self.key_count: int = self._radix ** len(self._offsets)
        if "1" not in pattern or self._span > MAX_SPAN or self.key_count > _MAX_KEYS:
            raise ValueError(f"no index can hold the pattern {pattern!r} over {self._radix} classes")

    def source(self, letters: Codes, step: int = 1) -> KeySource:
        """What gives the compiled loops the key of every `step`-th position."""
        coding = (self._span, self._radix, self.key_count)
        return LetterKeys(letters, self._classes, self._offsets, *coding, step, use_vectors())


class SeedIndex(NamedTuple):
    """Where each seed occurs: key `first_key + k` is at `positions[offsets[k] : offsets[k + 1]]`, which rise."""

    offsets: NDArray[np.uint32]
    positions: NDArray[np.uint32]
    first_key: int


def build_index(letters: Codes, seed: Seed, *, step: int = 1, keys: range | None = None, threads: int = 1) -> SeedIndex:
    """Index the positions that are multiples of `step`, and have one of the `keys` if those are given."""
    keyed = KeyedRange(seed.source(letters, step), 0, len(letters))
    return index_range(keyed, range(seed.key_count) if keys is None else keys, threads)


def count_seeds(letters: Codes, seed: Seed, step: int, threads: int) -> int:
    """How many positions an index of all the keys would hold."""
    keyed = KeyedRange(seed.source(letters, step), 0, len(letters))
    return Partitions([keyed], range(seed.key_count), _PASS_ENTRIES, threads).size


def index_range(keyed: KeyedRange, keys: range, threads: int) -> SeedIndex:
    """Index the positions of a range that have one of the `keys`."""
    if keyed.stop >= 1 << 32:
        raise DataError("A genome is too long for this search; split its records between two files.")
    if not keys:
        return SeedIndex(np.zeros(1, np.uint32), np.zeros(0, np.uint32), keys.start)
    capacity = max(_PASS_ENTRIES, (keyed.stop - keyed.start) // ENTRY_BYTES)
    partitions = Partitions([keyed], keys, capacity, threads)
    index = SeedIndex(np.zeros(len(keys) + 1, np.uint32), np.empty(partitions.size, np.uint32), keys.start)
    for one_pass in partitions:
        _sort_pass(one_pass, index, threads)
    return index


def _sort_pass(one_pass: Pass, index: SeedIndex, threads: int) -> None:
    """Sort the partitions of one pass into their part of the index."""
    entries, bounds, first_key, shift = one_pass
    offsets = index.offsets[first_key - index.first_key :]
    earlier = int(offsets[0])

    def sort(number: int) -> None:
        start, stop = bounds[number].tolist()
        low_key, high_key = number << shift, (number + 1) << shift
        ends = offsets[low_key + 1 : high_key + 1]
        sort_partition(entries[start:stop], earlier + start, ends, index.positions)

    list(ordered_map(sort, range(len(bounds)), threads))
