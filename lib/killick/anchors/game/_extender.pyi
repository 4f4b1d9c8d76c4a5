import numpy as np
from numpy.typing import NDArray

class Extender:
    def __init__(
        self,
        words_a: NDArray[np.uint32],
        codes_a: NDArray[np.uint8],
        words_b: NDArray[np.uint32],
        codes_b: NDArray[np.uint8],
        match_score: int,
        mismatch_penalty: int,
    ) -> None: ...
    def test(self, rows: NDArray[np.uint32], thresholds: NDArray[np.int64], passed: NDArray[np.uint8]) -> None: ...
    def inspect(
        self, rows: NDArray[np.uint32], unequal_bases: NDArray[np.int64], agreement: NDArray[np.float64]
    ) -> None: ...
    def extend(self, rows: NDArray[np.uint32]) -> None: ...

def sort_unique(rows: NDArray[np.uint32]) -> int: ...
