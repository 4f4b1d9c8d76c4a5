from typing import Any

import numpy as np
from numpy.typing import NDArray

_Bytes = NDArray[np.uint8]

def trusted_stretches(cigars: list[str], divergence: NDArray[np.float64]) -> NDArray[np.int64]: ...
def find(
    cigars: list[str], codes_a: _Bytes, codes_b: _Bytes, parts: NDArray[np.int64], dtype: np.dtype[Any]
) -> tuple[NDArray[Any], _Bytes]: ...
