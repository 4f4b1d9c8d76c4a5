from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from killick.dp._extender import Extender
from killick.index._sampled import SampledIndex, Sampler
from killick.repeats._coverage import Coverage
from killick.scoring._scorer import Scorer

ANCHOR: np.dtype[Any]
ALIGNMENT: np.dtype[Any]

class DnaSearch:
    hit_count: int
    def __init__(
        self,
        indexes: list[tuple[Sampler, SampledIndex]],
        extender: Extender,
        scorer: Scorer,
        coverage: Coverage,
        limits: Mapping[str, float],
    ) -> None: ...
    def search(self, stretches: NDArray[np.int64]) -> tuple[NDArray[Any], NDArray[Any]]: ...
