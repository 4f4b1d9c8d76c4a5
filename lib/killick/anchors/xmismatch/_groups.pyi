import numpy as np
from numpy.typing import NDArray

from killick.anchors.xmismatch.windows import SeedSearch

def empty_covered(positions: range) -> NDArray[np.uint8]: ...
def windows_among(search: SeedSearch, a: NDArray[np.uint64], b: NDArray[np.uint64]) -> tuple[bytes, bytes]: ...
