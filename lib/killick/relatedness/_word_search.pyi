import numpy as np
from numpy.typing import NDArray

from killick.dp._aligner import Aligner

_Integers = NDArray[np.int64]

class WordSearch:
    def __init__(
        self, aligner: Aligner, drop: int, a: NDArray[np.uint8], b: NDArray[np.uint8], pattern: int, least_same: int
    ) -> None: ...
    def alignments(self, least_segment: int, least_score: int) -> tuple[_Integers, _Integers, _Integers]: ...
