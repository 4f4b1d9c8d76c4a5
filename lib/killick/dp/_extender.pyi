import numpy as np
from numpy.typing import NDArray

from killick.dp._aligner import Aligner

class Extender:
    def __init__(self, aligner: Aligner, drop: int, least_gain: int) -> None: ...
    def path_through(self, a: int, b: int) -> NDArray[np.int64]: ...
