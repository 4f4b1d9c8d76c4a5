from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from killick.genomes._reader import Reader

_Integers = NDArray[np.int64]

class Polisher:
    def __init__(self, a: Reader, b: Reader, model: Mapping[str, object]) -> None: ...
    def polish(
        self, blocks: _Integers, bounds: _Integers, is_chosen: NDArray[np.uint8]
    ) -> tuple[_Integers, _Integers]: ...

def count_changes(a: Reader, b: Reader, blocks: _Integers, bounds: _Integers) -> _Integers: ...
