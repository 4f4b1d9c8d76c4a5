import numpy as np
from numpy.typing import NDArray

from killick.anchors.xmismatch_windows import SeedSearch

def windows_among(search: SeedSearch, a: NDArray[np.uint64], b: NDArray[np.uint64]) -> tuple[bytes, bytes]: ...
def satellite_bounds(words: NDArray[np.uint32], first: int, stop: int, cap: int) -> bytes: ...
def mark_certain(
    words: NDArray[np.uint32], bounds: list[int], x: int, rows: NDArray[np.int64], certain: NDArray[np.uint8]
) -> None: ...

class Covers:
    def __init__(
        self,
        words: NDArray[np.uint32],
        x: int,
        min_length: int,
        forward_end: int,
        mirror_sum: int,
        partner_mirror_sum: int,
    ) -> None: ...
    def begin(self, first: int, cells: NDArray[np.uint64]) -> None: ...
    def add(self, windows: NDArray[np.int64]) -> None: ...
    def sweep(self, first: int, stop: int) -> bytes: ...
