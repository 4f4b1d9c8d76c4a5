import numpy as np
from numpy.typing import NDArray

from killick.coding.proteins import Numbers, Proteins
from killick.genomes.genome import Codes

STEPS_A_POINT: int

class Aligner:
    def __init__(
        self,
        scores: NDArray[np.int8],
        background: NDArray[np.float64],
        ungapped_lambda: float,
        gap_open: int,
        gap_extend: int,
        block_cells: int,
    ) -> None: ...
    def matrix(self, a: Codes, b: Codes) -> NDArray[np.int8]: ...
    def align(
        self, a: Proteins, b: Proteins, numbers_a: Numbers, numbers_b: Numbers, vectors: bool
    ) -> tuple[Numbers, Numbers]: ...
