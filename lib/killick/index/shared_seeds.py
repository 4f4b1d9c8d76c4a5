"""The seeds that two texts share, handed to a search one cache-sized partition at a time."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from killick.core.parallel import ordered_map
from killick.core.progress import track
from killick.index._index import sort_shared
from killick.index.partitions import ENTRY_BYTES, KeyedRange, Partitions, Pass

Result = TypeVar("Result")
Entries = NDArray[np.uint64]

# Each pass reads both texts again, so a memory budget is exceeded before more passes than this are made.
_MOST_PASSES = 64
# Entries (32 MB): splitting fewer would save no memory worth another pass.
_SMALL_PASS = 1 << 22


def pass_capacity(entries: int, spare_bytes: int | None, passes: int = 3) -> int:
    """How many entries to hold at once: enough to finish in `passes`, unless the memory budget allows fewer."""
    # One percent more, since partitions do not divide evenly.
    usual = max(entries // passes + entries // 100, _SMALL_PASS)
    if spare_bytes is None:
        return usual
    # Half of the budget is left for what the search finds.
    affordable = spare_bytes // (2 * ENTRY_BYTES)
    return min(usual, max(affordable, entries // _MOST_PASSES))


def search_shared_seeds(
    search: Callable[[Entries, Entries], Result],
    a: KeyedRange,
    b: KeyedRange,
    capacity: int,
    threads: int,
    label: str = "",
) -> Iterator[Result]:
    """Call `search` on each partition, holding about `capacity` entries at once.

    It gets the entries of A and of B, each sorted by key and then by position. Few have a key that the other lacks.
    """
    partitions = Partitions([a, b], range(a.source.key_count), capacity, threads)

    def results() -> Iterator[Result]:
        for one_pass in partitions:
            # Results come back in order, so a slow partition among quick ones would hold up the other threads.
            largest_first = np.argsort(one_pass.bounds[:, 0] - one_pass.bounds[:, -1], kind="stable").tolist()
            yield from ordered_map(partial(_search_partition, search, one_pass), largest_first, threads)

    return track(results(), label, partitions.count)


def _search_partition(search: Callable[[Entries, Entries], Result], one_pass: Pass, number: int) -> Result:
    start, middle, stop = one_pass.bounds[number].tolist()
    in_a, in_b = one_pass.entries[start:middle], one_pass.entries[middle:stop]
    count_a, count_b = sort_shared(in_a, in_b, one_pass.shift)
    return search(in_a[:count_a], in_b[:count_b])
