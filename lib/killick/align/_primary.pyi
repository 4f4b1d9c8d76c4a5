import numpy as np
from numpy.typing import NDArray

_Integers = NDArray[np.int64]
_Reals = NDArray[np.float64]

def contenders(order: _Integers, first: _Integers, stop: _Integers, cells: int, most: int) -> NDArray[np.bool_]: ...
def come_late(
    order: _Integers, first: _Integers, middle: _Integers, stop: _Integers, cells: int
) -> NDArray[np.bool_]: ...
def best_tiling(
    path: _Integers, cell: _Integers, score: _Reals, first: _Integers, stop: _Integers, cut_cost: _Reals
) -> NDArray[np.bool_]: ...
