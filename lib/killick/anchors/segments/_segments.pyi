from typing import Any

import numpy as np
from numpy.typing import NDArray

from killick.dp._aligner import Aligner
from killick.genomes.genome import Codes
from killick.index.seed_index import SeedIndex

SEGMENT: np.dtype[Any]
LONGEST_PIECE: int

class Seeds:
    def __init__(self, letters: Codes, origin: int, centre: int, index: SeedIndex) -> None: ...

def protein_hits(
    a: Seeds,
    b: Seeds,
    first_key: int,
    stop_key: int,
    caps: NDArray[np.uint32],
    scores: NDArray[np.int8],
    threshold: int,
    avx2: bool,
) -> NDArray[np.uint64]: ...
def move_hits(hits: NDArray[np.uint64], places_a: NDArray[np.int64], places_b: NDArray[np.int64]) -> None: ...
def dna_hits(
    a: Seeds, b: Seeds, first_key: int, stop_key: int, inner: int, whole: int, step: int, avx2: bool
) -> NDArray[np.uint64]: ...
def mark_abundant(
    offsets: NDArray[np.uint32],
    positions: NDArray[np.uint32],
    high_chances: NDArray[np.float64],
    low_chances: NDArray[np.float64],
    factor: float,
    allowance: float,
    marks: Codes,
) -> None: ...
def hide_marked(letters: Codes, marks: Codes, centre: int, reach: int) -> None: ...
def extend_hits(
    aligner: Aligner,
    letters_a: Codes,
    letters_b: Codes,
    origin_a: int,
    origin_b: int,
    hits: NDArray[np.uint64],
    ungapped_drop: int,
    least_score: int,
    gapped_drop: int,
    least_nats: float,
    enough_nats: float,
) -> NDArray[Any]: ...
def count_mismatches(
    letters_a: Codes,
    letters_b: Codes,
    starts_a: NDArray[np.int64],
    starts_b: NDArray[np.int64],
    lengths: NDArray[np.int64],
    unknown: int,
) -> NDArray[np.int64]: ...
