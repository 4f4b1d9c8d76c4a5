import numpy as np
from numpy.typing import NDArray

from killick.dp._aligner import Aligner
from killick.genomes.genome import Codes

_Integers = NDArray[np.int64]

class ChainAligner:
    def __init__(
        self, aligner: Aligner, letters_a: Codes, letters_b: Codes, drop: int, join_drop: int, least_gain: int
    ) -> None: ...
    def align(self, anchors: _Integers, bounds: _Integers) -> tuple[_Integers, _Integers]: ...

class Footprint:
    def add(self, blocks: _Integers) -> None: ...
    def holds_middles(self, blocks: _Integers) -> NDArray[np.bool_]: ...
    def claim(
        self, blocks: _Integers, in_bases: _Integers, bounds: _Integers, backwards: Codes
    ) -> tuple[_Integers, _Integers, _Integers]: ...

def surprise(
    aligner: Aligner,
    letters_a: Codes,
    letters_b: Codes,
    plain_a: Codes,
    plain_b: Codes,
    blocks: _Integers,
    bounds: _Integers,
) -> NDArray[np.float64]: ...
def cigars(strands_a: Codes, strands_b: Codes, blocks: _Integers, bounds: _Integers) -> tuple[list[str], _Integers]: ...
