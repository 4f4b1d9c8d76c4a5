import numpy as np
from numpy.typing import NDArray

from killick.dp._aligner import Aligner

class StripAligner:
    def __init__(self, aligner: Aligner) -> None: ...
    def path_from(self, a: int, b: int, rows: int, columns: int, drop: int) -> NDArray[np.int64]: ...
