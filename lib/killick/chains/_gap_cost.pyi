import numpy as np
from numpy.typing import NDArray

_Integers = NDArray[np.int64]
_Reals = NDArray[np.float64]

def best_predecessors(
    lane: _Integers, x: _Integers, y: _Integers, x_end: _Integers, y_end: _Integers, weight: _Integers, gap: int
) -> tuple[_Integers, _Reals]: ...
def peel_chains(
    order: _Integers, predecessor: _Integers, total: _Reals, weight: _Integers
) -> tuple[_Integers, _Reals]: ...

class Track:
    def __init__(
        self,
        starts: _Integers,
        ends: _Integers,
        bridges: _Integers,
        bounds: _Integers,
        scores: _Reals,
        records: _Integers,
        cells: int,
    ) -> None: ...
    def host_scores(self, margin: float) -> _Reals: ...
    def contested_shares(self, crowd: int, rival_share: float) -> _Reals: ...

def unshadowed(
    a: Track, b: Track, density: _Reals, eligible: NDArray[np.uint8], tolerance: float, least_lit: float, deepest: int
) -> NDArray[np.bool_]: ...
