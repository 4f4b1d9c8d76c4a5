import numpy as np
from numpy.typing import NDArray

from killick.genomes.genome import Codes

_Numbers = NDArray[np.int64]

def splice(codes: Codes, starts: _Numbers, ends: _Numbers, strands: _Numbers, bases: Codes) -> None: ...
def read_codons(bases: Codes, sources: _Numbers, targets: _Numbers, counts: _Numbers, codons: Codes) -> None: ...
def mask_low_complexity(
    residues: Codes, alphabet: int, window: int, most_bits: float, mask: int, masked: Codes
) -> None: ...
