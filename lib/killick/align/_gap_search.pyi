from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from killick.dp._extender import Extender
from killick.scoring._scorer import Scorer

class GapSearch:
    def __init__(
        self, extender: Extender, scorer: Scorer, patterns: Sequence[Mapping[str, object]], effort: Mapping[str, float]
    ) -> None: ...
    def anchors_in(self, start_a: int, start_b: int, end_a: int, end_b: int) -> NDArray[np.int64]: ...
