from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from killick.dp._extender import Extender
from killick.scoring._scorer import Scorer

LINK: np.dtype[Any]

class FlankSearch:
    def __init__(self, extender: Extender, scorer: Scorer, rule: Mapping[str, float]) -> None: ...
    def search(self, flanks: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[Any]]: ...
