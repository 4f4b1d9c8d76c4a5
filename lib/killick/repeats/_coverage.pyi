from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

class Coverage:
    def __init__(self, rule: Mapping[str, float], edges: NDArray[np.int64] | None = None) -> None: ...
