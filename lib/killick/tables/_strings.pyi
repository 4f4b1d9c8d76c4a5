import numpy as np
from numpy.typing import NDArray

def spell(
    numbers: NDArray[np.int32], name_offsets: NDArray[np.int64], names: NDArray[np.uint8], data: NDArray[np.uint8]
) -> None: ...
def number(
    offsets: NDArray[np.int64], data: NDArray[np.uint8], known: dict[str, int], numbers: NDArray[np.int32]
) -> None: ...
