import numpy as np
from numpy.typing import NDArray

from killick.coding.proteins import Numbers
from killick.genomes.genome import Codes

UNKNOWN_CLASS: int

def search(
    a: tuple[Codes, Numbers, Numbers],
    b: tuple[Codes, Numbers, Numbers],
    scores: NDArray[np.int8],
    shapes: NDArray[np.intc],
    digits: NDArray[np.intc],
    key_of_word: NDArray[np.intc],
    least_window: int,
    least_band: int,
    jump: int,
    drift: int,
    vectors: bool,
) -> Numbers: ...
