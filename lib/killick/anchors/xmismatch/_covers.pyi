import numpy as np
from numpy.typing import NDArray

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
