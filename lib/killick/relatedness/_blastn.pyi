import numpy as np
from numpy.typing import NDArray

from killick.dp._aligner import Aligner

_Integers = NDArray[np.int64]

class Blastn:
    def __init__(self, aligner: Aligner, drop: int) -> None: ...
    def best_in_pieces(
        self, cigars: list[str], firsts: _Integers, rooms: _Integers, along_a: bool, size: int
    ) -> _Integers: ...
    def stretches(self, cigars: list[str], firsts: _Integers, least: int) -> _Integers: ...
    def extend(self, rows: _Integers, rooms: _Integers) -> None: ...
    def mark_identical(
        self, cigars: list[str], firsts: _Integers, rows: _Integers, in_a: NDArray[np.uint8], in_b: NDArray[np.uint8]
    ) -> None: ...
