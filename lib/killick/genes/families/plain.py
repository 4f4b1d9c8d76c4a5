"""Plain proteins, such as protamines: so few kinds of residue that an alignment says nothing of their descent."""

import numpy as np
from numpy.typing import NDArray

from killick.genomes.genome import Codes
from killick.genomes.texts import STOP

# In bits a residue. An ordinary protein has about 4.1, and hardly any of 50 residues has under 3.4.
_MOST_ENTROPY = 3.2
# Two plain proteins that are rich in different residues share under 0.4 of their composition.
LEAST_LIKENESS = 0.6
_MOST_LENGTH_RATIO = 2.5


def is_plain(protein: Codes) -> bool:
    shares = _composition(protein)
    shares = shares[shares > 0]
    return bool(len(shares)) and -float(shares @ np.log2(shares)) <= _MOST_ENTROPY


def plain_likeness(a: Codes, b: Codes) -> float:
    """The share of their composition that two proteins have in common; 0 if they are far apart in length."""
    if max(len(a), len(b)) > _MOST_LENGTH_RATIO * min(len(a), len(b)):
        return 0.0
    return float(np.minimum(_composition(a), _composition(b)).sum())


def _composition(protein: Codes) -> NDArray[np.float64]:
    counts = np.bincount(protein, minlength=STOP)[:STOP]
    return np.asarray(counts / max(counts.sum(), 1))
