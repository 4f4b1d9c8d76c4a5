import numpy as np
from numpy.typing import NDArray

class Extender:
    def __init__(
        self,
        words_a: NDArray[np.uint32],
        codes_a: NDArray[np.uint8],
        words_b: NDArray[np.uint32],
        codes_b: NDArray[np.uint8],
        gain: int,
        cost: int,
    ) -> None: ...
    def test(self, hits: NDArray[np.uint32], thresholds: NDArray[np.int64], passed: NDArray[np.uint8]) -> None: ...
    def inspect(
        self, hits: NDArray[np.uint32], differing: NDArray[np.int64], agreement: NDArray[np.float64]
    ) -> None: ...
    def extend(self, hits: NDArray[np.uint32]) -> None: ...

def sort_unique(hits: NDArray[np.uint32]) -> int: ...
