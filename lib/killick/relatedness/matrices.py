"""The measures of all pairs among many genomes, as rows and as matrices."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]

# The measures that get a matrix, with their titles.
MATRICES = {
    "ani": "ANI",
    "aai": "AAI",
    "intergenomic": "Intergenomic similarity",
    "pocp": "POCP",
    "shared_genes": "Shared genes",
}


class PairRow(NamedTuple):
    """A row of pairs.tsv. A measure that does not apply is None. `distance` is that of the tree."""

    genome_a: str
    genome_b: str
    ani: float | None
    aligned_a: float | None
    aligned_b: float | None
    intergenomic: float | None
    aai: float | None
    pocp: float | None
    shared_genes: int
    distance: float


def matrix_of(pairs: Sequence[PairRow], measure: str, family_counts: dict[str, int]) -> Matrix:
    """The genomes are those of `family_counts`, in its order. What does not apply is NaN."""
    number = {name: i for i, name in enumerate(family_counts)}
    matrix = np.full((len(number), len(number)), np.nan)
    for pair in pairs:
        if (value := getattr(pair, measure)) is not None:
            a, b = number[pair.genome_a], number[pair.genome_b]
            matrix[a, b] = matrix[b, a] = value
    np.fill_diagonal(matrix, list(family_counts.values()) if measure == "shared_genes" else 1)
    return matrix
