import numpy as np
from numpy.typing import NDArray

def parse_cigars(
    text: NDArray[np.uint8],
    ends: NDArray[np.int64],
    rows: NDArray[np.int64],
    codes: NDArray[np.uint8],
    lengths: NDArray[np.int64],
) -> int: ...
