import numpy as np
from numpy.typing import NDArray

from killick.genomes.genome import Codes

class Reader:
    stride: int
    translated: bool
    def __init__(
        self, codes: Codes, unmasked: Codes, stride: int, lead: int, boundary: int, codons: Codes | None = None
    ) -> None: ...
    def masked_letters(self, position: int, count: int) -> Codes: ...
    def end_to_end(self, starts: NDArray[np.int64], lengths: NDArray[np.int64], out: Codes) -> None: ...
