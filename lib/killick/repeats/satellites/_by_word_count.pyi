import numpy as np
from numpy.typing import NDArray

def tandem_arrays(words: NDArray[np.uint32], first: int, stop: int, cap: int) -> list[int]: ...
def mark_certain(
    words: NDArray[np.uint32], bounds: list[int], x: int, rows: NDArray[np.int64], certain: NDArray[np.uint8]
) -> None: ...
