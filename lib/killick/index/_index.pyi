from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

MAX_SPAN: int
UNUSABLE: int
NO_KEY: int

class KeySource:
    size: int
    key_count: int
    def write(self, start: int, keys: NDArray[np.uint32]) -> None: ...

class LetterKeys(KeySource):
    def __init__(
        self,
        letters: NDArray[np.uint8],
        classes: NDArray[np.uint8],
        offsets: NDArray[np.int32],
        span: int,
        radix: int,
        key_count: int,
        step: int,
        vectors: bool,
    ) -> None: ...

class PackedKeys(KeySource):
    hashed: bool
    def __init__(
        self,
        words: NDArray[np.uint32],
        fields: Sequence[tuple[int, int]],
        span: int,
        key_bits: int,
        mirror_sum: int,
        vectors: bool,
    ) -> None: ...

def count_partitions(
    source: KeySource, start: int, stop: int, low: int, high: int, shift: int, counts: NDArray[np.int64]
) -> None: ...
def scatter(
    source: KeySource,
    start: int,
    stop: int,
    low: int,
    high: int,
    shift: int,
    cursors: NDArray[np.int64],
    entries: NDArray[np.uint64],
) -> None: ...
def sort_partition(
    entries: NDArray[np.uint64], first: int, ends: NDArray[np.uint32], positions: NDArray[np.uint32]
) -> None: ...
def sort_shared(a: NDArray[np.uint64], b: NDArray[np.uint64], key_bits: int) -> tuple[int, int]: ...
