import numpy as np
from numpy.typing import NDArray

def pack_into(
    letters: NDArray[np.uint8], alphabet: int, add_reverse_strand: bool, words: NDArray[np.uint32]
) -> None: ...
