import numpy as np
from numpy.typing import NDArray

from killick.dp._aligner import Aligner

class Realigner:
    def __init__(self, aligner: Aligner, drop: int) -> None: ...
    def realigned(self, cigars: list[str], firsts: NDArray[np.int64]) -> list[str]: ...
