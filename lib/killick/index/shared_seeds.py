"""The seeds that two texts share, handed to a search one cache-sized partition at a time."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from killick.core.parallel import ordered_map
from killick.core.progress import track
from killick.index._index import keep_shared
from killick.index.partitions import ENTRY_BYTES, Partitions, Pass, Stretch

Result = TypeVar("Result")
Entries = NDArray[np.uint64]

_MOST_PASSES = 64
_SMALL_PASS = 1 << 22


def pass_capacity(entries: int, spare_bytes: int | None, passes: int = 3) -> int:
    """How many entries to hold at once. Half of any budget is left for what the search finds."""
    usual = max(entries // passes + entries // 100, _SMALL_PASS)
    if spare_bytes is None:
        return usual
    return min(usual, max(spare_bytes // (2 * ENTRY_BYTES), entries // _MOST_PASSES))


def search_shared_seeds(
    search: Callable[[Entries, Entries], Result], a: Stretch, b: Stretch, capacity: int, threads: int, label: str = ""
) -> Iterator[Result]:
    """`search` gets the entries of A and of B, each sorted by key and then position; both have the same keys.

    At most about `capacity` entries are held at once.
    """
    partitions = Partitions([a, b], range(a.source.key_count), capacity, threads)
    results = (
        result
        for one_pass in partitions
        for result in ordered_map(partial(_search_partition, search, one_pass), range(len(one_pass.bounds)), threads)
    )
    return track(results, label, partitions.count)


def _search_partition(search: Callable[[Entries, Entries], Result], one_pass: Pass, number: int) -> Result:
    start, middle, stop = one_pass.bounds[number].tolist()
    in_a, in_b = one_pass.entries[start:middle], one_pass.entries[middle:stop]
    count_a, count_b = keep_shared(in_a, in_b, one_pass.shift)
    return search(in_a[:count_a], in_b[:count_b])
