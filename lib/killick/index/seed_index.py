"""The seed index: a text's positions, grouped by the letters that a spaced pattern picks there."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.backend import use_vectors
from killick.core.errors import DataError
from killick.core.parallel import ordered_map
from killick.genomes.genome import Codes
from killick.index._index import MAX_SPAN, NO_KEY, UNUSABLE, KeySource, LetterKeys, sort_partition
from killick.index.partitions import ENTRY_BYTES, KeyedRange, Partitions, Pass

__all__ = ["NO_KEY", "UNUSABLE", "Seed", "SeedIndex", "build_index", "index_range"]

# The index has 4 bytes for every possible key, so 4 GB at this many bits.
_MAX_KEY_BITS = 30
# A prime near 2^32 divided by the golden ratio, whose multiples spread evenly.
_HASH_RADIX = 0x9E3779B1
# While it is built, the index holds this many 8-byte entries at once, or one byte's worth for each letter if more.
_PASS_ENTRIES = 1 << 24


class Seed:
    """A pattern such as "11011" over classes of letters: `classes[letter]` is a number from 0, or UNUSABLE.

    Letters beyond `classes` are unusable, and a position has no key if its span holds any unusable letter. The key is
    the classes under the 1s as digits, the first the highest; if that would need more than `max_bits` bits, it is a
    hash of them, and positions that share a key may then differ.
    """

    def __init__(self, pattern: str, classes: Sequence[int], max_bits: int = 26) -> None:
        if not ("1" in pattern and len(pattern) <= MAX_SPAN and 1 <= max_bits <= _MAX_KEY_BITS):
            raise ValueError(f"no seed has the pattern {pattern!r} and {max_bits} bits")
        self.span = len(pattern)
        self._offsets = np.array([offset for offset, mark in enumerate(pattern) if mark == "1"], np.int32)
        self._classes = np.full(256, UNUSABLE, np.uint8)
        self._classes[: len(classes)] = classes
        radix = int(self._classes[self._classes != UNUSABLE].max()) + 1
        possible_words = radix ** len(self._offsets)
        self.key_count: int = min(possible_words, 1 << max_bits)
        self.is_exact: bool = self.key_count == possible_words
        self._radix, self._hash_bits = (radix, 0) if self.is_exact else (_HASH_RADIX, max_bits)

    def keys(self, letters: Codes) -> NDArray[np.uint32]:
        """The key, or NO_KEY, of each position."""
        keys = np.empty(len(letters), np.uint32)
        self.source(letters).write(0, keys)
        return keys

    def source(self, letters: Codes, step: int = 1) -> KeySource:
        """What gives the compiled loops the key of every `step`-th position."""
        coding = (self._radix, self._hash_bits, self.key_count)
        return LetterKeys(letters, self._classes, self._offsets, self.span, *coding, step, use_vectors())


class SeedIndex(NamedTuple):
    """Where each seed occurs: key `first_key + k` is at `positions[offsets[k] : offsets[k + 1]]`, which rise."""

    offsets: NDArray[np.uint32]
    positions: NDArray[np.uint32]
    first_key: int


def build_index(letters: Codes, seed: Seed, *, keys: range | None = None, step: int = 1, threads: int = 1) -> SeedIndex:
    """Index the positions that are multiples of `step` and have one of the `keys`, by default any."""
    everything = KeyedRange(seed.source(letters, step), 0, len(letters))
    return index_range(everything, range(seed.key_count) if keys is None else keys, threads)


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
