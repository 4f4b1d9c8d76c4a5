import numpy as np
from numpy.typing import NDArray

from killick.genomes._reader import Reader
from killick.genomes.genome import Codes

class TandemFinder:
    def __init__(self, unknown: int, reward: int, penalty: int, threshold: int, vectors: bool) -> None: ...
    def repeats(self, letters: Codes, start: int, stop: int) -> NDArray[np.int64]: ...
    def mask(self, letters: Codes) -> None: ...

class MaskedStrands(Reader):
    def mask_intervals(self, starts: NDArray[np.int64], ends: NDArray[np.int64]) -> None: ...

class MaskedFrames(Reader):
    finder: TandemFinder
