from typing import Any

import numpy as np
from numpy.typing import NDArray

_Bytes = NDArray[np.uint8]
_Integers = NDArray[np.int64]

def effects_of(
    variants: NDArray[Any],
    pool: _Bytes,
    codes: _Bytes,
    features: _Integers,
    nearby: _Integers,
    residues: _Bytes,
    is_start: _Bytes,
) -> tuple[_Integers, bytes]: ...
