import numpy as np
from numpy.typing import NDArray

from killick.genomes.genome import Codes

_Integers = NDArray[np.int64]

def count_letters(letters: Codes, starts: _Integers, ends: _Integers) -> _Integers: ...
def runs_of(letters: Codes, letter: int, shortest: int) -> _Integers: ...
