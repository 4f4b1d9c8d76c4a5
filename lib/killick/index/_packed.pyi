import numpy as np
from numpy.typing import NDArray

from killick.index._index import KeySource

def pack_into(letters: NDArray[np.uint8], alphabet: int, add_mirror: bool, words: NDArray[np.uint32]) -> None: ...

class PackedKeys(KeySource):
    def __init__(
        self,
        words: NDArray[np.uint32],
        fields: NDArray[np.int32],
        span: int,
        key_bits: int,
        mirror_sum: int,
        avx2: bool,
    ) -> None: ...
