import numpy as np
from numpy.typing import NDArray

from killick.genomes.genome import Codes

_Integers = NDArray[np.int64]
_Reals = NDArray[np.float64]

def runs_between(letters: Codes, is_stop: Codes, shortest: int) -> tuple[_Integers, _Integers]: ...
def best_stretch_scores(codons: Codes, starts: _Integers, ends: _Integers, codon_scores: _Reals) -> _Reals: ...
def uncovered_shares(starts: _Integers, ends: _Integers, size: int) -> _Reals: ...
