import numpy as np
from numpy.typing import NDArray

_Integers = NDArray[np.int64]
_Reals = NDArray[np.float64]

def best_predecessors(
    gap: int, lane: _Integers, x: _Integers, y: _Integers, x_end: _Integers, y_end: _Integers, weight: _Integers
) -> tuple[_Integers, _Reals]: ...
def peel_chains(
    order: _Integers, predecessor: _Integers, total: _Reals, weight: _Integers
) -> tuple[_Integers, _Reals]: ...
