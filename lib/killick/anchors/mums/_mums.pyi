import numpy as np
from numpy.typing import NDArray

from killick.anchors.mums.search import MumSearch

def mums_among(search: MumSearch, a: NDArray[np.uint64], b: NDArray[np.uint64]) -> bytes: ...
