import numpy as np
from numpy.typing import NDArray

from killick.genomes.genome import Codes

_Integers = NDArray[np.int64]

def clip(
    blocks: _Integers, bounds: _Integers, paths: _Integers, side: int, starts: _Integers, ends: _Integers
) -> tuple[_Integers, _Integers]: ...
def count_unknown_columns(
    codes_a: Codes, codes_b: Codes, blocks: _Integers, bounds: _Integers, is_reverse: NDArray[np.uint8]
) -> _Integers: ...

class Footprint:
    def holds_middles(self, blocks: _Integers) -> NDArray[np.bool_]: ...
    def claim(self, blocks: _Integers, bounds: _Integers) -> _Integers: ...
