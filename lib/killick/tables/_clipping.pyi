import numpy as np
from numpy.typing import NDArray

_Integers = NDArray[np.int64]

def clip(
    cigars: list[str], rows: _Integers, starts: _Integers, ends: _Integers, keep_end_gaps: bool
) -> tuple[list[str], _Integers]: ...
