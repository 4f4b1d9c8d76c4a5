from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from killick.align._gap_search import GapSearch
from killick.dp._extender import Extender

_Integers = NDArray[np.int64]

class ChainAligner:
    def __init__(self, extender: Extender, gap_search: GapSearch | None, joining: Mapping[str, float]) -> None: ...
    def align(
        self,
        anchors: _Integers,
        bounds: _Integers,
        continues: NDArray[np.uint8],
        is_guided: NDArray[np.uint8],
        reach: _Integers,
    ) -> tuple[_Integers, _Integers, _Integers]: ...
