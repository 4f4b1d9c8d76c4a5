from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from killick.dp._aligner import Aligner
from killick.genomes.genome import Codes
from killick.index.seed_index import SeedIndex
from killick.repeats.abundant_seeds import Abundance
from killick.scoring._scorer import Scorer

SEGMENT: np.dtype[Any]
HITS_A_DIAGONAL: int

class Seeds:
    def __init__(self, letters: Codes, centre: int, index: SeedIndex, abundance: Abundance) -> None: ...

def find_hits(
    a: Seeds,
    b: Seeds,
    first_key: int,
    stop_key: int,
    scores: NDArray[np.int8],
    threshold: int,
    most_hits: int,
    vectors: bool,
) -> NDArray[np.uint64]: ...
def extend_hits(
    aligner: Aligner, scorer: Scorer, hits: NDArray[np.uint64], cutoffs: Mapping[str, float]
) -> NDArray[Any]: ...
