import numpy as np
from numpy.typing import NDArray

from killick.repeats._coverage import Coverage

_Integers = NDArray[np.int64]
_Reals = NDArray[np.floating]

class Track:
    def __init__(self, coverage: Coverage, anchors: _Integers, bounds: _Integers, chains: _Integers) -> None: ...
    def host_scores(self, order: _Integers, scores: _Reals) -> _Reals: ...
    def contested_shares(
        self, scores: _Reals, counts: NDArray[np.uint8], copies: int, rival_share: float
    ) -> _Reals: ...

def accept_in_turn(
    a: Track,
    b: Track,
    candidates: _Integers,
    is_stray: NDArray[np.uint8],
    density: _Reals,
    scores: _Reals,
    sizes: NDArray[np.number],
) -> NDArray[np.bool_]: ...
