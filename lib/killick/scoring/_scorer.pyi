import numpy as np
from numpy.typing import NDArray

from killick.genomes._reader import Reader
from killick.scoring.schemes import Scheme

class Scorer:
    def __init__(self, scheme: Scheme, a: Reader, b: Reader) -> None: ...
    def score_paths(self, blocks: NDArray[np.int64], bounds: NDArray[np.int64]) -> NDArray[np.float64]: ...
